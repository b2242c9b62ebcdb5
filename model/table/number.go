package table

import (
	"bytes"
	"math"
	"strconv"
)

// smallestNormal is the magnitude below which glpsol reads a number as zero.
const smallestNormal = 0x1p-1022

// parseNumber reads a decimal number as MathProg spells it: no spaces, no
// hexadecimal, no words such as "inf", and nothing too large for a float64.
func parseNumber(text []byte) (float64, bool) {
	if len(text) == 0 {
		return 0, false
	}
	for _, c := range text {
		if !isDigit(c) && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		return 0, false
	}
	if math.Abs(x) < smallestNormal {
		return 0, true
	}
	return x, true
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

// appendNumber formats x as C's %.15g does.
func appendNumber(out []byte, x float64) []byte {
	if whole := int64(x); math.Abs(x) < 1e15 && float64(whole) == x && (whole != 0 || !math.Signbit(x)) {
		return strconv.AppendInt(out, whole, 10)
	}
	return strconv.AppendFloat(out, x, 'g', 15, 64)
}
