package highs

import (
	"math"
	"slices"

	"github.com/vqr/vqr/solver"
	"github.com/vqr/vqr/solver/highs/internal/capi"
)

// With its bounds dropped, an integer search may never end. One that takes more
// nodes than this leaves its question open.
const filterNodes = "2000"

// A subsystem is the part of a problem that some of its bounds concern, with no objective.
type subsystem struct {
	*solver.Problem
	original *solver.Problem
	// These give the index here of each row and column of the original, or -1.
	rows, columns []int32
}

func newSubsystem(p *solver.Problem, bounds []Bound) *subsystem {
	q := &solver.Problem{RowStart: []int32{0}}
	s := &subsystem{q, p, slices.Repeat([]int32{-1}, p.Rows()), slices.Repeat([]int32{-1}, p.Columns())}
	for _, b := range bounds {
		if b.OfColumn {
			s.column(b.Index)
		} else if s.rows[b.Index] < 0 {
			s.rows[b.Index] = int32(q.Rows())
			columns, values := p.Row(b.Index)
			for _, j := range columns {
				q.Column = append(q.Column, s.column(int(j)))
			}
			q.Value = append(q.Value, values...)
			q.RowStart = append(q.RowStart, int32(len(q.Value)))
			q.RowLower, q.RowUpper = append(q.RowLower, math.Inf(-1)), append(q.RowUpper, math.Inf(1))
		}
		s.enforce(b, true)
	}
	s.addColumn(false) // HiGHS would not look at the rows of a problem with no columns
	return s
}

func (s *subsystem) column(j int) int32 {
	if s.columns[j] < 0 {
		s.columns[j] = int32(s.Columns())
		s.addColumn(s.original.IsInteger(j))
	}
	return s.columns[j]
}

func (s *subsystem) addColumn(integer bool) {
	s.Cost, s.Integer = append(s.Cost, 0), append(s.Integer, integer)
	s.ColumnLower, s.ColumnUpper = append(s.ColumnLower, math.Inf(-1)), append(s.ColumnUpper, math.Inf(1))
}

// local renumbers a bound of the original.
func (s *subsystem) local(b Bound) Bound {
	if b.OfColumn {
		b.Index = int(s.columns[b.Index])
	} else {
		b.Index = int(s.rows[b.Index])
	}
	return b
}

func (s *subsystem) enforce(b Bound, on bool) {
	switch place := s.local(b).in(s.Problem); {
	case on:
		*place = b.Value(s.original)
	case b.Upper:
		*place = math.Inf(1)
	default:
		*place = math.Inf(-1)
	}
}

// A deletionFilter asks one HiGHS instance, again and again, whether a
// subsystem is still infeasible without some of its bounds.
type deletionFilter struct {
	*session
	system *subsystem
	// changed holds the bounds that HiGHS has yet to hear of.
	changed []Bound
	kept    []Bound
	sure    bool
}

// filter drops from c the bounds that it does not need, or reports that they can all be met.
func (s *session) filter(p *solver.Problem, c *Conflict) (feasible bool, err error) {
	if c.Minimal = false; s.ctx.Err() != nil {
		return false, nil
	}
	f := &deletionFilter{session: s, system: newSubsystem(p, c.Bounds), sure: true}
	if err := f.load(); err != nil {
		return false, err
	}
	if f.ask() == capi.Optimal {
		return true, nil
	}
	f.sift(c.Bounds)
	c.Bounds, c.Minimal = f.kept, f.sure
	return false, nil
}

func (f *deletionFilter) load() error {
	return f.pass(f.system.Problem, setting{"mip_max_nodes", filterNodes})
}

// sift drops a whole group if it can, and otherwise tries each half.
func (f *deletionFilter) sift(group []Bound) {
	if f.ctx.Err() != nil || len(group) == 0 {
		f.kept, f.sure = append(f.kept, group...), false
		return
	}
	f.enforce(group, false)
	status := f.ask()
	if status == capi.Infeasible || status == capi.UnboundedOrInfeasible { // with no objective, not unbounded
		return
	}
	f.enforce(group, true)
	if len(group) == 1 {
		f.kept, f.sure = append(f.kept, group[0]), f.sure && status == capi.Optimal
		return
	}
	f.sift(group[:len(group)/2])
	f.sift(group[len(group)/2:])
}

func (f *deletionFilter) enforce(group []Bound, on bool) {
	for _, b := range group {
		f.system.enforce(b, on)
		f.changed = append(f.changed, f.system.local(b))
	}
}

func (f *deletionFilter) ask() capi.ModelStatus {
	if f.ctx.Err() != nil {
		return capi.Interrupt
	}
	q := f.system
	f.do(func() {
		for _, b := range f.changed {
			if b.OfColumn {
				f.instance.SetColumnBounds(b.Index, q.ColumnLower[b.Index], q.ColumnUpper[b.Index])
			} else {
				f.instance.SetRowBounds(b.Index, q.RowLower[b.Index], q.RowUpper[b.Index])
			}
		}
	})
	f.changed = f.changed[:0]
	status := f.run()
	// After many changes the old basis can be too poor a start to reach a verdict from.
	if status == capi.Unknown && f.load() == nil {
		return f.run()
	}
	return status
}
