package choose

import (
	"fmt"
	"math"
	"strings"

	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/solver"
)

func summary(r *selection.Result) string {
	lines := []string{rulesInForce(&r.Rules, r.Instance), totalLine(r)}
	if len(r.Missing) > 0 {
		lines = append(lines, "Short: "+firstFew(r.Missing, func(short selection.Shortfall) string {
			return fmt.Sprintf("%s by %d", shortName(r.Instance, short), short.Count)
		}))
	}
	if line := pinLine(r); line != "" {
		lines = append(lines, line)
	}
	solvers := each(r.Solvers, func(run selection.Run) string {
		return fmt.Sprintf("%s %s (%s, %s)", run.Name, number(run.Objective), run.Method, duration(run.Time))
	})
	return strings.Join(append(lines, "Solvers: "+strings.Join(solvers, ", "), "Check: "+r.CrossCheck), "\n")
}

func rulesInForce(rules *selection.Rules, in *selection.Instance) string {
	text := fmt.Sprintf("Rules: %s (%s)", rules.Name, rules.Title)
	for _, statement := range rules.Statements(in) {
		if text += "\n  " + printable(statement.Text); statement.Assumed {
			text += " (an assumption)"
		}
	}
	return text
}

func totalLine(r *selection.Result) string {
	var missing int64
	for _, short := range r.Missing {
		missing += short.Count
	}
	line := fmt.Sprintf("Total: %s, with %s submitted and %d missing", number(r.Objective), count(len(r.Selection), "paper"), missing)
	if r.Status != solver.Optimal {
		line += "; the search stopped at a limit, so a better selection may exist"
	}
	return line
}

func shortName(in *selection.Instance, short selection.Shortfall) string {
	switch {
	case short.Author != selection.Unset:
		return authorName(in, short.Author)
	case len(in.Departments) == 0:
		return "the institution as a whole"
	}
	return printable(in.Departments[short.Department]) + " as a whole"
}

func pinLine(r *selection.Result) string {
	var pinned, excluded int
	for _, pin := range r.Instance.Pins {
		switch pin {
		case selection.Pinned:
			pinned++
		case selection.Excluded:
			excluded++
		}
	}
	line := fmt.Sprintf("Pins: %d pinned and %d excluded, ", pinned, excluded)
	switch {
	case pinned+excluded == 0:
		return ""
	case math.IsNaN(r.PinCost):
		return line + "at a cost that was not found within the limit"
	case r.PinCost == 0:
		return line + "which cost nothing"
	}
	return line + "which cost " + points(r.PinCost)
}
