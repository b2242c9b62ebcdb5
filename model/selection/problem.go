package selection

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// problem is an instance under rules that can be met. Both solvers start from
// it, and from here on share nothing.
type problem struct {
	*Instance
	Slots
	missingScore float64
	// maxUses is the number of departments that may submit one paper.
	maxUses int32
	byPaper index
	scale   scale
}

func newProblem(in *Instance, rules *Rules) (*problem, error) {
	slots, err := rules.Slots(in)
	if err != nil {
		return nil, err
	}
	p := &problem{
		Instance: in, Slots: slots, missingScore: rules.MissingScore,
		maxUses: int32(min(in.departments(), math.MaxInt32)),
		byPaper: in.pairsByPaper(), scale: newScale(in, rules.MissingScore),
	}
	if rules.MaxDepartments != 0 && rules.MaxDepartments < in.departments() {
		p.maxUses = int32(rules.MaxDepartments)
	}
	if err := p.checkDistinct(); err != nil {
		return nil, err
	}
	return p, p.checkRules()
}

func (p *problem) checkDistinct() error {
	previous := Pair{Author: Unset}
	for _, i := range p.byPaper.items {
		pair := p.Pairs[i]
		if pair.Author == previous.Author && pair.Paper == previous.Paper {
			return fmt.Errorf("the pair of %s and %s is listed twice", p.Authors.ID[pair.Author], p.Papers.ID[pair.Paper])
		}
		previous = pair
	}
	return nil
}

// rivals divides a paper's pairs into groups of which at most one pair each can
// be selected: its departments or, if it counts only once, all of them.
func (p *problem) rivals(paper int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for pairs := p.byPaper.of(paper); len(pairs) > 0; {
			size := len(pairs)
			if p.maxUses > 1 {
				for size = 1; size < len(pairs) && p.departmentOfPair(pairs[size]) == p.departmentOfPair(pairs[0]); {
					size++
				}
			}
			if !yield(pairs[:size]) {
				return
			}
			pairs = pairs[size:]
		}
	}
}

func (p *problem) departmentOfPair(i int32) int32 { return p.DepartmentOf(p.Pairs[i].Author) }

func (p *problem) hasDoubleWeight() bool {
	return p.Papers.Double != nil &&
		slices.ContainsFunc(p.Pairs, func(pair Pair) bool { return p.Papers.Double[pair.Paper] })
}

func (p *problem) pinnedPairs() []int32 {
	var pairs []int32
	for i, pin := range p.Pins {
		if pin == Pinned {
			pairs = append(pairs, int32(i))
		}
	}
	return pairs
}

// slotsFilled returns the slots that the given pairs take of each author.
func (p *problem) slotsFilled(pairs []int32) []int64 {
	filled := make([]int64, len(p.Authors.ID))
	for _, i := range pairs {
		filled[p.Pairs[i].Author] += p.Weight(p.Pairs[i].Paper)
	}
	return filled
}

// spareSlots returns what is left of each department's slots once every author
// holds their minimum, or what they have filled if that is more.
func (p *problem) spareSlots(filled []int64) []int64 {
	spare := slices.Clone(p.Total)
	for a, minimum := range p.Minimum {
		spare[p.DepartmentOf(int32(a))] -= max(minimum, filled[a])
	}
	return spare
}

// shortfalls lists the slots that a selection leaves empty.
func (p *problem) shortfalls(selection []int32) []Shortfall {
	var missing []Shortfall
	filled := p.slotsFilled(selection)
	for a, minimum := range p.Minimum {
		if filled[a] < minimum {
			missing = append(missing, Shortfall{int32(a), p.DepartmentOf(int32(a)), minimum - filled[a]})
		}
	}
	for d, spare := range p.spareSlots(filled) {
		if spare > 0 {
			missing = append(missing, Shortfall{Unset, int32(d), spare})
		}
	}
	return missing
}

// objective returns the score of a selection, its empty slots included.
func (p *problem) objective(selection []int32) float64 {
	var total sum
	var empty int64
	for _, slots := range p.Total {
		empty += slots
	}
	for _, i := range selection {
		weight := p.Weight(p.Pairs[i].Paper)
		total.add(float64(float64(weight) * p.Pairs[i].Score))
		empty -= weight
	}
	total.add(float64(float64(empty) * p.missingScore))
	return p.scale.round(total.value())
}
