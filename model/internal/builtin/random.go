package builtin

import (
	"errors"
	"math"
)

// Random is the subtractive generator GB_FLIP, a(n) = a(n-55) - a(n-24) mod
// 2^31, from Knuth's The Stanford GraphBase (1993).
type Random struct {
	state [longLag]uint32
	// unused counts the numbers left; they are handed out from the top.
	unused int
}

const (
	longLag, shortLag = 55, 24
	randomMask        = 1<<31 - 1
)

// NewRandom returns the generator for a seed.
func NewRandom(seed int32) *Random {
	const (
		spread  = 21 // coprime to 55, so that every place is filled
		warmUps = 5
	)
	r := &Random{}
	bits := uint32(seed) & randomMask
	previous, next := bits, uint32(1)
	r.state[longLag-1] = previous
	for place := spread; place != 0; place = (place + spread) % longLag {
		r.state[place-1] = next
		bits = bits>>1 | bits&1<<30
		previous, next = next, (previous-next-bits)&randomMask
	}
	for range warmUps {
		r.refill()
	}
	r.unused--
	return r
}

func (r *Random) refill() {
	for i := range r.state {
		r.state[i] = (r.state[i] - r.state[(i+longLag-shortLag)%longLag]) & randomMask
	}
	r.unused = longLag
}

func (r *Random) next() uint32 {
	if r.unused == 0 {
		r.refill()
	}
	r.unused--
	return r.state[r.unused]
}

// Irand224 returns a whole number in [0, 2^24).
func (r *Random) Irand224() float64 { return float64(r.next() % (1 << 24)) }

// Uniform01 returns a number in [0, 1).
func (r *Random) Uniform01() float64 { return float64(r.next()) / (1 << 31) }

// Uniform returns a number in [a, b).
func (r *Random) Uniform(a, b float64) (float64, error) {
	if a >= b {
		return 0, errors.New("the range is empty")
	}
	x := r.Uniform01()
	return Add(float64(a*(1-x)), float64(b*x))
}

// Normal01 returns a standard normal number, by Marsaglia's polar method.
func (r *Random) Normal01() float64 {
	for {
		x := float64(2*r.Uniform01()) - 1
		y := float64(2*r.Uniform01()) - 1
		if square := float64(x*x) + float64(y*y); square <= 1 && square != 0 {
			return y * math.Sqrt(-2*log(square).high/square)
		}
	}
}

// Normal returns a normal number with a given mean and deviation.
func (r *Random) Normal(mean, deviation float64) (float64, error) {
	offset, err := Multiply(deviation, r.Normal01())
	if err != nil {
		return 0, err
	}
	return Add(mean, offset)
}
