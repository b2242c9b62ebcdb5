package highs

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/vqr/vqr/solver"
)

// FindRunaway says why a problem that [Solve] found unbounded is so. It returns
// a rate for each column, mostly 0, such that moving the columns at those rates
// improves the objective by 1 for each step and never meets a bound.
func FindRunaway(ctx context.Context, p *solver.Problem, options Options) ([]float64, error) {
	library, p, err := prepare(p, options)
	if err != nil {
		return nil, err
	}
	solution, err := solveWith(ctx, library, directions(p), Options{Progress: options.Progress})
	switch {
	case err != nil:
		return nil, err
	case solution.Feasible:
		return solution.ColumnValue, nil
	case solution.Status == solver.Infeasible:
		return nil, errors.New("the objective is bounded, so nothing runs away")
	}
	return nil, context.Cause(ctx)
}

// directions returns the problem of finding a short improving ray of p.
func directions(p *solver.Problem) *solver.Problem {
	cone := func(bounds []float64) []float64 {
		bounds = slices.Clone(bounds)
		for i, bound := range bounds {
			if !math.IsInf(bound, 0) {
				bounds[i] = 0
			}
		}
		return bounds
	}
	gain := -1.0
	if p.Maximize {
		gain = 1
	}
	q := &solver.Problem{
		Cost: make([]float64, p.Columns()), ColumnLower: cone(p.ColumnLower), ColumnUpper: cone(p.ColumnUpper),
		RowLower: append(cone(p.RowLower), gain), RowUpper: append(cone(p.RowUpper), gain),
		RowStart: []int32{0}, Column: slices.Clone(p.Column), Value: slices.Clone(p.Value),
	}
	for j, cost := range p.Cost {
		if q.ColumnLower[j] == 0 {
			q.Cost[j] = 1
		} else if q.ColumnUpper[j] == 0 {
			q.Cost[j] = -1
		}
		if cost != 0 {
			q.Column, q.Value = append(q.Column, int32(j)), append(q.Value, cost)
		}
	}
	if p.Rows() > 0 {
		q.RowStart = slices.Clone(p.RowStart)
	}
	q.RowStart = append(q.RowStart, int32(len(q.Value)))
	return q
}
