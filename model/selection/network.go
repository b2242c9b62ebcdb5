package selection

import (
	"context"
	"fmt"
	"math"

	"github.com/vqr/vqr/solver/assignment"
)

// network is the assignment form of a problem without double weight. A unit is
// one use of a paper:
//
//	paper -> [its use in one department] -> author -> [department]
//
// It leaves at an author, up to their minimum, or goes on to the department's
// spare slots. It gains the paper's score less that of an empty slot. Pinned
// pairs are taken out beforehand, with the capacity that they use.
type network struct {
	assignment.Network
	// pair has the pair behind each arc that leads to an author, else Unset.
	pair        []int32
	firstAuthor int32
}

// networkBuilder adds nodes in order, each followed by its arcs.
type networkBuilder struct {
	*problem
	network
	// shared lists the groups of rivals that need a node of their own.
	shared [][]int32
	groups [][]int32
}

func newNetwork(p *problem) *network {
	nodes, arcs := len(p.Papers.ID)+len(p.Authors.ID)+len(p.Total), len(p.Pairs)+len(p.Authors.ID)
	if p.maxUses > 1 {
		nodes, arcs = nodes+len(p.Pairs)/2, arcs+len(p.Pairs)/2
	}
	b := networkBuilder{problem: p}
	b.Supply, b.Room, b.Worth = make([]int32, 0, nodes), make([]int32, 0, nodes), make([]int64, 0, nodes)
	b.Start, b.Head = make([]int32, 0, nodes+1), make([]int32, 0, arcs)
	b.Capacity, b.pair = make([]int32, 0, arcs), make([]int32, 0, arcs)
	byPaperAlone := true
	for paper := range p.byPaper.groups() {
		byPaperAlone = b.addPaper(paper) && byPaperAlone
	}
	for _, group := range b.shared {
		b.addNode(0, 0, 0)
		b.addPairs(group)
	}
	b.addAuthors()
	b.Start = append(b.Start, int32(len(b.Head)))
	if !byPaperAlone {
		b.moveGainsToArcs()
	}
	return &b.network
}

func (b *networkBuilder) addNode(supply int32, room, worth int64) {
	b.Supply, b.Room = append(b.Supply, supply), append(b.Room, int32(min(room, math.MaxInt32)))
	b.Worth, b.Start = append(b.Worth, worth), append(b.Start, int32(len(b.Head)))
}

func (b *networkBuilder) addArc(head int32, capacity int64, pair int32) {
	b.Head, b.pair = append(b.Head, head), append(b.pair, pair)
	b.Capacity = append(b.Capacity, int32(min(capacity, math.MaxInt32)))
}

// addPairs adds arcs to authors, whose nodes addAuthors fills in.
func (b *networkBuilder) addPairs(pairs []int32) {
	for _, i := range pairs {
		if b.PinOf(i) == Free {
			b.addArc(b.Pairs[i].Author, 1, i)
		}
	}
}

// addPaper reports whether the paper scores the same for all its authors.
func (b *networkBuilder) addPaper(paper int32) bool {
	pairs := b.byPaper.of(paper)
	if len(pairs) == 0 {
		b.addNode(0, 0, 0)
		return true
	}
	uses := b.findOpenGroups(paper)
	b.addNode(min(uses, int32(len(b.groups))), 0, b.gain(pairs[0]))
	for _, group := range b.groups {
		if len(group) == 1 || len(b.groups) == 1 {
			b.addPairs(group)
			continue
		}
		b.addArc(b.byPaper.groups()+int32(len(b.shared)), 1, Unset)
		b.shared = append(b.shared, group)
	}
	for _, i := range pairs[1:] {
		if b.Pairs[i].Score != b.Pairs[pairs[0]].Score {
			return false
		}
	}
	return true
}

// findOpenGroups lists the groups of rivals with no pin, and returns the uses of
// the paper that the pins leave.
func (b *networkBuilder) findOpenGroups(paper int32) int32 {
	uses := b.maxUses
	b.groups = b.groups[:0]
	for group := range b.rivals(paper) {
		if b.hasPinned(group) {
			uses--
		} else {
			b.groups = append(b.groups, group)
		}
	}
	return uses
}

func (b *networkBuilder) hasPinned(pairs []int32) bool {
	for k := 0; b.Pins != nil && k < len(pairs); k++ {
		if b.Pins[pairs[k]] == Pinned {
			return true
		}
	}
	return false
}

func (b *networkBuilder) gain(pair int32) int64 {
	return b.scale.integer(b.Pairs[pair].Score) - b.scale.integer(b.missingScore)
}

func (b *networkBuilder) addAuthors() {
	b.firstAuthor = int32(len(b.Supply))
	for arc, pair := range b.pair {
		if pair != Unset {
			b.Head[arc] += b.firstAuthor
		}
	}
	firstDepartment := b.firstAuthor + int32(len(b.Authors.ID))
	pinned := b.slotsFilled(b.pinnedPairs())
	for a, filled := range pinned {
		held := max(b.Minimum[a], filled)
		b.addNode(0, held-filled, 0)
		if b.Maximum[a] > held {
			b.addArc(firstDepartment+b.DepartmentOf(int32(a)), b.Maximum[a]-held, Unset)
		}
	}
	for _, spare := range b.spareSlots(pinned) {
		b.addNode(0, spare, 0)
	}
}

func (b *networkBuilder) moveGainsToArcs() {
	clear(b.Worth)
	b.Gain = make([]int64, len(b.Head))
	for arc, pair := range b.pair {
		if pair != Unset {
			b.Gain[arc] = b.gain(pair)
		}
	}
}

// nativeAnswer is a certified optimum of a network.
type nativeAnswer struct {
	*network
	flow *assignment.Flow
}

func solveNetwork(ctx context.Context, p *problem) (*nativeAnswer, error) {
	n := newNetwork(p)
	flow, err := assignment.Solve(ctx, &n.Network)
	if err != nil {
		return nil, err
	}
	if err := assignment.Check(&n.Network, flow); err != nil {
		return nil, fmt.Errorf("%w: the certificate of the Hungarian solver fails at %w", ErrCheckFailed, err)
	}
	return &nativeAnswer{n, flow}, nil
}

func (a *nativeAnswer) run(p *problem) Run {
	run := Run{
		Name: Hungarian, Method: "Kuhn-Munkres", Selection: p.pinnedPairs(),
		Size: count(len(a.Supply), "node") + ", " + count(len(a.Head), "arc"),
	}
	if a.Gain == nil {
		run.Method = "matroid order"
	}
	for arc, units := range a.flow.Carried {
		if units > 0 && a.pair[arc] != Unset {
			run.Selection = append(run.Selection, a.pair[arc])
		}
	}
	return run
}
