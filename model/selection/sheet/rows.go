package sheet

import (
	"errors"
	"slices"
	"strings"

	"github.com/vqr/vqr/model/table"
)

// A tableReader adds the rows of one table to a builder.
type tableReader struct {
	*builder
	*layout
	authorHeading, paperHeading string
	describesPeople             bool
	// The rows that deserve a word afterwards.
	hidden, remarks, keyless, authorless, repeated, unmatched, misattributed, unidentified, relisted rowTally
	// byPaper lists pairs, once a table of scores needs that.
	byPaper [][]int32
	// The current row: a cell for each field, that of a column of names, and room for its authors.
	cells    [fieldCount]*cell
	nameCell *cell
	ids      []string
	indices  []int32
}

// prepare returns the cells that must follow each row: those with a column, and those that an error may point at.
func (r *tableReader) prepare() (used []*cell) {
	r.authorHeading, r.paperHeading = r.heading(r.column(author)), r.heading(r.column(paper))
	r.describesPeople = slices.ContainsFunc(staff.fields()[1:], r.has) || r.nameColumn() != absent
	for f := range fieldCount {
		if r.cells[f] = (&cell{layout: r.layout, row: r.header, column: r.column(f)}); r.has(f) || f == score {
			used = append(used, r.cells[f])
		}
	}
	r.nameCell = &cell{layout: r.layout, column: r.nameColumn()}
	return append(used, r.nameCell)
}

func (r *tableReader) read() {
	if r.role == scores && r.has(author) && !r.namesAnyKnownAuthor() {
		r.candidates[author] = nil
	}
	used, rows := r.prepare(), 0
	for row, err := range r.sheet.Rows {
		if err != nil {
			r.errors, r.failures = append(r.errors, err), r.failures+1
			break
		}
		if row.Number <= r.header.Number {
			continue
		}
		rows++
		for _, c := range used {
			c.moveTo(row)
		}
		if row.Hidden {
			r.hidden.add(row.Number)
		}
		switch {
		case r.isRemark(row):
			r.remarks.add(row.Number)
		case !r.fits(row):
		case r.role == staff:
			r.readStaff(row)
		case r.role == products:
			r.readProduct(row)
		default:
			r.readScores(row)
		}
	}
	r.conclude(rows)
}

// conclude tells how the table was read.
func (r *tableReader) conclude(rows int) {
	r.note("%s", r.describe(rows))
	if r.role == scores && rows > 0 && r.unmatched.count == rows {
		r.fail(r.cellAt(r.header, r.column(paper)).spot(), "none of these papers is among the products; choose matching columns with --column paper=HEADER")
		r.scoresAstray = true
	}
	if r.sheet.Uncomputed {
		r.warn("%s: some formulas have no saved value, and are read as empty; open the file in a spreadsheet and save it again", r.sheet)
	}
	r.warnOfUnread()
	r.tell(r.note, r.remarks, "left out as a repeated header, a total or a remark")
	r.tell(r.note, r.repeated, "an authorship given before, counted once")
	r.tell(r.note, r.unmatched, "left out, since the products have no such paper")
	r.tell(r.warn, r.misattributed, "the products have no such authorship; only the score is read, for authors of the paper who have none")
	r.tell(r.warn, r.unidentified, "a person with no identifier, counted under their name")
	r.tell(r.warn, r.relisted, "a person listed before, counted once; namesakes need identifiers")
	r.tell(r.warn, r.keyless, "left out, for want of an author or a paper")
	r.tell(r.warn, r.authorless, "a paper with no author, which no one can submit")
	r.tell(r.warn, r.hidden, "hidden or filtered, but read like the others")
}

// warnOfUnread points out a column that would bear on the result if it stood in another table.
func (r *tableReader) warnOfUnread() {
	for _, f := range [...]field{quota, minimum, maximum, fte, department, double, pin, exclude} {
		reads := func(l *layout) bool { return l.has(f) && slices.Contains(l.role.fields(), f) }
		if r.has(f) && !slices.ContainsFunc(r.tables, reads) {
			r.warn("%s: this column is not read in a table of %s", r.findings.place(r.cellAt(r.header, r.column(f)).spot()), r.role)
		}
	}
}

func (r *tableReader) tell(say func(string, ...any), rows rowTally, what string) {
	if rows.count > 0 {
		say("%s, %s: %s", r.sheet, rows, what)
	}
}

// fits refuses a line of a CSV file that has more fields than the header, since they have slipped.
func (r *tableReader) fits(row *table.Row) bool {
	width := len(r.header.Cells)
	if r.sheet.Separator == ',' && r.splitsANumber(row) {
		return false
	}
	if r.sheet.Separator == 0 || len(row.Cells) <= width || filled(row.Cells[width:]) == 0 {
		return true
	}
	r.fail(r.cellAt(row, width).spot(), "the row has more fields than the header's %d; put a value that holds %q in quotes", width, r.sheet.Separator)
	return false
}

// splitsANumber refuses 0,8 without quotes, where the 8 has slipped into a column with no header.
func (r *tableReader) splitsANumber(row *table.Row) bool {
	for _, c := range [...]*cell{r.cells[score], r.cells[fte]} {
		next := c.column + 1
		if next == 0 || next >= min(len(row.Cells), len(r.header.Cells)) || strings.TrimSpace(r.header.Cells[next]) != "" {
			continue
		}
		if decimals := row.Cells[next]; len(decimals) <= 2 && allDigits(decimals) && allDigits(strings.TrimPrefix(c.text, "-")) {
			r.fail(c.spot(), "%s,%s may be one number or two; write it with a point, or give the next column a header", c.text, decimals)
			return true
		}
	}
	return false
}

// key reads an identifier, and reports whether it is sound.
func (r *tableReader) key(c *cell) (string, bool) {
	id := c.identifier()
	switch {
	case isFormulaError(id):
		r.reject(c, errFormula)
	case isRounded(id):
		r.reject(c, errors.New("is an identifier that a spreadsheet has rounded; export it again with the column as text"))
	default:
		return id, true
	}
	return "", false
}

// authors reads one author, or a list with semicolons.
func (r *tableReader) authors() ([]string, bool) {
	text, ok := r.key(r.cells[author])
	if r.borrowed[author] {
		text = r.fullName()
	}
	r.ids = appendList(r.ids[:0], text)
	return r.ids, ok
}

func appendList(items []string, text string) []string {
	for text != "" {
		var item string
		item, text, _ = strings.Cut(text, ";")
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func (r *tableReader) fullName() string {
	family, given := r.cells[surname].text, r.cells[name].text
	if family == "" || slices.Contains(strings.Fields(given), family) && given != family {
		return given
	}
	return strings.TrimSpace(family + " " + given)
}

// names returns a name for each of a row's authors, or nil if they cannot be told apart.
func (r *tableReader) names(authors int) []string {
	text := r.fullName()
	if text == "" {
		text = r.nameCell.text
	}
	if text == "" || r.borrowed[author] {
		return nil
	}
	if authors == 1 {
		return []string{text}
	}
	if names := appendList(nil, text); len(names) == authors {
		return names
	}
	return nil
}
