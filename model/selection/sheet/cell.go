package sheet

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/vqr/vqr/model/table"
)

// A cell is a place in the row that is being read. Its column may be absent, and then it is empty.
type cell struct {
	layout *layout
	row    *table.Row
	column int
	// text is what the cell shows, cleaned, or "" for any spelling of "nothing".
	text string
	// The column's last number, since the next row often repeats it.
	parsedText string
	parsed     float64
}

func (l *layout) cellAt(row *table.Row, column int) *cell {
	c := &cell{layout: l, column: column}
	c.moveTo(row)
	return c
}

func (c *cell) moveTo(row *table.Row) {
	c.row, c.text = row, ""
	if c.column != absent && c.column < len(row.Cells) {
		c.text = meant(row.Cells[c.column])
		if x, ok := c.stored(); ok && c.text == "" { // the accounting format shows zero as a dash
			c.text = strconv.FormatFloat(x, 'f', -1, 64)
		}
	}
}

func meant(shown string) string {
	text := clean(shown)
	if text == "" || text[0] != 'n' && text[0] != 'N' && text[0] != '-' && text[0] != '[' {
		return text
	}
	for _, nothing := range [...]string{"n.d.", "n/d", "n/a", "-", "[No author id available]", "[No author name available]", "[Anonymous]"} {
		if strings.EqualFold(text, nothing) {
			return ""
		}
	}
	return text
}

func (c *cell) spot() spot {
	return spot{int32(c.row.Number), int32(c.row.Line), int32(c.column), c.layout.index, true}
}

// stored returns the number behind a workbook's cell that is shown otherwise.
func (c *cell) stored() (float64, bool) {
	if c.row.Stored == nil {
		return 0, false
	}
	x, ok := c.row.Stored[c.column]
	return x, ok
}

// identifier returns the cell as a key. Leading zeros count, whether typed or
// given by the cell's format; any other formatting of a number does not.
func (c *cell) identifier() string {
	text := c.text
	if x, ok := c.stored(); ok && looksNumeric(text) && (text[0] != '0' || !allDigits(text)) {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	// These are the ways to make Excel keep the zeros of a number in a CSV file.
	if inner, ok := strings.CutPrefix(text, `="`); ok && strings.HasSuffix(inner, `"`) && allDigits(inner[:len(inner)-1]) {
		return inner[:len(inner)-1]
	}
	if inner, ok := strings.CutPrefix(text, "'"); ok && allDigits(inner) {
		return inner
	}
	return text
}

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// looksNumeric tells a formatted number from a date or a time.
func looksNumeric(shown string) bool {
	if shown == "" {
		return false
	}
	shown = strings.TrimLeft(shown, "-( ")
	shown = strings.NewReplacer("E+", "", "E-", "").Replace(shown)
	return !strings.ContainsAny(shown, "-/:") && strings.Count(shown, ".") < 2 && !strings.ContainsFunc(shown, unicode.IsLetter)
}

// isRounded recognises a long number that a spreadsheet has saved as 5.7E+10.
func isRounded(id string) bool {
	if len(id) < len("1.2E+3") || id[1] != '.' && id[1] != ',' {
		return false
	}
	mantissa, exponent, found := strings.Cut(id, "E+")
	return found && allDigits(exponent) && len(mantissa) > 2 && allDigits(mantissa[:1]+mantissa[2:])
}

// isFormulaError recognises #N/A, #REF! and their like, in any language.
func isFormulaError(text string) bool {
	return strings.HasPrefix(text, "#") && (isFailedLookup(text) || strings.HasSuffix(text, "!") || strings.HasSuffix(text, "?"))
}

func isFailedLookup(text string) bool { return text == "#N/A" || text == "#N/D" }

// clean makes equal what looks equal: it composes accents, drops invisible
// characters, and leaves single plain spaces between words and none around them.
func clean(text string) string {
	if isClean(text) {
		return text
	}
	text = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r):
			return ' '
		case r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\u2060' || r == '\ufeff' || r == '\u00ad':
			return -1
		}
		return r
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(text), " "))
}

func isClean(text string) bool {
	previous := byte(' ')
	for _, c := range []byte(text) {
		if c < ' ' || c >= utf8.RuneSelf-1 || c == ' ' && previous == ' ' {
			return false
		}
		previous = c
	}
	return previous != ' ' || text == ""
}
