package sheet

import (
	"cmp"
	"slices"

	"github.com/vqr/vqr/model/selection/internal/spelling"
	"github.com/vqr/vqr/model/table"
)

// readStaff reads a person. Several identifiers are all theirs, as Scopus gives some people two.
func (r *tableReader) readStaff(row *table.Row) {
	ids, ok := r.authors()
	if !ok {
		return
	}
	if len(ids) == 0 {
		// Someone who has never published has no identifier in a catalogue, and counts all the same.
		if ids = []string{r.standIn()}; ids[0] == "" {
			r.keyless.add(row.Number)
			return
		}
		r.unidentified.add(row.Number)
	}
	at := r.cells[author]
	if _, known := r.personIndex[ids[0]]; known {
		r.relisted.add(row.Number)
	}
	index := r.person(ids[0], at)
	for _, alias := range ids[1:] {
		if other, known := r.personIndex[alias]; known && other != index {
			r.fail(at.spot(), "%s is also someone else, in %s", quote(alias), r.rowOf(r.people[other].at, at.spot()))
		}
		r.personIndex[alias] = index
	}
	r.readPerson(&r.people[index], r.names(1), 0)
}

// standIn is what else the current row calls its person.
func (r *tableReader) standIn() string {
	text := cmp.Or(r.fullName(), r.nameCell.text)
	for _, c := range r.candidates[author] {
		text = cmp.Or(text, r.cellAt(r.cells[author].row, c.column).identifier())
	}
	return text
}

func (r *tableReader) readPerson(p *person, names []string, position int) {
	if names != nil {
		r.readName(p, names[position])
	}
	f := &r.findings
	record(f, &p.department, r.cells[department], readText, department, p.id)
	record(f, &p.quota, r.cells[quota], readCount, quota, p.id)
	record(f, &p.minimum, r.cells[minimum], readCount, minimum, p.id)
	record(f, &p.maximum, r.cells[maximum], readCount, maximum, p.id)
	record(f, &p.fte, r.cells[fte], readShare, fte, p.id)
}

// readName keeps a person's first name. Catalogues spell names in many ways, so only one with no word in common is suspect.
func (r *tableReader) readName(p *person, name string) {
	if p.name = cmp.Or(p.name, name); name == p.name || name == p.variant || p.renamed {
		return
	}
	p.variant = name
	known := spelling.Words(p.name)
	if p.renamed = !slices.ContainsFunc(spelling.Words(name), func(word string) bool { return slices.Contains(known, word) }); p.renamed {
		r.renamed = append(r.renamed, p.id)
	}
}
