package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vqr/vqr/model/table"
)

// maxTitleRows is how many rows may stand above a header.
const maxTitleRows = 30

const absent = -1

// A layout is a sheet with its header found and its columns understood.
type layout struct {
	sheet  *table.Sheet
	role   role
	header *table.Row
	// headRows counts the rows that were looked at for a header, and titled tells that it is not the first.
	headRows int
	titled   bool
	index    int16 // among the tables that are read
	// candidates holds the columns that could serve for each field, best first; the first does.
	candidates [fieldCount][]candidate
	// borrowed marks a key that stands in a column of another field, for want of its own.
	borrowed [fieldCount]bool
	marks    *decimalMarks // found when first needed
}

type candidate struct{ column, rank int }

// newLayout takes as the header the first row that names the most fields. It returns nil if there are no rows.
func newLayout(sheet *table.Sheet, chosen choices) (*layout, error) {
	l, most := &layout{sheet: sheet}, 0
	for row, err := range sheet.Rows {
		if err != nil {
			return nil, err
		}
		if count := chosen.known(row.Cells); l.header == nil || count > most || most == 0 && filled(row.Cells) > filled(l.header.Cells) {
			l.header, l.titled, most = &table.Row{Number: row.Number, Line: row.Line, Cells: slices.Clone(row.Cells)}, l.header != nil, count
		}
		if l.headRows++; l.headRows > maxTitleRows {
			break
		}
	}
	if l.header == nil {
		return nil, nil
	}
	l.findColumns(chosen)
	return l, nil
}

func (l *layout) place() string { return l.sheet.Place(l.header.Number, l.header.Line) }

func (l *layout) findColumns(chosen choices) {
	for column, header := range l.header.Cells {
		if m, ok := chosen.meaning(header); ok {
			l.candidates[m.field] = append(l.candidates[m.field], candidate{column, m.rank})
		}
		for i := range chosen {
			chosen[i].found = chosen[i].found || chosen[i].matches(header)
		}
	}
	for f := range fieldCount {
		l.sortCandidates(f)
	}
}

func (l *layout) sortCandidates(f field) {
	slices.SortStableFunc(l.candidates[f], func(a, b candidate) int { return a.rank - b.rank })
}

func filled(cells []string) int {
	count := 0
	for _, cell := range cells {
		if strings.TrimSpace(cell) != "" {
			count++
		}
	}
	return count
}

func (l *layout) has(f field) bool { return len(l.candidates[f]) > 0 }

func (l *layout) column(f field) int {
	if !l.has(f) {
		return absent
	}
	return l.candidates[f][0].column
}

func (l *layout) heading(column int) string {
	if column == absent || column >= len(l.header.Cells) {
		return ""
	}
	return clean(l.header.Cells[column])
}

// listsAuthors reports whether the header of the authors is a plural.
func (l *layout) listsAuthors() bool {
	key := headerKey(l.heading(l.column(author)))
	return key == "au" || strings.HasPrefix(key, "authors") || strings.HasSuffix(key, "autori") || key == "authorids"
}

// borrowKeys finds a key for a table that has no header for it, where the other columns leave no doubt.
func (l *layout) borrowKeys() {
	if !l.has(paper) && l.role != staff && (l.has(score) || l.listsAuthors() && l.has(title)) {
		l.borrow(paper, bareID, title)
	}
	switch {
	case l.has(author) || l.role == scores:
	case l.role == staff || !l.has(paper):
		l.borrow(author, bareID, surname, name)
	default:
		l.borrow(author, surname)
	}
}

func (l *layout) borrow(key field, from ...field) {
	if i := slices.IndexFunc(from, l.has); i >= 0 {
		l.candidates[key], l.borrowed[key] = l.candidates[from[i]], from[i] != bareID
	}
}

// followKeys prefers, among this table's possible keys, those that the products use.
func (l *layout) followKeys(products *layout) {
	const sameHeaderRank = -1
	for _, key := range []field{author, paper} {
		want := headerKey(products.heading(products.column(key)))
		for i, c := range l.candidates[key] {
			if have := headerKey(l.heading(c.column)); have == want || want == "authorsid" && strings.Contains(have, "scopus") {
				l.candidates[key][i].rank = min(c.rank, sameHeaderRank)
			}
		}
		l.sortCandidates(key)
	}
}

// nameColumn is the column of names beside one of identifiers, as in a Scopus export.
func (l *layout) nameColumn() int {
	if !l.has(author) || l.has(name) || l.has(surname) {
		return absent
	}
	for _, c := range l.candidates[author][1:] {
		if c.rank == nameRank {
			return c.column
		}
	}
	return absent
}

// checkColumns reports each field for which two columns are equally good.
func (l *layout) checkColumns(found *findings) {
	for _, f := range l.role.fields() {
		if c := l.candidates[f]; len(c) > 1 && c[0].rank == c[1].rank {
			advice := fmt.Sprintf("choose one with --column %s=HEADER", f)
			if headerKey(l.heading(c[0].column)) == headerKey(l.heading(c[1].column)) {
				advice = "rename one"
			}
			found.fail(l.cellAt(l.header, c[1].column).spot(), "this column and column %s (%s) could both be the %s; %s",
				columnLetters(c[0].column), l.heading(c[0].column), f, advice)
		}
	}
}

// describe says how the table is read.
func (l *layout) describe(rows int) string {
	var used, unused []string
	for column := range l.header.Cells {
		heading := l.heading(column)
		i := slices.IndexFunc(l.role.fields(), func(f field) bool { return l.column(f) == column })
		switch {
		case i >= 0 && strings.EqualFold(heading, l.role.fields()[i].String()):
			used = append(used, strings.ToLower(heading))
		case i >= 0:
			used = append(used, fmt.Sprintf("%s = %q", l.role.fields()[i], heading))
		case column == l.nameColumn():
			used = append(used, fmt.Sprintf("name = %q", heading))
		case heading != "":
			unused = append(unused, heading)
		}
	}
	text := fmt.Sprintf("%s%s: %s of %s (%s)", l.sheet, l.dialect(), count(rows, "row"), l.role, strings.Join(used, ", "))
	if unused != nil {
		text += "; not read: " + some(unused)
	}
	return text
}

// dialect tells how a CSV file differs from plain UTF-8 with commas.
func (l *layout) dialect() string {
	var traits []string
	if e := l.sheet.Encoding; e != "" && e != "UTF-8" {
		traits = append(traits, e)
	}
	if s := l.sheet.Separator; s != 0 && s != ',' {
		traits = append(traits, map[byte]string{';': "semicolons", '\t': "tabs", '|': "bars"}[s])
	}
	if l.titled {
		traits = append(traits, fmt.Sprintf("header in row %d", l.header.Number))
	}
	if traits == nil {
		return ""
	}
	return " (" + strings.Join(traits, ", ") + ")"
}

func columnLetters(column int) string {
	letter := string(rune('A' + column%26))
	if column < 26 {
		return letter
	}
	return columnLetters(column/26-1) + letter
}
