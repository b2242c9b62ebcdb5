// Package solver describes a linear or mixed-integer problem and its solution
// as plain arrays. It knows nothing of MathProg; its subpackages solve such
// problems and write them to files.
package solver

import "slices"

// Problem is a linear programme in which some columns may have to be integers:
// optimise Cost·x + Offset subject to RowLower ≤ A·x ≤ RowUpper and
// ColumnLower ≤ x ≤ ColumnUpper. An absent bound is an infinity.
type Problem struct {
	Name     string
	Maximize bool
	Offset   float64
	Cost     []float64

	ColumnLower, ColumnUpper []float64
	// Integer marks the integer columns. It may be nil if there are none.
	Integer []bool

	RowLower, RowUpper []float64
	// Row i of A holds the entries RowStart[i] to RowStart[i+1]-1 of Column
	// and Value, and names no column twice. Files list them in this order.
	RowStart []int32
	Column   []int32
	Value    []float64

	// ObjectiveName is empty if the objective has no name. MathProg repeats
	// each objective as a free row of the same name.
	ObjectiveName string
	// Names may be nil.
	Names Names
}

// Names spells rows and columns on demand, because a large problem's names
// would outweigh its matrix. It is safe for concurrent use.
type Names interface {
	AppendRow(dst []byte, row int) []byte
	AppendColumn(dst []byte, column int) []byte
}

// Rows returns the number of rows.
func (p *Problem) Rows() int { return len(p.RowLower) }

// Columns returns the number of columns.
func (p *Problem) Columns() int { return len(p.ColumnLower) }

// Row returns the entries of a row, without copying them.
func (p *Problem) Row(row int) (columns []int32, values []float64) {
	from, to := p.RowStart[row], p.RowStart[row+1]
	return p.Column[from:to], p.Value[from:to]
}

// IsInteger reports whether a column has to be an integer.
func (p *Problem) IsInteger(column int) bool { return len(p.Integer) > 0 && p.Integer[column] }

// HasIntegers reports whether any column has to be an integer.
func (p *Problem) HasIntegers() bool { return slices.Contains(p.Integer, true) }
