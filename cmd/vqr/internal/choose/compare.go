package choose

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/vqr/vqr/cmd/vqr/internal/cli"
	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/solver/highs"
)

// NewCompare returns the command that sets the solvers side by side.
func NewCompare(env *cli.Env) *cobra.Command {
	return subcommand(env, &cobra.Command{
		Use:   "compare FILE...",
		Short: "Set the solvers of a selection problem side by side",
		Long: `Compare solves a selection problem with HiGHS and with the Hungarian solver and,
if it is small and has fixed quotas, with the article's literal square reduction.
It prints each one's total, time and problem size, the verdict, and the authors
whose papers differ through a tie.`,
		Example: "  vqr compare examples/vqr.mod\n  vqr compare products.xlsx --rules vqr2024 --format json",
	}, compare)
}

func compare(ctx context.Context, route *Route, input Input) error {
	if _, err := highs.Load(); err != nil {
		return err
	}
	r, err := route.solve(ctx, input, selection.Options{Literal: true})
	if r == nil {
		return err
	}
	route.env.Notef("%s", rulesInForce(&r.Rules, r.Instance))
	if route.env.Format != cli.JSON {
		writeComparison(route.env.Stdout, r)
		return err
	}
	return errors.Join(err, writeJSON(route.env.Stdout, struct {
		resultJSON
		Differences []difference `json:"differences"`
	}{newResultJSON(r), differences(r)}))
}

// difference is an author to whom the solvers give different papers.
type difference struct {
	Author string `json:"author"`
	// Papers is keyed by solver.
	Papers map[string][]string `json:"papers"`
}

func differences(r *selection.Result) []difference {
	in := r.Instance
	found := []difference{}
	rest := each(r.Solvers, func(run selection.Run) []int32 { return run.Selection })
	own := make([][]int32, len(rest))
	for author, id := range in.Authors.ID {
		differs := false
		for s, pairs := range rest {
			size := 0
			for size < len(pairs) && int(in.Pairs[pairs[size]].Author) == author {
				size++
			}
			own[s], rest[s] = pairs[:size], pairs[size:]
			differs = differs || !slices.Equal(own[s], own[0])
		}
		if differs {
			papers := map[string][]string{}
			for s, run := range r.Solvers {
				papers[run.Name] = each(own[s], func(i int32) string { return in.Papers.ID[in.Pairs[i].Paper] })
			}
			found = append(found, difference{id, papers})
		}
	}
	return found
}

// writeComparison leaves a failed write for the run to report as it ends.
func writeComparison(out io.Writer, r *selection.Result) {
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(cells ...string) { _, _ = fmt.Fprintln(columns, strings.Join(each(cells, printable), "\t")) }
	row("Solver", "Objective", "Papers", "Time", "Method", "Problem size")
	for _, run := range r.Solvers {
		row(run.Name, number(run.Objective), fmt.Sprint(len(run.Selection)), duration(run.Time), run.Method, run.Size)
	}
	row()
	row("Verdict: " + r.CrossCheck + ".")
	if found := differences(r); len(found) > 0 {
		row()
		row("The papers of " + count(len(found), "author") + " differ:")
		row(append([]string{"Author"}, each(r.Solvers, func(run selection.Run) string { return run.Name })...)...)
		for _, d := range found {
			row(append([]string{d.Author}, each(r.Solvers, func(run selection.Run) string { return d.listing(run.Name) })...)...)
		}
	}
	_ = columns.Flush()
}

func (d difference) listing(solver string) string {
	if len(d.Papers[solver]) == 0 {
		return "(none)"
	}
	return strings.Join(d.Papers[solver], ", ")
}
