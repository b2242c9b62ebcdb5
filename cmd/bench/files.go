package main

import (
	"path/filepath"
	"strings"

	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/model/selection/sheet"
	"github.com/vqr/vqr/parser"
)

// fileRows returns the rows for a user's selection data, or model and its data.
func (b *bench) fileRows(paths []string) ([]row, error) {
	for i := range paths {
		var err error
		if paths[i], err = filepath.Abs(paths[i]); err != nil {
			return nil, err
		}
	}
	name := filepath.Base(paths[0])
	first, err := parser.ReadSource(paths[0])
	if err != nil {
		return nil, err
	}
	if len(paths) == 1 && (sheet.IsSpreadsheet(name) || strings.HasSuffix(name, ".dat") || parser.IsData(first)) {
		s := func() (*selection.Instance, string, error) {
			in, err := readInstance(first)
			return in, first.Name, err
		}
		return []row{
			{name, hungarianWork, lemonPeer, target{}, b.againstLemon(s, false)},
			{name, defaultWork, lpPeer, target{}, b.againstHiGHS(s, "lp")},
		}, nil
	}
	args := []string{"-m", paths[0]}
	for _, data := range paths[1:] {
		args = append(args, "-d", data)
	}
	return []row{
		{name, "`--check`", "glpsol", target{}, func() (match, error) { return b.checking(args...), nil }},
		{name, "solve", "glpsol", target{}, func() (match, error) { return b.solving(args...), nil }},
	}, nil
}

func readInstance(source *parser.Source) (*selection.Instance, error) {
	if sheet.IsSpreadsheet(source.Name) {
		in, _, err := sheet.Read([]string{source.Name}, sheet.Options{})
		return in, err
	}
	input, err := parser.Parse(nil, source)
	if err != nil {
		return nil, err
	}
	return selection.Read(input)
}
