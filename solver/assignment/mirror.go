package assignment

import "slices"

// mirror is a network with its arcs and the order of its nodes reversed, so that
// its rows are the columns of the original.
type mirror struct {
	Network
	// image has the mirror's arc for each of the original's.
	image []int32
}

// newMirror returns nil if units have a worth on entering, which has no image.
func newMirror(n *Network) *mirror {
	if slices.ContainsFunc(n.Worth, func(worth int64) bool { return worth != 0 }) {
		return nil
	}
	last, arcs := n.nodes()-1, len(n.Head)
	m := &mirror{image: make([]int32, arcs), Network: Network{
		Supply: reversed(n.Room), Room: reversed(n.Supply), Worth: n.Worth, Start: make([]int32, len(n.Start)),
		Head: make([]int32, arcs), Capacity: make([]int32, arcs), Gain: make([]int64, arcs),
	}}
	for _, head := range n.Head {
		m.Start[last-head+1]++
	}
	for v := range n.nodes() {
		m.Start[v+1] += m.Start[v]
	}
	next := slices.Clone(m.Start)
	for v := range n.nodes() {
		for arc := n.Start[v]; arc < n.Start[v+1]; arc++ {
			image := next[last-n.Head[arc]]
			next[last-n.Head[arc]]++
			m.image[arc], m.Head[image], m.Capacity[image], m.Gain[image] = image, last-v, n.Capacity[arc], n.Gain[arc]
		}
	}
	return m
}

// reflect turns a flow in the mirror into one in the original.
func (m *mirror) reflect(f *Flow) *Flow {
	original := &Flow{Entered: reversed(f.Left), Left: reversed(f.Entered), Price: reversed(f.Price), Carried: make([]int32, len(m.image))}
	for v, price := range original.Price {
		original.Price[v] = -price
	}
	for arc, image := range m.image {
		original.Carried[arc] = f.Carried[image]
	}
	return original
}

func reversed[T any](list []T) []T {
	list = slices.Clone(list)
	slices.Reverse(list)
	return list
}
