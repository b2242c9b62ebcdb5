package assignment

import (
	"math"
	"slices"
)

// Impossible is the loss of a change that no flow can make.
const Impossible = math.MaxInt64

// Losses returns the Loss that [Residual.Flip] would for each arc, or Impossible.
//
// It is far quicker for many arcs. Vertices that reach each other at no cost
// count as one. The way round by the outside, known for all from two searches,
// bounds every other search and rules out most of the graph.
func (r *Residual) Losses(arcs []int32) []int64 {
	component := r.components()
	s := shortcuts{Residual: r.contract(component), outside: component[0]}
	s.toOutside, s.fromOutside = s.tree(s.outside, true).distances(), s.tree(s.outside, false).distances()
	s.distance = slices.Repeat([]int64{Impossible}, int(r.vertices()))
	losses := make([]int64, len(arcs))
	for i, arc := range arcs {
		flip := r.flipping(arc)
		losses[i] = plus(flip.cost, s.between(component[flip.to], component[flip.from]))
	}
	return losses
}

func plus(a, b int64) int64 {
	if a == Impossible || b == Impossible {
		return Impossible
	}
	return a + b
}

// contract returns the graph in which each vertex stands for its component.
func (r *Residual) contract(component []int32) *Residual {
	c := &Residual{network: r.network}
	for _, e := range r.edges {
		if e.from, e.to = component[e.from], component[e.to]; e.from != e.to {
			c.edges = append(c.edges, e)
		}
	}
	c.indexEdges()
	return c
}

func (t *tree) distances() []int64 {
	distances := make([]int64, len(t.best))
	for v, best := range t.best {
		if distances[v] = best.cost; t.via[v] == nowhere && int32(v) != t.root {
			distances[v] = Impossible
		}
	}
	return distances
}

// shortcuts looks for paths that beat the way round by the outside.
type shortcuts struct {
	*Residual
	outside                int32
	toOutside, fromOutside []int64

	distance []int64
	reached  []int32
	pending  heap
}

// between is A* with the outside as its landmark (Goldberg and Harrelson, 2005).
// It runs backwards, as few edges lead into a row, and many into a column.
func (s *shortcuts) between(from, to int32) int64 {
	best := plus(s.toOutside[from], s.fromOutside[to])
	reach := func(v int32, distance int64) {
		if v == from {
			best = min(best, distance)
		} else if least := plus(distance, s.atLeast(from, v)); v != s.outside && distance < s.distance[v] && least < best {
			s.distance[v], s.reached = distance, append(s.reached, v)
			s.pending.push(entry{cost: least, steps: int32(len(s.reached)), node: v})
		}
	}
	for reach(to, 0); len(s.pending) > 0 && s.pending[0].cost < best; {
		v := s.pending.pop().node
		for i := s.in.start[v]; i < s.in.start[v+1]; i++ {
			reach(s.in.across[i], s.distance[v]+s.edges[s.in.edge[i]].cost)
		}
	}
	for _, v := range s.reached {
		s.distance[v] = Impossible
	}
	s.reached, s.pending = s.reached[:0], s.pending[:0]
	return best
}

// atLeast bounds the distance between two vertices by the triangle inequality.
func (s *shortcuts) atLeast(from, to int32) int64 {
	var least int64
	if s.toOutside[to] != Impossible {
		least = max(least, plus(s.toOutside[from], -s.toOutside[to]))
	}
	if s.fromOutside[from] != Impossible {
		least = max(least, plus(s.fromOutside[to], -s.fromOutside[from]))
	}
	return least
}
