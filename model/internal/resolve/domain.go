package resolve

import (
	"slices"

	"github.com/vqr/vqr/model/internal/ir"
	"github.com/vqr/vqr/parser"
)

// enter resolves a domain, which may be absent, and brings its dummies into
// scope until leave.
func (r *resolver) enter(syntax *parser.Domain) *ir.Domain {
	if syntax == nil {
		return &ir.Domain{}
	}
	if len(syntax.Entries) == 0 {
		r.errs.Add(syntax.At, "a domain cannot be empty")
	}
	d, _ := r.braces(syntax)
	return d
}

func (r *resolver) leave(d *ir.Domain) {
	for _, dummy := range d.Dummies {
		delete(r.scope, dummy.Name)
	}
}

// braces is enter, and also returns the literal set that the braces turn out
// to be, if they do.
func (r *resolver) braces(syntax *parser.Domain) (d *ir.Domain, literal *ir.Node) {
	d = &ir.Domain{At: syntax.At}
	for i, entry := range syntax.Entries {
		if len(d.Dummies) > ir.MaxIndices {
			break
		}
		if entry.Index != nil {
			r.entry(d, entry.Index, r.setExpr(entry.Value))
			continue
		}
		set := r.expr(entry.Value)
		if set.Type == ir.Set || set.Type == ir.Invalid {
			r.entry(d, nil, set)
			continue
		}
		// From the first entry that is not a set, the rest are a literal set's members.
		set = r.literal(syntax, set, syntax.Entries[i+1:])
		if r.entry(d, nil, set); i == 0 {
			literal = set
		}
		break
	}
	if len(d.Dummies) > ir.MaxIndices {
		r.errs.Add(syntax.At, "this domain has too many indices: the limit is %d", ir.MaxIndices)
	}
	if syntax.Condition != nil {
		d.Condition = r.condition(syntax.Condition)
	}
	return d, literal
}

func (r *resolver) literal(syntax *parser.Domain, first *ir.Node, rest []parser.Entry) *ir.Node {
	n := &ir.Node{Op: ir.Literal, Type: ir.Set, At: syntax.At, OpAt: syntax.At, Dimen: max(first.Dimen, 1)}
	n.Args = []*ir.Node{r.member(first)}
	for _, entry := range rest {
		if entry.Index != nil {
			r.errs.Add(entry.Index.At, "an index cannot follow the members of a literal set; give the members braces of their own")
			continue
		}
		member := r.member(r.expr(entry.Value))
		if n.Args = append(n.Args, member); member.Type != ir.Invalid && max(member.Dimen, 1) != n.Dimen {
			r.errs.Add(member.At, "this member has dimension %d, but the first has %d", max(member.Dimen, 1), n.Dimen)
		}
	}
	if syntax.Condition != nil {
		r.errs.Add(syntax.Condition.At, "a literal set cannot have a condition; write {i in {...}: condition}")
	}
	return r.finish(n)
}

func (r *resolver) entry(d *ir.Domain, index *parser.Expr, set *ir.Node) {
	entry := &ir.Entry{Set: set}
	if index == nil {
		// A set that failed to resolve still gives its owner one subscript.
		for range max(set.Dimen, 1) {
			entry.Dummies, entry.Bound = append(entry.Dummies, r.newDummy(parser.Ident{})), append(entry.Bound, nil)
		}
	} else {
		r.indices(entry, index)
	}
	for _, dummy := range entry.Dummies {
		if dummy != nil {
			if d.Dummies = append(d.Dummies, dummy); dummy.Name != "" {
				r.scope[dummy.Name] = dummy
			}
		}
	}
	d.Entries = append(d.Entries, splitProduct(entry)...)
}

func (r *resolver) newDummy(name parser.Ident) *ir.Dummy {
	r.program.Dummies++
	return &ir.Dummy{ID: r.program.Dummies - 1, Name: name.Name, At: name.At}
}

// indices reads what stands before "in". A new name is a dummy; anything else
// is a value that the members must have there.
func (r *resolver) indices(entry *ir.Entry, index *parser.Expr) {
	components := []*parser.Expr{index}
	if index.Kind == parser.TupleExpr {
		components = index.Args
	}
	var names []string
	for _, e := range components {
		if e.Kind != parser.ReferenceExpr || len(e.Args) > 0 || e.Suffix.Name != "" || r.scope[e.Name] != nil || r.objects[e.Name] != nil || e.Name == "Infinity" {
			entry.Dummies, entry.Bound = append(entry.Dummies, nil), append(entry.Bound, r.expr(e))
			continue
		}
		if len(names) <= maxDimen && slices.Contains(names, e.Name) {
			r.errs.Add(e.At, "the index %s stands twice in this tuple; use two names, and a condition that they are equal", e.Name)
		}
		names = append(names, e.Name)
		entry.Dummies, entry.Bound = append(entry.Dummies, r.newDummy(parser.Ident{Name: e.Name, At: e.At})), append(entry.Bound, nil)
	}
	if len(names) == 0 {
		r.reportNoNewIndex(index)
		return
	}
	for _, bound := range entry.Bound {
		if bound != nil {
			r.expect(bound, "a number or a symbol", ir.Number, ir.Symbol)
		}
	}
	if entry.Set.Type != ir.Invalid && len(components) != entry.Set.Dimen {
		r.errs.Add(index.At, "the set has dimension %d, but %d would be needed for these indices", entry.Set.Dimen, len(components))
	}
}

func (r *resolver) reportNoNewIndex(index *parser.Expr) {
	if dummy := r.scope[index.Name]; dummy != nil {
		r.errs.Add(index.At, "the index %s is already in use; choose another name", index.Name).Note(dummy.At, "it is introduced here")
	} else if object := r.objects[index.Name]; object != nil && index.Kind == parser.ReferenceExpr {
		r.errs.Add(index.At, "%s is a %s, so it cannot name an index", index.Name, object.Kind).Note(object.At, "it is declared here")
	} else {
		r.errs.Add(index.At, `this introduces no new index; to test membership, put it after ":"`)
	}
}

// splitProduct turns an entry over a product into one entry for each factor,
// so that the product is never stored.
func splitProduct(entry *ir.Entry) []*ir.Entry {
	sliced := slices.Contains(entry.Dummies, nil)
	factors := []*ir.Node{entry.Set}
	if !sliced && !entry.Set.Volatile && len(entry.Dummies) == entry.Set.Dimen {
		factors = productFactors(entry.Set)
	}
	entries, from := make([]*ir.Entry, len(factors)), 0
	for i, set := range factors {
		to := len(entry.Dummies)
		if i < len(factors)-1 {
			to = from + set.Dimen
		}
		// Computed members of a literal may coincide, which only storing it would notice.
		computed := func(n *ir.Node) bool { return n.Op != ir.Constant && n.Op != ir.String }
		stored := set.Op == ir.Member || set.Op == ir.Range || set.Op == ir.Literal && !slices.ContainsFunc(set.Args, computed)
		entries[i] = &ir.Entry{Set: set, Dummies: entry.Dummies[from:to], Bound: entry.Bound[from:to], Fixed: stored && !sliced && set.IsClosed()}
		for component, dummy := range entries[i].Dummies {
			if dummy != nil {
				dummy.Entry, dummy.Component = entries[i], component
			}
		}
		from = to
	}
	return entries
}

func productFactors(set *ir.Node) []*ir.Node {
	if set.Op == "cross" {
		return append(productFactors(set.Args[0]), productFactors(set.Args[1])...)
	}
	if set.Op != ir.Indexing || set.Domain.Condition != nil {
		return []*ir.Node{set}
	}
	var factors []*ir.Node
	for _, entry := range set.Domain.Entries {
		if !entry.Fixed {
			return []*ir.Node{set}
		}
		factors = append(factors, entry.Set)
	}
	return factors
}
