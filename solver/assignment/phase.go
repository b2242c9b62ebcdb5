package assignment

import "slices"

// phase brings in units along a maximal set of shortest paths from all the
// sources at once (Hopcroft and Karp, 1973; Dinitz, 1970). Unlike theirs, a
// path may end at any level, which saves a phase for each length.
func (s *state) phase(sources []int32) {
	s.search++
	s.queue = s.queue[:0]
	for _, source := range sources {
		if s.wants(source) {
			s.reach(source, nowhere, 0)
		}
	}
	roots := len(s.queue)
	s.setLevels()
	if !slices.ContainsFunc(s.queue, func(v int32) bool { return s.node[v].canLeave() }) {
		s.markFull(s.Worth[sources[0]])
		return
	}
	for _, source := range s.queue[:roots] {
		for s.wants(source) {
			if !s.descend(source) {
				break
			}
		}
	}
}

func (s *state) setLevels() {
	for i := 0; i < len(s.queue); i++ {
		v := s.queue[i]
		at := &s.node[v]
		at.distance, at.cursor = 0, s.Start[v]
		if at.parent != nowhere {
			at.distance = s.node[at.parent].distance + 1
		}
		s.expand(v, false)
	}
	s.work += len(s.queue)
}

// descend brings in a unit by a depth-first search down the levels. Its stack
// is the chain of parents.
func (s *state) descend(source int32) bool {
	const deadEnd = -1
	for v := source; v != nowhere; {
		at := &s.node[v]
		if at.canLeave() {
			s.augment(v)
			at.room--
			return true
		}
		to := s.advance(v)
		if to == nowhere {
			at.distance, v = deadEnd, at.parent
			continue
		}
		s.node[to].parent, s.node[to].via = v, at.cursor
		v = to
	}
	return false
}

// advance sets v's cursor to its next free move to the next level, and returns
// where that leads.
func (s *state) advance(v int32) int32 {
	at := &s.node[v]
	below := func(to int32) bool { return s.node[to].seen == s.search && s.node[to].distance == at.distance+1 }
	if at.cursor >= 0 {
		for ; at.cursor < s.Start[v+1]; at.cursor++ {
			if to := s.Head[at.cursor]; below(to) && s.canFollow(v, at.cursor) {
				return to
			}
		}
		at.cursor = ^at.firstLoad
	}
	for ; ^at.cursor != 0; at.cursor = ^s.loads[^at.cursor].next {
		if l := &s.loads[^at.cursor]; below(l.tail) && s.canUndo(v, l) {
			return l.tail
		}
	}
	return nowhere
}
