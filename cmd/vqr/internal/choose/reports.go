package choose

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vqr/vqr/cmd/vqr/internal/cli"
	"github.com/vqr/vqr/cmd/vqr/internal/report"
	"github.com/vqr/vqr/model/selection"
)

// reportFlags lists the files that --report names.
type reportFlags []string

func (f *reportFlags) register(flags *pflag.FlagSet) {
	flags.Func("report", "write a page, a workbook or the figure to `FILE`.html, .xlsx or .svg; may be repeated", func(path string) error {
		if !slices.Contains([]string{".html", ".htm", ".xlsx", ".svg"}, extension(path)) {
			return errors.New("the name must end in .html, .xlsx or .svg")
		}
		*f = append(*f, path)
		return nil
	})
}

// extension tells the format of an output, compressed or not.
func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

func (r *Route) planReports() error {
	for _, path := range r.reports {
		if err := r.env.PlanOutput("--report", path); err != nil {
			return err
		}
	}
	return nil
}

func (r *Route) writeReports(files cli.Files, result *selection.Result) error {
	if len(r.reports) == 0 {
		return nil
	}
	ctx := r.env.Afterwards()
	content, err := report.New(ctx, result, report.Origin{
		Version: r.command.Root().Version, Files: slices.Concat(files.All(), r.sheets.files()), Notes: r.sheets.notes,
	})
	if err != nil {
		return withExitCode(ctx, err)
	}
	for _, path := range r.reports {
		r.env.Step("writing " + path)
		write := content.WritePage
		switch extension(path) {
		case ".xlsx":
			write = content.WriteWorkbook
		case ".svg":
			write = content.WriteFigure
		}
		if err := r.env.WriteFile(path, write); err != nil {
			return err
		}
		r.env.Notef("Report: %s", path)
	}
	return nil
}
