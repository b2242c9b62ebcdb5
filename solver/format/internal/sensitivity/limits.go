package sensitivity

import (
	"math"

	"github.com/vqr/vqr/solver"
)

// A smaller rate is taken for rounding noise, and limits nothing.
const leastRate = 1e-9

const none = -1

// Limit is a break point: where a nonbasic variable's bound, or a basic
// variable's cost, has moved as far as the basis allows.
type Limit struct {
	// Activity is the bound there; for a basic variable, its value just beyond.
	Activity float64
	// Cost is the furthest that the variable's cost can go.
	Cost      float64
	Objective float64
	// Variable is the one that sets the limit, or negative if there is none.
	Variable int
}

// Analyse returns the limits of variable k, downwards and upwards.
func (a *Analyst) Analyse(k int) [2]Limit {
	if a.place[k] == solver.Basic {
		row := a.tableauRow(k)
		return [2]Limit{a.costLimit(k, row, -1), a.costLimit(k, row, 1)}
	}
	column := a.tableauColumn(k)
	return [2]Limit{a.boundLimit(k, column, -1), a.boundLimit(k, column, 1)}
}

func (b *Basis) cost(k int) float64 {
	if k < b.p.Rows() {
		return 0
	}
	return b.p.Cost[k-b.p.Rows()]
}

// sense is the sign of an optimal dual at a lower bound.
func (b *Basis) sense() float64 {
	if b.p.Maximize {
		return -1
	}
	return 1
}

func (a *Analyst) boundLimit(k int, column *vector, direction float64) Limit {
	blocking, distance := a.primalRatio(column, direction, none)
	limit := Limit{
		Activity: a.value[k] + direction*distance, Cost: math.Inf(int(direction)),
		Objective: a.objectiveAfter(a.dual[k], direction*distance), Variable: blocking,
	}
	switch place := a.place[k]; {
	case place == solver.NonbasicFree:
		limit.Cost = a.cost(k)
	case place == solver.AtLower && direction == -a.sense(), place == solver.AtUpper && direction == a.sense():
		limit.Cost = a.cost(k) - a.dual[k]
	}
	return limit
}

func (a *Analyst) costLimit(k int, row *vector, direction float64) Limit {
	entering, distance := a.dualRatio(row, direction)
	limit := Limit{
		Activity: a.value[k], Cost: a.cost(k) + direction*distance,
		Objective: a.objectiveAfter(a.value[k], direction*distance), Variable: entering,
	}
	if entering != none {
		// The entering variable moves k the way that its new cost favours.
		rate := row.value[entering]
		way := math.Copysign(1, -a.sense()*direction*rate)
		_, step := a.primalRatio(a.tableauColumn(entering), way, k)
		limit.Activity += rate * way * step
	}
	return limit
}

func (b *Basis) objectiveAfter(rate, change float64) float64 {
	if math.IsInf(change, 0) && math.Abs(rate) <= leastRate {
		return b.objective
	}
	return b.objective + rate*change
}

// primalRatio returns the basic variable, other than ignored, that first meets a
// bound as the column's variable moves in the direction, and the distance moved.
func (b *Basis) primalRatio(column *vector, direction float64, ignored int) (int, float64) {
	return nearest(column, func(k int) float64 {
		rate := direction * column.value[k]
		switch {
		case k == ignored:
			return math.Inf(1)
		case rate > 0:
			return (b.upper[k] - b.value[k]) / rate
		}
		return (b.lower[k] - b.value[k]) / rate
	})
}

// dualRatio returns the nonbasic variable whose dual first reaches 0 as the
// cost of the row's variable moves in the direction, and the distance moved.
func (b *Basis) dualRatio(row *vector, direction float64) (int, float64) {
	return nearest(row, func(k int) float64 {
		rate := direction * row.value[k]
		switch place := b.place[k]; {
		case place == solver.NonbasicFree:
			return 0
		case place == solver.AtLower && b.sense()*rate < 0, place == solver.AtUpper && b.sense()*rate > 0:
			return -b.dual[k] / rate
		}
		return math.Inf(1)
	})
}

// nearest returns the index at the least distance; of several, the one with the
// greatest rate, which is the most stable.
func nearest(rates *vector, distanceOf func(k int) float64) (best int, least float64) {
	best, least = none, math.Inf(1)
	greatest := math.Inf(1)
	for _, k := range rates.indices {
		rate := math.Abs(rates.value[k])
		if rate < leastRate {
			continue
		}
		distance := max(0, distanceOf(k))
		if distance < least || distance == least && (rate > greatest || rate == greatest && k < best) {
			best, least, greatest = k, distance, rate
		}
	}
	return best, least
}
