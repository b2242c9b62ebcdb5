package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vqr/vqr/model/selection"
)

// skipUnscored is the value of [Options.Unscored] that leaves such papers out.
const skipUnscored = "skip"

type person struct {
	// written is the identifier with any line breaks of its first mention.
	id, written, name       string
	department              fact[string]
	quota, minimum, maximum fact[int64]
	fte                     fact[float64]
	at                      spot // the first mention
	// alone tells that the first mention was not in a list.
	alone bool
	// variant is the last other spelling of the name, and renamed tells that one was quite unlike it.
	variant string
	renamed bool
}

type publication struct {
	id string
	at spot
	// seen is the first score given beside any author, which serves the others unless varies is set.
	seen           float64
	scored, varies bool
	// badScore keeps a paper whose score is at fault from also being said to have none.
	badScore bool
	// named is set once a row gives it an author, of the staff or not.
	named bool
	// The paper's first few pairs form a chain from last; any more are in the builder's map.
	chained uint8
	last    int32
}

type authorship struct {
	author, paper, previous int32
	scored                  bool
	// score has the spot of the first row's score cell even before one is given.
	score fact[float64]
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
	paperIndex  nameTable
	pairIndex   map[[2]int32]int32
	// By paper. A score here holds for every author.
	titles  factList[string]
	doubles factList[bool]
	scores  factList[float64]
	// By pair.
	pins factList[selection.Pin]

	hasStaff bool
	// scoresAstray is set once a table of scores has matched nothing, which explains any that are missing.
	scoresAstray      bool
	outsiders         []person
	retitled, renamed []string
}

const outsider = -1

func newBuilder(options Options) (*builder, error) {
	b := &builder{
		rules:       options.Rules,
		personIndex: map[string]int32{}, paperIndex: newNameTable(), pairIndex: map[[2]int32]int32{},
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

func (b *builder) build() *selection.Instance {
	for _, l := range b.tables {
		b.hasStaff = b.hasStaff || l.role == staff
		(&tableReader{builder: b, layout: l}).read()
	}
	b.checkJoinedNames()
	b.checkJoinedPapers()
	b.checkStaff()
	b.warnOfLookalikes()
	return b.instance()
}

// person returns someone's index, adding them unless a staff list is in force and lacks them.
func (b *builder) person(id string, at *cell) int32 {
	index, known := b.personIndex[id]
	if known {
		return index
	}
	p := person{id: id, written: at.asWritten(id), at: at.spot(), alone: !strings.Contains(at.text, ";")}
	if b.hasStaff && at.layout.role != staff {
		index, b.outsiders = outsider, add(b.outsiders, p)
	} else {
		index, b.people = int32(len(b.people)), add(b.people, p)
	}
	b.personIndex[id] = index
	return index
}

func (b *builder) paper(id string, at *cell) int32 {
	index, added := b.paperIndex.intern(id)
	if added {
		b.papers = add(b.papers, publication{id: id, at: at.spot(), last: absent})
	}
	return index
}

// maxChained is how many pairs are quicker to go through than to look up.
const maxChained = 12

// findPair returns the index of an authorship, or absent.
func (b *builder) findPair(author, paper int32) int32 {
	p := &b.papers[paper]
	for i := p.last; i != absent; i = b.pairs[i].previous {
		if b.pairs[i].author == author {
			return i
		}
	}
	if p.chained == maxChained {
		if i, known := b.pairIndex[[2]int32{author, paper}]; known {
			return i
		}
	}
	return absent
}

func (b *builder) addPair(author, paper int32, at spot) int32 {
	p, index := &b.papers[paper], int32(len(b.pairs))
	b.pairs = add(b.pairs, authorship{author: author, paper: paper, previous: p.last, score: fact[float64]{at: at}})
	if p.chained < maxChained {
		p.chained, p.last = p.chained+1, index
	} else {
		b.pairIndex[[2]int32{author, paper}] = index
	}
	return index
}

func (b *builder) scorePair(index int32, value fact[float64]) {
	switch pair := &b.pairs[index]; {
	case !value.given():
	case pair.scored:
		settle(&b.findings, &pair.score, value, subject{score, b.papers[pair.paper].id, b.people[pair.author].id})
	default:
		pair.score, pair.scored = value, true
	}
}

// add is append with doubling, which copies a long slice less often.
func add[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = slices.Grow(items, len(items)+1)
	}
	return append(items, item)
}
