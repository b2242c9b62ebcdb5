// Package presolve takes out of a problem what a solver need not see, and puts
// it back into the solution.
package presolve

import (
	"math"

	"github.com/vqr/vqr/solver"
)

// Reduction is a smaller problem with the same optimum as another.
type Reduction struct {
	// Problem has no names.
	Problem  *solver.Problem
	original *solver.Problem
	rows     []int32
}

// Reduce drops the free rows of p.
func Reduce(p *solver.Problem) *Reduction {
	q := *p
	q.Names, q.RowLower, q.RowUpper, q.RowStart, q.Column, q.Value = nil, nil, nil, []int32{0}, nil, nil
	r := &Reduction{Problem: &q, original: p}
	for i := range p.Rows() {
		if math.IsInf(p.RowLower[i], -1) && math.IsInf(p.RowUpper[i], 1) {
			continue
		}
		columns, values := p.Row(i)
		q.Column, q.Value = append(q.Column, columns...), append(q.Value, values...)
		q.RowLower, q.RowUpper = append(q.RowLower, p.RowLower[i]), append(q.RowUpper, p.RowUpper[i])
		q.RowStart = append(q.RowStart, int32(len(q.Value)))
		r.rows = append(r.rows, int32(i))
	}
	return r
}

// Restore turns the column values, duals and basis of s from those of the
// reduced problem into those of the original.
func (r *Reduction) Restore(s *solver.Solution) {
	if s.RowDual != nil {
		duals := make([]float64, r.original.Rows())
		for k, i := range r.rows {
			duals[i] = s.RowDual[k]
		}
		s.RowDual = duals
	}
	if s.RowBasis != nil {
		basis := make([]solver.Basis, r.original.Rows())
		for i := range basis {
			basis[i] = solver.Basic
		}
		for k, i := range r.rows {
			basis[i] = s.RowBasis[k]
		}
		s.RowBasis = basis
	}
}
