package presolve

import (
	"math"
	"testing"

	"github.com/vqr/vqr/solver"
	"github.com/vqr/vqr/solver/internal/problemtest"
)

// The mean of 1 to n, as the point from which their distances add up to 0. With
// a dense row and a dense column, HiGHS would take time quadratic in n to
// factorise its basis. Package highs certifies restored solutions in general.
func TestArrowReducesToNothing(t *testing.T) {
	const n = 999
	p := &solver.Problem{RowStart: []int32{0}}
	problemtest.AddColumn(p, 0, math.Inf(-1), math.Inf(1), false)
	distances := []float64{0}
	for z := int32(1); z <= n; z++ {
		problemtest.AddColumn(p, 0, math.Inf(-1), math.Inf(1), false)
		p.Column, p.Value, distances = append(p.Column, 0, z), append(p.Value, 1, 1), append(distances, 1)
		problemtest.AddRow(p, float64(z), float64(z))
	}
	problemtest.AddRow(p, 0, 0, distances...)
	r := Reduce(p)
	if r.Problem.Rows() != 0 || r.Problem.Columns() != 0 {
		t.Fatalf("%d rows and %d columns are left", r.Problem.Rows(), r.Problem.Columns())
	}
	s := &solver.Solution{}
	if r.Restore(s); s.ColumnValue[0] != 500 || p.Check(s.ColumnValue, 0) != nil {
		t.Errorf("the mean is %v", s.ColumnValue[0])
	}
}
