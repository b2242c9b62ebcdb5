package cli

import (
	"fmt"
	"os"
	"runtime/metrics"
)

// memoryInUse returns the resident size of the process, HiGHS included, where
// the system tells it. Elsewhere it counts what Go holds.
func memoryInUse() int64 {
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		var size, resident int64
		if _, err := fmt.Sscan(string(statm), &size, &resident); err == nil {
			return resident * int64(os.Getpagesize())
		}
	}
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
