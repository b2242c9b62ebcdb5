package format_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vqr/vqr/solver"
	"github.com/vqr/vqr/solver/format"
	"github.com/vqr/vqr/solver/internal/problemtest"
)

const tinySolution = "c a comment\ns bas 1 2 f f 3\ni 1 l 3 1\nj 1 b 3 0\nj 2 l 0 1\ne o f\n"

func tiny() *solver.Problem {
	p := &solver.Problem{}
	problemtest.AddColumn(p, 1, 0, math.Inf(1), false)
	problemtest.AddColumn(p, 2, 0, 5, false)
	problemtest.AddRow(p, 3, math.Inf(1), 1, 1)
	return p
}

func TestReadSolution(t *testing.T) {
	want := &solver.Solution{
		Status: solver.Optimal, Feasible: true, Objective: 3, Bound: 3,
		RowValue: []float64{3}, RowDual: []float64{1}, RowBasis: []solver.Basis{solver.AtLower},
		ColumnValue: []float64{3, 0}, ColumnDual: []float64{0, 1}, ColumnBasis: []solver.Basis{solver.Basic, solver.AtLower},
	}
	for _, content := range []string{
		tinySolution,
		strings.ReplaceAll(tinySolution, "\n", "\r\n\r\n"),
		strings.ReplaceAll(tinySolution, " ", "\t "),
		"s bas 1 2 f f 3\nj 2 l 0 1\nj 1 b 3e0 0\ni 1 u 3 1\ne",
	} {
		got, kind, err := format.ReadSolution("x.sol", content, tiny())
		if diff := cmp.Diff(want, got); err != nil || kind != format.Basic || diff != "" {
			t.Errorf("%q: kind %d, error %v\n%s", content, kind, err, diff)
		}
	}
}

func TestReadSolutionErrors(t *testing.T) {
	for _, test := range []struct{ old, changed, want string }{
		{"s bas", "Problem: x", `x.sol:2: expected "s bas"`},
		{"1 2 f f", "1 3 f f", "x.sol:2: the solution has 1 rows and 3 columns, but the problem has 1 and 2"},
		{"f f 3", "f o 3", `x.sol:2: the status must be one of the letters ufin, not "o"`},
		{"i 1 l 3 1", "i 1 3 1", "x.sol:3: the line has 4 fields, not 5"},
		{"i 1 l 3 1", "i 1 l 3,5 1", `x.sol:3: "3,5" is not a number`},
		{"i 1 l 3 1", "i 1 l NaN 1", `x.sol:3: "NaN" is not a number`},
		{"j 2", "j 3", `x.sol:5: there is no column "3"`},
		{"j 2", "j 1", "x.sol:5: column 1 is given twice"},
		{"j 2", "c 2", "x.sol:6: column 2 has no line"},
		{"e o f\n", "", "x.sol:5: the file ends before its last line"},
	} {
		_, _, err := format.ReadSolution("x.sol", strings.Replace(tinySolution, test.old, test.changed, 1), tiny())
		if err == nil || !strings.HasPrefix(err.Error(), test.want) {
			t.Errorf("with %q: got %v, want %s", test.changed, err, test.want)
		}
	}
}

// Whatever is read can be printed, analysed, and written so that it reads back.
func FuzzReadSolution(f *testing.F) {
	f.Add(tinySolution)
	f.Add("s ipt 1 2 o 3\ni 1 3 1\nj 1 3 0\nj 2 0 1\ne o f\n")
	f.Add("s mip 1 2 f 3\ni 1 3\nj 1 3\nj 2 0\ne o f\n")
	f.Fuzz(func(t *testing.T, content string) {
		p := tiny()
		s, kind, err := format.ReadSolution("x.sol", content, p)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "x.sol:") || len(err.Error()) > 600 {
				t.Fatalf("unhelpful error: %v", err)
			}
			return
		}
		_ = format.WriteRanges(context.Background(), io.Discard, p, s) // the basis need not be valid
		var written bytes.Buffer
		if err := errors.Join(format.WriteReport(io.Discard, p, s, kind), format.WriteSolution(&written, p, s, kind)); err != nil {
			t.Fatal(err)
		}
		again, _, err := format.ReadSolution("x.sol", written.String(), p)
		// To 15 digits, the largest numbers round up out of range.
		if !strings.Contains(written.String(), "e+308") && (err != nil || again.Status != s.Status) {
			t.Fatalf("%v: does not read back:\n%s", err, &written)
		}
	})
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestFailedWriteIsReported(t *testing.T) {
	p := tiny()
	for range 20000 {
		problemtest.AddRow(p, 0, 1, 1, 1)
	}
	for i, err := range []error{
		format.WriteLP(fullDisk{}, p), format.WriteMPS(fullDisk{}, p), format.WriteGLP(fullDisk{}, p), format.WriteGLP(fullDisk{}, tiny()),
		format.WriteReport(fullDisk{}, p, &solver.Solution{}, format.Basic), format.WriteSolution(fullDisk{}, p, &solver.Solution{}, format.Basic),
	} {
		if !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("writer %d returned %v", i, err)
		}
	}
}
