package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vqr/vqr/model/table"
)

// A role is what a table is for. Tables are read in this order.
type role int

const (
	noRole role = iota
	staff
	products
	scores
)

func (r role) String() string { return [...]string{"", "staff", "products", "scores"}[r] }

// fields lists what is read from a table in this role.
func (r role) fields() []field {
	switch r {
	case staff:
		return []field{author, quota, minimum, maximum, fte, department, name, surname}
	case scores:
		return []field{paper, author, score, title, double, pin, exclude}
	}
	return []field{author, paper, score, quota, minimum, maximum, fte, department, name, surname, title, double, pin, exclude}
}

// roleByName tells the role that the name of a sheet announces.
func roleByName(sheet string) role {
	switch headerKey(sheet) {
	case "staff", "people", "personale", "organico":
		return staff
	case "scores", "weights", "punteggi", "pesi":
		return scores
	}
	return noRole
}

// roleByColumns tells the role that a table's columns fit.
func (l *layout) roleByColumns() role {
	switch {
	case l.has(author) && l.has(paper):
		return products
	case l.has(paper) && (l.has(score) || l.has(title) || l.has(double)):
		return scores
	case l.has(author) && !l.has(score):
		return staff
	}
	return noRole
}

func (l *layout) fitsRole() bool {
	switch l.role {
	case staff:
		return l.has(author)
	case scores:
		return l.has(paper) && l.has(score)
	}
	return l.role == products
}

// A finder gathers the tables of all files.
type finder struct {
	*findings
	chosen choices
	// rest holds the tables that have no role.
	rest []*layout
}

// findTables reads the files and keeps in found the tables that have a role.
func findTables(files []string, options Options, found *findings) error {
	chosen, err := parseChoices(options.Columns)
	if err != nil {
		return err
	}
	f := &finder{findings: found, chosen: chosen}
	for r, paths := range [][]string{noRole: files, staff: options.Staff, scores: options.Scores} {
		for _, path := range paths {
			sheets, err := table.ReadSheets(path, chosen.known)
			if err == nil {
				err = f.addFile(path, sheets, role(r))
			}
			if err != nil {
				return err
			}
		}
	}
	return f.finish()
}

func (f *finder) addFile(path string, sheets []table.Sheet, given role) error {
	layouts, err := f.layouts(sheets, given)
	if layouts == nil {
		return cmp.Or(err, fmt.Errorf("%s: the file holds no table", path))
	}
	fit := slices.DeleteFunc(slices.Clone(layouts), func(l *layout) bool { return !l.fitsRole() })
	if given == noRole {
		f.tables = append(f.tables, fit...)
		f.rest = append(f.rest, slices.DeleteFunc(layouts, (*layout).fitsRole)...)
		return nil
	}
	if len(fit) == 0 {
		return layouts[0].missingColumns(given)
	}
	// Of a whole workbook, the sheets that look the part are meant.
	for _, meant := range []func(*layout) bool{
		func(l *layout) bool { return roleByName(l.sheet.Name) == given },
		func(l *layout) bool { return l.roleByColumns() == given },
	} {
		if slices.ContainsFunc(fit, meant) {
			fit = slices.DeleteFunc(fit, func(l *layout) bool { return !meant(l) })
		}
	}
	f.tables = append(f.tables, fit...)
	return nil
}

func (f *finder) layouts(sheets []table.Sheet, given role) (layouts []*layout, err error) {
	for i := range sheets {
		sheet := &sheets[i]
		if sheet.Hidden {
			f.note("%s: left out, since it is hidden", sheet)
			continue
		}
		l, err := newLayout(sheet, f.chosen)
		if err != nil {
			return nil, err
		}
		if l == nil {
			continue
		}
		if l.role = given; given == noRole && len(sheets) > 1 {
			l.role = roleByName(sheet.Name)
		}
		l.borrowKeys()
		if given == noRole && !l.fitsRole() {
			l.role = l.roleByColumns()
		}
		layouts = append(layouts, l)
	}
	return layouts, nil
}

func (f *finder) finish() error {
	all := slices.Concat(f.tables, f.rest)
	for _, c := range f.chosen {
		if !c.found && len(all) > 0 {
			return fmt.Errorf("--column %s=%s: no table has that header; %s", c.field, c.header, all[0].headings())
		}
	}
	f.findStaff()
	main := f.mainTable()
	if main == nil {
		if len(all) == 0 {
			return errors.New("no spreadsheet of authors and papers is given")
		}
		largest := slices.MaxFunc(all, func(a, b *layout) int { return a.headRows - b.headRows })
		return largest.missingColumns(products)
	}
	for _, l := range f.rest {
		f.warn("%s: left out, since its columns fit neither products, staff nor scores; %s", l.sheet, l.headings())
	}
	f.findScores(main)
	if len(f.tables) > math.MaxInt16 {
		return fmt.Errorf("there are more than the limit of %d tables", math.MaxInt16)
	}
	slices.SortStableFunc(f.tables, func(a, b *layout) int { return int(a.role - b.role) })
	for i, l := range f.tables {
		l.index = int16(i)
		l.followKeys(main)
		l.checkColumns(f.findings)
		if key := l.heading(l.column(paper)); l.role == products && (l.isCatalogue() || main.isCatalogue()) && !strings.EqualFold(key, main.heading(main.column(paper))) {
			f.warn("%s knows papers by %s, and %s by %s: a paper that is in both may count twice", l.sheet, key, main.sheet, main.heading(main.column(paper)))
		}
	}
	if !slices.ContainsFunc(f.tables, func(l *layout) bool { return l.role != staff && l.has(score) }) && !f.scoresOptional {
		f.failAt(main.place(),
			"no column of scores; add one, name it with --column score=HEADER, or give --scores FILE; "+main.headings())
	}
	return f.err()
}

// findStaff recognises a list of staff that looks like products because it counts each person's papers.
func (f *finder) findStaff() {
	for _, l := range f.tables {
		namesOtherPapers := func(other *layout) bool {
			return other.role == products && headerKey(other.heading(other.column(paper))) != headerKey(l.heading(l.column(paper)))
		}
		if l.role == products && !l.has(score) && l.countsPapers() && slices.ContainsFunc(f.tables, namesOtherPapers) {
			l.role = staff
		}
	}
}

// countsPapers reports whether the column of papers has a plural for a header, and only small numbers.
func (l *layout) countsPapers() bool {
	if !slices.Contains([]string{"papers", "publications", "pubblicazioni", "prodotti"}, headerKey(l.heading(l.column(paper)))) {
		return false
	}
	_, papers := l.keys()
	for id := range papers {
		if len(id) > 3 || !allDigits(id) {
			return false
		}
	}
	return !l.has(pin) && !l.has(exclude)
}

// findScores recognises a copy of the export to which scores were added: it has authors, but is there for its scores.
func (f *finder) findScores(main *layout) {
	if main.has(score) || slices.ContainsFunc(f.tables, func(l *layout) bool { return l.role == scores }) {
		return
	}
	for _, l := range f.tables {
		if l.role == products && l.has(score) && l.onlyScores(main) {
			l.role = scores
		}
	}
}

// onlyScores reports whether most of a table's papers are among the products, and none of its
// authors, as when it has names for their identifiers. Any other table adds authorships of its own.
func (l *layout) onlyScores(products *layout) bool {
	l.followKeys(products)
	authors, papers := l.keys()
	knownAuthors, knownPapers := products.keys()
	shared := func(these, those map[string]bool) (n int) {
		for key := range these {
			if those[key] {
				n++
			}
		}
		return n
	}
	return shared(authors, knownAuthors) == 0 && 2*shared(papers, knownPapers) > len(papers)
}

// keys collects the authors and the papers that a table names.
func (l *layout) keys() (authors, papers map[string]bool) {
	authors, papers = map[string]bool{}, map[string]bool{}
	for row, err := range l.sheet.Rows {
		if err != nil {
			break // the reading of the rows reports it
		}
		if id := l.cellAt(row, l.column(paper)).identifier(); id != "" && row.Number > l.header.Number {
			papers[id] = true
			for _, id := range appendList(nil, l.cellAt(row, l.column(author)).identifier()) {
				authors[id] = true
			}
		}
	}
	return authors, papers
}

// mainTable returns the first table of products, and one that lacks scores before one that has them.
// Failing any, a sheet that is only called otherwise serves.
func (f *finder) mainTable() *layout {
	i := slices.IndexFunc(f.tables, func(l *layout) bool { return l.role == products && !l.has(score) })
	if i < 0 {
		i = slices.IndexFunc(f.tables, func(l *layout) bool { return l.role == products })
	}
	if i < 0 {
		i = slices.IndexFunc(f.tables, func(l *layout) bool { return l.roleByColumns() == products })
	}
	if i < 0 {
		return nil
	}
	f.tables[i].role = products
	return f.tables[i]
}

func (l *layout) missingColumns(r role) error {
	var names, flags []string
	for _, f := range [][]field{staff: {author}, products: {author, paper}, scores: {paper, score}}[r] {
		if !l.has(f) {
			names, flags = append(names, f.String()), append(flags, fmt.Sprintf("--column %s=HEADER", f))
		}
	}
	return fmt.Errorf("%s: no column for the %s; %s; say which it is with %s",
		l.place(), strings.Join(names, " or the "), l.headings(), strings.Join(flags, " "))
}

func (l *layout) headings() string {
	var all []string
	for column := range l.header.Cells {
		if heading := l.heading(column); heading != "" {
			all = append(all, heading)
		}
	}
	const most = 12
	return "the headers are " + list(all, most)
}
