package format

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vqr/vqr/solver"
)

// ReadSolution reads a solution of p from the text of a file that glpsol's -w
// or [WriteSolution] wrote. Errors begin with the file's name and line. The
// values are taken as they stand: see [solver.Problem.Check].
func ReadSolution(name, content string, p *solver.Problem) (*solver.Solution, Kind, error) {
	r := &reader{p: p}
	number := 0
	for line := range strings.Lines(content) {
		number++
		fields := strings.Fields(line)
		if len(fields) == 0 || fields[0] == "c" {
			continue
		}
		var err error
		switch {
		case r.solution == nil:
			err = r.header(fields)
		case fields[0] == "i" || fields[0] == "j":
			err = r.entry(fields)
		case fields[0] == "e":
			if err = r.complete(); err == nil {
				return r.solution, r.kind, nil
			}
		default:
			err = fmt.Errorf("a line must begin with i, j, c or e, not %s", quote(fields[0]))
		}
		if err != nil {
			return nil, 0, fmt.Errorf("%s:%d: %w", name, number, err)
		}
	}
	return nil, 0, fmt.Errorf("%s:%d: the file ends before its last line, \"e o f\"; it may have been cut short", name, max(1, number))
}

type reader struct {
	p        *solver.Problem
	kind     Kind
	solution *solver.Solution
	sides    [2]*side
	seen     [2][]bool
}

func (r *reader) header(fields []string) (err error) {
	kind := -1
	if fields[0] == "s" && len(fields) > 1 {
		kind = slices.Index([]string{Basic.code(), Interior.code(), Integer.code()}, fields[1])
	}
	if kind < 0 {
		return errors.New(`expected "s bas", "s ipt" or "s mip"; a solution file is written by -w, not -o`)
	}
	r.kind = Kind(kind)
	if want := [...]int{7, 6, 6}[r.kind]; len(fields) != want {
		return fmt.Errorf("the line has %d fields, not %d", len(fields), want)
	}
	p := r.p
	if fields[2] != strconv.Itoa(p.Rows()) || fields[3] != strconv.Itoa(p.Columns()) {
		return fmt.Errorf("the solution has %.20s rows and %.20s columns, but the problem has %d and %d", fields[2], fields[3], p.Rows(), p.Columns())
	}
	s := filled(p, &solver.Solution{Bound: math.Inf(-1)})
	if s.Status, s.Feasible, err = readStatus(r.kind, fields[4:len(fields)-1]); err != nil {
		return err
	}
	s.Objective, err = readNumber(fields[len(fields)-1])
	if s.Status == solver.Optimal {
		s.Bound = s.Objective
	} else if p.Maximize {
		s.Bound = math.Inf(1)
	}
	r.solution, r.sides, r.seen = s, sides(p, s), [2][]bool{make([]bool, p.Rows()), make([]bool, p.Columns())}
	return err
}

func readStatus(kind Kind, letters []string) (status solver.Status, feasible bool, err error) {
	allowed := [...]string{"ufin", "uoin", "uofn"}[kind]
	for _, letter := range letters {
		if len(letter) != 1 || !strings.Contains(allowed, letter) {
			return 0, false, fmt.Errorf("the status must be one of the letters %s, not %s", allowed, quote(letter))
		}
	}
	switch code := strings.Join(letters, ""); {
	case code == "o" || code == "ff":
		return solver.Optimal, true, nil
	case code == "fn":
		return solver.Unbounded, true, nil
	case code[0] == 'f' || code[0] == 'i':
		return solver.LimitReached, code[0] == 'f', nil
	case code[0] == 'n':
		return solver.Infeasible, false, nil
	}
	return solver.Unsolved, false, nil
}

func (r *reader) entry(fields []string) (err error) {
	if want := [...]int{5, 4, 3}[r.kind]; len(fields) != want {
		return fmt.Errorf("the line has %d fields, not %d", len(fields), want)
	}
	side, seen := r.sides[fields[0][0]-'i'], r.seen[fields[0][0]-'i']
	number, err := strconv.Atoi(fields[1])
	if err != nil || number < 1 || number > len(seen) {
		return fmt.Errorf("there is no %s %s", side.noun, quote(fields[1]))
	}
	i := number - 1
	if seen[i] {
		return fmt.Errorf("%s %d is given twice", side.noun, number)
	}
	seen[i], fields = true, fields[2:]
	if r.kind == Basic {
		place := strings.Index(basisLetters, fields[0])
		if len(fields[0]) != 1 || place < 1 {
			return fmt.Errorf("the status must be one of the letters %s, not %s", basisLetters[1:], quote(fields[0]))
		}
		side.basis[i], fields = side.bounds(i).admit(solver.Basis(place)), fields[1:]
	}
	if side.value[i], err = readNumber(fields[0]); err == nil && r.kind != Integer {
		side.dual[i], err = readNumber(fields[1])
	}
	return err
}

// admit corrects a nonbasic place at a bound that is not there, as glpsol does.
func (b bounds) admit(place solver.Basis) solver.Basis {
	switch {
	case place == solver.Basic:
		return place
	case b.kind() != double:
		return b.restingPlace()
	case place == solver.AtUpper:
		return place
	}
	return solver.AtLower
}

func (r *reader) complete() error {
	for k, seen := range r.seen {
		if i := slices.Index(seen, false); i >= 0 {
			return fmt.Errorf("%s %d has no line", r.sides[k].noun, i+1)
		}
	}
	if r.kind != Basic {
		r.solution.RowBasis, r.solution.ColumnBasis = nil, nil
	}
	if r.kind == Integer {
		r.solution.RowDual, r.solution.ColumnDual = nil, nil
	}
	return nil
}

func readNumber(field string) (float64, error) {
	x, err := strconv.ParseFloat(field, 64)
	if err != nil || strings.ContainsAny(field, "nNxX_") { // Go also reads inf, nan and hexadecimal
		return 0, fmt.Errorf("%s is not a number", quote(field))
	}
	return x, nil
}

func quote(field string) string { return fmt.Sprintf("%.40q", field) }
