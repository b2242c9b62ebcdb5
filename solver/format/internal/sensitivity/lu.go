package sensitivity

import (
	"container/heap"
	"errors"
	"maps"
	"math"
	"slices"
)

const (
	// A pivot is at least this part of the largest entry of its column, which
	// bounds the growth of errors and leaves some choice for sparsity.
	pivotThreshold = 0.1
	// An entry that elimination has brought to this part of its size is rounding noise.
	cancellation = 1e-14
)

var errSingular = errors.New("the solution's basis is not a valid one")

type entry struct {
	index int
	value float64
}

// A step of Gaussian elimination subtracts multiples of one row from others.
type step struct {
	row, column int
	pivot       float64
	multipliers []entry // by row
	rest        []entry // of the pivot row, by column
}

// factors is the LU factorisation of a square sparse matrix.
type factors []step

// factorise consumes the rows of a square matrix. It pivots in the column with
// the fewest entries, on the shortest row that is stable (after Markowitz).
func factorise(rows []map[int]float64) (factors, error) {
	columns := make([]map[int]bool, len(rows))
	for j := range columns {
		columns[j] = map[int]bool{}
	}
	for i, row := range rows {
		for j := range row {
			columns[j][i] = true
		}
	}
	var queue columnQueue
	for j, column := range columns {
		heap.Push(&queue, queued{len(column), j})
	}
	f := make(factors, 0, len(rows))
	for len(f) < len(rows) {
		next := heap.Pop(&queue).(queued)
		if columns[next.column] == nil || len(columns[next.column]) != next.count {
			continue // out of date
		}
		if next.count == 0 {
			return nil, errSingular
		}
		s := eliminate(rows, columns, next.column)
		for _, e := range s.rest {
			heap.Push(&queue, queued{len(columns[e.index]), e.index})
		}
		f = append(f, s)
	}
	return f, nil
}

func eliminate(rows []map[int]float64, columns []map[int]bool, column int) step {
	candidates := slices.Sorted(maps.Keys(columns[column]))
	s := step{row: choosePivot(rows, candidates, column), column: column}
	s.pivot = rows[s.row][column]
	for _, j := range slices.Sorted(maps.Keys(rows[s.row])) {
		if delete(columns[j], s.row); j != column {
			s.rest = append(s.rest, entry{j, rows[s.row][j]})
		}
	}
	for _, i := range candidates {
		if i == s.row {
			continue
		}
		row, multiplier := rows[i], rows[i][column]/s.pivot
		s.multipliers = append(s.multipliers, entry{i, multiplier})
		delete(row, column)
		for _, e := range s.rest {
			old := row[e.index]
			row[e.index], columns[e.index][i] = old-multiplier*e.value, true
			if math.Abs(row[e.index]) <= cancellation*math.Abs(old) {
				delete(row, e.index)
				delete(columns[e.index], i)
			}
		}
	}
	rows[s.row], columns[column] = nil, nil
	return s
}

func choosePivot(rows []map[int]float64, candidates []int, column int) int {
	largest, best := 0.0, -1
	for _, i := range candidates {
		largest = max(largest, math.Abs(rows[i][column]))
	}
	for _, i := range candidates {
		if math.Abs(rows[i][column]) >= pivotThreshold*largest && (best < 0 || len(rows[i]) < len(rows[best])) {
			best = i
		}
	}
	return best
}

// solve sets x so that Ax = b, and spoils b.
func (f factors) solve(x, b []float64) {
	for i := range f {
		if value := b[f[i].row]; value != 0 {
			subtract(b, value, f[i].multipliers)
		}
	}
	for i := len(f) - 1; i >= 0; i-- {
		x[f[i].column] = (b[f[i].row] - dot(x, f[i].rest)) / f[i].pivot
	}
}

// solveTransposed sets y so that yA = c, and spoils c.
func (f factors) solveTransposed(y, c []float64) {
	for i := range f {
		if y[f[i].row] = c[f[i].column] / f[i].pivot; y[f[i].row] != 0 {
			subtract(c, y[f[i].row], f[i].rest)
		}
	}
	for i := len(f) - 1; i >= 0; i-- {
		y[f[i].row] -= dot(y, f[i].multipliers)
	}
}

func subtract(x []float64, factor float64, entries []entry) {
	for _, e := range entries {
		x[e.index] -= factor * e.value
	}
}

func dot(x []float64, entries []entry) (sum float64) {
	for _, e := range entries {
		sum += x[e.index] * e.value
	}
	return sum
}

type queued struct{ count, column int }

type columnQueue []queued

func (q columnQueue) Len() int           { return len(q) }
func (q columnQueue) Less(a, b int) bool { return q[a].count < q[b].count }
func (q columnQueue) Swap(a, b int)      { q[a], q[b] = q[b], q[a] }
func (q *columnQueue) Push(x any)        { *q = append(*q, x.(queued)) }

func (q *columnQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
