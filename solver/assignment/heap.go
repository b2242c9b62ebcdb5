package assignment

// heap is a binary heap of nodes, the cheapest first and then the fewest steps
// away. The one in container/heap would allocate for every entry.
type heap []entry

type entry struct {
	cost        int64
	steps, node int32
}

func (e entry) before(other entry) bool {
	return e.cost < other.cost || e.cost == other.cost && e.steps < other.steps
}

func (h *heap) push(e entry) {
	*h = append(*h, e)
	entries := *h
	i := len(entries) - 1
	for ; i > 0 && e.before(entries[(i-1)/2]); i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = e
}

func (h *heap) pop() entry {
	entries := *h
	size := len(entries) - 1
	top, last := entries[0], entries[size]
	i := 0
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && entries[child+1].before(entries[child]) {
			child++
		}
		if !entries[child].before(last) {
			break
		}
		entries[i], i = entries[child], child
	}
	entries[i] = last
	*h = entries[:size]
	return top
}
