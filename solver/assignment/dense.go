package assignment

import (
	"errors"
	"math"
	"slices"
)

// Dense gives each row of a square matrix a column of its own at the least
// total cost, and returns those columns. A cost of +Inf forbids a pairing.
//
// It is the textbook Kuhn-Munkres algorithm in its O(n³) form.
func Dense(cost [][]float64) ([]int, error) {
	n := len(cost)
	for _, row := range cost {
		if len(row) != n || slices.ContainsFunc(row, func(c float64) bool { return math.IsNaN(c) || math.IsInf(c, -1) }) {
			return nil, errors.New("assignment: the costs must be a square matrix of numbers or +Inf")
		}
	}
	m := matrix{
		cost: cost, rowPrice: make([]float64, n), columnPrice: make([]float64, n+1),
		owner: slices.Repeat([]int{nowhere}, n+1), parent: make([]int, n),
	}
	for row := range n {
		if !m.assign(row) {
			return nil, errors.New("assignment: every assignment has an infinite cost")
		}
	}
	columns := make([]int, n)
	for column, row := range m.owner[:n] {
		columns[row] = column
	}
	return columns, nil
}

// matrix has one spare column, the last, where the row being added waits.
type matrix struct {
	cost                  [][]float64
	rowPrice, columnPrice []float64
	owner, parent         []int
}

// assign grows an alternating tree from row until it reaches a free column.
func (m *matrix) assign(row int) bool {
	spare := len(m.cost)
	slack := slices.Repeat([]float64{math.Inf(1)}, spare+1)
	inTree := make([]bool, spare+1)
	column := spare
	for m.owner[spare] = row; m.owner[column] != nowhere; {
		inTree[column] = true
		if column = m.nearest(column, slack, inTree); column == nowhere {
			return false
		}
		m.reprice(slack[column], slack, inTree)
	}
	for ; column != spare; column = m.parent[column] {
		m.owner[column] = m.owner[m.parent[column]]
	}
	return true
}

// nearest lowers the slacks by way of the owner of added, and returns the column
// with the least. It prefers a free one, which ends the search.
func (m *matrix) nearest(added int, slack []float64, inTree []bool) int {
	row := m.owner[added]
	best, least := nowhere, math.MaxFloat64
	for column, cost := range m.cost[row] {
		if inTree[column] {
			continue
		}
		if reduced := cost - m.rowPrice[row] - m.columnPrice[column]; reduced < slack[column] {
			slack[column], m.parent[column] = reduced, added
		}
		if slack[column] < least || slack[column] == least && m.owner[column] == nowhere {
			best, least = column, slack[column]
		}
	}
	return best
}

func (m *matrix) reprice(delta float64, slack []float64, inTree []bool) {
	for column, in := range inTree {
		if in {
			m.rowPrice[m.owner[column]] += delta
			m.columnPrice[column] -= delta
		} else {
			slack[column] -= delta
		}
	}
}
