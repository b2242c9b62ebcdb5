package cli

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/vqr/vqr/parser"
)

// Parse reads MathProg files and shows their warnings. Without -m, the first
// plain file is the model, unless its name or else its content says it is data.
//
// Beside syntax errors it returns what could be read, as [parser.Parse] does.
func Parse(ctx context.Context, env *Env, files Files) (*parser.Input, error) {
	input, err := Await(ctx, func() (*parser.Input, error) {
		var sources []*parser.Source
		for _, path := range files.All() {
			env.Step("reading " + path)
			source, err := parser.ReadSource(path)
			if err != nil {
				return nil, err
			}
			sources = append(sources, source)
		}
		for i, source := range sources[:len(sources)-len(files.Data)] {
			if files.Model != "" || isModel(source, i == 0) {
				return parser.Parse(source, append(sources[:i:i], sources[i+1:]...)...)
			}
		}
		return parser.Parse(nil, sources...)
	})
	if input != nil {
		for _, warning := range input.Warnings {
			env.Notef("%v", warning)
		}
	}
	return input, err
}

func isModel(source *parser.Source, first bool) bool {
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(source.Name), ".gz")) {
	case ".mod":
		return true
	case ".dat":
		return false
	}
	return first && !parser.IsData(source)
}
