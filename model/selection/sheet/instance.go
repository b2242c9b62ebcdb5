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
	pairs := b.scoredPairs()
	renumbered := b.addPapers(in, pairs)
	in.Pins = column(pairs, func(p *authorship) (selection.Pin, bool) { return p.pin.value, p.pin.given() })
	wrote := make([]bool, len(b.people))
	for _, p := range pairs {
		in.Pairs = append(in.Pairs, selection.Pair{Author: p.author, Paper: renumbered[p.paper], Score: p.score.value})
		wrote[p.author] = true
	}
	var idle []string
	for a, p := range b.people {
		if !wrote[a] {
			idle = append(idle, p.id)
		}
	}
	if idle != nil {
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
				p.id, p.minimum.value, p.maximum.value, p.maximum.at.from(p.minimum.at))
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

// scoredPairs gives each authorship its score, and drops those that are to be left out for want of one.
func (b *builder) scoredPairs() []authorship {
	var scored []authorship
	var unscored []string
	told := map[int32]bool{}
	for _, pair := range b.pairs {
		p := &b.papers[pair.paper]
		if b.findScore(&pair, p) {
			scored = append(scored, pair)
			continue
		}
		if b.defaultScore != nil {
			pair.score.value = *b.defaultScore
			scored = append(scored, pair)
		}
		mustHave := b.defaultScore == nil && (!b.skipUnscored || pair.pin.value == selection.Pinned)
		switch {
		case told[pair.paper] || b.badScores[pair.paper]:
		case mustHave && pair.pin.value != selection.Excluded:
			b.fail(pair.at, "%s has no score; give it one, or run with --unscored SCORE or --unscored skip", p.id)
			told[pair.paper] = true
		case !mustHave:
			unscored, told[pair.paper] = append(unscored, p.id), true
		}
	}
	if unscored != nil && b.defaultScore != nil {
		b.note("gave %g to %s with no score: %s", *b.defaultScore, count(len(unscored), "paper"), some(unscored))
	} else if unscored != nil {
		b.note("left out %s with no score: %s", count(len(unscored), "paper"), some(unscored))
	}
	return scored
}

// findScore gives an authorship with no score of its own that of its paper.
func (b *builder) findScore(pair *authorship, p *publication) bool {
	switch {
	case pair.score.given():
		// One table may give a score and its exceptions; two tables must agree.
		if p.score.given() && p.score.at.layout != pair.score.at.layout {
			settle(&b.findings, &pair.score, p.score, score, p.id)
		}
	case p.score.given():
		pair.score = p.score
	case p.varies:
		b.fail(pair.at, "%s has no score for %s, and its other authors have different ones", p.id, b.people[pair.author].id)
	case p.seen.given():
		pair.score = p.seen
	default:
		return false
	}
	return true
}

// addPapers keeps the papers that someone can submit, and those that were listed with no author. It returns their new indices.
func (b *builder) addPapers(in *selection.Instance, pairs []authorship) []int32 {
	written, submittable := make([]bool, len(b.papers)), make([]bool, len(b.papers))
	for _, pair := range b.pairs {
		written[pair.paper] = true
	}
	var varying []string
	for _, pair := range slices.Backward(pairs) {
		submittable[pair.paper] = true
		b.papers[pair.paper].score.value = pair.score.value
	}
	renumbered := make([]int32, len(b.papers))
	var kept []publication
	var foreign []string
	for i, p := range b.papers {
		switch {
		case submittable[i] || !p.named:
			renumbered[i], kept = int32(len(kept)), append(kept, p)
			in.Papers.ID, in.Papers.Score = append(in.Papers.ID, p.id), append(in.Papers.Score, p.score.value)
			if p.varies {
				varying = append(varying, p.id)
			}
		case !written[i]:
			foreign = append(foreign, p.id)
		}
	}
	in.Papers.Title = column(kept, func(p *publication) (string, bool) { return p.title.value, p.title.given() })
	in.Papers.Double = column(kept, func(p *publication) (bool, bool) { return p.double.value, p.double.value })
	if foreign != nil {
		b.note("left out %s with no author on the staff list: %s", count(len(foreign), "paper"), some(foreign))
	}
	if varying != nil {
		b.note("the score depends on the author for %s: %s", count(len(varying), "paper"), some(varying))
	}
	return renumbered
}
