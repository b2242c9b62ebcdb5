package selection

import (
	"cmp"
	"slices"
)

// index lists items group by group.
type index struct {
	start []int32
	items []int32
}

func (x index) of(group int32) []int32 { return x.items[x.start[group]:x.start[group+1]] }

func (x index) groups() int32 { return int32(len(x.start) - 1) }

// newIndex groups the items 0 to len(keys)-1 by their keys, keeping their order.
func newIndex(keys []int32, groups int) index {
	start := make([]int32, groups+2)
	for _, key := range keys {
		start[key+2]++
	}
	for g := 2; g < len(start); g++ {
		start[g] += start[g-1]
	}
	items := make([]int32, len(keys))
	for i, key := range keys {
		items[start[key+1]] = int32(i)
		start[key+1]++
	}
	return index{start: start[:groups+1], items: items}
}

// pairsByPaper lists each paper's pairs by department and then by author, so
// that no result depends on the order in which the pairs were given.
func (in *Instance) pairsByPaper() index {
	keys := make([]int32, len(in.Pairs))
	for i, pair := range in.Pairs {
		keys[i] = pair.Paper
	}
	x := newIndex(keys, len(in.Papers.ID))
	order := func(i, j int32) int {
		a, b := in.Pairs[i].Author, in.Pairs[j].Author
		return cmp.Or(cmp.Compare(in.DepartmentOf(a), in.DepartmentOf(b)), cmp.Compare(a, b))
	}
	for p := range x.groups() {
		slices.SortFunc(x.of(p), order)
	}
	return x
}
