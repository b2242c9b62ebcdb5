package sheet

import (
	"slices"

	"github.com/vqr/vqr/model/selection"
)

// noDepartment gathers the people who have none, where others do.
const noDepartment = "(no department)"

// instance turns the facts into an instance.
func (b *builder) instance() *selection.Instance {
	in := &selection.Instance{}
	if len(b.people) == 0 && b.failures == 0 {
		b.warn("the table has no authors")
	}
	b.addAuthors(in)
	b.scorePairs()
	renumbered := b.addPapers(in)
	wrote := make([]bool, len(b.people))
	in.Pairs = slices.Grow(in.Pairs, len(b.pairs))
	for i, p := range b.pairs {
		if !p.scored {
			continue
		}
		in.Pairs = append(in.Pairs, selection.Pair{Author: p.author, Paper: renumbered[p.paper], Score: p.score.value})
		if wrote[p.author] = true; b.pins != nil {
			in.Pins = append(in.Pins, b.pins.get(int32(i)).value)
		}
	}
	var idle []string
	for a, p := range b.people {
		if !wrote[a] {
			idle = append(idle, p.id)
		}
	}
	if idle != nil && b.failures == 0 {
		b.note("%s with no papers, counted all the same: %s", count(len(idle), "person"), some(idle))
	}
	return in
}

// column collects a value from each item, or returns nil if none is given.
func column[Item, T any](items []Item, get func(*Item) (value T, given bool)) []T {
	values, anyGiven := make([]T, len(items)), false
	for i := range items {
		var given bool
		values[i], given = get(&items[i])
		anyGiven = anyGiven || given
	}
	if !anyGiven {
		return nil
	}
	return values
}

func (b *builder) addAuthors(in *selection.Instance) {
	counts := func(get func(*person) fact[int64]) []int64 {
		return column(b.people, func(p *person) (int64, bool) { return get(p).or(selection.Unset), get(p).given() })
	}
	in.Authors = selection.Authors{
		ID:      ids(b.people),
		Name:    column(b.people, func(p *person) (string, bool) { return p.name, p.name != "" }),
		Quota:   counts(func(p *person) fact[int64] { return p.quota }),
		Minimum: counts(func(p *person) fact[int64] { return p.minimum }),
		Maximum: counts(func(p *person) fact[int64] { return p.maximum }),
		FTE:     column(b.people, func(p *person) (float64, bool) { return p.fte.or(1), p.fte.given() }),
	}
	for _, p := range b.people {
		if p.minimum.given() && p.maximum.given() && p.minimum.value > p.maximum.value {
			b.fail(p.minimum.at, "the minimum of %s is %d, above their maximum of %d in %s",
				p.id, p.minimum.value, p.maximum.value, b.rowOf(p.maximum.at, p.minimum.at))
		}
	}
	if slices.ContainsFunc(b.people, func(p person) bool { return p.department.given() }) {
		b.addDepartments(in)
	}
}

func (b *builder) addDepartments(in *selection.Instance) {
	index := map[string]int32{}
	var homeless []string
	for _, p := range b.people {
		name := p.department.or(noDepartment)
		if _, known := index[name]; !known {
			index[name], in.Departments = int32(len(in.Departments)), append(in.Departments, name)
		}
		in.Authors.Department = append(in.Authors.Department, index[name])
		if !p.department.given() {
			homeless = append(homeless, p.id)
		}
	}
	if homeless != nil {
		b.warn("%s with no department, counted in one of their own: %s", count(len(homeless), "person"), some(homeless))
	}
}

// scorePairs gives each authorship its score. One that is left without is left out.
func (b *builder) scorePairs() {
	var unscored []string
	told := map[int32]bool{}
	for i := range b.pairs {
		pair := &b.pairs[i]
		if pair.scored = b.findScore(pair); pair.scored {
			continue
		}
		if b.defaultScore != nil {
			pair.score.value, pair.scored = *b.defaultScore, true
		}
		p, decision := &b.papers[pair.paper], b.pins.get(int32(i)).value
		mustHave := b.defaultScore == nil && decision != selection.Excluded && (!b.skipUnscored || decision == selection.Pinned)
		switch {
		case p.badScore || b.scoresAstray:
		case mustHave:
			b.fail(pair.score.at, "%s has no score; give it one, or run with --unscored SCORE or --unscored skip", p.id)
			p.badScore = true
		case !told[pair.paper]:
			unscored, told[pair.paper] = append(unscored, p.id), true
		}
	}
	if unscored != nil && b.defaultScore != nil {
		b.note("gave %g to %s with no score: %s", *b.defaultScore, count(len(unscored), "paper"), some(unscored))
	} else if unscored != nil {
		b.note("left out %s with no score: %s", count(len(unscored), "paper"), some(unscored))
	}
}

// findScore gives an authorship with no score of its own that of its paper.
func (b *builder) findScore(pair *authorship) bool {
	p, general := &b.papers[pair.paper], b.scores.get(pair.paper)
	switch {
	case pair.scored:
		// One table may give a score and its exceptions; two tables must agree.
		if general.at.table != pair.score.at.table {
			settle(&b.findings, &pair.score, general, subject{field: score, of: p.id})
		}
	case general.given():
		pair.score = general
	case p.varies:
		b.fail(pair.score.at, "%s has no score for %s, and its other authors have different ones", p.id, b.people[pair.author].id)
	case p.scored:
		pair.score.value = p.seen
	default:
		return false
	}
	return true
}

// addPapers keeps the papers that someone can submit, and those that were listed with no author. It returns their new indices.
func (b *builder) addPapers(in *selection.Instance) []int32 {
	submittable, firstScore := make([]bool, len(b.papers)), make([]float64, len(b.papers))
	for _, pair := range slices.Backward(b.pairs) {
		if pair.scored {
			submittable[pair.paper], firstScore[pair.paper] = true, pair.score.value
		}
	}
	renumbered, kept := make([]int32, len(b.papers)), make([]int32, 0, len(b.papers))
	var foreign, varying []string
	for i := range int32(len(b.papers)) {
		switch p := &b.papers[i]; {
		case submittable[i] || !p.named:
			renumbered[i], kept = int32(len(kept)), append(kept, i)
			if !submittable[i] {
				firstScore[i] = b.scores.get(i).value
			} else if p.varies {
				varying = add(varying, p.id)
			}
		case p.last == absent:
			foreign = append(foreign, p.id)
		}
	}
	in.Papers.ID = column(kept, func(i *int32) (string, bool) { return b.papers[*i].id, true })
	in.Papers.Score = column(kept, func(i *int32) (float64, bool) { return firstScore[*i], true })
	in.Papers.Title = column(kept, func(i *int32) (string, bool) { return b.titles.get(*i).value, b.titles.get(*i).given() })
	in.Papers.Double = column(kept, func(i *int32) (bool, bool) { return b.doubles.get(*i).value, b.doubles.get(*i).value })
	if foreign != nil {
		b.note("left out %s with no author on the staff list: %s", count(len(foreign), "paper"), some(foreign))
	}
	if varying != nil {
		b.note("the score depends on the author for %s: %s", count(len(varying), "paper"), some(varying))
	}
	return renumbered
}
