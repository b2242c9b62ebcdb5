// Package choose holds the commands for selection problems: the default solve,
// compare, explain and convert.
package choose

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vqr/vqr/cmd/vqr/internal/cli"
	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/parser"
)

// The headings of this package's flags in the help.
const (
	selectionSection = "Selection"
	rulesSection     = "Rules"
)

// largeInstance is a number of pairs whose text takes some megabytes.
const largeInstance = 100_000

// Route takes a selection problem from its files to its result.
type Route struct {
	env     *cli.Env
	command *cobra.Command
	solver  string
	pins    pinFlags
	rules   ruleFlags
	sheets  sheetFlags
	reports reportFlags
}

// NewRoute gives a command the flags for selection problems.
func NewRoute(env *cli.Env, command *cobra.Command) *Route {
	r := &Route{env: env, command: command}
	cli.Section(command, selectionSection, func(flags *pflag.FlagSet) {
		if command.Name() != "compare" {
			flags.Func("solver", "solve with this `SOLVER`: highs, hungarian or both (default both)", r.setSolver)
		}
		r.pins.register(flags)
		if command.Name() == "vqr" {
			r.reports.register(flags)
		}
	})
	cli.Section(command, rulesSection, r.rules.register)
	cli.Section(command, spreadsheetSection, r.sheets.register)
	return r
}

func (r *Route) setSolver(name string) error {
	switch r.solver = strings.ToLower(name); r.solver {
	case "both":
		r.solver = ""
	case selection.HiGHS, selection.Hungarian:
	default:
		return errors.New("it must be both, highs or hungarian")
	}
	return nil
}

// Given returns the flags that the user gave which suit only selection problems.
func (r *Route) Given() []string {
	return cli.Given(r.command, selectionSection, rulesSection, spreadsheetSection)
}

// UsesHighs reports whether --solver leaves HiGHS a part.
func (r *Route) UsesHighs() bool { return r.solver != selection.Hungarian }

// Input is what a command was given.
type Input struct {
	Files cli.Files
	// Parsed is nil for spreadsheets.
	Parsed *parser.Input
	// SyntaxErrors is set if Parsed is only what could be read.
	SyntaxErrors error
}

// Open parses the files if they are MathProg.
func Open(ctx context.Context, env *cli.Env, files cli.Files) (Input, error) {
	if sheets, err := areSpreadsheets(files); sheets || err != nil {
		return Input{Files: files}, err
	}
	parsed, err := cli.Parse(ctx, env, files)
	if parsed == nil {
		return Input{}, err
	}
	return Input{Files: files, Parsed: parsed, SyntaxErrors: err}, nil
}

// IsSelection reports whether the input is spreadsheets, data alone or vqr.mod.
func (in Input) IsSelection() bool {
	return in.Parsed == nil || in.Parsed.Model == nil || selection.IsModel(in.Parsed.Model)
}

// Run solves a selection problem and prints the selection and its summary.
func (r *Route) Run(ctx context.Context, input Input) error {
	files := input.Files // the rest is garbage once it is read
	result, err := r.solve(ctx, input, selection.Options{})
	if result != nil && err != nil {
		writeComparison(r.env.Stderr, result)
	}
	if err != nil {
		return err
	}
	if err := writeResult(r.env.Stdout, r.env.Format, result); err != nil {
		return err
	}
	r.env.Flush()
	r.env.Notef("%s", summary(result))
	return r.writeReports(files, result)
}

// Check reads a selection problem, and solves nothing.
func (r *Route) Check(ctx context.Context, input Input) error {
	in, _, err := r.load(ctx, input)
	if err == nil {
		r.env.Notef("The input is sound: %d authorships", len(in.Pairs))
	}
	return err
}

// solve returns a result beside an error only if the solvers disagree.
func (r *Route) solve(ctx context.Context, input Input, options selection.Options) (*selection.Result, error) {
	if err := r.planReports(); err != nil {
		return nil, err
	}
	in, rules, err := r.load(ctx, input)
	if err != nil {
		return nil, err
	}
	options.Solver, options.HiGHS, options.Standings = r.solver, r.env.HighsOptions(), len(r.reports) > 0
	r.env.Step("solving")
	result, err := selection.Solve(ctx, in, rules, options)
	if conflict := (*selection.ConflictError)(nil); errors.As(err, &conflict) {
		r.env.Notef("%s", rulesInForce(&rules, in))
		return nil, cli.Exit(cli.ExitNoSolution, errors.Join(err, r.writeFailure(conflict)))
	}
	return result, withExitCode(ctx, err)
}

func withExitCode(ctx context.Context, err error) error {
	switch {
	case errors.Is(err, selection.ErrCheckFailed):
		return cli.Exit(cli.ExitDisagreement, err)
	case err != nil && ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.Is(err, selection.ErrLimit):
		return cli.Exit(cli.ExitNoSolution, err)
	}
	return err
}

func (r *Route) load(ctx context.Context, input Input) (*selection.Instance, selection.Rules, error) {
	rules, err := r.rules.resolve()
	if err != nil {
		return nil, rules, err
	}
	in, err := r.readInstance(ctx, input, &rules)
	if err != nil {
		return nil, rules, err
	}
	if len(in.Pairs) >= largeInstance {
		runtime.GC() // the solvers can then reuse the memory of the file's text
	}
	r.rules.warnOfUnused(r.env, in, &rules)
	return in, rules, r.pins.apply(in)
}

// readData reports the faults in the data together with those in its syntax.
func readData(input Input) (*selection.Instance, error) {
	if input.SyntaxErrors != nil && !input.IsSelection() {
		return nil, input.SyntaxErrors
	}
	if !input.IsSelection() {
		return nil, fmt.Errorf("%s differs from vqr.mod, and this command is only for vqr.mod, data alone and spreadsheets", input.Parsed.Model.Source.Name)
	}
	if input.SyntaxErrors == nil && len(input.Parsed.Data) == 0 {
		return nil, fmt.Errorf("there is no data in %s; vqr.mod needs Authors, Papers, Authored, nump and weights", strings.Join(input.Files.All(), " or "))
	}
	in, err := selection.Read(input.Parsed)
	var syntax, faults *parser.Diagnostics
	if !errors.As(input.SyntaxErrors, &syntax) {
		return in, err
	}
	// Past its cap the parser stops reading, and the rest would seem to be missing.
	if errors.As(err, &faults) && !syntax.Full() {
		syntax.List, syntax.Omitted = append(syntax.List, faults.List...), faults.Omitted
	}
	return nil, syntax.Err()
}

// subcommand gives a command the flags of a solve, and runs it on the opened files.
func subcommand(env *cli.Env, command *cobra.Command, run func(context.Context, *Route, Input) error) *cobra.Command {
	fileFlags := cli.AddFileFlags(command)
	route := NewRoute(env, command)
	env.AddSolveFlags(command, cli.Text, cli.JSON)
	command.RunE = func(command *cobra.Command, args []string) error {
		files, err := fileFlags.Resolve(env, args)
		if err != nil {
			return err
		}
		input, err := Open(command.Context(), env, files)
		if err != nil {
			return err
		}
		return run(command.Context(), route, input)
	}
	return command
}
