package parser

import (
	"math"
	"strconv"
)

// Value is a number or an interned string in one word, so that tuples are
// flat arrays that hash and compare as integers. A number is its IEEE bits;
// a string is its index in a [Symbols], inside a NaN that no number produces.
type Value uint64

const (
	symbolTag Value = 0xfffc << 48
	// Star is the asterisk of a slice in a data block.
	Star Value = math.MaxUint64
)

// Number returns the Value of a number.
func Number(x float64) Value { return Value(math.Float64bits(x)) }

// IsSymbol reports whether v is a string, as opposed to a number.
func (v Value) IsSymbol() bool { return v >= symbolTag }

// Float returns the number that v holds.
func (v Value) Float() float64 { return math.Float64frombits(uint64(v)) }

// Index returns a string's index in its [Symbols]. Indices count from 0 in
// order of first appearance.
func (v Value) Index() int { return int(uint32(v)) }

// Key returns v in the form used as a subscript or a member, where -0 is 0.
func (v Value) Key() Value {
	if v == 1<<63 {
		return 0
	}
	return v
}

// AppendNumber appends a number as MathProg spells it, which is C's %.15g.
func AppendNumber(dst []byte, x float64) []byte {
	if n := int64(x); float64(n) == x && n != 0 && -1e15 < x && x < 1e15 {
		return strconv.AppendInt(dst, n, 10)
	}
	return strconv.AppendFloat(dst, x, 'g', 15, 64)
}

// ParseNumber reads a signed MathProg number. One that is too large for a
// float64 comes back as an infinity, and none as -0.
func ParseNumber(text string) (x float64, ok bool) {
	start := 0
	if text != "" && (text[0] == '+' || text[0] == '-') {
		start = 1
	}
	var mantissa uint64
	digits, point, end := 0, -1, start
	for ; end < len(text); end++ {
		if c := text[end]; isDigit(c) {
			mantissa = mantissa*10 + uint64(c-'0')
			digits++
		} else if c == '.' && point < 0 {
			point = end
		} else {
			break
		}
	}
	switch {
	case digits == 0, end < len(text) && exponentEnd(text, end) != len(text):
		return 0, false
	case end < len(text) || digits > exactDigits:
		return parseLongNumber(text), true
	}
	x = float64(mantissa)
	if point >= 0 {
		x /= powersOfTen[end-point-1]
	}
	if text[0] == '-' && x != 0 {
		x = -x
	}
	return x, true
}

// exactDigits is how many digits fit a float64 exactly, so that one division
// by a power of ten rounds correctly.
const exactDigits = 15

var powersOfTen = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

func parseLongNumber(text string) float64 {
	const smallestNormal = 0x1p-1022
	x, _ := strconv.ParseFloat(text, 64) // The syntax is checked; overflow gives an infinity.
	if math.Abs(x) < smallestNormal {
		return 0
	}
	return x
}

// exponentEnd returns the end of the exponent that starts at an offset, or the
// offset itself if there is none.
func exponentEnd(text string, start int) int {
	at := start
	if at >= len(text) || text[at]|0x20 != 'e' {
		return start
	}
	if at++; at < len(text) && (text[at] == '+' || text[at] == '-') {
		at++
	}
	if end := digitsEnd(text, at); end > at {
		return end
	}
	return start
}

func digitsEnd(text string, at int) int {
	for at < len(text) && isDigit(text[at]) {
		at++
	}
	return at
}

func isDigit(c byte) bool { return c-'0' < 10 }
