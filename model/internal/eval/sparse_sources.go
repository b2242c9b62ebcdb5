package eval

import (
	"slices"

	"github.com/vqr/vqr/model/internal/ir"
)

// source is a possible driver: subscripts, and the tuples for them that matter.
type source struct {
	subscripts []*ir.Node
	count      int
	// appendTuple appends tuple i, or returns nil if it does not matter after all.
	appendTuple func(dst []value, i int) []value
	// variables are the references that the skipped work would have evaluated.
	variables []*ir.Node
}

// bestSource returns the smallest set of tuples that can drive the loop, or nil.
func (d *sparseDrive) bestSource() (best *source) {
	m := d.loop.m
	consider := func(find func() *source) {
		var s *source
		if m.succeeds(func() { s = find() }) && s != nil && (best == nil || s.count < best.count) &&
			slices.ContainsFunc(s.subscripts, func(n *ir.Node) bool { return d.levelOf(n) >= 0 }) {
			best = s
		}
	}
	p := &prover{m: m}
	for _, level := range d.loop.levels[d.first:] {
		p.budget += level.set().Len()
	}
	for _, conjunct := range append(ir.Conjuncts(d.loop.domain.Condition), ir.Conjuncts(guardOf(d.summand))...) {
		if consider(func() *source { return p.conditionSource(conjunct) }); !p.proves(conjunct) {
			return best
		}
	}
	for _, factor := range zeroFactors(d.summand) {
		consider(func() *source { return d.factorSource(p, factor) })
	}
	return best
}

// storedIn counts the members of the parameters and plain sets that n reads.
func (m *Machine) storedIn(n *ir.Node) (count int) {
	switch {
	case n == nil || n.Domain != nil:
		return 0
	case n.Op == ir.Member && m.parameters[n.Object.ID] != nil:
		return len(m.parameters[n.Object.ID].values)
	case n.Op == ir.Member && n.Type == ir.Set && len(n.Args) == 0:
		if s := m.sets[n.Object.ID]; len(s.sets) > 0 {
			return s.sets[0].Len()
		}
	}
	for _, arg := range n.Args {
		count += m.storedIn(arg)
	}
	return count
}

// guardOf returns the condition of a summand "if condition then term".
func guardOf(n *ir.Node) *ir.Node {
	if n != nil && n.Op == ir.Conditional && n.Args[2].Op == ir.Constant && n.Args[2].Number == 0 {
		return n.Args[0]
	}
	return nil
}

// zeroFactors returns the parameters that make a summand zero when they are.
func zeroFactors(n *ir.Node) []*ir.Node {
	switch {
	case n == nil:
	case n.Op == "*":
		return append(zeroFactors(n.Args[0]), zeroFactors(n.Args[1])...)
	case n.Op == "/" || n.Op == ir.Negate:
		return zeroFactors(n.Args[0])
	case n.Op == ir.Member && n.Object.Kind == ir.Parameter && n.Object.Assigned == nil && len(n.Args) > 0 && n.Type == ir.Number:
		return []*ir.Node{n}
	}
	return nil
}

func (d *sparseDrive) factorSource(p *prover, factor *ir.Node) *source {
	s := p.parameterSource(factor, func(v value) bool { return v.Float() != 0 })
	p.variables = nil
	// Under a condition, the variables that it would touch are no rectangle.
	if s == nil || !p.safeNumber(d.summand) || len(p.variables) > 0 && d.loop.domain.Condition != nil {
		return nil
	}
	s.variables = p.variables
	return s
}

func (p *prover) conditionSource(n *ir.Node) *source {
	switch {
	case n.Op == ir.Member && n.Type == ir.Number:
		return p.parameterSource(n, func(v value) bool { return v.Float() != 0 })
	case n.Op == ir.In:
		return p.setSource(n.Args[0], n.Args[1])
	case relation(n.Op) == [3]bool{}:
		return nil
	}
	member, other, sign := n.Args[0], n.Args[1], 1
	if member.IsClosed() || member.Op == ir.Index {
		member, other, sign = other, member, -1
	}
	if n.Op == "=" && member.Op == ir.Member && other.Op == ir.Index {
		return p.inverseSource(member, other)
	}
	if member.Op != ir.Member || !other.IsClosed() || !p.safe(other) {
		return nil
	}
	accepts, threshold := relation(n.Op), p.m.value(other)()
	return p.parameterSource(member, func(v value) bool { return accepts[1+sign*p.m.compare(v, threshold)] })
}

// inverseSource drives {j in J: owner[j] = i} by taking the value for one more subscript.
func (p *prover) inverseSource(n, index *ir.Node) *source {
	parameter := p.m.parameters[n.Object.ID]
	if parameter == nil || !p.safe(n) || uint64(len(parameter.values)) != parameter.size {
		return nil
	}
	return &source{subscripts: append(slices.Clip(n.Args), index), count: len(parameter.values), appendTuple: func(dst []value, i int) []value {
		return append(parameter.appendKey(dst, i), parameter.values[i].Key())
	}}
}

func (p *prover) setSource(member, n *ir.Node) *source {
	subscripts := []*ir.Node{member}
	if member.Op == ir.Components {
		subscripts = member.Args
	}
	if n.Op != ir.Member || !n.IsClosed() || n.Object.Observable || !allPlain(subscripts) {
		return nil
	}
	set := p.m.set(n)()
	if set.Len() > p.m.limits.setMembers {
		return nil
	}
	return &source{subscripts: subscripts, count: set.Len(), appendTuple: set.AppendMember}
}

func (p *prover) parameterSource(n *ir.Node, matters func(value) bool) *source {
	parameter := p.m.parameters[n.Object.ID]
	if parameter == nil || n.Object.Assigned != nil || !p.safe(n) {
		return nil
	}
	if complete := uint64(len(parameter.values)) == parameter.size; !complete && (!parameter.uniform || matters(parameter.fallback)) {
		return nil
	}
	s := &source{subscripts: n.Args, count: len(parameter.values), appendTuple: func(dst []value, i int) []value {
		if !matters(parameter.values[i]) {
			return nil
		}
		return parameter.appendKey(dst, i)
	}}
	// Sorting costs more than it saves unless most members are skipped.
	mattering := 0
	for _, v := range parameter.values {
		if matters(v) {
			mattering++
		}
	}
	if uint64(mattering) > parameter.size/4 {
		return nil
	}
	return s
}
