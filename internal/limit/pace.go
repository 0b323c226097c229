package limit

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// By default Go collects each time the heap has doubled, from 4 MB on. A run that keeps
	// only a few megabytes then spends a fifth of its time on that. So the heap may grow by
	// leastGrowth bytes between collections, within these percentages of what is live.
	leastGrowth  = 24 << 20
	usualPercent = 100
	mostPercent  = 400
)

// PaceCollector has a small heap collected less often, unless GOGC is set. A limit on
// memory still comes first. It is for a program, not a library.
func PaceCollector() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

// pace sets the percentage for so many live bytes, and again after the next collection.
func pace(live uint64) {
	debug.SetGCPercent(percentFor(live))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		pace(sample[0].Value.Uint64())
	}, struct{}{})
}

func percentFor(live uint64) int {
	return int(min(max(100*leastGrowth/max(live, 1), usualPercent), mostPercent))
}
