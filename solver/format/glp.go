package format

import (
	"io"

	"github.com/vqr/vqr/solver"
)

// WriteGLP writes p in GLPK's own format, as glpsol's --wglp does. It is the
// one format that holds all of a problem.
func WriteGLP(w io.Writer, p *solver.Problem) error {
	o := newOutput(w)
	class, sense, integers := "lp", "min", p.HasIntegers()
	if integers {
		class = "mip"
	}
	if p.Maximize {
		sense = "max"
	}
	o.printf("p %s %s %d %d %d\n", class, sense, p.Rows(), p.Columns(), len(p.Value))
	if p.Name != "" {
		o.printf("n p %s\n", p.Name)
	}
	if p.ObjectiveName != "" {
		o.printf("n z %s\n", p.ObjectiveName)
	}
	o.each(p.Rows(), func(t *text, i int) {
		if b := rowBounds(p, i); b != (bounds{0, 0}) {
			t.add("i ").integer(i + 1).glpBounds(b)
		}
		t.glpName("n i ", i, p, appendRowName)
	})
	o.each(p.Columns(), func(t *text, j int) {
		t.glpColumn(p, j, integers)
		t.glpName("n j ", j, p, appendColumnName)
	})
	if p.Offset != 0 {
		o.write(new(text).add("a 0 0 ").number(p.Offset).char('\n').bytes)
	}
	o.each(p.Columns(), func(t *text, j int) {
		if p.Cost[j] != 0 {
			t.add("a 0 ").integer(j + 1).char(' ').number(p.Cost[j]).char('\n')
		}
	})
	o.each(p.Rows(), func(t *text, i int) {
		columns, values := p.Row(i)
		for k, j := range columns {
			t.add("a ").integer(i + 1).char(' ').integer(int(j) + 1).char(' ').number(values[k]).char('\n')
		}
	})
	o.printf("e o f\n")
	return o.finish()
}

// glpColumn leaves out the format's default: binary in a MIP, non-negative in an LP.
func (t *text) glpColumn(p *solver.Problem, j int, integers bool) {
	b := columnBounds(p, j)
	if isBinary(p, j) || !integers && b.lower == 0 && !b.hasUpper() {
		return
	}
	t.add("j ").integer(j + 1)
	if p.IsInteger(j) {
		t.add(" i")
	} else if integers {
		t.add(" c")
	}
	t.glpBounds(b)
}

func (t *text) glpBounds(b bounds) {
	kind := b.kind()
	t.char(' ').char(byte(kind))
	if b.hasLower() {
		t.char(' ').number(b.lower)
	}
	if b.hasUpper() && kind != fixed {
		t.char(' ').number(b.upper)
	}
	t.char('\n')
}

func (t *text) glpName(prefix string, item int, p *solver.Problem, spell func([]byte, *solver.Problem, int) []byte) {
	start := len(t.bytes)
	name := len(t.add(prefix).integer(item + 1).char(' ').bytes)
	if t.bytes = spell(t.bytes, p, item); len(t.bytes) == name {
		t.bytes = t.bytes[:start]
	} else {
		t.char('\n')
	}
}
