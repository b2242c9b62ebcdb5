package assignment

import "math"

// takeByGain is the Kuhn-Munkres method. Adding a row at a time is usually the
// quicker form, but with few distinct gains its searches can wander again and
// again over the same ties. So it may cost only as much as the other form would,
// which takes a pass for each level of profit; past that, the other starts anew.
func (s *state) takeByGain() {
	s.setFirstPrices()
	sources := s.sourcesByProfit()
	if len(sources) == 0 {
		return
	}
	top, step := s.profit(sources[0]), s.commonDivisor()
	const passesPerLevel = 0.5
	if s.takeByRows(sources, passesPerLevel*float64(top/step+1)*float64(len(s.node)+len(s.Head))) {
		top = 0
	} else {
		*s = *newState(s.ctx, &s.Network)
		s.setFirstPrices()
	}
	s.takeByLevels(sources, top, step)
}

// takeByRows brings in each unit that has a profit along a shortest path. It
// gives up, and returns false, once its work passes the budget.
func (s *state) takeByRows(sources []int32, budget float64) bool {
	search := pathSearch{state: s}
	for _, source := range sources {
		for s.wants(source) && s.profit(source) > 0 {
			if float64(s.work) > budget {
				return false
			}
			search.bringIn(source)
		}
	}
	return true
}

// takeByLevels is Kuhn's own form: bring in all it can of the most profitable
// units by moves of no reduced cost, raise the price of the nodes that are then
// full, and repeat. Every reduced cost is a multiple of step, so none turns
// negative. The last level, of no profit, only adds units to an optimum.
func (s *state) takeByLevels(sources []int32, top, step int64) {
	var active []int32
	for level := top; !s.cancelled; level -= step {
		active = active[:0]
		for _, source := range sources {
			if s.wants(source) && s.profit(source) == level {
				active = append(active, source)
			}
		}
		if s.fill(active); level == 0 {
			return
		}
		for v := range s.node {
			if at := &s.node[v]; at.seen == full {
				at.seen, at.price = 0, at.price+step
			}
		}
		s.work += len(s.node)
	}
}

// commonDivisor returns the greatest number that divides all worths and gains.
func (s *state) commonDivisor() int64 {
	var divisor int64
	for _, gains := range [][]int64{s.Worth, s.Gain} {
		for i := 0; i < len(gains) && divisor != 1; i++ {
			for rest := max(gains[i], -gains[i]); rest != 0; {
				divisor, rest = rest, divisor%rest
			}
		}
	}
	return max(divisor, 1)
}

// setFirstPrices prices each node by the best way out of an empty network.
func (s *state) setFirstPrices() {
	for v := s.nodes() - 1; v >= 0; v-- {
		price := int64(math.MaxInt64)
		if s.Room[v] > 0 || s.Start[v] == s.Start[v+1] {
			price = 0
		}
		for arc := s.Start[v]; arc < s.Start[v+1]; arc++ {
			price = min(price, s.node[s.Head[arc]].price-s.Gain[arc])
		}
		s.node[v].price = price
	}
}

// pathSearch is Dijkstra's algorithm from a source to the outside. Its queue
// holds the settled nodes, and ties join that without passing through the heap.
type pathSearch struct {
	*state
	heap heap
	// level is the distance of the node being scanned.
	level int64
	// The best way out so far costs bound. At end the unit leaves, or else it
	// ousts one that entered there.
	bound  int64
	end    int32
	leaves bool
}

// bringIn adds a unit at source, or raises prices until that has no profit.
func (s *pathSearch) bringIn(source int32) {
	s.search++
	s.queue, s.heap = s.queue[:0], s.heap[:0]
	s.level, s.bound, s.end = 0, s.profit(source), nowhere
	s.relax(source, nowhere, 0, 0)
	for i := 0; s.level < s.bound && (i < len(s.queue) || s.settleNearest()); i++ {
		s.scan(s.queue[i])
	}
	for _, v := range s.queue {
		s.node[v].price += s.bound - s.node[v].distance
	}
	if s.end == nowhere {
		return
	}
	s.augment(s.end)
	if s.leaves {
		s.node[s.end].room--
	} else {
		s.entered[s.end]--
	}
}

func (s *pathSearch) settleNearest() bool {
	for len(s.heap) > 0 && s.heap[0].cost < s.bound {
		if e := s.heap.pop(); e.cost == s.node[e.node].distance {
			s.level, s.queue = e.cost, append(s.queue, e.node)
			return true
		}
	}
	return false
}

func (s *pathSearch) scan(v int32) {
	for arc, end := s.Start[v], s.Start[v+1]; arc < end && s.level < s.bound; arc++ {
		if s.carried[arc] < s.Capacity[arc] {
			s.relax(s.Head[arc], v, arc, s.level+s.forwardCost(v, arc))
		}
	}
	for i := s.node[v].firstLoad; i != 0 && s.level < s.bound; i = s.loads[i].next {
		l := &s.loads[i]
		s.relax(l.tail, v, ^i, s.level+s.backCost(v, l))
	}
}

func (s *pathSearch) relax(v, parent int32, via move, distance int64) {
	s.work++
	at := &s.node[v]
	if distance >= s.bound || at.seen == s.search && distance >= at.distance {
		return
	}
	at.seen, at.distance, at.parent, at.via = s.search, distance, parent, via
	if cost := distance - at.price; at.room > 0 && cost < s.bound {
		s.bound, s.end, s.leaves = cost, v, true
	}
	if s.entered[v] > 0 && distance+s.profit(v) < s.bound {
		s.bound, s.end, s.leaves = distance+s.profit(v), v, false
	}
	if distance == s.level {
		s.queue = append(s.queue, v)
	} else {
		s.heap.push(entry{cost: distance, node: v})
	}
}
