package differential

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
)

// tolerance says how far two printed numbers may be apart.
type tolerance int

const (
	exact tolerance = iota
	billionth
	// lastDigit also lets two solvers' noise round a printed half either way.
	lastDigit
)

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*max(1, math.Abs(a), math.Abs(b))
}

func firstDifference(want, got string, allowed tolerance) string {
	for line := 1; want != "" || got != ""; line++ {
		a, restOfWant, endsA := strings.Cut(want, "\n")
		b, restOfGot, endsB := strings.Cut(got, "\n")
		if endsA != endsB || a != b && (allowed == exact || !sameNumbers(a, b, allowed)) {
			return fmt.Sprintf("line %d:\nglpsol: %q\nvqr:    %q", line, a, b)
		}
		want, got = restOfWant, restOfGot
	}
	return ""
}

func sameNumbers(a, b string, allowed tolerance) bool {
	separator := func(r rune) bool { return strings.ContainsRune(" \t,;=()", r) }
	as, bs := strings.FieldsFunc(a, separator), strings.FieldsFunc(b, separator)
	for i := 0; len(as) == len(bs) && i < len(as); i++ {
		x, errA := strconv.ParseFloat(as[i], 64)
		y, errB := strconv.ParseFloat(bs[i], 64)
		_, decimals, _ := strings.Cut(as[i], ".")
		rounded := allowed == lastDigit && decimals != "" && math.Abs(x-y) < 1.5*math.Pow10(-len(decimals))
		if as[i] != bs[i] && (errA != nil || errB != nil || !near(x, y, 1e-9) && !rounded) {
			return false
		}
	}
	return len(as) == len(bs)
}

func TestDifferencesAreSeen(t *testing.T) {
	for _, pair := range [][2]string{{"a 2.00\n", "a 2.02\n"}, {"x\n", "x"}, {"x 1\n", "y 1\n"}, {"1\n", "1\n2\n"}, {"1 2", "1"}, {"1", "2"}} {
		if firstDifference(pair[0], pair[1], lastDigit) == "" {
			t.Errorf("%q passes for %q", pair[1], pair[0])
		}
	}
	if firstDifference("1", "1.0", exact) == "" || firstDifference("1", "1.0000000000001", billionth) != "" || firstDifference("1.01", "1.02", billionth) == "" {
		t.Error("the tolerance is applied wrongly")
	}
}
