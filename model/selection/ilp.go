package selection

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"

	"github.com/vqr/vqr/solver"
	"github.com/vqr/vqr/solver/highs"
)

// programme is the sparse integer programme of a problem. It has a binary column
// for each live pair, which is vqr.mod's c3, and rows that limit:
//
//   - an author to their minimum plus a column of extra slots (c1);
//   - a department's extra slots to those it has spare;
//   - a paper to one use in a department, and to so many departments (c2).
//
// Rows that no selection could break are left out.
type programme struct {
	*pruning
	lp solver.Problem
	// column has the column of each live pair.
	column []int32
	// unit is the score that a cost of 1 stands for.
	unit float64
}

// costRange is the size to which the largest score is scaled. HiGHS ignores a
// reduced cost under 1e-7, which is then ten digits down whatever the scores are.
const costRange = 1000

// pruneFrom is the number of pairs below which HiGHS is quick anyway. There it
// sees them all, and the cross-check rests on less of our own reasoning.
const pruneFrom = 1000

func newProgramme(p *problem, thorough bool) *programme {
	g := &programme{pruning: prune(p, thorough), column: make([]int32, len(p.Pairs)), unit: cmp.Or(p.scale.largest/costRange, 1)}
	g.lp.Maximize, g.lp.RowStart = true, []int32{0}
	for _, i := range g.byAuthor.items {
		if g.live[i] {
			g.addPair(i)
		}
	}
	g.addSlotRows()
	for group, pairs := range g.groups {
		if g.livePairs[group] > 1 {
			g.addUseRow(pairs, 1)
		}
	}
	for paper, groups := range g.liveGroups {
		if groups > p.maxUses {
			g.addUseRow(p.byPaper.of(int32(paper)), p.maxUses)
		}
	}
	return g
}

func (g *programme) addPair(i int32) {
	pair, lower := g.Pairs[i], 0.0
	if g.PinOf(i) == Pinned {
		lower = 1
	}
	g.column[i] = g.addColumn(float64(g.Weight(pair.Paper))*(pair.Score-g.missingScore)/g.unit, lower, 1)
}

func (g *programme) addColumn(cost, lower, upper float64) int32 {
	lp := &g.lp
	lp.Cost, lp.Integer = append(lp.Cost, cost), append(lp.Integer, true)
	lp.ColumnLower, lp.ColumnUpper = append(lp.ColumnLower, lower), append(lp.ColumnUpper, upper)
	return int32(len(lp.Cost) - 1)
}

func (g *programme) addEntry(column int32, value int64) {
	g.lp.Column, g.lp.Value = append(g.lp.Column, column), append(g.lp.Value, float64(value))
}

func (g *programme) endRow(upper int64) {
	lp := &g.lp
	lp.RowLower, lp.RowUpper = append(lp.RowLower, math.Inf(-1)), append(lp.RowUpper, float64(upper))
	lp.RowStart = append(lp.RowStart, int32(len(lp.Column)))
}

func (g *programme) addSlotRows() {
	spare := g.spareSlots(make([]int64, len(g.Authors.ID)))
	extras := make([][]int32, len(spare))
	for author := range g.byAuthor.groups() {
		weight, minimum, d := g.liveWeight(author), g.Minimum[author], g.DepartmentOf(author)
		if weight <= minimum {
			continue
		}
		for _, i := range g.byAuthor.of(author) {
			if g.live[i] {
				g.addEntry(g.column[i], g.Weight(g.Pairs[i].Paper))
			}
		}
		if most := min(min(g.Maximum[author], weight)-minimum, spare[d]); most > 0 {
			extra := g.addColumn(0, 0, float64(most))
			g.addEntry(extra, -1)
			extras[d] = append(extras[d], extra)
		}
		g.endRow(minimum)
	}
	for d, columns := range extras {
		for _, column := range columns {
			g.addEntry(column, 1)
		}
		if columns != nil {
			g.endRow(spare[d])
		}
	}
}

func (g *programme) addUseRow(pairs []int32, uses int32) {
	for _, i := range pairs {
		if g.live[i] {
			g.addEntry(g.column[i], 1)
		}
	}
	g.endRow(int64(uses))
}

// solve answers with HiGHS. The status is LimitReached if time ran out
// with a selection in hand.
func (g *programme) solve(ctx context.Context, options highs.Options) (Run, solver.Status, error) {
	solution, err := highs.Solve(ctx, &g.lp, g.adapt(options))
	switch {
	case errors.Is(err, highs.ErrWrongSolution):
		return Run{}, solver.Unsolved, fmt.Errorf("%w: %w", ErrCheckFailed, err)
	case err != nil:
		return Run{}, solver.Unsolved, err
	case solution.Status == solver.Interrupted:
		return Run{}, solver.Unsolved, errors.Join(context.Canceled, context.Cause(ctx))
	case solution.Status == solver.LimitReached && !solution.Feasible:
		return Run{}, solver.Unsolved, ErrLimit
	case !solution.Feasible:
		return Run{}, solver.Unsolved, fmt.Errorf("%w: HiGHS calls the problem %v, but the rules can be met", ErrCheckFailed, solution.Status)
	}
	return Run{
		Name: HiGHS, Method: "integer programme", Selection: g.selection(solution.ColumnValue),
		Size: count(g.lp.Rows(), "row") + ", " + count(g.lp.Columns(), "column"),
	}, solution.Status, nil
}

func (g *programme) adapt(options highs.Options) highs.Options {
	if !g.hasDoubleWeight() {
		// The relaxation's vertices are integral, and HiGHS finds one soonest so.
		settings := map[string]string{"presolve": "off", "simplex_dual_edge_weight_strategy": "1"}
		maps.Copy(settings, options.Settings)
		options.Settings = settings
		return options
	}
	// An integer search should measure its gap, and report, in the user's points.
	g.lp.Offset = g.objective(nil) / g.unit
	if report := options.Progress; report != nil {
		options.Progress = func(p highs.Progress) {
			p.Best, p.Bound = p.Best*g.unit, p.Bound*g.unit
			report(p)
		}
	}
	return options
}

// selection reads the columns. It then puts papers that score the same as an
// empty slot into such slots, since an office would rather submit something.
func (g *programme) selection(x []float64) []int32 {
	var selection []int32
	booked := newLedger(g.problem)
	for _, i := range g.byAuthor.items {
		if g.live[i] && x[g.column[i]] == 1 {
			booked.book(i)
			selection = append(selection, i)
		}
	}
	for _, i := range g.byAuthor.items {
		if g.Pairs[i].Score == g.missingScore && booked.book(i) == "" {
			selection = append(selection, i)
		}
	}
	return selection
}
