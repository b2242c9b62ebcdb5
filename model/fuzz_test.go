package model_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/vqr/vqr/model"
	"github.com/vqr/vqr/parser"
	"github.com/vqr/vqr/solver"
)

// runAnything asks of any input that it give a sound problem, or errors with places.
func runAnything(t *testing.T, modelText string, data ...*parser.Source) {
	if strings.Contains(modelText, "table") || strings.Contains(modelText, "/dev") {
		t.Skip("it would touch files; the table readers have fuzz tests of their own")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	err := func() error {
		in, err := parser.Parse(parser.NewSource("fuzz.mod", []byte(modelText)), data...)
		if err != nil {
			return err
		}
		m, err := model.Compile(in)
		if err != nil {
			return err
		}
		instance, err := m.Generate(ctx, model.Options{NoWrite: true, Warn: func(d *parser.Diagnostic) { _ = d.Error() }})
		if err != nil {
			return err
		}
		p := instance.Problem()
		for row := range p.Rows() {
			columns, _ := p.Row(row)
			for k, column := range columns {
				if p.RowName(row) == "" || p.ColumnName(int(column)) == "" || k > 0 && column <= columns[k-1] {
					t.Fatalf("row %d has the columns %v", row, columns)
				}
			}
		}
		return instance.Finish(ctx, &solver.Solution{RowValue: make([]float64, p.Rows()), ColumnValue: make([]float64, p.Columns())})
	}()
	var list *parser.Diagnostics
	if err == nil || errors.Is(err, context.DeadlineExceeded) {
		return
	} else if !errors.As(err, &list) || !strings.HasPrefix(err.Error(), "fuzz.") {
		t.Fatalf("an error without a place: %v", err)
	}
}

func languageSamples(f *testing.F) []string {
	text, err := os.ReadFile("../cmd/vqr/differential/testdata/language.txt")
	if err != nil {
		f.Fatal(err)
	}
	return strings.Split(strings.ReplaceAll(string(text), "\n! ", "\n"), "\n")
}

func FuzzModel(f *testing.F) {
	for _, sample := range languageSamples(f) {
		if !strings.Contains(sample, "table") {
			f.Add(sample)
		}
	}
	f.Fuzz(func(t *testing.T, text string) { runAnything(t, text) })
}

func FuzzData(f *testing.F) {
	const declarations = `set S dimen 2; set T; set U{T} dimen 3; param p{S} default 0; param q{S}; param r{T} symbolic; param n > 0; display S, T, U, p, q, r, n;`
	f.Add(`set T a b; set U[a] (1,*,*) (tr) 1 2 := 3 + - (1,2,4); param r [a] 'x' [b] y; param n := 1; param default 1 : S : q := 1 2 .; param p : 2 := 1 3;`)
	for _, sample := range languageSamples(f) {
		if _, data, found := strings.Cut(sample, "data;"); found {
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		source := parser.NewSource("fuzz.dat", []byte(text))
		parser.IsData(source)
		runAnything(t, declarations, source)
	})
}
