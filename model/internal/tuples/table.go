package tuples

const (
	// A table of up to alwaysDense codes is an array from the start.
	alwaysDense = 1 << 12
	// A larger one becomes an array once one code in denseRatio is in use. So
	// it never takes more than a constant times the memory of its entries.
	denseRatio = 48
	maxDense   = 1 << 28
)

// Table maps codes below a known size to small integers.
type Table struct {
	size uint64
	// dense holds value+1 by code. While it is nil, entries is an open hash table.
	dense   []int32
	entries []tableEntry
	count   uint64
}

type tableEntry struct {
	code  uint64
	value int32 // plus 1
}

// NewTable returns an empty table for the codes below size.
func NewTable(size uint64) Table {
	if size <= alwaysDense {
		return Table{size: size, dense: make([]int32, size+1)}
	}
	return Table{size: size, entries: make([]tableEntry, 8)}
}

// Get returns the value of a code, or -1.
func (t *Table) Get(code uint64) int {
	if t.dense != nil {
		return int(t.dense[code]) - 1
	}
	return int(t.entry(code).value) - 1
}

func (t *Table) entry(code uint64) *tableEntry {
	mask := uint64(len(t.entries) - 1)
	for slot := mix(0, code) & mask; ; slot = (slot + 1) & mask {
		if entry := &t.entries[slot]; entry.value == 0 || entry.code == code {
			return entry
		}
	}
}

// Put adds a code that is not there.
func (t *Table) Put(code uint64, value int) {
	if t.dense != nil {
		t.dense[code] = int32(value + 1)
		return
	}
	*t.entry(code) = tableEntry{code, int32(value + 1)}
	if t.count++; 2*t.count > uint64(len(t.entries)) {
		t.grow()
	}
}

func (t *Table) grow() {
	old := t.entries
	if t.entries, t.count = nil, 0; t.size <= maxDense && t.size <= denseRatio*uint64(len(old)) {
		t.dense = make([]int32, t.size)
	} else {
		t.entries = make([]tableEntry, 2*len(old))
	}
	for _, entry := range old {
		if entry.value != 0 {
			t.Put(entry.code, int(entry.value)-1)
		}
	}
}
