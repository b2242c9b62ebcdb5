package highs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/vqr/vqr/solver"
	"github.com/vqr/vqr/solver/highs/internal/capi"
)

// Conflict is a set of bounds, on rows and columns, that cannot all be met.
type Conflict struct {
	// Bounds lists the rows in order, and then the columns.
	Bounds []Bound
	// Integer reports that fractional values could meet them.
	Integer bool
	// Minimal reports that they can be met once any one is left out. It is false
	// if there was not the time to be sure.
	Minimal bool
}

// Bound is one side of a row or a column.
type Bound struct {
	OfColumn bool
	Index    int
	Upper    bool
}

// Value returns the bound's value in p.
func (b Bound) Value(p *solver.Problem) float64 { return *b.in(p) }

func (b Bound) in(p *solver.Problem) *float64 {
	switch {
	case b.OfColumn && b.Upper:
		return &p.ColumnUpper[b.Index]
	case b.OfColumn:
		return &p.ColumnLower[b.Index]
	case b.Upper:
		return &p.RowUpper[b.Index]
	}
	return &p.RowLower[b.Index]
}

var errNoConflict = errors.New("the problem has a solution, so nothing conflicts")

// FindConflict narrows down why a problem that [Solve] found infeasible is so.
// When ctx ends it returns the smallest conflict so far, which at worst is the
// whole problem.
//
// The rows that prove the relaxation infeasible give a start. A deletion filter
// (Chinneck and Dravnieks, 1991) then drops each bound that is not needed, many
// at a time. HiGHS's own search is for LPs only, and differs between releases.
func FindConflict(ctx context.Context, p *solver.Problem, options Options) (*Conflict, error) {
	library, p, err := prepare(p, options)
	if err != nil {
		return nil, err
	}
	c := &Conflict{Bounds: allBounds(p)}
	s := openSession(ctx, library, Options{Progress: options.Progress})
	if s == nil {
		return c, nil
	}
	defer s.close()
	if err := s.narrow(p, c); err != nil {
		return nil, fmt.Errorf("looking for a conflict: %w", err)
	}
	return c, nil
}

func (s *session) narrow(p *solver.Problem, c *Conflict) error {
	if plain := plainConflict(p); plain != nil {
		c.Bounds = plain
	} else if err := s.startFromRay(relaxed(p), c); err != nil {
		return err
	}
	feasible, err := s.filter(relaxed(p), c)
	if err != nil || !p.HasIntegers() {
		if feasible {
			return errNoConflict
		}
		return err
	}
	// Integrality can make some of the relaxation's conflict needless.
	c.Integer = feasible
	before := len(c.Bounds)
	if feasible, err = s.filter(withWholeBounds(p), c); feasible {
		return errNoConflict
	}
	c.Integer = c.Integer || len(c.Bounds) < before
	return err
}

func allBounds(p *solver.Problem) (bounds []Bound) {
	for k := range p.Rows() + p.Columns() {
		b := Bound{Index: k}
		if k >= p.Rows() {
			b = Bound{OfColumn: true, Index: k - p.Rows()}
		}
		for _, b.Upper = range []bool{false, true} {
			if !math.IsInf(b.Value(p), 0) {
				bounds = append(bounds, b)
			}
		}
	}
	return bounds
}

// plainConflict finds crossed bounds and empty rows, for which there is no ray.
func plainConflict(p *solver.Problem) []Bound {
	for i, lower := range p.RowLower {
		if upper := p.RowUpper[i]; lower > upper+feasibilityTolerance ||
			p.RowStart[i] == p.RowStart[i+1] && (lower > feasibilityTolerance || upper < -feasibilityTolerance) {
			return []Bound{{false, i, false}, {false, i, true}}
		}
	}
	for j, lower := range p.ColumnLower {
		if lower > p.ColumnUpper[j]+feasibilityTolerance {
			return []Bound{{true, j, false}, {true, j, true}}
		}
	}
	return nil
}

// startFromRay keeps only the rows that a proof of infeasibility uses, if there is one.
func (s *session) startFromRay(p *solver.Problem, c *Conflict) error {
	whole := newSubsystem(p, c.Bounds)
	if err := s.pass(whole.Problem, setting{"presolve", "off"}); err != nil || s.run() != capi.Infeasible {
		return err
	}
	var ray []float64
	if s.do(func() { ray = s.instance.DualRay() }); ray == nil {
		return nil
	}
	used := make([]bool, p.Columns())
	bounds := slices.DeleteFunc(slices.Clone(c.Bounds), func(b Bound) bool {
		if b.OfColumn { // the rows come first
			return !used[b.Index]
		}
		if ray[whole.local(b).Index] == 0 {
			return true
		}
		columns, _ := p.Row(b.Index)
		for _, j := range columns {
			used[j] = true
		}
		return false
	})
	// The ray is only as exact as the arithmetic.
	check, err := s.solve(newSubsystem(p, bounds).Problem)
	if err == nil && check.Status == solver.Infeasible {
		c.Bounds = bounds
	}
	return nil
}
