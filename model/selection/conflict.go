package selection

import (
	"fmt"
	"slices"
	"strings"
)

// ConflictError reports rules that no selection can meet.
type ConflictError struct {
	// Reasons has a sentence for each conflict.
	Reasons []string
}

func (e *ConflictError) Error() string {
	const shown = 20
	text := "the rules cannot be met:\n  " + strings.Join(e.Reasons[:min(shown, len(e.Reasons))], "\n  ")
	if more := len(e.Reasons) - shown; more > 0 {
		text += fmt.Sprintf("\n  and %d more", more)
	}
	return text
}

func (e *ConflictError) add(format string, args ...any) {
	e.Reasons = append(e.Reasons, fmt.Sprintf(format, args...))
}

// checkRules finds every conflict. A slot may always stay empty, so the rules
// can be met exactly when the pinned papers alone meet them.
func (p *problem) checkRules() error {
	e := &ConflictError{}
	pinned := p.inListingOrder(p.pinnedPairs())
	filled := p.slotsFilled(pinned)
	p.checkAuthors(e, pinned, filled)
	if e.Reasons == nil {
		p.checkDepartments(e, filled)
	}
	if len(pinned) > 0 {
		for paper := range p.byPaper.groups() {
			p.checkPaper(e, paper)
		}
	}
	if e.Reasons == nil {
		return nil
	}
	return e
}

func (p *problem) checkAuthors(e *ConflictError, pinned []int32, filled []int64) {
	for a, id := range p.Authors.ID {
		var papers []string
		for ; len(pinned) > 0 && int(p.Pairs[pinned[0]].Author) == a; pinned = pinned[1:] {
			papers = append(papers, p.Papers.ID[p.Pairs[pinned[0]].Paper])
		}
		switch {
		case p.Minimum[a] > p.Maximum[a]:
			e.add("%s must submit at least %s but may submit at most %d", id, count(p.Minimum[a], "paper"), p.Maximum[a])
		case filled[a] > p.Maximum[a]:
			e.add("%s may fill at most %s, but the pins ask for %d: %s", id, count(p.Maximum[a], "slot"), filled[a], listed(papers))
		}
	}
}

func (p *problem) checkDepartments(e *ConflictError, filled []int64) {
	type staff struct{ people, minimum, maximum int64 }
	staffs := make([]staff, len(p.Total))
	for a := range p.Authors.ID {
		s := &staffs[p.DepartmentOf(int32(a))]
		s.people, s.minimum, s.maximum = s.people+1, s.minimum+p.Minimum[a], s.maximum+p.Maximum[a]
	}
	for d, spare := range p.spareSlots(filled) {
		s, total, name := staffs[d], p.Total[d], p.departmentName(int32(d))
		switch {
		case s.minimum > total:
			e.add("%s has %s, but its staff of %d must submit at least %d; raise the total or lower the minimum",
				name, count(total, "slot"), s.people, s.minimum)
		case s.maximum < total:
			e.add("%s must fill %s, but its staff of %d may submit at most %d; lower the total or raise the maximum",
				name, count(total, "slot"), s.people, s.maximum)
		case spare < 0:
			e.add("%s has %s, but the pinned papers and everyone's minimum need %d; remove a pin or raise the total",
				name, count(total, "slot"), total-spare)
		}
	}
}

func (p *problem) checkPaper(e *ConflictError, paper int32) {
	var all []string
	var uses int32
	for group := range p.rivals(paper) {
		before := len(all)
		for _, i := range group {
			if p.Pins[i] == Pinned {
				all = append(all, p.Authors.ID[p.Pairs[i].Author])
			}
		}
		authors := all[before:]
		uses += int32(min(len(authors), 1))
		if len(authors) > 1 {
			where := ""
			if p.maxUses > 1 {
				where = " in " + p.departmentName(p.departmentOfPair(group[0]))
			}
			e.add("%s is pinned to %s, but it counts only once%s", p.Papers.ID[paper], listed(authors), where)
		}
	}
	if uses > p.maxUses {
		e.add("%s is pinned in %d departments, to %s, but at most %d may submit it", p.Papers.ID[paper], uses, listed(all), p.maxUses)
	}
}

func (p *problem) departmentName(d int32) string {
	if len(p.Departments) == 0 {
		return "the institution"
	}
	return fmt.Sprintf("department %q", p.Departments[d])
}

func count[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// listed joins names as in "a, b and c", and cuts a long list short.
func listed(names []string) string {
	const shown = 8
	if len(names) > shown+1 {
		names = append(slices.Clone(names[:shown]), fmt.Sprintf("%d more", len(names)-shown))
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
