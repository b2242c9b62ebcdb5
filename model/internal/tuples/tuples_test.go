package tuples

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vqr/vqr/parser"
)

func TestTableAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []uint64{100, 1 << 16, 1 << 50} {
		for _, stride := range []uint64{1, 16, 4097} {
			table, want := NewTable(size), map[uint64]int{}
			for range 30_000 {
				code := random.Uint64N(20_000) * stride % size
				ordinal, known := want[code]
				if got := table.Get(code); known && got != ordinal || !known && got != -1 {
					t.Fatalf("size %d: Get(%d) = %d", size, code, got)
				}
				if !known {
					want[code] = table.Add(code)
				}
			}
			for ordinal, code := range table.Codes.Drain() {
				if want[code] != ordinal {
					t.Fatalf("size %d: code %d is in place %d", size, code, ordinal)
				}
			}
		}
	}
}

func TestSetAgreesWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	draw := func() parser.Value { return parser.Number(float64(random.IntN(12))) }
	set := NewSet(3)
	var want [][3]parser.Value
	for range 1500 {
		tuple := [3]parser.Value{draw(), draw(), draw()}
		if !slices.Contains(want, tuple) {
			want = append(want, tuple)
		}
		if position, _ := set.Add(tuple[:]); position != slices.Index(want, tuple) {
			t.Fatalf("%v is at %d", tuple, position)
		}
	}
	for range 100 {
		first, last := draw(), draw()
		var matching []int32
		for position, tuple := range want {
			if tuple[0] == first && tuple[2] == last {
				matching = append(matching, int32(position))
			}
		}
		if got := set.Matching(0b101, []parser.Value{first, last}); !slices.Equal(got, matching) {
			t.Fatalf("got %v, want %v", got, matching)
		}
	}
}
