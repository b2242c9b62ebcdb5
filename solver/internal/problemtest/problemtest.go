// Package problemtest makes problems for the tests of solver's subpackages.
package problemtest

import (
	"math"
	"math/rand/v2"

	"github.com/vqr/vqr/solver"
)

// Names holds names as strings.
type Names struct{ Rows, Columns []string }

// AppendRow implements [solver.Names].
func (n Names) AppendRow(dst []byte, row int) []byte { return append(dst, n.Rows[row]...) }

// AppendColumn implements [solver.Names].
func (n Names) AppendColumn(dst []byte, column int) []byte { return append(dst, n.Columns[column]...) }

// AddColumn appends a column to p.
func AddColumn(p *solver.Problem, cost, lower, upper float64, integer bool) {
	p.Cost, p.Integer = append(p.Cost, cost), append(p.Integer, integer)
	p.ColumnLower, p.ColumnUpper = append(p.ColumnLower, lower), append(p.ColumnUpper, upper)
}

// AddRow appends a row to p, given its coefficients for the first columns.
func AddRow(p *solver.Problem, lower, upper float64, coefficients ...float64) {
	if p.RowStart == nil {
		p.RowStart = []int32{0}
	}
	for j, value := range coefficients {
		if value != 0 {
			p.Column, p.Value = append(p.Column, int32(j)), append(p.Value, value)
		}
	}
	p.RowStart = append(p.RowStart, int32(len(p.Value)))
	p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
}

// Shape describes a family of random problems.
type Shape struct {
	// Rows and Columns are the most that a problem has.
	Rows, Columns int
	// Density is the share of coefficients that are set, and Integers that of integer columns.
	Density, Integers float64
	// Number draws a coefficient.
	Number func(*rand.Rand) float64
}

// SmallInteger draws from -3 to 3, which makes for ties and degenerate vertices.
func SmallInteger(random *rand.Rand) float64 { return float64(random.IntN(7) - 3) }

// Random returns a feasible problem with every type of bound. It may be unbounded.
func Random(random *rand.Rand, shape Shape) *solver.Problem {
	p := &solver.Problem{Maximize: random.IntN(2) == 0, Offset: shape.Number(random)}
	around := func(x float64) (lower, upper float64) {
		lower, upper = x-math.Abs(shape.Number(random)), x+math.Abs(shape.Number(random))
		switch random.IntN(9) {
		case 0:
			return math.Inf(-1), math.Inf(1)
		case 1:
			return x, x
		case 2, 3:
			return lower, math.Inf(1)
		case 4, 5:
			return math.Inf(-1), upper
		}
		return lower, upper
	}
	point := make([]float64, 1+random.IntN(shape.Columns))
	for j := range point {
		point[j] = SmallInteger(random)
		lower, upper := around(point[j])
		integer := random.Float64() < shape.Integers
		if integer {
			lower, upper = math.Ceil(lower)+0, math.Floor(upper)+0
		}
		AddColumn(p, shape.Number(random), lower, upper, integer)
	}
	for range random.IntN(shape.Rows + 1) {
		coefficients, sum := make([]float64, len(point)), 0.0
		for j := range coefficients {
			if random.Float64() < shape.Density {
				coefficients[j] = shape.Number(random)
				sum += coefficients[j] * point[j]
			}
		}
		lower, upper := around(sum)
		AddRow(p, lower, upper, coefficients...)
	}
	return p
}
