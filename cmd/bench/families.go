package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/vqr/vqr/model/selection"
)

// departmentSize is about that of an Italian department.
const departmentSize = 60

// generator makes up an instance.
type generator struct {
	*rand.Rand
	in      *selection.Instance
	authors int
}

// family adds the papers of one kind of institution.
type family struct {
	name string
	add  func(*generator)
}

var (
	university    = family{"university", (*generator).university}
	collaboration = family{"collaboration", (*generator).collaboration}
	tight         = family{"tight", (*generator).tight}
	chain         = family{"chain", (*generator).chain}
	panels        = family{"panels", (*generator).panels}
	jitter        = family{"jitter", (*generator).jitter}
)

func (f family) generate(authors int, seed uint64) *selection.Instance {
	g := &generator{rand.New(rand.NewPCG(seed, uint64(authors))), &selection.Instance{}, authors}
	for a := range authors {
		g.in.Authors.ID = append(g.in.Authors.ID, "A"+strconv.Itoa(a+1))
		g.in.Authors.Quota = append(g.in.Authors.Quota, int64(1+g.weighted(5, 10, 85)))
	}
	f.add(g)
	slices.SortFunc(g.in.Pairs, func(p, q selection.Pair) int {
		if p.Author != q.Author {
			return int(p.Author - q.Author)
		}
		return int(p.Paper - q.Paper)
	})
	return g.in
}

// weighted returns an index, with the given odds.
func (g *generator) weighted(odds ...float64) int {
	var total float64
	for _, x := range odds {
		total += x
	}
	i := 0
	for rest := g.Float64() * total; i < len(odds)-1 && rest >= odds[i]; i++ {
		rest -= odds[i]
	}
	return i
}

func (g *generator) class() float64 { return []float64{0, 0.5, 0.8, 1}[g.weighted(5, 1, 2, 2)] }

func (g *generator) addPaper(score float64, authors ...int) {
	papers := &g.in.Papers
	slices.Sort(authors)
	for _, a := range slices.Compact(authors) {
		g.in.Pairs = append(g.in.Pairs, selection.Pair{Author: int32(a), Paper: int32(len(papers.ID)), Score: score})
	}
	papers.ID, papers.Score = append(papers.ID, "P"+strconv.Itoa(len(papers.ID)+1)), append(papers.Score, score)
}

// university has eight papers a head, most of them by a few colleagues in one
// department, where some people write far more than others.
func (g *generator) university() {
	for first := 0; first < g.authors; first += departmentSize {
		output := make([]float64, min(departmentSize, g.authors-first))
		for i := range output {
			output[i] = math.Exp(1.1 * g.NormFloat64())
		}
		for range 8 * len(output) {
			authors := make([]int, 1+g.weighted(35, 28, 18, 10, 6, 3))
			for i := range authors {
				authors[i] = first + g.weighted(output...)
			}
			if g.IntN(100) < 8 {
				authors = append(authors, g.IntN(g.authors))
			}
			g.addPaper(g.class(), authors...)
		}
	}
}

// collaboration puts a third of a university in teams whose papers have 20 to
// 150 authors, as in particle physics.
func (g *generator) collaboration() {
	const team = 200
	g.university()
	for first := 0; first < g.authors; first += 3 * team {
		for range 2 * team {
			members := g.Perm(min(team, g.authors-first))
			members = members[:min(len(members), 20+g.IntN(131))]
			for i := range members {
				members[i] += first
			}
			g.addPaper([]float64{0.8, 1}[g.weighted(1, 2)], members...)
		}
	}
}

// tight has barely enough papers, by anyone with anyone, all scoring differently.
func (g *generator) tight() {
	for range 3 * g.authors {
		g.addPaper(float64(g.IntN(1e6))/1e6, g.IntN(g.authors), g.IntN(g.authors), g.IntN(g.authors))
	}
}

// chain links each author to the next, so that one paper can move all the others.
func (g *generator) chain() {
	for a := range g.authors {
		if g.in.Authors.Quota[a] = 1; a > 0 {
			g.addPaper(1, a-1, a)
		}
	}
	g.addPaper(0.5, 0)
	g.addPaper(0, g.IntN(g.authors))
}

// panels is a university in which a third of the authorships go to a panel that
// judges the paper afresh.
func (g *generator) panels() {
	g.university()
	g.in.Papers.Score = nil
	for i := range g.in.Pairs {
		if g.IntN(3) == 0 {
			g.in.Pairs[i].Score = g.class()
		}
	}
}

// jitter is the tight family with each author's score moved a little, so that no
// two are equal and no paper has a clear owner. It is Kuhn-Munkres at its worst.
func (g *generator) jitter() {
	g.tight()
	g.in.Papers.Score = nil
	for i := range g.in.Pairs {
		pair := &g.in.Pairs[i]
		pair.Score = (math.Round(pair.Score*1e6) + float64(g.IntN(50_000))) / 1e6
	}
}
