package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vqr/vqr/model/selection"
)

// maxListed keeps the row of a paper with hundreds of authors readable.
const maxListed = 8

func text(plain string) markup { return tag("%s", plain) }

func (r *Report) authorLink(author int32) markup {
	return tag(`<a href="#a%d">%s</a>`, author, r.authorName(author))
}

// authorCell adds the identifier to a name.
func (r *Report) authorCell(author int32) markup {
	id := r.in.Authors.ID[author]
	name := cmp.Or(at(r.in.Authors.Name, author), id)
	return tag(`<a href="#a%d">%s</a>`, author, name) + when(name != id, tag(" <small>%s</small>", id))
}

func (r *Report) paperCell(paper int32) markup {
	double := when(r.in.Weight(paper) == 2, ` <span class="tag">double</span>`)
	if title := at(r.in.Papers.Title, paper); title != "" {
		return tag("%s <small>%s</small>", title, r.in.Papers.ID[paper]) + double
	}
	return text(r.in.Papers.ID[paper]) + double
}

// pairLink is a link to the author of a pair.
func (r *Report) pairLink(pair int32) markup {
	return r.authorLink(r.in.Pairs[pair].Author) + r.pinTag(pair)
}

func (r *Report) pinTag(pair int32) markup {
	return when(r.in.PinOf(pair) == selection.Pinned, ` <span class="tag">pinned</span>`)
}

func firstFew(pairs []int32, show func(int32) markup) markup {
	return join(each(pairs[:min(len(pairs), maxListed)], show), ", ") + when(len(pairs) > maxListed, tag(" and %d more", len(pairs)-maxListed))
}

// byDepartment drops the second of a row's columns or cells, the department, unless there are several.
func byDepartment[T any](r *Report, items ...T) []T {
	if len(r.in.Departments) < 2 {
		return slices.Delete(items, 1, 2)
	}
	return items
}

func (r *Report) departments() markup {
	if r.in.Departments == nil {
		return ""
	}
	l := listing{id: "department-table", search: "Search departments",
		columns: []string{"Department", "#Staff", "#Slots", "#Papers", "#Empty slots", "#Score", "#Per slot"}}
	cells := func(name string, t selection.Tally) []markup {
		mean := ""
		if t.Slots > 0 {
			mean = strings.Replace(strconv.FormatFloat(t.Score/float64(t.Slots), 'f', 3, 64), "-", "−", 1)
		}
		return each([]string{name, whole(t.Staff), whole(t.Slots), whole(t.Papers), whole(t.Missing), points(t.Score), mean}, text)
	}
	for d, t := range r.Tallies() {
		l.add(cells(r.departmentName(int32(d)), t)...)
	}
	if len(l.rows) > 1 {
		l.footer = l.row(cells("All", r.overall())...)
	}
	return l.markup()
}

func (r *Report) authors() markup {
	l := listing{id: "author-table", search: "Search by author, department or paper", alwaysSearch: true,
		columns: byDepartment(r, "Author", "Department", "#"+r.slotsWord(), "#Filled", "#Empty", "#Score", "Submits (score)")}
	for a := range int32(len(r.byAuthor)) {
		empty := text(whole(r.missing[a]))
		if r.missing[a] > 0 {
			empty = `<b class="short">` + empty + `</b>`
		}
		l.add(byDepartment(r, r.authorCell(a), text(r.departmentName(r.in.DepartmentOf(a))),
			text(r.slots(a)), text(whole(r.filled[a])), empty, text(points(r.score[a])), r.submissions(a))...)
	}
	return l.markup()
}

// submissions lists an author's papers: titles a line each, bare identifiers in a run.
func (r *Report) submissions(author int32) markup {
	const longestTitle = 48
	papers := each(r.submitted(r.byAuthor[author]), func(i int32) markup {
		pair := r.in.Pairs[i]
		label := cmp.Or(shorten(at(r.in.Papers.Title, pair.Paper), longestTitle), r.in.Papers.ID[pair.Paper])
		double := when(r.in.Weight(pair.Paper) == 2, "2\u00a0×\u00a0")
		return tag("%s\u00a0<small>(%s%s)</small>%s", label, double, points(pair.Score), r.pinTag(i))
	})
	if r.in.Papers.Title == nil || len(papers) == 0 {
		return join(papers, ", ")
	}
	return "<div>" + join(papers, "</div><div>") + "</div>"
}

func (r *Report) shortfalls() markup {
	if len(r.Missing) == 0 {
		return `<p class="lead">No one: every slot holds a paper.</p>`
	}
	l := listing{id: "short-table", search: "Search those who fall short", columns: byDepartment(r, "Author", "Department", "#Empty slots", "Why")}
	for _, short := range r.Missing {
		who, why := markup("<i>No one in particular</i>"), "The total is above what the staff can fill."
		if short.Author != selection.Unset {
			who, why = r.authorCell(short.Author), r.whyShort(short.Author)
		}
		l.add(byDepartment(r, who, text(r.departmentName(short.Department)), text(whole(short.Count)), text(why))...)
	}
	return tag(`<p class="lead">Slots that hold no paper. Each scores %s.</p>`, points(r.Rules.MissingScore)) + l.markup()
}

// whyShort accounts for an author's papers.
func (r *Report) whyShort(author int32) string {
	pairs := r.byAuthor[author]
	if len(pairs) == 0 {
		return "Has no papers."
	}
	var taken, excluded, unused int
	for _, i := range pairs {
		switch {
		case r.chosen[i]:
		case r.in.PinOf(i) == selection.Excluded:
			excluded++
		case slices.ContainsFunc(r.byPaper[r.in.Pairs[i].Paper], func(j int32) bool { return r.chosen[j] }):
			taken++
		default:
			unused++
		}
	}
	if taken+excluded+unused == 0 {
		return "Has only " + count(len(pairs), "paper", "papers") + "."
	}
	why := "Has " + count(len(pairs), "paper", "papers")
	for _, part := range []struct {
		n         int
		one, many string
	}{
		{taken, "goes to a co-author", "go to co-authors"},
		{excluded, "is excluded", "are excluded"},
		{unused, "would not raise the total", "would not raise the total"},
	} {
		if part.n > 0 {
			why += "; " + count(part.n, part.one, part.many)
		}
	}
	return why + "."
}

func (r *Report) contested() markup {
	if len(r.contests) == 0 {
		return `<p class="lead">None: no one would score more with a paper that a co-author submits.</p>`
	}
	l := listing{id: "contested-table", search: "Search contested papers", columns: []string{"Paper", "#Score", "Submitted by", "Also wanted by"}}
	for _, c := range r.contests {
		l.add(r.paperCell(c.Paper), text(points(r.in.Pairs[c.Winners[0]].Score)), firstFew(c.Winners, r.pairLink),
			firstFew(c.Losers, func(i int32) markup { return r.pairLink(i) + r.costRemark(i) }))
	}
	lead := markup("A co-author of each of these papers has an empty slot, or submits a paper that scores less. ")
	if r.costs != nil {
		lead += "In brackets is what the total would lose if the paper went to that person, with everyone else rearranged for the best."
	} else {
		lead += "<code>vqr explain --paper</code> tells what it would cost to give it to them."
	}
	return `<p class="lead">` + lead + "</p>" + l.markup()
}

func (r *Report) costRemark(pair int32) markup {
	cost, known := r.costs[pair]
	switch {
	case r.tied(pair) || known && cost == 0:
		return "\u00a0<small>(a tie)</small>"
	case !known:
		return ""
	case math.IsInf(cost, 1):
		return "\u00a0<small>(not allowed)</small>"
	}
	return tag("\u00a0<small>(costs\u00a0%s)</small>", points(cost))
}

func (r *Report) ties() markup {
	if r.Standings == nil {
		return `<p class="lead">Ties are not worked out under double weight, or after a stop at a limit. <code>vqr explain</code> tells for one paper or author.</p>`
	}
	l := listing{id: "tie-table", search: "Search ties", columns: []string{"Paper", "#Score", "In this selection", "In another as good"}}
	for p, pairs := range r.byPaper {
		tied := slices.DeleteFunc(slices.Clone(pairs), func(i int32) bool { return !r.tied(i) })
		if len(tied) == 0 {
			continue
		}
		winners := r.submitted(pairs)
		others := firstFew(slices.DeleteFunc(slices.Clone(tied), func(i int32) bool { return r.chosen[i] }), r.pairLink)
		if others == "" && len(winners) > 1 {
			others = "<i>not by</i> " + firstFew(tied, r.pairLink)
		}
		const leftOut = "<i>left out</i>"
		l.add(r.paperCell(int32(p)), text(points(r.in.Pairs[tied[0]].Score)), cmp.Or(firstFew(winners, r.pairLink), leftOut), cmp.Or(others, leftOut))
	}
	if len(l.rows) == 0 {
		return `<p class="lead">None: every other selection scores less.</p>`
	}
	return `<p class="lead">Each of these choices can be made otherwise at no cost, so other grounds may decide it. ` +
		`They depend on one another: fix one with <code>--pin</code> and solve again.</p>` + l.markup()
}
