package presolve

import (
	"math"
	"slices"

	"github.com/vqr/vqr/solver"
)

func (r *trimming) restore(s *solver.Solution) {
	p := r.original
	s.ColumnValue = spread(slices.Clone(r.lower), r.columns, s.ColumnValue)
	for _, step := range slices.Backward(r.steps) {
		if step.absorbed {
			s.ColumnValue[step.column] = r.makeUp(step, s.ColumnValue)
		}
	}
	if s.RowDual == nil || s.RowBasis == nil || p.HasIntegers() {
		s.RowDual, s.ColumnDual, s.RowBasis, s.ColumnBasis = nil, nil, nil, nil
		return
	}
	s.ColumnBasis = spread(slices.Clone(r.place), r.columns, s.ColumnBasis)
	s.RowBasis = spread(slices.Repeat([]solver.Basis{solver.Basic}, p.Rows()), r.rows, s.RowBasis)
	duals := s.RowDual
	s.RowDual, s.ColumnDual = make([]float64, p.Rows()), slices.Clone(p.Cost)
	for k, i := range r.rows {
		r.addDual(s, i, duals[k])
	}
	// The costs that rows took over count from the start: the reduced problem's had them taken off.
	for _, step := range r.steps {
		if step.absorbed {
			r.addDual(s, step.row, step.cost/step.coefficient)
		}
	}
	for _, step := range slices.Backward(r.steps) {
		if step.absorbed {
			undoAbsorb(step, s)
		} else {
			r.undoTighten(step, s)
		}
	}
	for j, place := range s.ColumnBasis {
		if place == solver.NoBasis {
			s.ColumnBasis[j] = solver.NonbasicFixed
		}
	}
}

func spread[T any](all []T, indices []int32, values []T) []T {
	for k, i := range indices {
		all[i] = values[k]
	}
	return all
}

// makeUp returns the value at which an absorbed column, now at 0, meets its equation.
func (r *trimming) makeUp(s step, x []float64) float64 {
	left := r.original.RowLower[s.row]
	size := math.Abs(left)
	columns, values := r.original.Row(int(s.row))
	for k, j := range columns {
		term := float64(values[k] * x[j])
		left, size = left-term, max(size, math.Abs(term))
	}
	return withoutNoise(left, size) / s.coefficient
}

// addDual raises a row's dual, and keeps the reduced costs in step.
func (r *trimming) addDual(s *solver.Solution, i int32, amount float64) {
	if amount == 0 {
		return
	}
	s.RowDual[i] += amount
	columns, values := r.original.Row(int(i))
	for k, j := range columns {
		s.ColumnDual[j] -= float64(amount * values[k])
	}
}

// undoAbsorb gives the row's place to the column; the row is an equation again.
func undoAbsorb(step step, s *solver.Solution) {
	s.ColumnBasis[step.column] = mirror(s.RowBasis[step.row], step.coefficient > 0)
	s.RowBasis[step.row] = solver.NonbasicFixed
}

// undoTighten makes the row binding in the column's stead, if the column rests on a bound that the row gave it.
func (r *trimming) undoTighten(step step, s *solver.Solution) {
	place, dual := &s.ColumnBasis[step.column], s.ColumnDual[step.column]
	if *place == solver.NoBasis {
		*place = mirror(solver.AtLower, r.sense*dual < 0)
	}
	if *place == solver.AtLower && step.setLower || *place == solver.AtUpper && step.setUpper {
		s.RowBasis[step.row], *place = mirror(*place, step.coefficient < 0), solver.Basic
		r.addDual(s, step.row, dual/step.coefficient)
	}
}

func mirror(place solver.Basis, flip bool) solver.Basis {
	switch {
	case flip && place == solver.AtLower:
		return solver.AtUpper
	case flip && place == solver.AtUpper:
		return solver.AtLower
	}
	return place
}
