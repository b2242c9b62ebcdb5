package eval

import (
	"cmp"
	"slices"

	"github.com/vqr/vqr/model/internal/ir"
	"github.com/vqr/vqr/model/internal/tuples"
)

// planAfter is the fixed cost of planning, in iterations. A loop is planned once
// it has cost that much, and as much again as reading its possible sources.
const planAfter = 256

// sparseDrive makes a loop visit only the tuples that a sparse parameter or a
// set stores, in the loop's own order, when all others would fail its condition
// or add zero to its sum:
//
//	{j in J: a[i,j] <> 0}    {j in J: (i,j) in E}    {j in J: owner[j] = i}
//	sum{j in J} a[i,j]*x[j]
//
// It is used only if the skipped work provably raises no error; see proof.go.
type sparseDrive struct {
	loop    *loop
	summand *ir.Node
	// first is the outermost level from which on all sets are closed.
	first int
	// dense is the number of tuples in those levels; work counts them until planned.
	dense, work float64
	planCost    int
	planned     bool

	// The stored tuples are grouped by the subscripts that are fixed outside
	// those levels, and sorted within a group by their positions in the levels.
	outer     []func() value
	groups    *tuples.Set
	starts    []int32
	lastGroup int
	// positions is nil for a level that the tuples say nothing of.
	positions [][]int32
	regions   []*region
}

// rowRange is a range of the drive's sorted tuples.
type rowRange struct{ from, to int32 }

func newSparseDrive(l *loop, summand *ir.Node) *sparseDrive {
	first := len(l.levels)
	for first > 0 && l.levels[first-1].bound == nil && l.levels[first-1].Set.IsClosed() && l.levels[first-1].Set.Dimen == 1 {
		first--
	}
	if first == len(l.levels) || l.domain.Condition == nil && len(zeroFactors(summand)) == 0 && guardOf(summand) == nil {
		return nil
	}
	return &sparseDrive{loop: l, summand: summand, first: first}
}

// start returns the tuples for the current outer indices, and whether to use them.
func (d *sparseDrive) start() (rowRange, bool) {
	if !d.planned {
		d.considerPlanning()
	}
	if d.groups == nil {
		return rowRange{}, false
	}
	for _, r := range d.regions {
		r.record()
	}
	m := d.loop.m
	key := m.push(d.outer)
	m.pop(key)
	// Groups mostly come in the order of the data.
	group := d.lastGroup + 1
	if group >= d.groups.Len() || !d.groups.IsAt(group, key) {
		group = d.groups.Find(key)
	}
	if d.lastGroup = group; group >= 0 {
		return rowRange{d.starts[group], d.starts[group+1]}, true
	}
	return rowRange{}, true
}

func (d *sparseDrive) considerPlanning() {
	m := d.loop.m
	// Planning may evaluate this very loop again, through a recursive object.
	d.planned = true
	if d.work == 0 && (!m.succeeds(d.measure) || d.dense == 0) {
		return
	}
	if d.work == 0 {
		d.planCost = planAfter + m.storedIn(d.summand) + m.storedIn(d.loop.domain.Condition)
	}
	if d.work += d.dense; d.work < float64(d.planCost) {
		d.planned = false
		return
	}
	if best := d.bestSource(); best != nil {
		d.build(best)
	}
}

func (d *sparseDrive) measure() {
	d.dense = 1
	for level := d.first; level < len(d.loop.levels) && d.dense > 0; level++ {
		d.dense *= float64(d.loop.levels[level].set().Len())
	}
}

// levelOf returns the level of a subscript, or -1 if it is fixed outside the driven levels.
func (d *sparseDrive) levelOf(subscript *ir.Node) int {
	if level := d.loop.levelOf(subscript); level >= d.first {
		return level
	}
	return -1
}

// build sorts the source's tuples into the loop's order.
func (d *sparseDrive) build(s *source) {
	p := d.newPattern(s.subscripts)
	d.outer, d.groups = p.outer, tuples.NewSet(len(p.outer))
	// Each row is a group, then a position for each level.
	width := 1 + len(p.sets)
	var rows []int32
	tuple, key, row := make([]value, 0, len(s.subscripts)), []value(nil), make([]int32, width)
	for i := range s.count {
		stored := s.appendTuple(tuple, i)
		if stored == nil || !p.locate(stored, row[1:]) {
			continue
		}
		key = p.appendOuter(key[:0], stored)
		group, _ := d.groups.Add(key)
		row[0] = int32(group)
		rows = append(grown(rows), row...)
	}
	order := make([]int32, len(rows)/width)
	for i := range order {
		order[i] = int32(i)
	}
	at := func(i int32) []int32 { return rows[int(i)*width:][:width] }
	slices.SortFunc(order, func(a, b int32) int { return slices.CompareFunc(at(a), at(b), cmp.Compare) })
	d.starts, d.positions = make([]int32, d.groups.Len()+1), make([][]int32, len(d.loop.levels))
	for i, source := range order {
		d.starts[at(source)[0]+1] = int32(i + 1)
	}
	for i := range p.sets {
		if slices.Contains(p.levels, i) {
			column := make([]int32, len(order))
			for j, source := range order {
				column[j] = at(source)[1+i]
			}
			d.positions[d.first+i] = column
		}
	}
	for _, variable := range s.variables {
		d.regions = append(d.regions, d.loop.m.variables[variable.Object.ID].addRegion(d.newPattern(variable.Args)))
	}
}

// pattern relates a list of plain subscripts to the driven levels.
type pattern struct {
	sets []*tuples.Set
	// levels gives each subscript's index in sets, or -1 if it is one of outer.
	levels []int
	outer  []func() value
}

func (d *sparseDrive) newPattern(subscripts []*ir.Node) *pattern {
	p := &pattern{}
	for _, level := range d.loop.levels[d.first:] {
		p.sets = append(p.sets, level.set())
	}
	for _, subscript := range subscripts {
		level := d.levelOf(subscript)
		if p.levels = append(p.levels, max(level-d.first, -1)); level < 0 {
			p.outer = append(p.outer, d.loop.m.key(subscript))
		}
	}
	return p
}

func (p *pattern) appendOuter(dst, tuple []value) []value {
	for i, level := range p.levels {
		if level < 0 {
			dst = append(dst, tuple[i])
		}
	}
	return dst
}

// locate finds the first positions of the levels at which the subscripts equal
// tuple, and reports whether there are any.
func (p *pattern) locate(tuple []value, positions []int32) bool {
	clear(positions)
	for i, level := range p.levels {
		if level < 0 {
			continue
		}
		position := int32(p.sets[level].FindValue(tuple[i]))
		if position < 0 || slices.Index(p.levels, level) < i && positions[level] != position {
			return false
		}
		positions[level] = position
	}
	return true
}
