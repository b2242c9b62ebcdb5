// Package resolve binds the names of a parsed model, checks its types, and
// collects every error on the way.
package resolve

import (
	"github.com/vqr/vqr/model/internal/ir"
	"github.com/vqr/vqr/parser"
)

type resolver struct {
	program *ir.Program
	errs    *parser.Diagnostics
	objects map[string]*ir.Object
	// later holds every declaration, to tell "not yet" from "never".
	later map[string]parser.Span
	// scope holds the dummies in force, and unknown the names already blamed.
	scope   map[string]*ir.Dummy
	unknown map[string]bool
	// solve is the solve statement, once it is passed.
	solve *parser.Statement
	// current is the object being declared.
	current *ir.Object
	uses    map[*ir.Object][]*ir.Object
}

// Model resolves a model. The result is usable only if it adds nothing to errs.
func Model(model *parser.Model, errs *parser.Diagnostics) *ir.Program {
	r := &resolver{
		program: &ir.Program{Source: model.Source}, errs: errs,
		objects: map[string]*ir.Object{}, later: map[string]parser.Span{},
		scope: map[string]*ir.Dummy{}, unknown: map[string]bool{}, uses: map[*ir.Object][]*ir.Object{},
	}
	for _, s := range model.Statements {
		if _, seen := r.later[s.Name.Name]; !seen && s.Keyword != "table" {
			r.later[s.Name.Name] = s.Name.At
		}
	}
	for _, s := range model.Statements {
		r.program.Statements = append(r.program.Statements, r.statement(s))
	}
	r.markObservable()
	return r.program
}

// markObservable needs one pass, since an object uses only earlier ones.
func (r *resolver) markObservable() {
	for _, object := range r.program.Objects {
		object.CheckShows = object.Observable
		for _, used := range r.uses[object] {
			filledOnUse := used.Default != nil || used.Assigned != nil && len(used.Domain.Dummies) > 0
			object.CheckShows = object.CheckShows || used.CheckShows || used.Displayed && filledOnUse || used.Kind == ir.Variable
			object.Observable = object.Observable || used.Observable || used.Kind == ir.Variable
		}
		object.Observable = object.Observable || object.Displayed && object.Kind < ir.Variable
	}
}

func (r *resolver) statement(s *parser.Statement) *ir.Statement {
	out := &ir.Statement{Keyword: s.Keyword, At: s.At}
	switch s.Keyword {
	case "solve":
		if r.solve != nil {
			r.errs.Add(s.At, "a model is solved only once").Note(r.solve.At, "the first solve is here")
		}
		r.solve = s
	case "table":
		r.table(s, out)
	case "check", "display", "printf", "for":
		r.action(s, out)
	default:
		before := len(r.errs.List) + r.errs.Omitted
		out.Object = r.declaration(s)
		if out.Object.Kind <= ir.Parameter && len(r.errs.List)+r.errs.Omitted > before {
			r.program.FaultyDeclarations = true
		}
	}
	return out
}

func (r *resolver) action(s *parser.Statement, out *ir.Statement) {
	// The file is opened once, before the loop, so it cannot use the indices.
	if len(s.Attributes) > 0 {
		out.File, out.Append = r.scalar(s.Attributes[0].Value), s.Attributes[0].Keyword.Name == ">>"
	}
	out.Domain = r.enter(s.Domain)
	defer r.leave(out.Domain)
	for i, arg := range s.Args {
		switch {
		case s.Keyword == "check":
			out.Args = append(out.Args, r.expect(r.expr(arg), "a comparison", ir.Logical))
		case s.Keyword == "display":
			out.Args = append(out.Args, r.displayItem(arg))
		case i == 0:
			out.Args = append(out.Args, r.scalar(arg))
		default:
			out.Args = append(out.Args, r.expect(r.expr(arg), "a number, a symbol or a truth value", ir.Number, ir.Symbol, ir.Logical))
		}
	}
	for _, inner := range s.Body {
		switch inner.Keyword {
		case "check", "display", "printf", "for":
			out.Body = append(out.Body, r.statement(inner))
		default:
			r.errs.Add(inner.At, "a for loop can hold only check, display, printf and for").
				Note(parser.Span{}, "give the statement a domain of its own, as in name{i in I}")
		}
	}
}

func (r *resolver) displayItem(e *parser.Expr) *ir.Node {
	object := r.objects[e.Name]
	if e.Kind != parser.ReferenceExpr || object == nil || len(e.Args) > 0 || e.Suffix.Name != "" {
		return r.expr(e)
	}
	if object.Kind >= ir.Variable && r.solve == nil {
		return r.tooEarly(e, object)
	}
	object.Displayed = true
	return &ir.Node{Op: ir.Whole, Object: object, At: e.At, OpAt: e.At}
}
