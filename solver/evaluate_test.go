package solver_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vqr/vqr/solver"
	"github.com/vqr/vqr/solver/internal/problemtest"
)

func TestEvaluateDoesNotDrift(t *testing.T) {
	ones := slices.Repeat([]float64{1}, 10000)
	p := &solver.Problem{Offset: 7}
	for range ones {
		problemtest.AddColumn(p, 0.1, 0, 1, false)
	}
	problemtest.AddRow(p, 0, 1, p.Cost...)
	if objective, rows := p.Evaluate(ones); objective != 1007 || rows[0] != 1000 {
		t.Errorf("got %v and %v", objective, rows)
	}
}

func TestCheck(t *testing.T) {
	p := &solver.Problem{Names: problemtest.Names{Rows: []string{"link"}, Columns: []string{"n", "x"}}}
	problemtest.AddColumn(p, 0, 0, 9, true)
	problemtest.AddColumn(p, 0, 0, math.Inf(1), false)
	problemtest.AddRow(p, 0, 0, 1e6, -1)
	for x, want := range map[[2]float64]string{
		{2, 2e6}:         "",
		{2, 2e6 + 0.1}:   "", // small beside the row's terms
		{0, 0.1}:         "link is -0.1, outside [0, 0]",
		{10, 1e7}:        "n is 10, outside [0, 9]",
		{1e-9, 1e-3}:     "n is 1e-09, not an integer",
		{0, math.NaN()}:  "x is NaN",
		{0, math.Inf(1)}: "x is +Inf",
	} {
		if err := p.Check(x[:], 1e-6); (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%v: got %v, want %s", x, err, want)
		}
	}
}
