package format

import (
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/vqr/vqr/solver"
)

const lpLineWidth = 72

type lpWriter struct {
	*output
	p       *solver.Problem
	columns *nameTable
	// spelling maps each byte of a name to its form in the file, or to 0 if it has none.
	spelling [256]byte
}

// WriteLP writes p in CPLEX LP format, as glpsol's --wlp does. The format has
// no free rows, and holds the objective's constant only as a comment.
func WriteLP(w io.Writer, p *solver.Problem) error {
	lp := &lpWriter{output: newOutput(w), p: p, spelling: lpSpelling()}
	lp.printf("\\* Problem: %s *\\\n\n", cmp.Or(p.Name, "Unknown"))
	if p.Rows() == 0 || p.Columns() == 0 {
		lp.printf("\\* WARNING: PROBLEM HAS NO ROWS/COLUMNS *\\\n\n")
	} else {
		lp.columns = newNameTable(p.Columns(), lp.columnName)
		lp.objective()
		lp.printf("\nSubject To\n")
		lp.each(p.Rows(), lp.row)
		lp.printf("\n")
		lp.bounds()
		lp.integers()
	}
	lp.printf("End\n")
	return lp.finish()
}

func lpSpelling() (spelling [256]byte) {
	for _, c := range []byte("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789!\"#$%&()/,.;?@_`'{}|~") {
		spelling[c] = c
	}
	spelling[' '], spelling['-'], spelling['['], spelling[']'] = '_', '~', '(', ')'
	return spelling
}

// respell adapts the name that t holds from start on, or removes it and reports false.
func (lp *lpWriter) respell(t *text, start int) bool {
	name := t.bytes[start:]
	valid := len(name) > 0 && name[0] != '.' && (name[0] < '0' || name[0] > '9')
	for i, c := range name {
		if name[i] = lp.spelling[c]; name[i] == 0 {
			valid = false
		}
	}
	if !valid {
		t.bytes = t.bytes[:start]
	}
	return valid
}

func (lp *lpWriter) columnName(t *text, j int) {
	start := len(t.bytes)
	t.bytes = appendColumnName(t.bytes, lp.p, j)
	switch b := columnBounds(lp.p, j); {
	case lp.respell(t, start):
		return
	case b.kind() == fixed:
		t.add("s_")
	case lp.p.IsInteger(j) && b.upper == 1 && (b.lower == 0 || !b.hasLower()):
		t.add("z_")
	case lp.p.IsInteger(j):
		t.add("y_")
	default:
		t.add("x_")
	}
	t.integer(j + 1)
}

// An lpLine is a row being appended to a text, broken between terms.
type lpLine struct {
	*text
	start int
}

// wrap moves what was appended since from to a new line, if it does not fit.
func (l *lpLine) wrap(from int) {
	if len(l.bytes)-l.start > lpLineWidth {
		l.char(0)
		copy(l.bytes[from+1:], l.bytes[from:])
		l.bytes[from], l.start = '\n', from+1
	}
}

func (lp *lpWriter) term(l *lpLine, j int, value float64) {
	from := len(l.bytes)
	if value < 0 {
		l.add(" - ")
	} else {
		l.add(" + ")
	}
	if size := math.Abs(value); size != 1 {
		l.number(size).char(' ')
	}
	l.name(lp.columns, j)
	l.wrap(from)
}

func (lp *lpWriter) objective() {
	p := lp.p
	if p.Maximize {
		lp.printf("Maximize\n")
	} else {
		lp.printf("Minimize\n")
	}
	line := &lpLine{text: new(text)}
	if line.char(' ').add(p.ObjectiveName); !lp.respell(line.text, 1) {
		line.add("obj")
	}
	line.char(':')
	empty := len(line.bytes)
	mentioned := make([]bool, p.Columns())
	for _, j := range p.Column {
		mentioned[j] = true
	}
	for j, cost := range p.Cost {
		// A column that no row mentions has to be declared here.
		if cost != 0 || !mentioned[j] {
			lp.term(line, j, cost)
		}
	}
	if len(line.bytes) == empty {
		line.add(" 0 ").name(lp.columns, 0)
	}
	line.char('\n')
	if p.Offset != 0 {
		line.add("\\* constant term = ").number(p.Offset).add(" *\\\n")
	}
	lp.write(line.bytes)
}

func (lp *lpWriter) row(t *text, i int) {
	b := rowBounds(lp.p, i)
	kind := b.kind()
	if kind == free {
		return
	}
	line := lpLine{t, len(t.bytes)}
	t.bytes = appendRowName(append(t.bytes, ' '), lp.p, i)
	if !lp.respell(t, line.start+1) {
		t.add("r_").integer(i + 1)
	}
	t.char(':')
	columns, values := lp.p.Row(i)
	for k, j := range columns {
		lp.term(&line, int(j), values[k])
	}
	if from := len(t.bytes); kind == double {
		t.add(" - ~r_").integer(i + 1)
		line.wrap(from)
	} else if len(columns) == 0 {
		t.add(" 0 ").name(lp.columns, 0)
	}
	from := len(t.bytes)
	switch kind {
	case lowerOnly:
		t.add(" >= ").number(b.lower)
	case upperOnly:
		t.add(" <= ").number(b.upper)
	default:
		t.add(" = ").number(b.lower)
	}
	line.wrap(from)
	t.char('\n')
}

func (lp *lpWriter) bounds() {
	p := lp.p
	ranged := false
	for i := 0; i < p.Rows() && !ranged; i++ {
		ranged = rowBounds(p, i).kind() == double
	}
	if !ranged && !slices.ContainsFunc(p.ColumnLower, func(x float64) bool { return x != 0 }) &&
		!slices.ContainsFunc(p.ColumnUpper, func(x float64) bool { return !math.IsInf(x, 1) }) {
		return
	}
	lp.printf("Bounds\n")
	if ranged {
		lp.each(p.Rows(), func(t *text, i int) {
			if b := rowBounds(p, i); b.kind() == double {
				t.add(" 0 <= ~r_").integer(i + 1).add(" <= ").number(b.upper - b.lower).char('\n')
			}
		})
	}
	lp.each(p.Columns(), lp.bound)
	lp.printf("\n")
}

func (lp *lpWriter) bound(t *text, j int) {
	switch b := columnBounds(lp.p, j); b.kind() {
	case free:
		t.char(' ').name(lp.columns, j).add(" free\n")
	case lowerOnly:
		if b.lower != 0 {
			t.char(' ').name(lp.columns, j).add(" >= ").number(b.lower).char('\n')
		}
	case upperOnly:
		t.add(" -Inf <= ").name(lp.columns, j).add(" <= ").number(b.upper).char('\n')
	case double:
		t.char(' ').number(b.lower).add(" <= ").name(lp.columns, j).add(" <= ").number(b.upper).char('\n')
	case fixed:
		t.char(' ').name(lp.columns, j).add(" = ").number(b.lower).char('\n')
	}
}

func (lp *lpWriter) integers() {
	if !lp.p.HasIntegers() {
		return
	}
	lp.printf("Generals\n")
	lp.each(lp.p.Columns(), func(t *text, j int) {
		if lp.p.Integer[j] {
			t.char(' ').name(lp.columns, j).char('\n')
		}
	})
	lp.printf("\n")
}
