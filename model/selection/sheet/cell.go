package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/vqr/vqr/model/table"
)

// A cell is a place in a table. Its column may be absent, and then it is empty.
type cell struct {
	layout *layout
	row    *table.Row
	column int
}

func (l *layout) cell(row *table.Row, f field) cell { return cell{l, row, l.column(f)} }

func (c cell) String() string {
	place := c.layout.sheet.Place(c.row)
	if c.column == absent {
		return place
	}
	place += ", column " + columnLetters(c.column)
	if heading := c.layout.heading(c.column); heading != "" {
		place += " (" + heading + ")"
	}
	return place
}

// from names the cell for a message that has already named another.
func (c cell) from(other cell) string {
	if c.layout == other.layout {
		return fmt.Sprintf("row %d", c.row.Number)
	}
	return c.layout.sheet.Place(c.row)
}

// text returns what the cell shows, cleaned, or "" for any spelling of "nothing".
func (c cell) text() string {
	if c.column == absent || c.column >= len(c.row.Cells) {
		return ""
	}
	text := clean(c.row.Cells[c.column])
	for _, nothing := range [...]string{"n.d.", "n/d", "n/a", "-", "[No author id available]", "[No author name available]", "[Anonymous]"} {
		if strings.EqualFold(text, nothing) {
			return ""
		}
	}
	return text
}

// stored returns the number behind a workbook's cell that is shown otherwise.
func (c cell) stored() (float64, bool) {
	x, ok := c.row.Stored[c.column]
	return x, ok
}

// identifier returns the cell as a key. Leading zeros count, whether typed or
// given by the cell's format; any other formatting of a number does not.
func (c cell) identifier() string {
	text := c.text()
	padded := strings.HasPrefix(text, "0") && allDigits(text)
	if x, ok := c.stored(); ok && !padded && looksNumeric(text) {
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

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// looksNumeric tells a formatted number from a date or a time.
func looksNumeric(shown string) bool {
	shown = strings.TrimLeft(shown, "-( ")
	shown = strings.NewReplacer("E+", "", "E-", "").Replace(shown)
	return !strings.ContainsAny(shown, "-/:") && strings.Count(shown, ".") < 2 && !strings.ContainsFunc(shown, unicode.IsLetter)
}

// isRounded recognises a long number that a spreadsheet has saved as 5.7E+10.
func isRounded(id string) bool {
	mantissa, exponent, found := strings.Cut(id, "E+")
	return found && allDigits(exponent) && len(mantissa) > 2 && strings.ContainsRune(".,", rune(mantissa[1])) && allDigits(mantissa[:1]+mantissa[2:])
}

// isFormulaError recognises #N/A, #REF! and their like, in any language.
func isFormulaError(text string) bool {
	return strings.HasPrefix(text, "#") && (isFailedLookup(text) || strings.HasSuffix(text, "!") || strings.HasSuffix(text, "?"))
}

func isFailedLookup(text string) bool { return slices.Contains([]string{"#N/A", "#N/D"}, text) }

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
