package eval

import (
	"slices"

	"github.com/vqr/vqr/model/internal/ir"
)

// prover shows that an expression can be skipped: whatever its indices are, it
// raises no error, and leaves no trace but to touch members of variables. Where
// it cannot show that, it says no, and the loop merely runs in full.
type prover struct {
	m *Machine
	// budget is about how many members of a computed parameter it may evaluate.
	budget int
	// variables lists the references to variables that the proofs have met.
	variables []*ir.Node
}

// proves is safeNumber for a condition, with a failure taken as no.
func (p *prover) proves(n *ir.Node) (safe bool) {
	return p.m.succeeds(func() { safe = p.safeNumber(n) }) && safe
}

// safeNumber is safe for a node that is not left as a symbol.
func (p *prover) safeNumber(n *ir.Node) bool {
	if n.Op == ir.Index {
		return n.Dummy.Entry.Set.Op == ir.Range
	}
	return n.Type != ir.Symbol && p.safe(n)
}

func (p *prover) safe(n *ir.Node) bool {
	all := func(proof func(*ir.Node) bool) bool {
		return !slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return !proof(arg) })
	}
	switch n.Op {
	case ir.Constant, ir.String, ir.Index:
		return true
	case ir.Terms, ir.Negate, "*", "and", "or", "not":
		return all(p.safeNumber)
	case "/":
		return n.Args[1].IsClosed() && all(p.safeNumber) && p.m.number(n.Args[1])() != 0
	case "<", "<=", "=", ">=", ">", "<>", ir.Components:
		return all(p.safe)
	case ir.In:
		set := n.Args[1]
		return set.Op == ir.Member && set.IsClosed() && !set.Object.Observable && p.m.set(set)() != nil && p.safe(n.Args[0])
	case ir.Member:
		return !n.Object.Observable && !n.Object.Recursive && p.safeMember(n)
	}
	return false
}

func (p *prover) safeMember(n *ir.Node) bool {
	if parameter := p.m.parameters[n.Object.ID]; parameter != nil {
		return p.inDomain(&parameter.array, n) && p.hasAllValues(parameter)
	}
	v := p.m.variables[n.Object.ID]
	if v == nil || !p.inDomain(&v.array, n) {
		return false
	}
	if n.Type != ir.Linear {
		return p.m.solution != nil && !n.Object.Displayed && !isBound(n.Text)
	}
	for _, bound := range []*ir.Node{n.Object.Lower, n.Object.Upper} {
		if bound != nil && !p.safeNumber(bound) {
			return false
		}
	}
	// Two references to one variable would interleave their first touches.
	twice := slices.ContainsFunc(p.variables, func(other *ir.Node) bool { return other.Object == n.Object })
	p.variables = append(p.variables, n)
	return !twice
}

func (p *prover) hasAllValues(parameter *parameter) bool {
	const smallEnough = 1 << 14
	if parameter.uniform || uint64(len(parameter.values)) == parameter.size {
		return true
	}
	if parameter.formula == nil || !parameter.hasUniformDefault() && parameter.size > uint64(smallEnough+4*p.budget) {
		return false
	}
	parameter.computeAll()
	return true
}

func allPlain(subscripts []*ir.Node) bool {
	return !slices.ContainsFunc(subscripts, func(n *ir.Node) bool { return n.Op != ir.Index && n.Op != ir.Constant && n.Op != ir.String })
}

// inDomain shows that a reference's subscripts are always in the array's domain.
func (p *prover) inDomain(a *array, n *ir.Node) bool {
	if !allPlain(n.Args) {
		return false
	}
	if !a.ready {
		a.prepare()
	}
	if !a.isRectangle() {
		return false
	}
	args := n.Args
	for i, axis := range a.axes {
		own, arg := args[:axis.Width()], args[0]
		switch args = args[len(own):]; {
		case runsOver(own, a.object.Domain.Entries[i].Set):
		case len(own) > 1:
			return false
		case arg.Op != ir.Index:
			if axis.FindValue(p.m.key(arg)()) < 0 {
				return false
			}
		case !p.staysWithin(arg.Dummy, axis.FindValue):
			return false
		}
	}
	return true
}

// staysWithin shows that find succeeds for every value that a dummy can take.
func (p *prover) staysWithin(dummy *ir.Dummy, find func(value) int) bool {
	n := dummy.Entry.Set
	// A declared superset serves for a set that varies, such as Near[i].
	if !n.IsClosed() && n.Op == ir.Member && len(n.Object.Checks) > 0 {
		n = n.Object.Checks[0].Node
	}
	if !n.IsClosed() || n.Op != ir.Member && n.Op != ir.Range && n.Dimen > 1 {
		return false
	}
	set := p.m.set(n)()
	for position := range set.Len() {
		if find(set.Component(position, dummy.Component)) < 0 {
			return false
		}
	}
	return true
}
