package selection

import "fmt"

// ledger books pairs against the rules, one at a time. It judges every solver's
// answer, so it reads the whole instance and uses none of their structures.
type ledger struct {
	*problem
	filled []int64
	spare  []int64
	// The departments that submit a paper form a list: last[paper] counts from 1
	// into uses.
	last []int32
	uses []use
}

type use struct{ department, previous int32 }

func newLedger(p *problem) *ledger {
	filled := make([]int64, len(p.Authors.ID))
	return &ledger{problem: p, filled: filled, spare: p.spareSlots(filled), last: make([]int32, len(p.Papers.ID))}
}

// book selects a pair, or returns the rule that forbids it.
func (l *ledger) book(i int32) (broken string) {
	author, paper := l.Pairs[i].Author, l.Pairs[i].Paper
	d := l.DepartmentOf(author)
	filled := l.filled[author] + l.Weight(paper)
	extra := max(filled, l.Minimum[author]) - max(l.filled[author], l.Minimum[author])
	switch {
	case l.PinOf(i) == Excluded:
		return "the pair is excluded"
	case filled > l.Maximum[author]:
		return "the author has no slot left"
	case extra > l.spare[d]:
		return "the department has no slot left"
	case !l.available(paper, d):
		return "the paper is already submitted"
	}
	l.filled[author] = filled
	l.spare[d] -= extra
	l.uses = append(l.uses, use{d, l.last[paper]})
	l.last[paper] = int32(len(l.uses))
	return ""
}

func (l *ledger) available(paper, department int32) bool {
	var departments int32
	for u := l.last[paper]; u != 0; u = l.uses[u-1].previous {
		if departments++; l.uses[u-1].department == department {
			return false
		}
	}
	return departments < l.maxUses
}

// verify reports the first rule that a selection breaks.
func (p *problem) verify(selection []int32) error {
	l := newLedger(p)
	l.uses = make([]use, 0, len(selection))
	pinned := 0
	for _, i := range selection {
		if !within(i, len(p.Pairs)) {
			return fmt.Errorf("it selects pair %d, which is not an authorship", i)
		}
		if broken := l.book(i); broken != "" {
			return fmt.Errorf("it gives %s to %s, but %s", p.Papers.ID[p.Pairs[i].Paper], p.Authors.ID[p.Pairs[i].Author], broken)
		}
		if p.PinOf(i) == Pinned {
			pinned++
		}
	}
	if left := len(p.pinnedPairs()) - pinned; left > 0 {
		return fmt.Errorf("it leaves out %s", count(left, "pinned pair"))
	}
	return nil
}
