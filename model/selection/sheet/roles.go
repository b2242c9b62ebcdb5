package sheet

import (
	"errors"
	"fmt"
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
		return []field{paper, author, score, title, double}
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
	chosen       choices
	tables, rest []*layout
}

// findTables reads the files and returns the tables that have a role, in the order of roles.
func findTables(files []string, options Options, found *findings) ([]*layout, error) {
	chosen, err := parseChoices(options.Columns)
	if err != nil {
		return nil, err
	}
	f := &finder{findings: found, chosen: chosen}
	for r, paths := range [][]string{noRole: files, staff: options.Staff, scores: options.Scores} {
		for _, path := range paths {
			sheets, err := table.ReadSheets(path, chosen.known)
			if err == nil {
				err = f.addFile(path, sheets, role(r))
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return f.finish()
}

func (f *finder) addFile(path string, sheets []table.Sheet, given role) error {
	layouts := f.layouts(sheets, given)
	if layouts == nil {
		return fmt.Errorf("%s: the file holds no table", path)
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

func (f *finder) layouts(sheets []table.Sheet, given role) (layouts []*layout) {
	for i := range sheets {
		sheet := &sheets[i]
		if len(sheet.Rows) == 0 {
			continue
		}
		if sheet.Hidden {
			f.note("%s: left out, since it is hidden", sheet)
			continue
		}
		l := newLayout(sheet, f.chosen)
		if l.role = given; given == noRole && len(sheets) > 1 {
			l.role = roleByName(sheet.Name)
		}
		l.borrowKeys()
		if given == noRole && !l.fitsRole() {
			l.role = l.roleByColumns()
		}
		layouts = append(layouts, l)
	}
	return layouts
}

func (f *finder) finish() ([]*layout, error) {
	all := slices.Concat(f.tables, f.rest)
	for _, c := range f.chosen {
		if !c.found && len(all) > 0 {
			return nil, fmt.Errorf("--column %s=%s: no table has that header; %s", c.field, c.header, all[0].headings())
		}
	}
	main := f.mainTable()
	if main == nil {
		if len(all) == 0 {
			return nil, errors.New("no spreadsheet of authors and papers is given")
		}
		largest := slices.MaxFunc(all, func(a, b *layout) int { return len(a.rows) - len(b.rows) })
		return nil, largest.missingColumns(products)
	}
	for _, l := range f.rest {
		f.warn("%s: left out, since its columns fit neither products, staff nor scores; %s", l.sheet, l.headings())
	}
	for _, l := range f.tables {
		l.followKeys(main)
		l.checkColumns(f.findings)
		f.note("%s", l.describe())
	}
	if !slices.ContainsFunc(f.tables, func(l *layout) bool { return l.role != staff && l.has(score) }) && !f.scoresOptional {
		f.failAt(main.sheet.Place(main.header),
			"no column of scores; add one, name it with --column score=HEADER, or give --scores FILE; "+main.headings())
	}
	slices.SortStableFunc(f.tables, func(a, b *layout) int { return int(a.role - b.role) })
	return f.tables, f.err()
}

// mainTable returns the first table of products. Failing one, a sheet that is only called otherwise serves.
func (f *finder) mainTable() *layout {
	i := slices.IndexFunc(f.tables, func(l *layout) bool { return l.role == products })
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
		l.sheet.Place(l.header), strings.Join(names, " or the "), l.headings(), strings.Join(flags, " "))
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
