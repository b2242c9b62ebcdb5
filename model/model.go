// Package model runs GNU MathProg models: it turns a model and its data into
// the linear problem that glpsol would make of them, and runs the statements
// after solve on a solution.
//
// There is no global state. Goroutines may share a [Model], and each
// [Instance] is independent of all others.
package model

import (
	"context"
	"errors"
	"io"

	"github.com/vqr/vqr/model/internal/data"
	"github.com/vqr/vqr/model/internal/eval"
	"github.com/vqr/vqr/model/internal/ir"
	"github.com/vqr/vqr/model/internal/resolve"
	"github.com/vqr/vqr/parser"
)

// Model is a checked model together with its data.
type Model struct {
	program *ir.Program
	symbols *parser.Symbols
	given   []data.Given
}

// Load reads, parses and compiles a model file and any data files.
func Load(modelPath string, dataPaths ...string) (*Model, error) {
	var sources []*parser.Source
	for _, path := range append([]string{modelPath}, dataPaths...) {
		source, err := parser.ReadSource(path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, source)
	}
	in, err := parser.Parse(sources[0], sources[1:]...)
	if err != nil {
		return nil, err
	}
	return Compile(in)
}

// Compile binds the names of a model that parsed without error, checks its
// types, and matches the data to its declarations. Errors in either come back
// together, as a [*parser.Diagnostics].
func Compile(in *parser.Input) (*Model, error) {
	if in.Model == nil {
		return nil, errors.New("there is data, but no model")
	}
	errs := &parser.Diagnostics{}
	m := &Model{program: resolve.Model(in.Model, errs), symbols: in.Symbols}
	// A faulty declaration would make its sound data look wrong.
	if !m.program.FaultyDeclarations {
		m.given = data.Collect(in, eval.Declarations(m.program), errs)
	}
	if err := errs.Err(); err != nil {
		return nil, err
	}
	return m, nil
}

// Options adjust a run. The zero value prints nothing and seeds as glpsol does.
type Options struct {
	// Seed starts the random functions, as glpsol's --seed does. If it is nil,
	// the seed is 1.
	Seed *int32
	// Output takes what printf and display write.
	Output io.Writer
	// Stdout takes what the model writes to "/dev/stdout". If it is nil, Output does.
	Stdout io.Writer
	// Warn is told of faults that do not stop the run.
	Warn func(*parser.Diagnostic)
	// Progress is told the name of each constraint or table as work on it starts.
	Progress func(name string)
	// Reading is told, once or more, of each file that a table reads. An error stops the run.
	Reading func(path string) error
	// NoWrite makes it an error for printf or table to write a file.
	NoWrite bool
	// CheckOnly says that the statements after solve will not be run, so that
	// one that would be refused gets only a warning.
	CheckOnly bool
}

func (o Options) withDefaults() eval.Options {
	full := eval.Options{Seed: 1, Output: io.Discard, Warn: func(*parser.Diagnostic) {}, Progress: func(string) {}, NoWrite: o.NoWrite, CheckOnly: o.CheckOnly}
	if o.Seed != nil {
		full.Seed = *o.Seed
	}
	if o.Output != nil {
		full.Output = o.Output
	}
	if full.Stdout = full.Output; o.Stdout != nil {
		full.Stdout = o.Stdout
	}
	if o.Warn != nil {
		full.Warn = o.Warn
	}
	if full.Reading = o.Reading; o.Reading == nil {
		full.Reading = func(string) error { return nil }
	}
	if o.Progress != nil {
		full.Progress = o.Progress
	}
	return full
}

// Generate runs the statements before solve, and builds the problem. Faults in
// the model or its data come back as a [*parser.Diagnostics]. If ctx ends, the
// error wraps its cause.
func (m *Model) Generate(ctx context.Context, options Options) (*Instance, error) {
	machine := eval.New(m.program, m.symbols, options.withDefaults())
	problem, err := machine.Generate(ctx, m.given)
	if err != nil {
		return nil, err
	}
	return &Instance{machine: machine, problem: problem}, nil
}
