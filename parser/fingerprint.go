package parser

import (
	"fmt"
	"slices"
	"strings"
)

// Fingerprint returns a text that two models share exactly when they differ
// only in comments, spacing, aliases, spare brackets and commas, synonyms of
// operators and keywords, and the names of dummy indices.
func (m *Model) Fingerprint() string {
	f := fingerprinter{declared: map[string]bool{}}
	for _, statement := range m.Statements {
		f.statement(statement)
	}
	return f.String()
}

type fingerprinter struct {
	strings.Builder
	declared map[string]bool
	dummies  []string
}

func (f *fingerprinter) statement(s *Statement) {
	defer f.leave(len(f.dummies))
	f.declared[s.Name.Name] = true
	fmt.Fprintf(f, "%s %s", s.Keyword, s.Name.Name)
	f.domain(s.Domain)
	f.exprs(s.Args...)
	for _, attribute := range s.Attributes {
		f.WriteString(attribute.Keyword.Name)
		f.exprs(attribute.Value)
	}
	for _, inner := range s.Body {
		f.statement(inner)
	}
	if table := s.Table; table != nil {
		fmt.Fprint(f, table.Output, table.Set.Name, each(table.Keys, func(key Ident) string { return key.Name }))
		for _, field := range table.Fields {
			f.exprs(field.Value)
			f.WriteString(field.Name.Name)
		}
	}
	f.WriteString(";\n")
}

func (f *fingerprinter) leave(depth int) { f.dummies = f.dummies[:depth] }

func (f *fingerprinter) domain(d *Domain) {
	if d == nil {
		return
	}
	f.WriteByte('{')
	for _, entry := range d.Entries {
		f.exprs(entry.Value)
		if entry.Index == nil {
			continue
		}
		indices := []*Expr{entry.Index}
		if entry.Index.Kind == TupleExpr {
			indices = entry.Index.Args
		}
		for _, index := range indices {
			if index.Kind == ReferenceExpr && !f.declared[index.Name] && !slices.Contains(f.dummies, index.Name) {
				f.dummies = append(f.dummies, index.Name)
			}
		}
		f.WriteString("in")
		f.exprs(indices...)
	}
	f.exprs(d.Condition)
	f.WriteByte('}')
}

func (f *fingerprinter) exprs(list ...*Expr) {
	f.WriteByte('(')
	for _, e := range list {
		if e != nil {
			f.expr(e)
		}
	}
	f.WriteByte(')')
}

func (f *fingerprinter) expr(e *Expr) {
	defer f.leave(len(f.dummies))
	if slot := slices.Index(f.dummies, e.Name); e.Kind == ReferenceExpr && slot >= 0 {
		fmt.Fprintf(f, "$%d", slot)
	} else {
		fmt.Fprintf(f, "%d %q %v %v", e.Kind, e.Name, e.Number, e.Subtract)
	}
	f.WriteString(e.Suffix.Name)
	f.domain(e.Domain)
	f.exprs(e.Args...)
}
