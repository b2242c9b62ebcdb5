package sheet

import (
	"slices"
	"strings"

	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/model/table"
)

// A tableReader adds the rows of one table to a builder.
type tableReader struct {
	*builder
	*layout
	// The rows that deserve a word afterwards.
	hidden, remarks, keyless, authorless, repeated, unmatched rowTally
}

func (r *tableReader) read() {
	r.findMarks()
	for i := range r.rows {
		row := &r.rows[i]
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
	r.tell(r.note, r.remarks, "left out as a repeated header, a total or a remark")
	r.tell(r.note, r.repeated, "an authorship given before, counted once")
	r.tell(r.note, r.unmatched, "left out, since the products have no such paper or authorship")
	r.tell(r.warn, r.keyless, "left out, for want of an author or a paper")
	r.tell(r.warn, r.authorless, "a paper with no author, which no one can submit")
	r.tell(r.warn, r.hidden, "hidden or filtered, but read like the others")
}

func (r *tableReader) tell(say func(string, ...any), rows rowTally, what string) {
	if rows.count > 0 {
		say("%s, %s: %s", r.sheet, rows, what)
	}
}

// isRemark recognises the rows that people put among their data.
func (r *tableReader) isRemark(row *table.Row) bool {
	a, p := r.cell(row, author).text(), r.cell(row, paper).text()
	if strings.EqualFold(a, r.heading(r.column(author))) && strings.EqualFold(p, r.heading(r.column(paper))) {
		return true
	}
	if a != "" && p != "" {
		return false
	}
	switch text := a + p; strings.TrimSuffix(strings.ToLower(text), ":") {
	case "total", "totals", "grand total", "totale", "totali", "totale complessivo":
		return true
	default:
		const sentence = 6 // spaces, more than in any name
		return filled(row.Cells) == 1 && !strings.Contains(text, ";") &&
			(strings.Contains(text, ": ") || strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "*") || strings.Count(text, " ") >= sentence)
	}
}

// fits refuses a line of a CSV file that has more fields than the header, since they have slipped.
func (r *tableReader) fits(row *table.Row) bool {
	width := len(r.header.Cells)
	if r.sheet.Separator == 0 || len(row.Cells) <= width || filled(row.Cells[width:]) == 0 {
		return true
	}
	r.fail(cell{r.layout, row, width}, "the row has more fields than the header's %d; put a value that holds %q in quotes", width, r.sheet.Separator)
	return false
}

// key reads an identifier, and reports whether it is sound.
func (r *tableReader) key(c cell) (string, bool) {
	id := c.identifier()
	switch {
	case isFormulaError(id):
		r.fail(c, "%s is the error of a formula", quote(id))
	case isRounded(id):
		r.fail(c, "%s is an identifier that a spreadsheet has rounded; export it again with the column as text", quote(id))
	default:
		return id, true
	}
	return "", false
}

// authors reads one author, or a list with semicolons.
func (r *tableReader) authors(row *table.Row) ([]string, bool) {
	text, ok := r.key(r.cell(row, author))
	if r.borrowed[author] {
		text = r.fullName(row)
	}
	return splitList(text), ok
}

func splitList(text string) []string {
	items := strings.Split(text, ";")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

func (r *tableReader) fullName(row *table.Row) string {
	family, given := r.cell(row, surname).text(), r.cell(row, name).text()
	if slices.Contains(strings.Fields(given), family) && given != family {
		return given
	}
	return strings.TrimSpace(family + " " + given)
}

// names returns a name for each of a row's authors, or nil if they cannot be told apart.
func (r *tableReader) names(row *table.Row, authors int) []string {
	text := r.fullName(row)
	if text == "" {
		text = cell{r.layout, row, r.nameColumn()}.text()
	}
	if text == "" || r.borrowed[author] {
		return nil
	}
	if authors == 1 {
		return []string{text}
	}
	if names := splitList(text); len(names) == authors {
		return names
	}
	return nil
}

// readStaff reads a person. Several identifiers are all theirs, as Scopus gives some people two.
func (r *tableReader) readStaff(row *table.Row) {
	ids, ok := r.authors(row)
	if len(ids) == 0 {
		if ok {
			r.keyless.add(row.Number)
		}
		return
	}
	at := r.cell(row, author)
	index := r.person(ids[0], at)
	for _, alias := range ids[1:] {
		if other, known := r.personIndex[alias]; known && other != index {
			r.fail(at, "%s is also someone else, in %s", quote(alias), r.people[other].at.from(at))
		}
		r.personIndex[alias] = index
	}
	r.readPerson(row, &r.people[index], r.names(row, 1), 0)
}

func (r *tableReader) readPerson(row *table.Row, p *person, names []string, position int) {
	if p.name == "" && names != nil {
		p.name = names[position]
	}
	f := &r.findings
	settle(f, &p.department, read(f, r.cell(row, department), readText), department, p.id)
	settle(f, &p.quota, read(f, r.cell(row, quota), readCount), quota, p.id)
	settle(f, &p.minimum, read(f, r.cell(row, minimum), readCount), minimum, p.id)
	settle(f, &p.maximum, read(f, r.cell(row, maximum), readCount), maximum, p.id)
	settle(f, &p.fte, read(f, r.cell(row, fte), readShare), fte, p.id)
}

func (r *tableReader) readProduct(row *table.Row) {
	ids, authorsOK := r.authors(row)
	paperID, paperOK := r.key(r.cell(row, paper))
	switch {
	case !authorsOK || !paperOK:
		return
	case paperID == "" && len(ids) == 0:
		r.keyless.add(row.Number)
		return
	case paperID == "" && (r.cell(row, score).text() != "" || r.cell(row, title).text() != ""):
		r.fail(r.cell(row, paper), "the row has a score or a title, but no paper")
		return
	}
	people, names := make([]int32, len(ids)), r.names(row, len(ids))
	for i, id := range ids {
		if people[i] = r.person(id, r.cell(row, author)); people[i] != outsider {
			r.readPerson(row, &r.people[people[i]], names, i)
		}
	}
	if paperID != "" {
		r.readAuthorships(row, r.paper(paperID, r.cell(row, paper)), ids, people)
	}
}

func (r *tableReader) readAuthorships(row *table.Row, index int32, ids []string, people []int32) {
	p := &r.papers[index]
	value := r.readPaper(row, index, len(ids) == 0)
	if len(ids) == 0 {
		r.authorless.add(row.Number)
		return
	}
	p.named = true
	decision, only := r.readDecision(row, ids, people)
	anyNew, anyStaff := false, false
	for i, person := range people {
		if person == outsider {
			continue
		}
		pair, repeated := r.pair(person, index, r.cell(row, score))
		anyNew, anyStaff = anyNew || !repeated, true
		settle(&r.findings, &pair.score, value, score, p.id, ids[i])
		if only == absent || only == i {
			settle(&r.findings, &pair.pin, decision, pin, p.id, ids[i])
		}
	}
	if anyStaff && !anyNew {
		r.repeated.add(row.Number)
	}
}

// readPaper reads what a row says of a paper, and returns its score.
func (r *tableReader) readPaper(row *table.Row, index int32, forAll bool) (value fact[float64]) {
	p, f := &r.papers[index], &r.findings
	settle(f, &p.double, read(f, r.cell(row, double), readYes), double, p.id)
	if at := r.cell(row, title); at.text() != "" && !r.borrowed[paper] {
		if !p.title.given() {
			p.title = fact[string]{at.text(), at}
		} else if at.text() != p.title.value && headerKey(at.text()) != headerKey(p.title.value) {
			r.retitled = append(r.retitled, p.id)
		}
	}
	if at := r.cell(row, score); !isFailedLookup(at.text()) {
		if value = read(f, at, r.readScore); !value.given() && at.text() != "" {
			r.badScores[index] = true
		}
	}
	switch {
	case forAll:
		settle(f, &p.score, value, score, p.id)
	case !p.seen.given():
		p.seen = value
	case value.given() && value.value != p.seen.value:
		p.varies = true
	}
	return value
}

// readDecision reads a row's pin. It holds for all the row's authors, or only for the one at the position returned.
func (r *tableReader) readDecision(row *table.Row, ids []string, people []int32) (decision fact[selection.Pin], only int) {
	at, only := r.cell(row, pin), absent
	if len(ids) > 1 {
		only = slices.Index(ids, at.identifier())
	}
	if only != absent {
		decision, people = fact[selection.Pin]{selection.Pinned, at}, people[only:only+1]
	} else if decision = read(&r.findings, at, readPin); decision.value == selection.Free {
		decision = fact[selection.Pin]{}
	}
	if excluded := read(&r.findings, r.cell(row, exclude), readYes); excluded.value {
		if decision.value == selection.Pinned {
			r.fail(at, "the row is both pinned and excluded")
		}
		return fact[selection.Pin]{selection.Excluded, excluded.at}, absent
	}
	if decision.value == selection.Pinned {
		switch counted := slices.DeleteFunc(slices.Clone(people), func(p int32) bool { return p == outsider }); {
		case len(counted) == 0:
			r.fail(at, "the paper is pinned to someone who is not on the staff list")
		case len(counted) > 1:
			r.fail(at, "the row has %d authors; write here the one who is to submit the paper", len(counted))
		}
	}
	return decision, only
}

// readScores reads the score of a paper: for the row's authors if it has any, else for all.
func (r *tableReader) readScores(row *table.Row) {
	ids, authorsOK := r.authors(row)
	paperID, paperOK := r.key(r.cell(row, paper))
	index, matched := r.paperIndex[paperID]
	if !authorsOK || !paperOK {
		return
	}
	if matched {
		value := r.readPaper(row, index, len(ids) == 0)
		matched = len(ids) == 0
		for _, id := range ids {
			person, known := r.personIndex[id]
			if i, wrote := r.pairIndex[[2]int32{person, index}]; known && wrote {
				settle(&r.findings, &r.pairs[i].score, value, score, paperID, id)
				matched = true
			}
		}
	}
	if !matched {
		r.unmatched.add(row.Number)
	}
}
