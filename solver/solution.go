package solver

// Status says why a solver stopped. Whether it left a solution is a separate
// fact: see [Solution.Feasible].
type Status uint8

// The reasons for which a solver stops.
const (
	Unsolved Status = iota
	Optimal
	Infeasible
	Unbounded
	LimitReached
	Interrupted
)

func (s Status) String() string {
	return [...]string{"unsolved", "optimal", "infeasible", "unbounded", "limit", "interrupted"}[s]
}

// Basis is the place of a row or column in a basic solution. The numbers are
// those of MathProg's .status suffix.
type Basis uint8

// The places in a basic solution.
const (
	NoBasis Basis = iota
	Basic
	AtLower
	AtUpper
	NonbasicFree
	NonbasicFixed
)

// Solution is a solver's answer to a [Problem].
type Solution struct {
	Status Status
	// Feasible reports that the values satisfy the problem.
	Feasible bool
	// Objective includes the problem's offset.
	Objective float64
	// Bound is the best objective that has not been ruled out: Objective at an
	// optimum, and an infinity if nothing is known.
	Bound float64

	ColumnValue, RowValue []float64
	// The duals are nil for an integer solution.
	ColumnDual, RowDual []float64
	// The basis is nil for an integer or an interior solution.
	ColumnBasis, RowBasis []Basis
}
