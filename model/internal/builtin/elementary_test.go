package builtin

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

const precision = 300

func exactly(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// taylor sums sign^n * x^(step*n+first) / (step*n+first)!.
func taylor(x float64, first, step int, sign float64) float64 {
	sum, term := exactly(0), exactly(1)
	for n := range 200 {
		if n >= first && (n-first)%step == 0 {
			sum.Add(sum, term)
			term.Mul(term, exactly(sign))
		}
		term.Mul(term, exactly(x)).Quo(term, exactly(float64(n+1)))
	}
	rounded, _ := sum.Float64()
	return rounded
}

func TestFunctionsAreCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		x, n := random.NormFloat64()*5, 1+random.IntN(90)
		product := exactly(1)
		for range n {
			product.Mul(product, exactly(x))
		}
		wantPower, _ := product.Float64()
		gotPower, _ := power(x, float64(n))
		got := [...]float64{exp(wide{x, 0}), sin(x), cos(x), gotPower}
		if want := [...]float64{taylor(x, 0, 1, 1), taylor(x, 1, 2, -1), taylor(x, 0, 2, -1), wantPower}; got != want {
			t.Errorf("exp, sin, cos and ^%d of %v are %v, want %v", n, x, got, want)
		}
	}
}
