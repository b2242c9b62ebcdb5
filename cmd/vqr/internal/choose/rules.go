package choose

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vqr/vqr/cmd/vqr/internal/cli"
	"github.com/vqr/vqr/model/selection"
)

// ruleFlags holds a preset, and changes to it that apply in whatever order the
// flags come.
type ruleFlags struct {
	preset  string
	changes []func(*selection.Rules)
	// These record the flags that bear on each other.
	quota, total, perHead, round bool
}

func (f *ruleFlags) register(flags *pflag.FlagSet) {
	presets := selection.Presets()
	flags.StringVar(&f.preset, "rules", presets[0], "start from the rules of `ROUND`: "+strings.Join(presets, ", "))
	flags.Func("quota", "ask `N` papers of each person who has no quota in the data", f.count(func(r *selection.Rules, n int64) {
		r.Quota, f.quota = n, true
	}))
	flags.Func("min-each", "each person holds at least `N` slots", f.count(func(r *selection.Rules, n int64) {
		r.MinEach, r.Assumed = n, r.Assumed&^selection.AssumedMinimum
	}))
	flags.Func("max-each", "each person holds at most `N` slots", f.count(func(r *selection.Rules, n int64) { r.MaxEach = n }))
	flags.Func("total", "each department has `N` slots; NAME=N sets one department's, and may be repeated", f.setTotal)
	flags.Func("total-per-head", "each department has `X` slots for each person, or for each FTE", f.setTotalPerHead)
	flags.Func("round", "round a total per head this `WAY`: down, nearest or up", f.setRounding)
	flags.Func("max-departments", "at most `N` departments submit the same paper; 0 is any number", f.count(func(r *selection.Rules, n int64) {
		r.MaxDepartments, r.Assumed = int(min(n, math.MaxInt32)), r.Assumed&^selection.AssumedDepartments
	}))
	flags.Func("missing-score", "an empty slot scores `X`", f.setMissingScore)
}

// count returns the reader of a flag whose value is a whole number.
func (f *ruleFlags) count(set func(*selection.Rules, int64)) func(string) error {
	return func(text string) error {
		n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
		if err != nil || n < 0 || n > selection.MaxCount {
			return fmt.Errorf("it must be a whole number from 0 to %d", int64(selection.MaxCount))
		}
		f.changes = append(f.changes, func(r *selection.Rules) { set(r, n) })
		return nil
	}
}

// parseDecimal takes a decimal comma too, as Italian users type it.
func parseDecimal(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	return x, err == nil && math.Abs(x) <= selection.MaxScore
}

func (f *ruleFlags) setTotal(text string) error {
	at := strings.LastIndexByte(text, '=')
	f.total = f.total || at < 0
	return f.count(func(r *selection.Rules, n int64) {
		if at < 0 {
			r.Total, r.Assumed = n, r.Assumed&^selection.AssumedRounding
		} else {
			r.Totals[strings.TrimSpace(text[:at])] = n
		}
	})(text[at+1:])
}

func (f *ruleFlags) setTotalPerHead(text string) error {
	x, ok := parseDecimal(text)
	if !ok || x <= 0 {
		return errors.New("it must be a number greater than 0")
	}
	f.perHead, f.changes = true, append(f.changes, func(r *selection.Rules) { r.TotalPerHead = x })
	return nil
}

func (f *ruleFlags) setRounding(text string) error {
	rounding, ok := map[string]selection.Rounding{"down": selection.RoundDown, "nearest": selection.RoundNearest, "up": selection.RoundUp}[strings.ToLower(text)]
	if !ok {
		return errors.New("it must be down, nearest or up")
	}
	f.round, f.changes = true, append(f.changes, func(r *selection.Rules) {
		r.Rounding, r.Assumed = rounding, r.Assumed&^selection.AssumedRounding
	})
	return nil
}

func (f *ruleFlags) setMissingScore(text string) error {
	x, ok := parseDecimal(text)
	if !ok {
		return fmt.Errorf("it must be a number within ±%s", number(selection.MaxScore))
	}
	f.changes = append(f.changes, func(r *selection.Rules) { r.MissingScore, r.Assumed = x, r.Assumed&^selection.AssumedMissing })
	return nil
}

func (f *ruleFlags) resolve() (selection.Rules, error) {
	rules, err := selection.Preset(f.preset)
	if err != nil {
		return rules, err
	}
	rules.Totals = map[string]int64{}
	for _, change := range f.changes {
		change(&rules)
	}
	if len(f.changes) > 0 {
		rules.Title += " with changes"
	}
	// To ask for quotas is to ask that they make up the total.
	if f.total || f.quota && !f.perHead {
		rules.TotalPerHead, rules.Assumed = 0, rules.Assumed&^selection.AssumedRounding
	}
	switch {
	case f.total && f.perHead:
		return rules, cli.Usagef("--total N and --total-per-head both set every department's slots: give one")
	case f.round && rules.TotalPerHead == 0:
		return rules, cli.Usagef("--round applies only to a total per head")
	}
	return rules, nil
}

func (f *ruleFlags) warnOfUnused(env *cli.Env, in *selection.Instance, rules *selection.Rules) {
	switch quotas := in.Authors.Quota; {
	case !f.quota:
	case (f.total || f.perHead) && rules.MaxEach != selection.Unset:
		env.Warnf("--quota is not used, since the total and each person's maximum are given")
	case len(quotas) > 0 && !slices.Contains(quotas, selection.Unset):
		env.Warnf("--quota is not used, since the data gives everyone a quota; --min-each and --max-each override those")
	}
}
