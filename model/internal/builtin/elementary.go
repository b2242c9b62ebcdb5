package builtin

import "math"

// Go's elementary functions are a few units off in the last place, so that
// floor(log10(1000)) is 2, and display would differ from glpsol's in its last
// digit. The C library's are almost always correctly rounded. These are too:
// they work with about 100 bits, in the double-double arithmetic of Dekker
// (1971), and round once.

// wide is the unevaluated sum high + low, where high is the rounded sum.
type wide struct{ high, low float64 }

func exactSum(a, b float64) wide {
	sum := a + b
	part := sum - a
	return wide{sum, (a - (sum - part)) + (b - part)}
}

func (a wide) add(b wide) wide {
	sum := exactSum(a.high, b.high)
	return exactSum(sum.high, sum.low+a.low+b.low)
}

func (a wide) multiply(b wide) wide {
	product := float64(a.high * b.high)
	return exactSum(product, math.FMA(a.high, b.high, -product)+a.high*b.low+a.low*b.high)
}

func (a wide) scale(k float64) wide { return a.multiply(wide{k, 0}) }

func (a wide) divide(b wide) wide {
	q := a.high / b.high
	return exactSum(q, a.add(b.scale(-q)).high/b.high)
}

// expMinusOne returns e^x - 1 for |x| up to ln 2 / 2: a series at x/2^6, and
// then six doublings of the argument.
func expMinusOne(x wide) wide {
	const doublings = 6
	x = x.scale(1.0 / (1 << doublings))
	h := x.high
	tail := h * h * h * (1.0/6 + h*(1.0/24+h*(1.0/120+h*(1.0/720+h*(1.0/5040+h/40320)))))
	e := x.add(x.multiply(x).scale(0.5)).add(wide{tail, 0})
	for range doublings {
		e = e.multiply(e.add(wide{2, 0}))
	}
	return e
}

func ln2() wide { return wide{math.Ln2, 2.3190468138462996e-17} }

func exp(x wide) float64 {
	if x.high < -746 {
		return 0
	}
	k := math.Round(x.high / math.Ln2)
	return math.Ldexp(expMinusOne(x.add(ln2().scale(-k))).add(wide{1, 0}).high, int(k))
}

// log refines Go's logarithm by one step of Newton's method.
func log(x float64) wide {
	fraction, k := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, k = 2*fraction, k-1
	}
	y := math.Log(fraction)
	correction := expMinusOne(wide{-y, 0}).scale(fraction).add(wide{fraction - 1, 0})
	return ln2().scale(float64(k)).add(wide{y, 0}.add(correction))
}

// wholePower squares and multiplies. No step may overflow or underflow.
func wholePower(x float64, n int) float64 {
	result := wide{1, 0}
	for square := (wide{x, 0}); n > 0; n >>= 1 {
		if n&1 != 0 {
			result = result.multiply(square)
		}
		if n > 1 {
			square = square.multiply(square)
		}
	}
	return result.high
}

func log10(x float64) float64 {
	return log(x).divide(wide{math.Ln10, -2.1707562233822494e-16}).high
}

func sinCos(x float64) (sine, cosine wide) {
	k := math.Round(x / (math.Pi / 2))
	r := wide{x, 0}.add(wide{math.Pi / 2, 0}.scale(-k)).add(wide{6.123233995736766e-17, -1.4973849048591698e-33}.scale(-k))
	square := r.multiply(r).scale(-1)
	// series sums square^n/(2n+offset)!, by Horner's rule; only its first terms need the width.
	series := func(offset float64) wide {
		tail := 1.0
		for n := 11.0; n > 3; n-- {
			tail = 1 + tail*square.high/((2*n+offset-1)*(2*n+offset))
		}
		sum := wide{tail, 0}
		for n := 3.0; n > 0; n-- {
			sum = sum.multiply(square).divide(wide{(2*n + offset - 1) * (2*n + offset), 0}).add(wide{1, 0})
		}
		return sum
	}
	sine, cosine = r.multiply(series(1)), series(0)
	for range int(k) & 3 {
		sine, cosine = cosine, sine.scale(-1)
	}
	return sine, cosine
}

func sin(x float64) float64 {
	if x == 0 {
		return x
	}
	sine, _ := sinCos(x)
	return sine.high
}

func cos(x float64) float64 {
	_, cosine := sinCos(x)
	return cosine.high
}

func tan(x float64) float64 {
	if x == 0 {
		return x
	}
	sine, cosine := sinCos(x)
	return sine.divide(cosine).high
}

// atan2 refines Go's angle by the tangent of what it is off.
func atan2(y, x float64) float64 {
	angle := math.Atan2(y, x)
	if size := max(math.Abs(x), math.Abs(y)); x == 0 || y == 0 || size > 1e300 || size < 1e-290 {
		return angle
	}
	sine, cosine := sinCos(angle)
	return angle + cosine.scale(y).add(sine.scale(-x)).high/(x*cosine.high+y*sine.high)
}
