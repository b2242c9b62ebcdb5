package choose

import (
	"encoding/json"
	"io"
	"math"

	"github.com/vqr/vqr/cmd/vqr/internal/cli"
	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/solver"
)

type resultJSON struct {
	Status      string           `json:"status"`
	Objective   float64          `json:"objective"`
	Selection   []pairJSON       `json:"selection"`
	Missing     []missingJSON    `json:"missing"`
	Departments []departmentJSON `json:"departments,omitempty"`
	Rules       []ruleJSON       `json:"rules"`
	PinCost     *float64         `json:"pin_cost,omitempty"`
	Solvers     []solverJSON     `json:"solvers"`
	Verdict     string           `json:"verdict"`
}

type pairJSON struct {
	Author string  `json:"author"`
	Paper  string  `json:"paper"`
	Score  float64 `json:"score"`
	Double bool    `json:"double,omitempty"`
}

type missingJSON struct {
	// Author is null for slots that belong to the department as a whole.
	Author     *string `json:"author"`
	Department string  `json:"department,omitempty"`
	Count      int64   `json:"count"`
}

type departmentJSON struct {
	Name    string  `json:"name"`
	Staff   int     `json:"staff"`
	Slots   int64   `json:"slots"`
	Papers  int     `json:"papers"`
	Missing int64   `json:"missing"`
	Score   float64 `json:"score"`
}

type ruleJSON struct {
	Text    string `json:"text"`
	Assumed bool   `json:"assumed"`
}

type solverJSON struct {
	Name      string  `json:"name"`
	Objective float64 `json:"objective"`
	Seconds   float64 `json:"seconds"`
	Method    string  `json:"method"`
	Size      string  `json:"size"`
}

func writeJSON(out io.Writer, value any) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func newResultJSON(r *selection.Result) resultJSON {
	in := r.Instance
	j := resultJSON{
		Status: r.Status.String(), Objective: r.Objective, Verdict: r.Verdict.String(),
		Selection: each(r.Selection, func(i int32) pairJSON { return newPairJSON(in, i) }),
		Missing:   each(r.Missing, func(short selection.Shortfall) missingJSON { return newMissingJSON(in, short) }),
		Rules:     each(r.Rules.Statements(in), func(s selection.Statement) ruleJSON { return ruleJSON(s) }),
		Solvers: each(r.Solvers, func(run selection.Run) solverJSON {
			return solverJSON{run.Name, run.Objective, run.Time.Seconds(), run.Method, run.Size}
		}),
	}
	if in.Departments != nil {
		for d, t := range r.Tallies()[:len(in.Departments)] {
			j.Departments = append(j.Departments, departmentJSON{in.Departments[d], t.Staff, t.Slots, t.Papers, t.Missing, t.Score})
		}
	}
	if in.Pins != nil {
		j.PinCost = finite(r.PinCost)
	}
	return j
}

func newPairJSON(in *selection.Instance, i int32) pairJSON {
	pair := in.Pairs[i]
	return pairJSON{in.Authors.ID[pair.Author], in.Papers.ID[pair.Paper], pair.Score, in.Weight(pair.Paper) > 1}
}

func newMissingJSON(in *selection.Instance, short selection.Shortfall) missingJSON {
	j := missingJSON{Count: short.Count}
	if short.Author != selection.Unset {
		j.Author = &in.Authors.ID[short.Author]
	}
	if len(in.Departments) > 0 {
		j.Department = in.Departments[short.Department]
	}
	return j
}

// writeFailure gives a program that asked for JSON an answer in kind.
func (r *Route) writeFailure(conflict *selection.ConflictError) error {
	if r.env.Format != cli.JSON {
		return nil
	}
	return writeJSON(r.env.Stdout, struct {
		Status    string   `json:"status"`
		Conflicts []string `json:"conflicts"`
	}{solver.Infeasible.String(), conflict.Reasons})
}

// finite returns nil for a number that JSON cannot hold.
func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

// each maps a list. The result is never nil, so JSON shows [] and not null.
func each[T, U any](list []T, f func(T) U) []U {
	mapped := make([]U, len(list))
	for i, item := range list {
		mapped[i] = f(item)
	}
	return mapped
}
