// Package sparse gives a problem's matrix by columns.
package sparse

import "github.com/vqr/vqr/solver"

// Columns is a matrix stored by columns, each in the order of its rows.
type Columns struct {
	start, row []int32
	value      []float64
}

// ByColumn transposes the matrix of p.
func ByColumn(p *solver.Problem) *Columns {
	// While filling, start[j+1] is the next free place of column j.
	start := make([]int32, p.Columns()+2)
	for _, j := range p.Column {
		start[j+2]++
	}
	for j := 2; j < len(start); j++ {
		start[j] += start[j-1]
	}
	c := &Columns{start, make([]int32, len(p.Column)), make([]float64, len(p.Column))}
	for i := range p.Rows() {
		columns, values := p.Row(i)
		for k, j := range columns {
			c.row[start[j+1]], c.value[start[j+1]] = int32(i), values[k]
			start[j+1]++
		}
	}
	return c
}

// Column returns the entries of a column, without copying them.
func (c *Columns) Column(j int) (rows []int32, values []float64) {
	from, to := c.start[j], c.start[j+1]
	return c.row[from:to], c.value[from:to]
}
