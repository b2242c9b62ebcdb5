package selection

import (
	"strings"
	"testing"
)

func TestStatementOfTheTotal(t *testing.T) {
	in := &Instance{Authors: Authors{ID: []string{"A"}, Department: []int32{0}}, Departments: []string{"Physics"}}
	for ending, change := range map[string]func(*Rules){
		"adds a quota of 3 to the department's slots":         func(r *Rules) { r.MaxEach = 4 },
		"no more than their maximum":                          func(r *Rules) { r.MaxEach = 2 },
		"minimum and no more than their maximum":              func(r *Rules) { r.MinEach = 4 },
		"Physics has 2 (and there a quota is only a maximum)": func(r *Rules) { r.Totals = map[string]int64{"Physics": 2} },
	} {
		rules := DefaultRules()
		change(&rules)
		if got := rules.Statements(in)[1].Text; !strings.HasSuffix(got, ending) {
			t.Errorf("%q should end in %q", got, ending)
		}
	}
}
