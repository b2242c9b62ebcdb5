package builtin

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// maxWidth bounds the width and the precision of a conversion.
const maxWidth = 100_000

// Directive is some literal text of a printf format, and the conversion that
// follows it, as in C.
type Directive struct {
	Text string
	// Verb is one of diefgsEFG, or 0 if only text is left.
	Verb byte
	// Err is a fault at this point of the format. It counts only if printing
	// gets this far.
	Err error

	left, plus, space, alternate, zero bool
	width, precision                   int // precision is -1 if absent
}

// ParseFormat splits a printf format into directives.
func ParseFormat(format string) []Directive {
	var directives []Directive
	var text []byte
	for i := 0; i < len(format); i++ {
		switch c, last := format[i], i+1 == len(format); {
		case c == '\\' && last:
			return append(directives, Directive{Text: string(text), Err: errors.New(`the format ends with a lone \`)})
		case c == '\\':
			i++
			text = append(text, unescape(format[i]))
		case c != '%':
			text = append(text, c)
		case !last && format[i+1] == '%':
			i++
			text = append(text, c)
		default:
			d, length := parseConversion(format[i:])
			d.Text, text = string(text), text[:0]
			directives, i = append(directives, d), i+length-1
		}
	}
	return append(directives, Directive{Text: string(text)})
}

func unescape(c byte) byte {
	switch c {
	case 'n':
		return '\n'
	case 't':
		return '\t'
	}
	return c
}

func parseConversion(format string) (d Directive, length int) {
	rest := strings.TrimLeft(format[1:], "-+ #0")
	flags := format[1 : len(format)-len(rest)]
	has := func(flag string) bool { return strings.Contains(flags, flag) }
	d = Directive{Verb: '?', left: has("-"), plus: has("+"), space: has(" "), alternate: has("#"), zero: has("0"), precision: -1}
	if d.width, rest = leadingNumber(rest); strings.HasPrefix(rest, ".") {
		d.precision, rest = leadingNumber(rest[1:])
	}
	length = min(len(format)-len(rest)+1, len(format))
	switch {
	case rest == "" || strings.IndexByte("diefgsEFG", rest[0]) < 0:
		d.Err = fmt.Errorf("%s is not a conversion: there are %%d, %%i, %%f, %%e, %%g and %%s, and %%%% for a percent sign", format[:length])
	case max(d.width, d.precision) > maxWidth:
		d.Err = fmt.Errorf("%s is too wide: the limit is %d", format[:length], maxWidth)
	default:
		d.Verb = rest[0]
	}
	return d, length
}

func leadingNumber(text string) (n int, rest string) {
	for text != "" && text[0]-'0' < 10 {
		n, text = min(10*n+int(text[0]-'0'), maxWidth+1), text[1:]
	}
	return n, text
}

// AppendString appends a string for %s. Widths count bytes, as in C.
func (d *Directive) AppendString(dst []byte, text string) []byte {
	if d.precision >= 0 && d.precision < len(text) {
		text = text[:d.precision]
	}
	return d.pad(append(dst, text...), len(dst), len(dst), false)
}

// AppendNumber appends a number for any other verb.
func (d *Directive) AppendNumber(dst []byte, x float64) ([]byte, error) {
	start, isInteger := len(dst), d.Verb == 'd' || d.Verb == 'i'
	if isInteger {
		if math.Abs(x) > math.MaxInt32 {
			return dst, fmt.Errorf("%.15g is too large for %%%c; use %%.0f", x, d.Verb)
		}
		x = float64(int64(Round(x)))
	}
	switch {
	case math.Signbit(x):
		dst = append(dst, '-')
	case d.plus:
		dst = append(dst, '+')
	case d.space:
		dst = append(dst, ' ')
	}
	digits := len(dst)
	if !isInteger {
		return d.pad(d.appendFloat(dst, math.Abs(x)), start, digits, d.zero), nil
	}
	if x != 0 || d.precision != 0 {
		dst = strconv.AppendInt(dst, int64(math.Abs(x)), 10)
	}
	dst = insert(dst, digits, '0', d.precision-(len(dst)-digits))
	return d.pad(dst, start, digits, d.zero && d.precision < 0), nil
}

func (d *Directive) appendFloat(dst []byte, x float64) []byte {
	start, verb, precision := len(dst), d.Verb, d.precision
	if precision < 0 {
		precision = 6
	}
	switch {
	case verb == 'F':
		verb = 'f'
	case verb|0x20 == 'g' && !d.alternate:
		precision = max(precision, 1)
	case verb|0x20 == 'g':
		// With # the trailing zeros stay, so the style is chosen here.
		precision = max(precision, 1) - 1
		scientific := strconv.FormatFloat(x, 'e', precision, 64)
		exponent, _ := strconv.Atoi(scientific[strings.IndexByte(scientific, 'e')+1:])
		if verb -= 'g' - 'e'; exponent >= -4 && exponent <= precision {
			verb, precision = 'f', precision-exponent
		}
	}
	dst = strconv.AppendFloat(dst, x, verb, precision, 64)
	if d.alternate && bytes.IndexByte(dst[start:], '.') < 0 {
		if verb == 'f' {
			return append(dst, '.')
		}
		return insert(dst, start+1, '.', 1)
	}
	return dst
}

// pad widens the field dst[start:], whose digits begin at digits.
func (d *Directive) pad(dst []byte, start, digits int, zeros bool) []byte {
	missing := d.width - (len(dst) - start)
	switch {
	case d.left:
		return insert(dst, len(dst), ' ', missing)
	case zeros:
		return insert(dst, digits, '0', missing)
	}
	return insert(dst, start, ' ', missing)
}

func insert(dst []byte, at int, c byte, count int) []byte {
	if count <= 0 {
		return dst
	}
	dst = append(dst, make([]byte, count)...)
	copy(dst[at+count:], dst[at:])
	for i := range count {
		dst[at+i] = c
	}
	return dst
}
