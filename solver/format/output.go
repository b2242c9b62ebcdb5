package format

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"runtime"
	"strconv"
	"sync"
)

// output is a file being written. It keeps its first error for finish.
type output struct {
	buffer *bufio.Writer
	err    error
}

func newOutput(w io.Writer) *output { return &output{buffer: bufio.NewWriter(w)} }

func (o *output) write(text []byte) {
	if o.err == nil {
		_, o.err = o.buffer.Write(text)
	}
}

func (o *output) printf(format string, args ...any) { o.write(fmt.Appendf(nil, format, args...)) }

func (o *output) finish() error {
	if o.err != nil {
		return o.err
	}
	return o.buffer.Flush()
}

// each writes what render appends for each of n items.
func (o *output) each(n int, render func(t *text, item int)) {
	const itemsPerBlock = 2048 // about 100 kB
	o.blocks(n, itemsPerBlock, func(t *text, from, to int) {
		for item := from; item < to; item++ {
			render(t, item)
		}
	})
}

// blocks writes what render appends for each run of size items, in order.
func (o *output) blocks(n, size int, render func(t *text, from, to int)) {
	inOrder(n, size, render, func(t *text) bool {
		o.write(t.bytes)
		return o.err == nil
	})
}

// inOrder renders blocks on every core, and hands them over in order until
// take returns false. Each worker has two buffers, so it can run one ahead.
func inOrder(n, size int, render func(t *text, from, to int), take func(*text) bool) {
	blocks := (n + size - 1) / size
	workers := min(blocks, runtime.GOMAXPROCS(0))
	ready := make([]chan *text, workers)
	stop := make(chan struct{})
	var running sync.WaitGroup
	defer running.Wait()
	defer close(stop)
	for w := range workers {
		ready[w] = make(chan *text)
		running.Go(func() {
			current, previous := new(text), new(text)
			for block := w; block < blocks; block += workers {
				current.bytes = current.bytes[:0]
				render(current, block*size, min(n, (block+1)*size))
				select {
				case ready[w] <- current:
					current, previous = previous, current
				case <-stop:
					return
				}
			}
		})
	}
	for block := 0; block < blocks && take(<-ready[block%workers]); block++ {
	}
}

// text is a piece of a file.
type text struct {
	bytes []byte
	// Models repeat a few coefficients many times, and digits are slow to find.
	recent [256]struct {
		value  float64
		length uint8
		digits [23]byte
	}
}

func (t *text) add(s string) *text {
	t.bytes = append(t.bytes, s...)
	return t
}

func (t *text) char(c byte) *text {
	t.bytes = append(t.bytes, c)
	return t
}

func (t *text) integer(n int) *text {
	t.bytes = strconv.AppendInt(t.bytes, int64(n), 10)
	return t
}

// number appends x as C's %.15g does.
func (t *text) number(x float64) *text {
	if n := int32(x); float64(n) == x && (n != 0 || !math.Signbit(x)) {
		return t.integer(int(n))
	}
	const golden = 0x9e3779b97f4a7c15
	slot := &t.recent[math.Float64bits(x)*golden>>56]
	if slot.value != x || slot.length == 0 {
		slot.value, slot.length = x, uint8(len(appendG(slot.digits[:0], x, 15)))
	}
	t.bytes = append(t.bytes, slot.digits[:slot.length]...)
	return t
}

// appendG appends x as C's %.*g does.
func appendG(dst []byte, x float64, digits int) []byte {
	switch {
	case math.IsInf(x, 1):
		return append(dst, "inf"...)
	case math.IsInf(x, -1):
		return append(dst, "-inf"...)
	}
	return strconv.AppendFloat(dst, x, 'g', digits, 64)
}

const spaces = "                                "

// left pads what was appended since start with spaces after it, to width bytes.
func (t *text) left(start, width int) *text {
	return t.add(spaces[:max(0, width-(len(t.bytes)-start))])
}

// right pads what was appended since start with spaces before it, to width bytes.
func (t *text) right(start, width int) *text {
	if padding := width - (len(t.bytes) - start); padding > 0 {
		t.add(spaces[:padding])
		copy(t.bytes[start+padding:], t.bytes[start:])
		copy(t.bytes[start:], spaces[:padding])
	}
	return t
}

// nameTable holds names that are needed many times, spelled once.
type nameTable struct {
	blocks [][]byte
	ends   []uint32 // within a block
}

const namesPerBlock = 4096

func newNameTable(n int, spell func(t *text, item int)) *nameTable {
	table := &nameTable{ends: make([]uint32, n)}
	inOrder(n, namesPerBlock, func(t *text, from, to int) {
		for item := from; item < to; item++ {
			spell(t, item)
			table.ends[item] = uint32(len(t.bytes))
		}
	}, func(t *text) bool {
		table.blocks = append(table.blocks, append([]byte(nil), t.bytes...))
		return true
	})
	return table
}

func (t *text) name(table *nameTable, item int) *text {
	start := uint32(0)
	if item%namesPerBlock != 0 {
		start = table.ends[item-1]
	}
	t.bytes = append(t.bytes, table.blocks[item/namesPerBlock][start:table.ends[item]]...)
	return t
}
