package differential

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

func selectionData() string {
	const authors, papers = 12, 30
	random := rand.New(rand.NewPCG(1, 2))
	var quotas, weights, pairs strings.Builder
	for p := range papers {
		fmt.Fprintf(&weights, " P%d %g", p, []float64{0, 0.5, 0.8, 1}[random.IntN(4)])
		for _, a := range random.Perm(authors)[:1+random.IntN(3)] {
			fmt.Fprintf(&pairs, " (A%d,P%d)", a, p)
		}
	}
	for a := range authors {
		fmt.Fprintf(&quotas, " A%d %d", a, 2+random.IntN(3))
	}
	return fmt.Sprintf("param : Authors : nump := %s; param : Papers : weights := %s; set Authored := %s;", &quotas, &weights, &pairs)
}

// An edit must change the optimum, and to glpsol's. With no edit, the selection
// route and the sparse model must give that of the general route.
func TestEditsToTheSelectionModel(t *testing.T) {
	original, err := os.ReadFile("../../../examples/vqr.mod")
	must(t, err)
	data := writeTemp(t, "data.dat", selectionData())
	optimum := func(model string) float64 {
		j := jobFor(t, model, data)
		j.seconds = 60
		want := parseSolution(j.run(t, "glpsol", "-w", "solution").files["solution"]).objective
		// Without -w, an unedited model takes the selection route.
		log := j.run(t, vqrPath).log
		if !j.compare(t).optimum || !strings.Contains(log, fmt.Sprintf("Total: %.10g,", want)) && !strings.Contains(log, fmt.Sprintf("= %.10g (", want)) {
			t.Errorf("glpsol's optimum is %v, but vqr says:\n%s", want, log)
		}
		return want
	}
	unedited := optimum("../../../examples/vqr.mod")
	if sparse := optimum("../../../examples/vqr-sparse.mod"); !near(sparse, unedited, 1e-9) {
		t.Errorf("the sparse model gives %v, and vqr.mod %v", sparse, unedited)
	}
	for before, after := range map[string]string{
		"-0.5 *":         "-0.2 *",
		"sel[a,p] <= 1;": "sel[a,p] <= 2;",
		"solve;":         "s.t. c4: sum{a in Authors, p in Papers: weights[p] < 0.9} sel[a,p] <= 5; solve;",
	} {
		if edited := writeTemp(t, "vqr.mod", strings.Replace(string(original), before, after, 1)); near(optimum(edited), unedited, 1e-9) {
			t.Errorf("%q changes nothing", after)
		}
	}
}
