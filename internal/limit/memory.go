package limit

import (
	"cmp"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
)

// defaultMemory holds diagrams of some tens of millions of nodes, which is more
// than a search that will ever finish tends to need.
const defaultMemory = 2 << 30

// memory keeps the whole process under a ceiling.
type memory struct {
	most    int64 // zero until the default is needed
	pending int64 // reserved since the last look at the process
}

// fits reports whether the process can grow by so many bytes.
func (m *memory) fits(bytes int64) bool {
	// A look stops the world for a moment, so small changes are added up first.
	if m.pending += bytes; m.pending < cmp.Or(m.most, defaultMemory)/64 {
		return true
	}
	m.pending = 0
	held := processMemory()
	if m.most == 0 {
		m.most = held + min(defaultMemory, machineMemory()/2)
	}
	if held+bytes > m.most {
		debug.FreeOSMemory()
		held = processMemory()
	}
	return held+bytes <= m.most
}

// processMemory returns what the Go runtime holds of the system's memory.
func processMemory() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys - stats.HeapReleased)
}

// machineMemory returns the memory of the machine or container, where the
// system tells it in a file.
func machineMemory() int64 {
	least := int64(Unbounded)
	for _, source := range []struct {
		path  string
		field int
		unit  int64
	}{
		{"/proc/meminfo", 1, 1024},
		{"/sys/fs/cgroup/memory.max", 0, 1},
		{"/sys/fs/cgroup/memory/memory.limit_in_bytes", 0, 1},
	} {
		text, _ := os.ReadFile(source.path) // absent on most systems
		if fields := strings.Fields(string(text)); len(fields) > source.field {
			if size, err := strconv.ParseInt(fields[source.field], 10, 64); err == nil {
				least = min(least, size*source.unit)
			}
		}
	}
	return least
}
