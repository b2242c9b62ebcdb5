package tuples

import "math/bits"

const (
	// A table of up to alwaysDense codes is an array from the start.
	alwaysDense = 1 << 12
	// A larger one becomes an array once that is at most denseRatio times its
	// hash table, so that its memory stays linear in its entries.
	denseRatio = 16
	maxDense   = 1 << 26

	// Loops mostly run through consecutive codes. Runs of 2^runBits of them hash
	// to consecutive slots, which share a cache line, and probes step past a run.
	runBits   = 4
	probeStep = 1<<runBits + 1
)

// Table numbers codes below a known size, in the order in which they are added.
type Table struct {
	Codes Pile[uint64]
	size  uint64
	// slots holds ordinal+1 for the first indexed codes: by code if dense, or else hashed.
	slots   []int32
	dense   bool
	indexed int
	// next follows the last ordinal found. Members are mostly read in the order
	// in which they were added, so trying it first saves a cache miss.
	next int
}

// NewTable returns an empty table for the codes below size.
func NewTable(size uint64) Table {
	if size <= alwaysDense {
		return Table{size: size, dense: true, slots: make([]int32, size)}
	}
	return Table{size: size, slots: make([]int32, 8)}
}

// CanBeDense reports whether the table turns into an array as it fills.
func (t *Table) CanBeDense() bool { return t.size <= maxDense }

// Get returns the ordinal of a code, or -1. It sees only what is indexed.
func (t *Table) Get(code uint64) int {
	if t.dense {
		return int(t.slots[code]) - 1
	}
	return t.getHashed(code)
}

func home(code uint64) uint64 { return mix(0, code>>runBits) + code&(1<<runBits-1) }

func (t *Table) getHashed(code uint64) int {
	if t.next < t.indexed && t.Codes.At(t.next) == code {
		t.next++
		return t.next - 1
	}
	mask := uint64(len(t.slots) - 1)
	for slot := home(code); ; slot += probeStep {
		if ordinal := int(t.slots[slot&mask]) - 1; ordinal < 0 {
			return -1
		} else if t.Codes.At(ordinal) == code {
			t.next = ordinal + 1
			return ordinal
		}
	}
}

// Add adds a code that is not there, and returns its ordinal.
func (t *Table) Add(code uint64) int {
	ordinal := t.Codes.Len()
	if t.Codes.Push(code); t.dense && t.indexed == ordinal {
		t.slots[code] = int32(ordinal + 1)
		t.indexed++
	} else {
		t.Index()
	}
	return ordinal
}

// Index takes in the codes that were pushed straight onto Codes.
func (t *Table) Index() {
	count := t.Codes.Len()
	if !t.dense && 2*count > len(t.slots) {
		slots := uint64(2) << bits.Len(uint(count))
		if t.dense = t.CanBeDense() && t.size <= denseRatio*slots; t.dense {
			slots = t.size
		}
		t.slots, t.indexed = make([]int32, slots), 0
	}
	for mask := uint64(len(t.slots) - 1); t.indexed < count; t.indexed++ {
		slot := t.Codes.At(t.indexed)
		if !t.dense {
			for slot = home(slot) & mask; t.slots[slot] != 0; {
				slot = (slot + probeStep) & mask
			}
		}
		t.slots[slot] = int32(t.indexed + 1)
	}
}
