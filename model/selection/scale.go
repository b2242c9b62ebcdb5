package selection

import "math"

// scale turns scores into integers. Scores are decimals as people write them,
// so a power of ten makes them exact; beyond 15 digits of the largest, they are
// rounded.
type scale struct {
	factor float64
	// largest is the greatest magnitude of a score.
	largest float64
}

// exactLimit is the power of ten up to which scaling a float64 errs by under ½.
const exactLimit = 1e15

func newScale(in *Instance, missingScore float64) scale {
	s := scale{factor: 1, largest: math.Abs(missingScore)}
	for _, pair := range in.Pairs {
		if magnitude := math.Abs(pair.Score); magnitude > s.largest {
			s.largest = magnitude
		}
	}
	s.widen(missingScore)
	for _, pair := range in.Pairs {
		s.widen(pair.Score)
	}
	return s
}

func (s *scale) widen(score float64) {
	for math.RoundToEven(score*s.factor)/s.factor != score && s.factor*10*s.largest <= exactLimit {
		s.factor *= 10
	}
}

func (s scale) integer(score float64) int64 { return int64(math.RoundToEven(score * s.factor)) }

func (s scale) score(integer int64) float64 { return float64(integer) / s.factor }

// round removes the binary error from a sum of scores, so that it prints as 4.6.
func (s scale) round(sum float64) float64 {
	if math.Abs(sum*s.factor) > exactLimit {
		return sum
	}
	return s.score(s.integer(sum))
}

// sum adds many numbers without letting their errors build up (Neumaier, 1974).
type sum struct{ high, low float64 }

func (s *sum) add(x float64) {
	next := s.high + x
	if math.Abs(s.high) >= math.Abs(x) {
		s.low += (s.high - next) + x
	} else {
		s.low += (x - next) + s.high
	}
	s.high = next
}

func (s *sum) value() float64 { return s.high + s.low }
