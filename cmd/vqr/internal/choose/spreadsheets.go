package choose

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vqr/vqr/cmd/vqr/internal/cli"
	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/model/selection/sheet"
	"github.com/vqr/vqr/parser"
)

const spreadsheetSection = "Spreadsheets"

// sheetFlags says how spreadsheets are read, and keeps the notes of the reading for reports.
type sheetFlags struct {
	options sheet.Options
	notes   []sheet.Note
}

func (f *sheetFlags) register(flags *pflag.FlagSet) {
	o := &f.options
	flags.StringArrayVar(&o.Staff, "staff", nil, "count exactly the people listed in `FILE`")
	flags.StringArrayVar(&o.Scores, "scores", nil, "take the scores of papers from `FILE`")
	flags.StringArrayVar(&o.Columns, "column", nil, "name a column, as `FIELD=HEADER` (author=Matricola); may be repeated")
	flags.StringVar(&o.Unscored, "unscored", "", "what a paper with no score gets: a `SCORE`, or \"skip\" to leave it out")
}

// files lists the files that the flags add to the input.
func (f *sheetFlags) files() []string { return slices.Concat(f.options.Staff, f.options.Scores) }

// areSpreadsheets reports whether the files are spreadsheets, which cannot be mixed with MathProg.
func areSpreadsheets(files cli.Files) (bool, error) {
	var sheets, others []string
	for _, path := range files.All() {
		if path != files.Model && sheet.IsSpreadsheet(path) {
			sheets = append(sheets, path)
		} else {
			others = append(others, path)
		}
	}
	if others != nil {
		// glpsol takes a model's data from a file of any name.
		sheets = slices.DeleteFunc(sheets, isData)
	}
	if len(sheets) > 0 && others != nil {
		return false, fmt.Errorf("%s is a spreadsheet and %s is not: give spreadsheets alone, or make data of them with `vqr convert %[1]s -o data.dat`",
			sheets[0], others[0])
	}
	return len(sheets) > 0, nil
}

func isData(path string) bool {
	source, err := parser.ReadSource(path)
	return err == nil && parser.IsData(source)
}

// readInstance reads spreadsheets or MathProg data.
func (r *Route) readInstance(ctx context.Context, input Input, rules *selection.Rules) (*selection.Instance, error) {
	if input.Parsed == nil {
		return r.sheets.read(ctx, r.env, input.Files.All(), rules)
	}
	if given := cli.Given(r.command, spreadsheetSection); given != nil {
		return nil, cli.Usagef("%s is for spreadsheets, and %s is MathProg", given[0], input.Files.All()[0])
	}
	return cli.Await(ctx, func() (*selection.Instance, error) { return readData(input) })
}

func (f *sheetFlags) read(ctx context.Context, env *cli.Env, files []string, rules *selection.Rules) (*selection.Instance, error) {
	if err := env.Protect(f.files()...); err != nil {
		return nil, err
	}
	f.options.Rules = rules
	env.Step("reading " + strings.Join(files, ", "))
	return cli.Await(ctx, func() (in *selection.Instance, err error) {
		in, f.notes, err = sheet.Read(files, f.options)
		for _, note := range f.notes {
			if note.Warning {
				env.Warnf("%s", printable(note.Text))
			} else {
				env.Notef("Read: %s", printable(note.Text))
			}
		}
		if err != nil {
			return nil, errors.New(strings.ReplaceAll(err.Error(), "\n", "\nvqr: "))
		}
		return in, nil
	})
}
