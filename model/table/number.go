package table

import (
	"bytes"
	"math"

	"github.com/vqr/vqr/parser"
)

// parseNumber reads a number as MathProg spells it, unless it is too large for a float64.
func parseNumber(text []byte) (float64, bool) {
	x, ok := parser.ParseNumber(string(text))
	if math.IsInf(x, 0) {
		return 0, false
	}
	return x, ok
}

// parseDecimalComma reads a number such as 0,5 or 1.234,5.
func parseDecimalComma(text []byte) (float64, bool) {
	whole, fraction, found := bytes.Cut(text, []byte{','})
	if !found || len(fraction) == 0 {
		return 0, false
	}
	if isGrouped(whole) {
		whole = bytes.ReplaceAll(whole, []byte{'.'}, nil)
	}
	var buffer [32]byte
	return parseNumber(append(append(append(buffer[:0], whole...), '.'), fraction...))
}

// isGrouped reports whether text can be a whole number with points between its thousands.
func isGrouped(text []byte) bool {
	text = bytes.TrimLeft(text, "+-")
	if len(text) < len("1.000") || len(text)%4 == 0 || text[0] == '0' {
		return false
	}
	for i, c := range text {
		if atMark := (len(text)-i)%4 == 0; atMark && c != '.' || !atMark && !isDigit(c) {
			return false
		}
	}
	return true
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
