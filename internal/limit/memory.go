package limit

import (
	"cmp"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// defaultMemory holds diagrams of some tens of millions of nodes, which is more
	// than a search that will ever finish tends to need.
	defaultMemory = 2 << 30

	// programMemory is what the process holds outside the Go runtime: its own code.
	programMemory = 12 << 20
)

// searchShare returns the part of a limit on the process that a search may fill.
// The rest is for the program, and for garbage that is not yet collected.
func searchShare(most int64) int64 { return most - min(most/4, programMemory) - most/8 }

// memory keeps the whole process under a ceiling.
type memory struct {
	most    int64 // zero until the default is needed
	pending int64 // reserved since the last look at the process
}

// fits reports whether the process can grow by so many bytes.
func (m *memory) fits(bytes int64) bool {
	// A look takes some microseconds, so small changes are added up first.
	if m.pending += bytes; m.pending < min(cmp.Or(m.most, defaultMemory)/64, mostPending) {
		return true
	}
	m.pending = 0
	held, _ := processMemory()
	if m.most == 0 {
		m.most = held + min(defaultMemory, system().machine/2)
	}
	m.most = min(m.most, system().allowed)
	if held+bytes > searchShare(m.most) {
		debug.FreeOSMemory()
		held, _ = processMemory()
	}
	return held+bytes <= searchShare(m.most)
}

// mostPending is small beside any limit that a system sets.
const mostPending = 4 << 20

// outOfMemoryError names a limit of most bytes, and the way out. It was reached
// during the stage, if that is known.
func outOfMemoryError(most int64, stage string) error {
	if stage != "" {
		stage = " while " + stage
	}
	if most == system().allowed {
		return Errorf("the memory limit of %s, which follows from ulimit or a cgroup, was reached%s; raise that limit", Bytes(float64(most)), stage)
	}
	return Errorf("the memory limit of %s was reached%s; raise Options.MaxMemory", Bytes(float64(most)), stage)
}

// processMemory returns what the Go runtime holds of the system's memory, and how
// much it has mapped, which includes what it has given back.
func processMemory() (held, mapped int64) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	mapped = int64(samples[0].Value.Uint64())
	return mapped - int64(samples[1].Value.Uint64()), mapped
}

const (
	// leastWatched is what any run may take, since the program barely starts in less.
	leastWatched = 32 << 20

	// A shortRun is over before it can take that much. Reading the system's limits
	// would add a tenth to its time.
	shortRun = 20 * time.Millisecond

	// fastestGrowth, in bytes a millisecond, is how fast a system hands out pages.
	fastestGrowth = 4 << 20
)

// WatchMemory holds work that has no budget, such as reading a model, to most bytes
// for the whole process, and to the limits that the system sets it. Zero leaves only
// those. It tunes the garbage collector, so it is for a program, not a library.
//
// It blocks until the process is about to pass a limit, and returns the error that
// says so; or returns nil if there is no limit. stage tells what the process
// is doing then.
func WatchMemory(most int64, stage func() string) error {
	if most == 0 {
		time.Sleep(shortRun)
	}
	if most = min(cmp.Or(most, Unbounded), system().allowed); most == Unbounded {
		return nil
	}
	watched := max(most, leastWatched)
	debug.SetMemoryLimit(searchShare(watched))
	for {
		held, mapped := processMemory()
		room := min(watched-programMemory-held, system().mappable-mapped)
		if room < 0 {
			return outOfMemoryError(most, stage())
		}
		time.Sleep(time.Duration(min(max(room/fastestGrowth, 1), 1000)) * time.Millisecond)
	}
}
