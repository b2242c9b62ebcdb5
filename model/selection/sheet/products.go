package sheet

import (
	"slices"

	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/model/table"
)

// readProduct reads a row that may name authors, a paper, or both.
func (r *tableReader) readProduct(row *table.Row) {
	ids, authorsOK := r.authors()
	paperID, paperOK := r.key(r.cells[paper])
	switch {
	case !authorsOK || !paperOK:
		return
	case paperID == "" && len(ids) == 0:
		r.keyless.add(row.Number)
		return
	case paperID == "" && (r.cells[score].text != "" || r.cells[title].text != ""):
		r.fail(r.cells[paper].spot(), "the row has a score or a title, but no paper")
		return
	}
	r.indices = r.indices[:0]
	for _, id := range ids {
		r.indices = append(r.indices, r.person(id, r.cells[author]))
	}
	if r.describesPeople {
		names := r.names(len(ids))
		for i, person := range r.indices {
			if person != outsider {
				r.readPerson(&r.people[person], names, i)
			}
		}
	}
	if paperID != "" {
		r.readAuthorships(r.paper(paperID, r.cells[paper]), ids, r.indices)
	}
}

func (r *tableReader) readAuthorships(index int32, ids []string, people []int32) {
	p := &r.papers[index]
	value := r.readPaper(index, len(ids) == 0)
	if len(ids) == 0 {
		r.authorless.add(r.cells[paper].row.Number)
		return
	}
	p.named = true
	decision, only := r.readDecision(ids, people)
	anyNew, anyStaff := false, false
	for i, person := range people {
		if person == outsider {
			continue
		}
		pair := r.findPair(person, index)
		if anyStaff = true; pair == absent {
			pair, anyNew = r.addPair(person, index, r.cells[score].spot()), true
		}
		r.scorePair(pair, value)
		if decision.given() && (only == absent || only == i) {
			r.pins.settle(&r.findings, pair, decision, subject{pin, p.id, ids[i]})
		}
	}
	if anyStaff && !anyNew {
		r.repeated.add(r.cells[paper].row.Number)
	}
}

// readPaper reads what a row says of a paper, and returns its score.
func (r *tableReader) readPaper(index int32, forAll bool) (value fact[float64]) {
	p, f := &r.papers[index], &r.findings
	if at := r.cells[double]; at.text != "" {
		r.doubles.settle(f, index, read(f, at, readYes), subject{field: double, of: p.id})
	}
	if at := r.cells[title]; at.text != "" && !r.borrowed[paper] {
		if known := r.titles.get(index); !known.given() {
			r.titles.settle(f, index, fact[string]{at.text, at.spot()}, subject{})
		} else if at.text != known.value && headerKey(at.text) != headerKey(known.value) {
			r.retitled = append(r.retitled, p.id)
		}
	}
	if at := r.cells[score]; at.text != "" && !isFailedLookup(at.text) {
		value = read(f, at, r.readScore)
		p.badScore = p.badScore || !value.given()
	}
	switch {
	case !value.given():
	case forAll:
		r.scores.settle(f, index, value, subject{field: score, of: p.id})
	case !p.scored:
		p.seen, p.scored = value.value, true
	case value.value != p.seen:
		p.varies = true
	}
	return value
}

// readDecision reads a row's pin. It holds for all the row's authors, or only for the one at the position returned.
func (r *tableReader) readDecision(ids []string, people []int32) (decision fact[selection.Pin], only int) {
	if !r.has(pin) && !r.has(exclude) {
		return decision, absent
	}
	at, only := r.cells[pin], absent
	if at.text != "" && (len(ids) > 1 || !isPin(at)) {
		only = r.findAmong(at.identifier(), ids, people)
	}
	if only != absent {
		decision, people = fact[selection.Pin]{selection.Pinned, at.spot()}, people[only:only+1]
	} else if decision = read(&r.findings, at, readPin); decision.value == selection.Free {
		decision = fact[selection.Pin]{}
	}
	if excluded := read(&r.findings, r.cells[exclude], readYes); excluded.value {
		if decision.value == selection.Pinned {
			r.fail(at.spot(), "the row is both pinned and excluded")
		}
		return fact[selection.Pin]{selection.Excluded, excluded.at}, absent
	}
	if decision.value == selection.Pinned {
		switch counted := slices.DeleteFunc(slices.Clone(people), func(p int32) bool { return p == outsider }); {
		case len(counted) == 0:
			r.fail(at.spot(), "the paper is pinned to someone who is not on the staff list")
		case len(counted) > 1:
			r.fail(at.spot(), "the row has %d authors; write here the one who is to submit the paper", len(counted))
		}
	}
	return decision, only
}

// findAmong returns the position of an author among a row's, under any of their identifiers.
func (r *tableReader) findAmong(id string, ids []string, people []int32) int {
	if person, known := r.personIndex[id]; known && person != outsider {
		return slices.Index(people, person)
	}
	return slices.Index(ids, id)
}
