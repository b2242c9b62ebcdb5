package solver

import (
	"fmt"
	"math"
)

// Evaluate returns the objective and the value of each row at the point x.
func (p *Problem) Evaluate(x []float64) (objective float64, rowValue []float64) {
	total := sum{rounded: p.Offset}
	for j, cost := range p.Cost {
		total.addProduct(cost, x[j])
	}
	rowValue = make([]float64, p.Rows())
	for i := range rowValue {
		columns, values := p.Row(i)
		var row sum
		for k, j := range columns {
			row.addProduct(values[k], x[j])
		}
		rowValue[i] = row.value()
	}
	return total.value(), rowValue
}

// sum keeps what rounding loses (Knuth's two-sum), so that a thousand scores add
// up to 522.8 and not to 522.7999999999934.
type sum struct{ rounded, lost float64 }

func (s *sum) addProduct(a, b float64) {
	term := float64(a * b) // the conversion forbids fusing, which differs by machine
	next := s.rounded + term
	taken := next - s.rounded
	s.rounded, s.lost = next, s.lost+((s.rounded-(next-taken))+(term-taken))
}

func (s *sum) value() float64 { return s.rounded + s.lost }

// Check reports the first bound, row or integrality that the point x violates.
// Integers must be exact. A bound may be passed by tolerance times the size of
// the numbers involved, or by tolerance itself if they are below 1.
func (p *Problem) Check(x []float64, tolerance float64) error {
	for j, value := range x {
		if !within(value, p.ColumnLower[j], p.ColumnUpper[j], tolerance*max(1, math.Abs(value))) {
			return fmt.Errorf("%s is %v, outside [%v, %v]", p.ColumnName(j), value, p.ColumnLower[j], p.ColumnUpper[j])
		}
		if p.IsInteger(j) && value != math.Round(value) {
			return fmt.Errorf("%s is %v, not an integer", p.ColumnName(j), value)
		}
	}
	for i := range p.Rows() {
		total, size := 0.0, 1.0
		columns, values := p.Row(i)
		for k, j := range columns {
			term := values[k] * x[j]
			total, size = total+term, max(size, math.Abs(term))
		}
		if !within(total, p.RowLower[i], p.RowUpper[i], tolerance*size) {
			return fmt.Errorf("%s is %v, outside [%v, %v]", p.RowName(i), total, p.RowLower[i], p.RowUpper[i])
		}
	}
	return nil
}

func within(value, lower, upper, slack float64) bool {
	return finite(value) && value >= lower-slack && value <= upper+slack
}
