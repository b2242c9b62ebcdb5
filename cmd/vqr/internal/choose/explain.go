package choose

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vqr/vqr/cmd/vqr/internal/cli"
	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/solver"
)

// NewExplain returns the command that gives the reasons for a selection.
func NewExplain(env *cli.Env) *cobra.Command {
	command := &cobra.Command{
		Use:   "explain FILE... --author A | --paper P",
		Short: "Say why a paper went where it did, and what a change would cost",
		Long: `Explain goes through the papers of an author, or the authors of a paper. It says
whether each choice is in every optimum, in some or in none, and gives the swaps
that would reverse it and the points that they would cost. For an author it also
says what one more paper would be worth. Given both, it explains that one pair.`,
		Example: "  vqr explain examples/vqr.mod --paper P5\n  vqr explain products.xlsx --rules vqr2024 --author Rossi",
	}
	var q question
	cli.Section(command, "Question", func(flags *pflag.FlagSet) {
		flags.StringVar(&q.author, "author", "", "explain the choices for the author with this `ID` or name")
		flags.StringVar(&q.paper, "paper", "", "explain the choices for the paper with this `ID` or title")
	})
	command.PreRunE = func(*cobra.Command, []string) error {
		if q == (question{}) {
			return errors.New("explain needs --author or --paper; see `vqr explain --help`")
		}
		return nil
	}
	return subcommand(env, command, func(ctx context.Context, route *Route, input Input) error { return explain(ctx, route, input, q) })
}

type question struct{ author, paper string }

// explanation answers a question about an author, a paper or both.
type explanation struct {
	*selection.Result
	// Each is Unset if it was not asked about.
	author, paper int32
	reasons       []selection.Reason
	// threshold is the score that one more paper by the author would have to beat.
	threshold float64
}

func explain(ctx context.Context, route *Route, input Input, q question) error {
	r, err := route.solve(ctx, input, selection.Options{})
	if err != nil {
		return err
	}
	if r.Status != solver.Optimal {
		return cli.Exit(cli.ExitNoSolution, errors.New("the search stopped at a limit, so there is no optimum to explain"))
	}
	ctx = route.env.Afterwards()
	e, err := answer(ctx, r, q)
	if err != nil {
		return withExitCode(ctx, err)
	}
	if route.env.Format == cli.JSON {
		err = writeJSON(route.env.Stdout, e.json())
	} else {
		_, err = io.WriteString(route.env.Stdout, e.sentences())
	}
	route.env.Flush()
	route.env.Notef("%s", summary(r))
	return err
}

func answer(ctx context.Context, r *selection.Result, q question) (*explanation, error) {
	in, e := r.Instance, &explanation{Result: r, author: selection.Unset, paper: selection.Unset}
	var authorErr, paperErr error
	if q.author != "" {
		e.author, authorErr = in.FindAuthor(q.author)
	}
	if q.paper != "" {
		e.paper, paperErr = in.FindPaper(q.paper)
	}
	if err := errors.Join(authorErr, paperErr); err != nil {
		return nil, err
	}
	pairs, err := pairsOf(in, e.author, e.paper)
	if err != nil {
		return nil, err
	}
	if e.reasons, err = r.Explain(ctx, pairs); err != nil {
		return nil, err
	}
	slices.SortFunc(e.reasons, e.selectedFirst)
	if e.paper == selection.Unset {
		e.threshold, err = r.Threshold(ctx, e.author)
	}
	return e, err
}

func (e *explanation) selectedFirst(a, b selection.Reason) int {
	p, q := e.Instance.Pairs[a.Pair], e.Instance.Pairs[b.Pair]
	switch {
	case a.Selected == b.Selected:
		return cmp.Or(cmp.Compare(q.Score, p.Score), cmp.Compare(p.Paper, q.Paper), cmp.Compare(p.Author, q.Author))
	case a.Selected:
		return -1
	}
	return 1
}

type explanationJSON struct {
	Objective float64      `json:"objective"`
	Reasons   []reasonJSON `json:"reasons"`
	Threshold *float64     `json:"threshold,omitempty"`
}

type reasonJSON struct {
	pairJSON
	Selected bool   `json:"selected"`
	Optima   string `json:"optima"`
	// Cost is null if the choice cannot be reversed.
	Cost  *float64   `json:"cost"`
	Swaps []swapJSON `json:"swaps"`
}

type swapJSON struct {
	pairJSON
	Taken bool `json:"taken"`
}

func (e *explanation) json() explanationJSON {
	j := explanationJSON{Objective: e.Objective, Reasons: each(e.reasons, func(r selection.Reason) reasonJSON {
		swaps := each(r.Swaps, func(s selection.Swap) swapJSON { return swapJSON{newPairJSON(e.Instance, s.Pair), s.Taken} })
		return reasonJSON{newPairJSON(e.Instance, r.Pair), r.Selected, r.Standing.String(), finite(r.Cost), swaps}
	})}
	if e.paper == selection.Unset {
		j.Threshold = finite(e.threshold)
	}
	return j
}
