package sheet

import (
	"slices"
	"strings"

	"github.com/vqr/vqr/model/selection/internal/spelling"
)

// checkStaff tells who was left out, or that no one was where someone should be.
func (b *builder) checkStaff() {
	switch {
	case len(b.outsiders) > 0 && len(b.pairs) == 0:
		at, example := b.outsiders[0].at, "no one"
		if len(b.people) > 0 {
			example = "the likes of " + quote(b.people[0].id)
		}
		b.fail(at, "no author is on the staff list: here is %s, and the list has %s; choose matching columns with --column author=HEADER",
			quote(b.outsiders[0].id), example)
	case len(b.outsiders) > 0:
		b.note("left out %s not on the staff list: %s", count(len(b.outsiders), "author"), some(ids(b.outsiders)))
	case !b.hasStaff && slices.ContainsFunc(b.tables, (*layout).isCitationIndex):
		b.warn("this export lists outside co-authors too, and with no --staff FILE all of them count")
	}
}

func (l *layout) isCitationIndex() bool {
	return slices.Contains([]string{"eid", "ut", "utuniquewosid"}, headerKey(l.heading(l.column(paper))))
}

// isCatalogue reports whether the papers have the identifiers of some database.
func (l *layout) isCatalogue() bool {
	return l.isCitationIndex() || slices.Contains([]string{"handle", "doi"}, headerKey(l.heading(l.column(paper))))
}

func ids(people []person) []string {
	all := make([]string, len(people))
	for i, p := range people {
		all[i] = p.id
	}
	return all
}

type mention struct {
	id string
	at spot
}

func (b *builder) warnOfLookalikes() {
	var authors, departments []mention
	papers := make([]mention, 0, len(b.papers))
	for _, p := range slices.Concat(b.people, b.outsiders) {
		authors = append(authors, mention{p.id, p.at})
		if p.department.given() {
			departments = append(departments, mention{p.department.value, p.department.at})
		}
	}
	for _, p := range b.papers {
		papers = append(papers, mention{p.id, p.at})
	}
	b.warnOfLookalikesAmong("authors", authors, len(b.people))
	b.warnOfLookalikesAmong("papers", papers, len(papers))
	b.warnOfLookalikesAmong("departments", departments, len(departments))
	if b.renamed != nil {
		b.warn("the same author has different names, so their identifier may stand for two: %s", some(b.renamed))
	}
	if b.retitled != nil {
		slices.Sort(b.retitled)
		b.warn("the same paper has different titles, so its identifier may stand for two: %s", some(slices.Compact(b.retitled)))
	}
}

// warnOfLookalikesAmong compares each name with the first counted ones.
func (b *builder) warnOfLookalikesAmong(kind string, names []mention, counted int) {
	const most = 10
	likenesses, first := newNameTable(), make([]int, 0, len(names))
	warned := map[string]bool{}
	for i, next := range names {
		key, added := likenesses.intern(likeness(next.id))
		if added {
			first = append(first, i)
		}
		j := first[key]
		if j >= counted || names[j].id == next.id || warned[next.id] {
			continue
		}
		if warned[next.id] = true; len(warned) <= most {
			how := "case, accents or leading zeros"
			if strings.TrimLeft(spelling.Plain(next.id), "0") != strings.TrimLeft(spelling.Plain(names[j].id), "0") {
				how = "case or the prefix of a link"
			}
			b.warn("%s: %s and %s (%s) differ only in %s, and count as two %s",
				b.place(next.at), quote(next.id), quote(names[j].id), b.rowOf(names[j].at, next.at), how, kind)
		}
	}
	if len(warned) > most {
		b.warn("%d more %s differ only so", len(warned)-most, kind)
	}
}

// likeness is equal for names that a person would take for the same.
func likeness(id string) string {
	id = spelling.Plain(id)
	for _, resolver := range [...]string{"doi.org/", "doi:", "handle.net/"} {
		if _, bare, found := strings.Cut(id, resolver); found {
			id = strings.TrimSpace(bare)
		}
	}
	return strings.TrimLeft(id, "0")
}
