// Package builtin holds MathProg's operators and functions on plain numbers
// and strings, with the same results as glpsol's.
package builtin

import (
	"errors"
	"math"
)

// Huge is the size past which glpsol reports an overflow. Infinity, the largest
// float64, lies above it, so it survives only operations that cannot enlarge it.
const Huge = 0.999 * math.MaxFloat64

// maxAngle is glpsol's limit on the argument of sin, cos and tan.
const maxAngle = 1e6

// The causes for which an operation has no result.
var (
	ErrOverflow       = errors.New("the result is too large")
	errDivisionByZero = errors.New("division by zero")
)

// Add returns x + y.
func Add(x, y float64) (float64, error) {
	if x > 0 && y > 0 && x > Huge-y || x < 0 && y < 0 && x < -Huge-y {
		return 0, ErrOverflow
	}
	return x + y, nil
}

// Multiply returns x * y.
func Multiply(x, y float64) (float64, error) {
	if math.Abs(y) > 1 && math.Abs(x) > Huge/math.Abs(y) {
		return 0, ErrOverflow
	}
	return x * y, nil
}

// Divide returns x / y.
func Divide(x, y float64) (float64, error) {
	const smallestNormal = 0x1p-1022
	if math.Abs(y) < smallestNormal {
		return 0, errDivisionByZero
	}
	if math.Abs(y) < 1 && math.Abs(x) > Huge*math.Abs(y) {
		return 0, ErrOverflow
	}
	return x / y, nil
}

// Binary returns the operator or two-argument function of that name.
func Binary(name string) func(x, y float64) (float64, error) {
	switch name {
	case "less":
		return less
	case "div":
		return quotient
	case "mod":
		return remainder
	case "^":
		return power
	case "atan":
		return func(y, x float64) (float64, error) { return atan2(y, x), nil }
	case "round":
		return func(x, digits float64) (float64, error) { return toDigits(x, digits, Round) }
	case "trunc":
		return func(x, digits float64) (float64, error) { return toDigits(x, digits, math.Trunc) }
	}
	return nil
}

// Unary returns the one-argument function of that name.
func Unary(name string) func(x float64) (float64, error) {
	always := func(f func(float64) float64) func(float64) (float64, error) {
		return func(x float64) (float64, error) { return f(x), nil }
	}
	switch name {
	case "abs":
		return always(math.Abs)
	case "ceil":
		return always(math.Ceil)
	case "floor":
		return always(math.Floor)
	case "round":
		return always(Round)
	case "trunc":
		return always(math.Trunc)
	case "atan":
		return always(func(x float64) float64 { return atan2(x, 1) })
	case "exp":
		return within(math.Inf(-1), 0.999*math.Log(math.MaxFloat64), "the result is too large", func(x float64) float64 { return exp(wide{x, 0}) })
	case "sqrt":
		return within(0, math.MaxFloat64, "the argument is negative", math.Sqrt)
	case "log":
		return within(math.SmallestNonzeroFloat64, math.MaxFloat64, "the argument is not positive", func(x float64) float64 { return log(x).high })
	case "log10":
		return within(math.SmallestNonzeroFloat64, math.MaxFloat64, "the argument is not positive", log10)
	}
	return within(-maxAngle, maxAngle, "the angle is too large", map[string]func(float64) float64{"sin": sin, "cos": cos, "tan": tan}[name])
}

func within(least, most float64, cause string, f func(float64) float64) func(float64) (float64, error) {
	return func(x float64) (float64, error) {
		if x < least || x > most {
			return 0, errors.New(cause)
		}
		return f(x), nil
	}
}

// Round rounds halves upwards, as glpsol does.
func Round(x float64) float64 { return math.Floor(x + 0.5) }

func less(x, y float64) (float64, error) {
	if x < y {
		return 0, nil
	}
	return Add(x, -y)
}

func quotient(x, y float64) (float64, error) {
	q, err := Divide(x, y)
	if q == 0 {
		return 0, err
	}
	return math.Trunc(q), err
}

// remainder has the sign of y.
func remainder(x, y float64) (float64, error) {
	if x == 0 || y == 0 {
		return x + 0, nil
	}
	var r float64
	if a, b := int64(x), int64(y); float64(a) == x && float64(b) == y && max(math.Abs(x), math.Abs(y)) < 1<<53 {
		r = float64(a % b)
	} else {
		r = math.Mod(x, y)
	}
	if r == 0 {
		return 0, nil
	}
	if (x < 0) != (y < 0) {
		r += y
	}
	return r, nil
}

func power(x, y float64) (float64, error) {
	switch {
	case x == 0 && y <= 0, x < 0 && y != math.Floor(y):
		return 0, errors.New("the result is undefined")
	case x == 0:
		return math.Pow(x, y), nil
	case y == 2 && math.Abs(x) < 1e150 && math.Abs(x) > 1e-150:
		return x * x, nil
	case y == math.Floor(y) && y >= 0 && y <= 64 && math.Abs(x) < 1e4 && math.Abs(x) > 1e-4:
		return wholePower(x, int(y)), nil
	}
	exponent := y * math.Log(math.Abs(x))
	switch limit := 0.999 * math.Log(math.MaxFloat64); {
	case exponent > limit:
		return 0, ErrOverflow
	case exponent < -limit:
		return 0, nil
	}
	result := exp(log(math.Abs(x)).scale(y))
	if x < 0 && math.Mod(y, 2) != 0 {
		result = -result
	}
	return result, nil
}

func toDigits(x, digits float64, round func(float64) float64) (float64, error) {
	const significantDigits = 17
	if digits != math.Floor(digits) {
		return 0, errors.New("the number of digits is not whole")
	}
	if digits > significantDigits {
		return x, nil
	}
	scale := math.Pow10(int(max(digits, -400)))
	if math.Abs(x) >= Huge/scale {
		return x, nil
	}
	if x = round(float64(x * scale)); x != 0 {
		x /= scale
	}
	return x, nil
}
