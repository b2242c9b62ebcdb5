package report

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/model/table"
)

// WriteWorkbook writes an Excel workbook.
func (r *Report) WriteWorkbook(out io.Writer) error {
	grids := []table.Grid{r.selectionSheet(), r.authorSheet(), r.departmentSheet(), r.leftOutSheet(), r.contestedSheet(), r.summarySheet()}
	for i := range grids {
		r.dropAbsentColumns(&grids[i])
	}
	return table.WriteWorkbook(out, grids...)
}

// dropAbsentColumns removes the columns for which the data has nothing.
func (r *Report) dropAbsentColumns(grid *table.Grid) {
	absent := map[string]bool{
		"Name": r.in.Authors.Name == nil, "Title": r.in.Papers.Title == nil, "Department": r.in.Departments == nil,
		"Slots taken": r.in.Papers.Double == nil,
	}
	for column := len(grid.Header) - 1; column > 0; column-- {
		if absent[grid.Header[column]] {
			grid.Header = slices.Delete(grid.Header, column, column+1)
			for i, row := range grid.Rows {
				grid.Rows[i] = slices.Delete(row, column, column+1)
			}
		}
	}
}

func (r *Report) authorCells(a int32) []any {
	return []any{r.in.Authors.ID[a], at(r.in.Authors.Name, a), r.departmentName(r.in.DepartmentOf(a))}
}

// authorList names the authors of some pairs.
func (r *Report) authorList(pairs []int32) string {
	const most = 100 // a cell holds 32,767 characters
	var names []string
	for _, i := range pairs[:min(len(pairs), most)] {
		names = append(names, r.authorName(r.in.Pairs[i].Author))
	}
	if len(pairs) > most {
		names = append(names, "and "+whole(len(pairs)-most)+" more")
	}
	return strings.Join(names, "; ")
}

func (r *Report) selectionSheet() table.Grid {
	grid := table.Grid{Name: "Selection", Header: []string{"Author", "Name", "Department", "Paper", "Title", "Score", "Slots taken", "Choice", "Co-authors"}}
	for _, i := range r.Selection {
		pair := r.in.Pairs[i]
		others := slices.DeleteFunc(slices.Clone(r.byPaper[pair.Paper]), func(j int32) bool { return j == i })
		grid.Rows = append(grid.Rows, append(r.authorCells(pair.Author),
			r.in.Papers.ID[pair.Paper], at(r.in.Papers.Title, pair.Paper), pair.Score, r.in.Weight(pair.Paper), r.choice(i), r.authorList(others)))
	}
	return grid
}

func (r *Report) choice(pair int32) string {
	switch {
	case r.in.PinOf(pair) == selection.Pinned:
		return "pinned"
	case r.tied(pair):
		return "a tie"
	case r.Standings != nil:
		return "in every best selection"
	}
	return ""
}

func (r *Report) authorSheet() table.Grid {
	grid := table.Grid{Name: "Authors", Header: []string{"Author", "Name", "Department", "Minimum", "Maximum", "Papers written", "Slots filled", "Empty slots", "Score", "Why short"}}
	for a := range int32(len(r.byAuthor)) {
		var why any
		if r.missing[a] > 0 {
			why = r.whyShort(a)
		}
		grid.Rows = append(grid.Rows, append(r.authorCells(a),
			r.Slots.Minimum[a], r.Slots.Maximum[a], len(r.byAuthor[a]), r.filled[a], r.missing[a], rounded(r.score[a]), why))
	}
	return grid
}

func (r *Report) departmentSheet() table.Grid {
	grid := table.Grid{Name: "Departments", Header: []string{"Department", "Staff", "Slots", "Papers", "Empty slots", "Score"}}
	for d, t := range r.Tallies() {
		grid.Rows = append(grid.Rows, []any{r.departmentName(int32(d)), t.Staff, t.Slots, t.Papers, t.Missing, rounded(t.Score)})
	}
	return grid
}

func (r *Report) leftOutSheet() table.Grid {
	grid := table.Grid{Name: "Papers left out", Header: []string{"Paper", "Title", "Score", "Authors", "Why"}}
	for p, pairs := range r.byPaper {
		if len(r.submitted(pairs)) == 0 {
			grid.Rows = append(grid.Rows, []any{r.in.Papers.ID[p], at(r.in.Papers.Title, p), r.bestScore(p), r.authorList(pairs), r.whyLeftOut(p)})
		}
	}
	return grid
}

func (r *Report) whyLeftOut(paper int) string {
	pairs := r.byPaper[paper]
	switch {
	case len(pairs) == 0:
		return "it has no author"
	case !slices.ContainsFunc(pairs, func(i int32) bool { return r.in.PinOf(i) != selection.Excluded }):
		return "excluded"
	case slices.ContainsFunc(pairs, r.tied):
		return "a tie: another selection as good has it"
	case r.bestScore(paper) < r.Rules.MissingScore:
		return "it scores less than an empty slot"
	case r.Standings != nil:
		return "no best selection has a slot for it"
	}
	return "this selection has no slot for it"
}

func (r *Report) contestedSheet() table.Grid {
	grid := table.Grid{Name: "Contested", Header: []string{"Paper", "Title", "Score", "Submitted by", "Also wanted by", "Cost of giving it to them"}}
	for _, c := range r.contests {
		for k, loser := range c.Losers {
			var cost any
			if x, known := r.costs[loser]; math.IsInf(x, 1) {
				cost = "not allowed"
			} else if known {
				cost = rounded(x)
			}
			grid.Rows = append(grid.Rows, []any{r.in.Papers.ID[c.Paper], at(r.in.Papers.Title, c.Paper),
				r.in.Pairs[loser].Score, r.authorList(c.Winners), r.authorList(c.Losers[k : k+1]), cost})
		}
	}
	return grid
}

func (r *Report) summarySheet() table.Grid {
	all := r.overall()
	grid := table.Grid{Name: "Summary", Header: []string{"Item", "Value"}, Rows: [][]any{
		{"Total score", rounded(r.Objective)}, {"Status", r.standing()},
		{"Slots", all.Slots}, {"Papers submitted", all.Papers}, {"Empty slots", all.Missing},
		{"Cross-check", r.crossCheck()}, {"Rules", r.Rules.Title},
	}}
	add := func(item, value string) { grid.Rows = append(grid.Rows, []any{item, value}) }
	for _, s := range r.Rules.Statements(r.in) {
		add(map[bool]string{false: "Rule", true: "Rule (an assumption)"}[s.Assumed], sentence(s.Text))
	}
	if cost := r.pinCost(); cost != "" {
		add("Pins", cost)
	}
	add("Input", r.fileNames())
	for _, note := range r.origin.Notes {
		add(map[bool]string{false: "Read", true: "Warning"}[note.Warning], note.Text)
	}
	add("Made by", "vqr "+r.origin.Version)
	return grid
}
