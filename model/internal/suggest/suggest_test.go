package suggest

import "testing"

func TestAmong(t *testing.T) {
	names := []string{"capacity", "cost", "costs", "Rossi", "x"}
	for name, want := range map[string]string{
		"capacty": "capacity", "cpaacity": "capacity", "COSTS": "costs", "cosst": "cost", "rossi ": "Rossi", "X": "x", "y": "", "demand": "",
	} {
		if got := Among(name, names); got != want {
			t.Errorf("Among(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestWorkIsBounded(t *testing.T) {
	var finder Finder
	looked := 0
	for range 1000 {
		finder.Nearest("z", budget/4, func(int) string { looked++; return "" })
	}
	if looked == 0 || looked > budget {
		t.Errorf("looked at %d candidates", looked)
	}
}
