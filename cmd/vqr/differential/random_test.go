package differential

import (
	"flag"
	"fmt"
	"sync/atomic"
	"testing"
)

var (
	randomModels = flag.Int("models", 200, "how many random models to compare")
	firstSeed    = flag.Int("first", 0, "the seed of the first random model")
)

func TestRandomModels(t *testing.T) {
	var rejected, solved atomic.Int32
	t.Run("seed", func(t *testing.T) {
		for seed := *firstSeed; seed < *firstSeed+*randomModels; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				model := randomModel(uint64(seed))
				t.Cleanup(func() {
					if t.Failed() {
						t.Log(model)
					}
				})
				o := job{args: []string{"-m", writeTemp(t, "random.mod", model)}, seconds: 2}.compare(t)
				if o.rejected {
					rejected.Add(1)
				} else if o.report {
					solved.Add(1)
				}
			})
		}
	})
	t.Logf("%d models: %d rejected by both, %d solved and reported on", *randomModels, rejected.Load(), solved.Load())
	if *randomModels >= 100 && (int(solved.Load()) < *randomModels/3 || rejected.Load() == 0) {
		t.Error("the generator no longer gives a useful mix of models")
	}
}
