package sheet

import (
	"slices"
	"strings"

	"github.com/vqr/vqr/model/table"
)

// isRemark recognises the rows that people put among their data.
func (r *tableReader) isRemark(row *table.Row) bool {
	a, p := r.cells[author].text, r.cells[paper].text
	if strings.EqualFold(a, r.authorHeading) && strings.EqualFold(p, r.paperHeading) {
		return true
	}
	if a == "" && r.role == staff {
		a = r.standIn()
	}
	if isTotal(a) || a == "" && (isTotal(p) || isSubtotal(p) && !r.borrowed[paper] && strings.Count(p, " ") == 1) || (p == "" || allDigits(p)) && isSubtotal(a) {
		return true
	}
	if a != "" && p != "" {
		return false
	}
	return filled(row.Cells) == 1 && !strings.Contains(a+p, ";") && isProse(a+p)
}

func isTotal(text string) bool {
	text = strings.TrimSuffix(text, ":")
	return slices.ContainsFunc([]string{"total", "totals", "totale", "totali", "subtotal", "subtotale"},
		func(word string) bool { return len(text) == len(word) && strings.EqualFold(text, word) })
}

// isSubtotal recognises "Grand total", "Totale Fisica" and Excel's "Rossi Totale".
func isSubtotal(text string) bool {
	first, _, several := strings.Cut(text, " ")
	return several && (isTotal(first) || isTotal(text[strings.LastIndexByte(text, ' ')+1:]))
}

// isProse tells a ruled line, a note or a heading from a name.
func isProse(text string) bool {
	const sentence = 6 // spaces, more than in any name
	words := strings.Fields(strings.ToLower(text))
	isRule := text != "" && strings.Trim(text, "-=_~`.") == ""
	return isRule || strings.Contains(text, ": ") || strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "*") || len(words) > sentence ||
		len(words) > 1 && (words[0] == "dipartimento" || words[0] == "department" || slices.ContainsFunc(words, isDate))
}

func isDate(word string) bool {
	parts := strings.FieldsFunc(word, func(r rune) bool { return strings.ContainsRune("/-.()", r) })
	return len(parts) == 3 && allDigits(strings.Join(parts, ""))
}
