package format_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vqr/vqr/solver"
	"github.com/vqr/vqr/solver/format"
	"github.com/vqr/vqr/solver/internal/problemtest"
)

// A bench hands a problem to glpsol, in GLPK's own format.
type bench struct {
	*testing.T
	folder string
	seed   uint64
}

func eachSeed(t *testing.T, seeds uint64, test func(bench, *rand.Rand)) {
	folder := t.TempDir()
	for seed := range seeds {
		test(bench{t, folder, seed}, rand.New(rand.NewPCG(seed, 1)))
	}
}

func (b bench) render(write func(io.Writer) error) string {
	b.Helper()
	var text bytes.Buffer
	if err := write(&text); err != nil {
		b.Fatalf("seed %d: %v", b.seed, err)
	}
	return text.String()
}

func (b bench) save(name string, write func(io.Writer) error) {
	b.Helper()
	if err := os.WriteFile(filepath.Join(b.folder, name), []byte(b.render(write)), 0o644); err != nil {
		b.Fatal(err)
	}
}

func (b bench) read(name string) string {
	b.Helper()
	content, err := os.ReadFile(filepath.Join(b.folder, name))
	if err != nil {
		b.Fatal(err)
	}
	return string(content)
}

func (b bench) glpsol(p *solver.Problem, args string) {
	b.Helper()
	b.save("in.glp", func(w io.Writer) error { return format.WriteGLP(w, p) })
	command := exec.Command("glpsol", strings.Fields("--glp in.glp "+args)...)
	command.Dir = b.folder
	if log, err := command.CombinedOutput(); err != nil {
		b.Fatalf("seed %d: glpsol: %v\n%s", b.seed, err, log)
	}
}

func (b bench) expect(name string, write func(io.Writer) error) {
	b.Helper()
	if diff := cmp.Diff(strings.Split(b.read(name), "\n"), strings.Split(b.render(write), "\n")); diff != "" {
		b.Fatalf("seed %d: %s differs (-glpsol +ours):\n%s", b.seed, name, diff)
	}
}

// anySize draws numbers of every length and magnitude.
func anySize(random *rand.Rand) float64 {
	if random.IntN(2) == 0 {
		return problemtest.SmallInteger(random)
	}
	return keep(1+random.IntN(15), random.NormFloat64()*math.Pow(10, float64(random.IntN(36)-18)))
}

func keep(digits int, x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x
}

// named draws a problem with awkward names, and only numbers that its file holds exactly.
func named(random *rand.Rand, shape problemtest.Shape) *solver.Problem {
	p := problemtest.Random(random, shape)
	if p.Rows() == 0 { // glpsol would abort
		problemtest.AddRow(p, -1, 1)
	}
	for _, bounds := range [][]float64{p.RowLower, p.RowUpper, p.ColumnLower, p.ColumnUpper} {
		for i := range bounds {
			bounds[i] = keep(15, bounds[i])
		}
	}
	for j := range p.Columns() {
		if random.IntN(4) == 0 && shape.Integers > 0 {
			p.ColumnLower[j], p.ColumnUpper[j] = 0, []float64{1, math.Inf(1)}[random.IntN(2)]
		}
	}
	name := func(i int) string {
		stems := []string{"x", "flow[a,b]", "a-b", "é", "2nd", ".y", "a*b", "'q'", "exactly", "twelve_long", strings.Repeat("long", 17)}
		return stems[random.IntN(len(stems))] + strconv.Itoa(i)
	}
	if random.IntN(6) == 0 {
		return p
	}
	var names problemtest.Names
	for i := range p.Rows() {
		names.Rows = append(names.Rows, name(i))
	}
	for j := range p.Columns() {
		names.Columns = append(names.Columns, name(j))
	}
	p.Name, p.ObjectiveName, p.Names = name(0), name(99), names
	return p
}

func expectProblemFiles(b bench, p *solver.Problem) {
	b.Helper()
	b.glpsol(p, "--check --wlp lp --wmps mps --wfreemps freemps --wglp glp")
	for name, write := range map[string]func(io.Writer, *solver.Problem) error{
		"lp": format.WriteLP, "mps": format.WriteMPS, "freemps": format.WriteFreeMPS, "glp": format.WriteGLP,
	} {
		b.expect(name, func(w io.Writer) error { return write(w, p) })
	}
}

func TestProblemFiles(t *testing.T) {
	eachSeed(t, 200, func(b bench, random *rand.Rand) {
		expectProblemFiles(b, named(random, problemtest.Shape{Rows: 6, Columns: 9, Density: 0.5, Integers: float64(b.seed%3) / 2, Number: anySize}))
	})
}

func TestEmptyProblem(t *testing.T) {
	eachSeed(t, 1, func(b bench, _ *rand.Rand) { expectProblemFiles(b, &solver.Problem{}) })
}

func TestParallelBlocksKeepTheirOrder(t *testing.T) {
	eachSeed(t, 1, func(b bench, random *rand.Rand) {
		const n = 9001
		p := &solver.Problem{RowStart: []int32{0}}
		var names problemtest.Names
		for i := range n {
			problemtest.AddColumn(p, anySize(random), 0, float64(i), i%1000 < 500)
			p.Column, p.Value = append(p.Column, int32(random.IntN(n))), append(p.Value, keep(3, 1+random.Float64()))
			p.RowStart, p.RowLower, p.RowUpper = append(p.RowStart, int32(i+1)), append(p.RowLower, 1), append(p.RowUpper, 2)
			names.Rows, names.Columns = append(names.Rows, fmt.Sprintf("r[%d]", i)), append(names.Columns, fmt.Sprintf("x[%d]", i))
		}
		p.Names = names
		expectProblemFiles(b, p)
	})
}

// generic draws numbers that make ties unlikely.
func generic(random *rand.Rand) float64 { return keep(12, random.NormFloat64()*10) }

func (b bench) solution(p *solver.Problem) (*solver.Solution, format.Kind) {
	b.Helper()
	s, kind, err := format.ReadSolution("sol", b.read("sol"), p)
	if err != nil {
		b.Fatalf("seed %d: %v", b.seed, err)
	}
	return s, kind
}

// Each solution is glpsol's, spoiled so that the errors which the report lists
// are real ones and not rounding; both programs then print it.
func TestSolutionFiles(t *testing.T) {
	eachSeed(t, 240, func(b bench, random *rand.Rand) {
		method := []string{"--simplex", "--nopresol", "--interior", "--intopt"}[b.seed%4]
		shape := problemtest.Shape{Rows: 6, Columns: 6, Density: 0.6, Number: generic}
		if method == "--intopt" {
			shape.Integers = 0.5
		}
		p := named(random, shape)
		b.glpsol(p, method+" --tmlim 1 -w sol")
		s, kind := b.solution(p)
		size := math.Pow(10, float64(random.IntN(10)-8))
		for _, values := range [][]float64{s.RowValue, s.ColumnValue, s.RowDual, s.ColumnDual} {
			for i := range values {
				values[i] = keep(15, values[i]+size*random.NormFloat64())
			}
		}
		b.save("sol", func(w io.Writer) error { return format.WriteSolution(w, p, s, kind) })
		b.glpsol(p, method+" -r sol -w copy -o report")
		b.expect("copy", func(w io.Writer) error { return format.WriteSolution(w, p, s, kind) })
		b.expect("report", func(w io.Writer) error { return format.WriteReport(w, p, s, kind) })
	})
}

func TestFilesWithoutASolution(t *testing.T) {
	eachSeed(t, 20, func(b bench, random *rand.Rand) {
		p := named(random, problemtest.Shape{Rows: 4, Columns: 6, Density: 0.6, Integers: float64(b.seed % 2), Number: generic})
		// Reading this format, glpsol rests a column on its lower bound even if the upper is nearer to 0.
		for j, lower := range p.ColumnLower {
			if lower < p.ColumnUpper[j] && !math.IsInf(lower, 0) {
				p.ColumnUpper[j] = max(p.ColumnUpper[j], -lower)
			}
		}
		problemtest.AddColumn(p, 1, 0, 1, false)
		problemtest.AddRow(p, 2, 2, append(make([]float64, p.Columns()-1), 1)...)
		p.Names = nil
		s, kind := &solver.Solution{}, format.Basic
		if p.HasIntegers() {
			s.Status, kind = solver.Infeasible, format.Integer
		}
		b.glpsol(p, "-w sol -o report")
		b.expect("sol", func(w io.Writer) error { return format.WriteSolution(w, p, s, kind) })
		b.expect("report", func(w io.Writer) error { return format.WriteReport(w, p, s, kind) })
	})
}

func TestRanges(t *testing.T) {
	compared := 0
	eachSeed(t, 250, func(b bench, random *rand.Rand) {
		p := named(random, problemtest.Shape{Rows: 14, Columns: 14, Density: 0.7, Number: generic})
		b.glpsol(p, "--nopresol -w sol --ranges ranges")
		if s, _ := b.solution(p); s.Status == solver.Optimal && !degenerate(p, s) {
			b.expect("ranges", func(w io.Writer) error { return format.WriteRanges(context.Background(), w, p, s) })
			compared++
		}
	})
	if compared < 50 {
		t.Errorf("only %d reports were compared", compared)
	}
}

// degenerate reports whether a basic variable is on a bound, so that several may limit a range at once.
func degenerate(p *solver.Problem, s *solver.Solution) bool {
	onBound := func(basis []solver.Basis, value, lower, upper []float64) bool {
		for i, x := range value {
			if basis[i] == solver.Basic && min(x-lower[i], upper[i]-x) < 1e-9 {
				return true
			}
		}
		return false
	}
	return onBound(s.RowBasis, s.RowValue, p.RowLower, p.RowUpper) || onBound(s.ColumnBasis, s.ColumnValue, p.ColumnLower, p.ColumnUpper)
}
