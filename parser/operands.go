package parser

import (
	"math"

	"github.com/alecthomas/participle/v2/lexer"
)

func (b *builder) primary(l link) *Expr {
	switch rule := l.operand; {
	case l.built != nil:
		return l.built
	case rule.Reference != nil:
		return b.reference(rule.Reference)
	case rule.Parentheses != nil:
		at := b.spanOfAll(rule.Parentheses.Tokens)
		e := &Expr{Kind: TupleExpr, At: at, NameAt: at}
		for _, item := range rule.Parentheses.Items {
			extend(e, b.logic(item))
		}
		if len(e.Args) == 1 {
			e = e.Args[0]
			e.At = at
		}
		return e
	case rule.Braces != nil:
		domain := b.domain(rule.Braces)
		return &Expr{Kind: BracesExpr, At: domain.At, NameAt: domain.At, Domain: domain, height: domain.height()}
	case rule.Conditional != nil:
		at := b.spanOf(rule.Conditional.Keyword)
		e := &Expr{Kind: ConditionalExpr, At: at, NameAt: at}
		extend(extend(e, b.logic(rule.Conditional.Condition)), b.set(rule.Conditional.Then))
		if rule.Conditional.Else != nil {
			extend(e, b.set(rule.Conditional.Else))
		}
		return e
	}
	return b.literal(l.operand.Literal)
}

func (s *scanner) literal(token lexer.Token) *Expr {
	at := s.spanOf(token)
	if token.Type == tokenString {
		return &Expr{Kind: StringExpr, At: at, NameAt: at, Name: unquote(token.Value)}
	}
	x, _ := ParseNumber(token.Value)
	if math.IsInf(x, 0) {
		s.errs.Add(at, "%s is too large for a number", token.Value)
	}
	return &Expr{Kind: NumberExpr, At: at, NameAt: at, Number: x}
}

func (b *builder) reference(rule *referenceRule) *Expr {
	name := b.ident(rule.Name)
	e := &Expr{Kind: ReferenceExpr, At: b.spanOfAll(rule.Tokens), NameAt: name.At, Name: name.Name, Suffix: b.ident(rule.Suffix)}
	if rule.Call {
		e.Kind = CallExpr
	}
	for _, subscript := range rule.Subscripts {
		extend(e, b.value(subscript))
	}
	for _, argument := range rule.Arguments {
		extend(e, b.set(argument))
	}
	return e
}

func (b *builder) domain(rule *bracesRule) *Domain {
	if rule == nil {
		return nil
	}
	d := &Domain{At: b.spanOfAll(rule.Tokens), Entries: make([]Entry, len(rule.Entries))}
	for i, entry := range rule.Entries {
		if d.Entries[i].Value = b.set(entry.First); entry.Set != nil {
			d.Entries[i] = Entry{Index: d.Entries[i].Value, Value: b.set(entry.Set)}
		}
	}
	if rule.Condition != nil {
		d.Condition = b.logic(rule.Condition)
	}
	return d
}

func (d *Domain) height() int {
	height := 0
	for _, entry := range d.Entries {
		height = max(height, entry.Value.height+1)
	}
	if d.Condition != nil {
		height = max(height, d.Condition.height+1)
	}
	return height
}
