// Package presolve takes out of a problem what a solver need not see, and puts
// it back into the solution, with its duals and basis.
//
// Generated models are mostly bookkeeping: variables that are fixed at zero, or
// that only name a sum or another variable. HiGHS would remove them too, but
// through general structures that cost it more than the solve, and it would then
// factorise a basis of the whole problem. The reductions here are the cheapest
// of Andersen and Andersen's (1995), done in flat passes.
package presolve

import (
	"math"
	"slices"

	"github.com/vqr/vqr/solver"
)

// Passes go on while each removes at least this share of what is left.
const leastGain = 0.02

// Reduction is a smaller problem with the same optimum as another.
type Reduction struct {
	// Problem has no names.
	Problem *solver.Problem
	stages  []stage
}

type stage interface{ restore(*solver.Solution) }

// Reduce simplifies a valid problem whose integer columns have whole bounds. It
// gives no verdicts: what makes a problem infeasible or unbounded is left in.
func Reduce(p *solver.Problem) *Reduction {
	linear := !p.HasIntegers()
	r := &Reduction{}
	var pivots []pivot
	for before := math.MaxInt; ; {
		var trimmed *trimming
		r.Problem, trimmed = trim(p, pivots)
		r.stages = append(r.stages, trimmed)
		if !linear || float64(r.Problem.Rows()) >= (1-leastGain)*float64(before) {
			return r
		}
		before = r.Problem.Rows()
		var substituted *substitution
		if p, substituted = substitute(r.Problem); substituted == nil {
			return r
		}
		r.stages, pivots = append(r.stages, substituted), substituted.pivotOf
	}
}

// Restore turns the column values, duals and basis of s from those of the
// reduced problem into those of the original. A fixed row or column that is
// not basic may come back with any nonbasic place.
func (r *Reduction) Restore(s *solver.Solution) {
	for _, stage := range slices.Backward(r.stages) {
		stage.restore(s)
	}
}

// withoutNoise returns 0 for a sum that is only what rounding left of terms of the given size.
func withoutNoise(sum, size float64) float64 {
	const noise = 1e-14
	if math.Abs(sum) <= noise*size {
		return 0
	}
	return sum
}
