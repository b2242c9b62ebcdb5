package eval

import (
	"cmp"
	"math"
	"slices"

	"github.com/vqr/vqr/model/internal/tuples"
)

// glpsol orders a variable's columns by when each member was first touched,
// even with a zero coefficient. A sparse sum skips those touches, so it leaves
// a note instead: at this moment, all of this rectangle was touched, in this
// order. The order of the members that matter is worked out at the end.

// region holds those notes for one reference to a variable in one sum.
type region struct {
	*pattern
	m *Machine
	// moments holds the first run for each tuple of outer subscripts in seen.
	seen    *tuples.Set
	moments []moment
}

// moment orders touches: the number of members so far, and then the number of
// sparse runs so far. A member's own creation follows every run before it.
type moment uint64

func (v *variable) addRegion(p *pattern) *region {
	r := &region{pattern: p, m: v.m, seen: tuples.NewSet(len(p.outer))}
	v.regions = append(v.regions, r)
	return r
}

func (r *region) record() {
	m := r.m
	key := m.push(r.outer)
	m.pop(key)
	if _, added := r.seen.Add(key); added {
		m.regions++
		r.moments = append(r.moments, moment(m.members)<<32|moment(m.regions))
	}
}

// sortByFirstTouch puts some ordinals, which are ascending, into glpsol's order.
func (v *variable) sortByFirstTouch(ordinals []int32) {
	if len(v.regions) == 0 {
		return
	}
	type touch struct {
		moment  moment
		offset  uint64
		ordinal int32
	}
	touches := make([]touch, len(ordinals))
	var tuple, key []value
	var positions []int32
	for i, ordinal := range ordinals {
		first := touch{moment: moment(v.ids.At(int(ordinal)))<<32 | math.MaxUint32, ordinal: ordinal}
		tuple = v.appendKey(tuple[:0], int(ordinal))
		for _, r := range v.regions {
			key, positions = r.appendOuter(key[:0], tuple), slices.Grow(positions[:0], len(r.sets))[:len(r.sets)]
			if run := r.seen.Find(key); run >= 0 && r.moments[run] < first.moment && r.locate(tuple, positions) {
				first.moment, first.offset = r.moments[run], r.offset(positions)
			}
		}
		touches[i] = first
	}
	slices.SortFunc(touches, func(a, b touch) int { return cmp.Or(cmp.Compare(a.moment, b.moment), cmp.Compare(a.offset, b.offset)) })
	for i, t := range touches {
		ordinals[i] = t.ordinal
	}
}

// offset ranks positions in the order of the loop.
func (r *region) offset(positions []int32) (offset uint64) {
	for level, set := range r.sets {
		if slices.Contains(r.levels, level) {
			offset = offset*uint64(set.Len()) + uint64(positions[level])
		}
	}
	return offset
}

// touchRegions creates the members that the sparse sums skipped, for display.
func (v *variable) touchRegions() {
	for _, r := range v.regions {
		tuple := make([]value, len(r.levels))
		for run := range r.seen.Len() {
			outer := r.seen.AppendMember(nil, run)
			for i, level := range r.levels {
				if level < 0 {
					tuple[i], outer = outer[0], outer[1:]
				}
			}
			v.touchFrom(r, 0, tuple)
		}
	}
}

func (v *variable) touchFrom(r *region, level int, tuple []value) {
	if level == len(r.sets) {
		v.binder.bind(tuple)
		if v.aim(); v.lookup() < 0 {
			v.create(nil)
		}
		return
	}
	for position := range r.sets[level].Len() {
		for i := range tuple {
			if r.levels[i] == level {
				tuple[i] = r.sets[level].Component(position, 0)
			}
		}
		if v.touchFrom(r, level+1, tuple); !slices.Contains(r.levels, level) {
			return
		}
	}
}
