package highs

import (
	"math"
	"slices"

	"github.com/vqr/vqr/solver"
)

// solveInteger solves the relaxation first: if its vertex is integral, that
// proves it optimal, many times sooner than HiGHS's search would.
func (s *session) solveInteger(p *solver.Problem) (*solver.Solution, error) {
	root, err := s.solveLinear(relaxed(p))
	switch {
	case err != nil:
		return s.branch(p) // its presolve may cope where the simplex method did not
	case root.Feasible && roundIntegers(p, root.ColumnValue) <= integralityTolerance &&
		p.Check(root.ColumnValue, s.options.tolerance()) == nil:
		return &solver.Solution{Status: root.Status, Feasible: true, Bound: unknown(), ColumnValue: root.ColumnValue}, nil
	case root.Status == solver.Unbounded:
		return s.unboundedIfFeasible(p, nil)
	case root.Status == solver.Optimal:
		return s.branch(p)
	}
	return &solver.Solution{Status: root.Status, Bound: unknown()}, nil
}

// branch runs HiGHS's search. Its integers are good to 1e-6 only, which a large
// coefficient turns into a real violation or a better objective than there is.
// Then the search is repeated with the tightest tolerance.
func (s *session) branch(p *solver.Problem) (*solver.Solution, error) {
	solution, err := s.solve(p)
	if err != nil || !solution.Feasible {
		return solution, err
	}
	if !s.polish(p, solution) {
		solution, err = s.solve(p, setting{"mip_feasibility_tolerance", "1e-10"})
		if err != nil || !solution.Feasible {
			return solution, err
		}
		s.polish(p, solution)
	}
	objective, _ := p.Evaluate(solution.ColumnValue)
	if solution.Status == solver.Optimal && s.allowsGap() && !nearlyEqual(objective, solution.Bound) {
		solution.Status = solver.LimitReached
	}
	return solution, nil
}

func (s *session) allowsGap() bool {
	return s.options.Gap > 0 || s.options.Settings["mip_rel_gap"] != "" || s.options.Settings["mip_abs_gap"] != ""
}

// polish rounds the integer columns and solves for the others, so that they lie
// on a vertex and not merely near one: a report would print 2.9999999 for 3. It
// reports whether the solution is still feasible, and as good as was claimed.
func (s *session) polish(p *solver.Problem, solution *solver.Solution) bool {
	x := solution.ColumnValue
	claimed, _ := p.Evaluate(x)
	roundIntegers(p, x)
	if slices.Contains(p.Integer, false) {
		if vertex, err := s.solve(withIntegersFixed(p, x)); err == nil && vertex.Status == solver.Optimal {
			for j, value := range vertex.ColumnValue {
				if !p.Integer[j] {
					x[j] = value
				}
			}
		}
	}
	objective, _ := p.Evaluate(x)
	asGood := nearlyEqual(objective, claimed) || (objective > claimed) == p.Maximize
	return p.Check(x, s.options.tolerance()) == nil && (asGood || solution.Status != solver.Optimal)
}

func nearlyEqual(a, b float64) bool {
	return math.Abs(a-b) <= feasibilityTolerance*max(1, math.Abs(a)/10)
}

// roundIntegers returns the furthest that it moved a column.
func roundIntegers(p *solver.Problem, x []float64) (moved float64) {
	for j, integer := range p.Integer {
		if integer {
			moved = max(moved, math.Abs(x[j]-math.Round(x[j])))
			x[j] = math.Round(x[j])
		}
	}
	return moved
}

// withWholeBounds rounds inwards the bounds of integer columns. Given a bound
// of -3.5, HiGHS has been seen to answer -4.
func withWholeBounds(p *solver.Problem) *solver.Problem {
	if !p.HasIntegers() {
		return p
	}
	q := *p
	q.ColumnLower, q.ColumnUpper = slices.Clone(p.ColumnLower), slices.Clone(p.ColumnUpper)
	for j, integer := range p.Integer {
		if integer {
			q.ColumnLower[j] = math.Ceil(p.ColumnLower[j] - integralityTolerance)
			q.ColumnUpper[j] = math.Floor(p.ColumnUpper[j] + integralityTolerance)
		}
	}
	return &q
}

func withIntegersFixed(p *solver.Problem, x []float64) *solver.Problem {
	q := relaxed(p)
	q.ColumnLower, q.ColumnUpper = slices.Clone(p.ColumnLower), slices.Clone(p.ColumnUpper)
	for j, integer := range p.Integer {
		if integer {
			q.ColumnLower[j], q.ColumnUpper[j] = x[j], x[j]
		}
	}
	return q
}
