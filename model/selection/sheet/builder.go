package sheet

import (
	"fmt"
	"strings"

	"github.com/vqr/vqr/model/selection"
)

// skipUnscored is the value of [Options.Unscored] that leaves such papers out.
const skipUnscored = "skip"

type person struct {
	id, name                string
	department              fact[string]
	quota, minimum, maximum fact[int64]
	fte                     fact[float64]
	at                      cell // the first mention
}

type publication struct {
	id     string
	title  fact[string]
	double fact[bool]
	// score holds for every author. seen is the first score given beside any
	// author, which serves the others unless varies is set.
	score, seen fact[float64]
	varies      bool
	// named is set once a row gives it an author, of the staff or not.
	named bool
	at    cell
}

type authorship struct {
	author, paper int32
	score         fact[float64]
	pin           fact[selection.Pin]
	at            cell
}

// A builder gathers the facts of all tables.
type builder struct {
	findings
	rules        *selection.Rules
	skipUnscored bool
	defaultScore *float64

	people      []person
	papers      []publication
	pairs       []authorship
	personIndex map[string]int32 // holds outsider for someone who is not on the staff list
	paperIndex  map[string]int32
	pairIndex   map[[2]int32]int32

	hasStaff  bool
	outsiders []person
	retitled  []string
	// badScores holds the papers whose score is at fault, so that they are not also said to have none.
	badScores map[int32]bool
}

const outsider = -1

func newBuilder(options Options) (*builder, error) {
	b := &builder{
		rules:       options.Rules,
		personIndex: map[string]int32{}, paperIndex: map[string]int32{}, pairIndex: map[[2]int32]int32{},
		badScores: map[int32]bool{},
	}
	if b.rules == nil {
		b.rules = new(selection.DefaultRules())
	}
	b.skipUnscored = strings.EqualFold(options.Unscored, skipUnscored)
	if options.Unscored == "" || b.skipUnscored {
		return b, nil
	}
	x, ok := b.rules.ClassScore(options.Unscored)
	if !ok {
		x, ok = parseDecimal(options.Unscored)
	}
	if !ok {
		return nil, fmt.Errorf("--unscored %s: give a score, a class of %s, or %q", options.Unscored, b.rules.Name, skipUnscored)
	}
	b.defaultScore, b.scoresOptional = &x, true
	return b, nil
}

// build reads tables that are in the order of their roles.
func (b *builder) build(tables []*layout) *selection.Instance {
	for _, l := range tables {
		b.hasStaff = b.hasStaff || l.role == staff
		(&tableReader{builder: b, layout: l}).read()
	}
	b.checkJoinedNames()
	b.checkStaff(tables)
	b.warnOfLookalikes()
	return b.instance()
}

// person returns someone's index, adding them unless a staff list is in force and lacks them.
func (b *builder) person(id string, at cell) int32 {
	index, known := b.personIndex[id]
	switch {
	case known:
		return index
	case b.hasStaff && at.layout.role != staff:
		index, b.outsiders = outsider, append(b.outsiders, person{id: id, at: at})
	default:
		index, b.people = int32(len(b.people)), append(b.people, person{id: id, at: at})
	}
	b.personIndex[id] = index
	return index
}

func (b *builder) paper(id string, at cell) int32 {
	index, known := b.paperIndex[id]
	if !known {
		index = int32(len(b.papers))
		b.paperIndex[id], b.papers = index, append(b.papers, publication{id: id, at: at})
	}
	return index
}

func (b *builder) pair(author, paper int32, at cell) (pair *authorship, repeated bool) {
	index, repeated := b.pairIndex[[2]int32{author, paper}]
	if !repeated {
		index = int32(len(b.pairs))
		b.pairIndex[[2]int32{author, paper}] = index
		b.pairs = append(b.pairs, authorship{author: author, paper: paper, at: at})
	}
	return &b.pairs[index], repeated
}
