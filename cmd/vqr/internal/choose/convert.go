package choose

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vqr/vqr/cmd/vqr/internal/cli"
	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/model/selection/sheet"
)

// A conversion reads as a solve does, and writes the data instead of solving.
type conversion struct {
	*Route
	output, format string
	preset         string
	quota          int64
}

// NewConvert returns the command that writes selection data in another format.
func NewConvert(env *cli.Env) *cobra.Command {
	command := &cobra.Command{
		Use:   "convert FILE... -o OUT",
		Short: "Convert selection data between .dat, .csv and .xlsx",
		Long: `Convert reads what vqr can solve as a selection, and writes it as MathProg data
for vqr.mod, as one CSV table, or as a workbook of products and staff. It says
what the new file cannot hold. Classes are written as their scores, and the
rules of the round are not part of the data.`,
		Example: "  vqr convert examples/vqr.mod -o example.xlsx\n  vqr convert scopus.csv --staff staff.csv --scores scores.csv -o data.dat",
	}
	c := &conversion{Route: &Route{env: env, command: command}}
	fileFlags := cli.AddFileFlags(command)
	cli.Section(command, "Conversion", func(flags *pflag.FlagSet) {
		flags.StringVarP(&c.output, "output", "o", "", "write to `FILE`; - is standard output")
		flags.StringVar(&c.format, "format", "", "write `dat|csv|xlsx`, whatever the file's name")
		flags.StringVar(&c.preset, "rules", selection.Presets()[0], "take the classes and the quota of `ROUND`")
		flags.Int64Var(&c.quota, "quota", 0, "give a quota of `N` to each person who has none")
	})
	cli.Section(command, spreadsheetSection, c.sheets.register)
	command.RunE = func(command *cobra.Command, args []string) error {
		files, err := fileFlags.Resolve(env, args)
		if err != nil {
			return err
		}
		return c.run(command.Context(), files)
	}
	return command
}

func (c *conversion) checkFlags() error {
	c.format = strings.ToLower(cmp.Or(c.format, strings.TrimPrefix(extension(c.output), ".")))
	switch {
	case c.output == "":
		return cli.Usagef("convert needs -o FILE")
	case !slices.Contains([]string{"dat", "csv", "xlsx"}, c.format):
		return cli.Usagef("-o %s: end the name in .dat, .csv or .xlsx, or give --format dat, csv or xlsx", c.output)
	case c.quota < 0 || c.quota > selection.MaxCount:
		return fmt.Errorf("--quota must be from 0 to %d", int64(selection.MaxCount))
	}
	return c.env.PlanOutput("-o", c.output)
}

func (c *conversion) run(ctx context.Context, files cli.Files) error {
	rules, err := selection.Preset(c.preset)
	if err := cmp.Or(err, c.checkFlags()); err != nil {
		return err
	}
	input, err := Open(ctx, c.env, files)
	if err != nil {
		return err
	}
	in, err := c.readInstance(ctx, input, &rules)
	if err != nil {
		return err
	}
	if c.command.Flags().Changed("quota") {
		fillQuotas(in, c.quota)
	}
	return c.write(in, &rules)
}

// fillQuotas gives a quota to those who have none, and counts them.
func fillQuotas(in *selection.Instance, quota int64) (filled int) {
	if in.Authors.Quota == nil {
		in.Authors.Quota = slices.Repeat([]int64{selection.Unset}, len(in.Authors.ID))
	}
	for a, own := range in.Authors.Quota {
		if own == selection.Unset {
			in.Authors.Quota[a] = quota
			filled++
		}
	}
	return filled
}

func (c *conversion) write(in *selection.Instance, rules *selection.Rules) error {
	write, filled := sheet.WriteCSV, 0
	switch c.format {
	case "xlsx":
		write = sheet.WriteWorkbook
	case "dat":
		write, filled = sheet.WriteData, fillQuotas(in, rules.Quota)
	}
	var lost []string
	if err := c.env.WriteFile(c.output, func(out io.Writer) (err error) {
		lost, err = write(out, in)
		return err
	}); err != nil {
		return err
	}
	c.env.Notef("Wrote %s: %s, %s, %s", c.output,
		count(len(in.Authors.ID), "author"), count(len(in.Papers.ID), "paper"), count(len(in.Pairs), "authorship"))
	if filled > 0 {
		c.env.Notef("Gave the quota of %s, %d, to %s who had none", rules.Name, rules.Quota, count(filled, "author"))
	}
	for _, what := range lost {
		c.env.Warnf("%s cannot hold %s", c.output, what)
	}
	if c.format == "dat" && (slices.Contains(in.Authors.Quota, 0) || slices.ContainsFunc(in.Papers.Score, func(x float64) bool { return x < 0 })) {
		c.env.Warnf("%s has a quota of 0 or a negative score: vqr takes it alone, but the original vqr.mod declares nump > 0 and weights >= 0", c.output)
	}
	return nil
}
