package format

import (
	"io"
	"math"

	"github.com/vqr/vqr/solver"
)

const (
	reportNameWidth   = 12
	reportNumberWidth = 13
	negligible        = 1e-9 // printed as 0, or as "< eps"
)

// WriteReport writes s in the printable format of glpsol's -o.
func WriteReport(w io.Writer, p *solver.Problem, s *solver.Solution, kind Kind) error {
	o := newOutput(w)
	status, _ := describeStatus(s, kind)
	s = filled(p, s)
	o.heading("", p, describeColumns(p, kind == Integer), status, s)
	place, placeRule, marginal, marginalRule := "  ", "  ", "    Marginal", " -------------"
	switch kind {
	case Basic:
		place, placeRule = "St", "--"
	case Integer:
		marginal, marginalRule = "", ""
	}
	for i, side := range sides(p, s) {
		o.printf("\n   No. %s %s   Activity     Lower bound   Upper bound%s\n", []string{"  Row name  ", "Column name "}[i], place, marginal)
		o.printf("------ ------------ %s ------------- ------------- -------------%s\n", placeRule, marginalRule)
		o.each(len(side.value), func(t *text, i int) { t.reportLine(p, side, i, kind) })
	}
	o.conditions(p, s, kind)
	o.printf("End of output\n")
	return o.finish()
}

// label appends the number and name that begin a line of a report.
func (t *text) label(p *solver.Problem, side *side, i int) {
	start := len(t.bytes)
	start = len(t.integer(i+1).right(start, 6).char(' ').bytes)
	if t.bytes = side.appendName(t.bytes, p, i); len(t.bytes)-start > reportNameWidth {
		t.char('\n').add(spaces[:20])
	} else {
		t.left(start, reportNameWidth).char(' ')
	}
}

func (t *text) reportLine(p *solver.Problem, side *side, i int, kind Kind) {
	t.label(p, side, i)
	switch {
	case kind == Basic:
		t.add([...]string{"?  ", "B  ", "NL ", "NU ", "NF ", "NS "}[side.basis[i]])
	case kind == Integer && side.isColumns() && p.IsInteger(i):
		t.add("*  ")
	default:
		t.add("   ")
	}
	if value := side.value[i]; math.Abs(value) <= negligible {
		t.cell(0)
	} else {
		t.cell(value)
	}
	b := side.bounds(i)
	if t.cell(b.lower); b.kind() == fixed {
		t.add("            = ")
	} else {
		t.cell(b.upper)
	}
	switch {
	case kind == Integer || kind == Basic && side.basis[i] == solver.Basic:
	case math.Abs(side.dual[i]) <= negligible:
		t.add("        < eps")
	default:
		t.cell(side.dual[i])
	}
	t.char('\n')
}

// cell appends a number, or a blank for an infinity.
func (t *text) cell(x float64) {
	start := len(t.bytes)
	if !math.IsInf(x, 0) {
		t.bytes = appendG(t.bytes, x, 6)
	}
	t.right(start, reportNumberWidth).char(' ')
}
