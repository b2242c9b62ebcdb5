package eval

import (
	"math/bits"
	"slices"

	"github.com/vqr/vqr/model/internal/ir"
	"github.com/vqr/vqr/model/internal/tuples"
)

// loop runs a body over a domain, one level for each entry.
//
// Each part of the condition is tested once for each value of the indices that
// it depends on, and a part that fails ends all the levels inside those. It is
// first tested only when the innermost level is reached, as in glpsol, so that
// it raises no error that glpsol would not.
type loop struct {
	m      *Machine
	domain *ir.Domain
	levels []entry
	// redrawn tests membership of a random set: glpsol draws it again for each
	// member, and skips those that have dropped out.
	redrawn []func([]value) bool
	tests   []test
	// body returns false to stop the loop.
	body func() bool
	// sparse is nil if nothing could drive the loop; see sparse.go.
	sparse *sparseDrive
}

type test struct {
	holds func() bool
	// level is the innermost level whose advance can change the result, and
	// resume the level that goes on after a failure. Either may be -1.
	level, resume int
}

// stopped is the level that goes on when the body has asked to stop.
const stopped = -2

// newLoop compiles a domain. If the body adds up summand, and does nothing else,
// the loop may skip members for which that is zero.
func (m *Machine) newLoop(d *ir.Domain, summand *ir.Node, body func() bool) *loop {
	l := &loop{m: m, domain: d, body: body, redrawn: make([]func([]value) bool, len(d.Entries))}
	for i, e := range d.Entries {
		l.levels = append(l.levels, m.newEntry(e))
		l.levels[i].set = m.loopSet(e.Set)
		if e.Set.Volatile {
			l.redrawn[i] = m.membership(e.Set)
		}
	}
	level := -1
	for _, conjunct := range ir.Conjuncts(d.Condition) {
		// A part is never tested further out than those before it, which may guard it.
		level = max(level, l.levelOf(conjunct))
		l.tests = append(l.tests, test{m.logic(conjunct), level, l.resumeLevel(level)})
	}
	l.sliceByEqualities()
	l.sparse = newSparseDrive(l, summand)
	return l
}

// sliceByEqualities runs {(k,j) in E: k = i} as {(i,j) in E}, by an index. Only
// the leading parts of the condition qualify, since others might raise an error.
func (l *loop) sliceByEqualities() {
	for _, conjunct := range ir.Conjuncts(l.domain.Condition) {
		if conjunct.Op != "=" || !allPlain(conjunct.Args) {
			return
		}
		index, other := conjunct.Args[0], conjunct.Args[1]
		if l.levelOf(index) < l.levelOf(other) {
			index, other = other, index
		}
		level := l.levelOf(index)
		if level == l.levelOf(other) || l.resumeLevel(level) != level || l.dependsOn(level) {
			continue
		}
		e, bit := &l.levels[level], uint32(1)<<index.Dummy.Component
		if e.Set.Op == ir.Member && e.Set.Dimen > 1 && !e.Set.Volatile && e.boundMask&bit == 0 {
			e.bound = slices.Insert(e.bound, bits.OnesCount32(e.boundMask&(bit-1)), l.m.key(other))
			e.boundMask |= bit
		}
	}
}

// dependsOn reports whether the set of an inner level varies with this one.
func (l *loop) dependsOn(level int) bool {
	return slices.ContainsFunc(l.domain.Entries[level+1:], func(e *ir.Entry) bool { return l.levelOf(e.Set) >= level })
}

// levelOf returns the innermost level that a node depends on, or -1.
func (l *loop) levelOf(n *ir.Node) int {
	if n.Volatile {
		return len(l.levels) - 1
	}
	level := -1
	for _, dummy := range n.Free {
		level = max(level, slices.Index(l.domain.Entries, dummy.Entry))
	}
	return level
}

// resumeLevel returns the outermost level, from level inwards, that can be
// jumped to without skipping an evaluation that might fail.
func (l *loop) resumeLevel(level int) int {
	for i := len(l.levels) - 1; i > level; i-- {
		e := l.domain.Entries[i]
		needs := l.levelOf(e.Set)
		for _, bound := range e.Bound {
			if bound != nil && bound.Op != ir.Index {
				needs = max(needs, l.levelOf(bound))
			}
		}
		level = max(level, needs)
	}
	return level
}

// pass is the state of one run of a loop, which recursion may enter again.
type pass struct {
	// changed is the outermost level that has advanced since the tests last held.
	changed int
	driven  bool
}

// run reports whether the body went through to the end.
func (l *loop) run() bool {
	if len(l.levels) == 0 {
		return l.body()
	}
	return l.descend(0, rowRange{}, &pass{changed: -1}) != stopped
}

// descend runs one level, and returns the level that goes on.
func (l *loop) descend(level int, rows rowRange, p *pass) int {
	m, e := l.m, &l.levels[level]
	if l.sparse != nil && level == l.sparse.first {
		rows, p.driven = l.sparse.start()
	}
	if p.driven && level >= l.sparse.first && l.sparse.positions[level] != nil {
		return l.descendDriven(level, rows, p)
	}
	var set *tuples.Set
	var matching []int32
	var count int
	if e.bound == nil {
		set = e.set()
		count = set.Len()
	} else {
		key := m.push(e.bound)
		set = e.set()
		matching = set.Matching(e.boundMask, key)
		count = len(matching)
		m.pop(key)
	}
	for position := range count {
		if matching != nil {
			position = int(matching[position])
		}
		if l.redrawn[level] != nil && !l.redrawn[level](set.AppendMember(nil, position)) {
			continue
		}
		e.assign(set, position)
		if next := l.step(level, rows, p); next < level {
			return next
		}
	}
	return level - 1
}

// descendDriven runs one level over just the positions that the rows have.
func (l *loop) descendDriven(level int, rows rowRange, p *pass) int {
	e, positions := &l.levels[level], l.sparse.positions[level]
	set := e.set()
	for from, to := rows.from, rows.from; from < rows.to; from = to {
		for to < rows.to && positions[to] == positions[from] {
			to++
		}
		e.assign(set, int(positions[from]))
		if next := l.step(level, rowRange{from, to}, p); next < level {
			return next
		}
	}
	return level - 1
}

// step follows the advance of a level: it runs the next one, or the tests and the body.
func (l *loop) step(level int, rows rowRange, p *pass) int {
	l.m.poll(&l.domain.At)
	if p.changed = min(p.changed, level); level+1 < len(l.levels) {
		return l.descend(level+1, rows, p)
	}
	for i := range l.tests {
		if t := &l.tests[i]; t.level >= p.changed && !t.holds() {
			return t.resume
		}
	}
	if p.changed = len(l.levels); !l.body() {
		return stopped
	}
	return level
}

// remembered keeps the last value of a costly expression until one of its free
// indices changes, which lifts it out of the loops that it does not depend on.
func remembered[T any](m *Machine, n *ir.Node, evaluate func() T) func() T {
	if n.Volatile {
		return evaluate
	}
	var last T
	known := false
	if len(n.Free) == 0 {
		return func() T {
			if !known {
				last, known = evaluate(), true
			}
			return last
		}
	}
	indices, seen := make([]*slot, len(n.Free)), make([]value, len(n.Free))
	for i, dummy := range n.Free {
		indices[i] = &m.slots[dummy.ID]
	}
	return func() T {
		current := known
		for i, index := range indices {
			current = current && seen[i] == index.value
		}
		if !current {
			last, known = evaluate(), true
			for i, index := range indices {
				seen[i] = index.value
			}
		}
		return last
	}
}
