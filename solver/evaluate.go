package solver

import (
	"fmt"
	"math"
)

// Evaluate returns the objective and the value of each row at the point x.
func (p *Problem) Evaluate(x []float64) (objective float64, rowValue []float64) {
	for j, cost := range p.Cost {
		objective += float64(cost * x[j]) // the conversion forbids fusing, which differs by machine
	}
	rowValue = make([]float64, p.Rows())
	for i := range rowValue {
		columns, values := p.Row(i)
		for k, j := range columns {
			rowValue[i] += float64(values[k] * x[j])
		}
	}
	return objective + p.Offset, rowValue
}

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
		sum, size := 0.0, 1.0
		columns, values := p.Row(i)
		for k, j := range columns {
			term := values[k] * x[j]
			sum, size = sum+term, max(size, math.Abs(term))
		}
		if !within(sum, p.RowLower[i], p.RowUpper[i], tolerance*size) {
			return fmt.Errorf("%s is %v, outside [%v, %v]", p.RowName(i), sum, p.RowLower[i], p.RowUpper[i])
		}
	}
	return nil
}

func within(value, lower, upper, slack float64) bool {
	return finite(value) && value >= lower-slack && value <= upper+slack
}
