package limit

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
)

const (
	// defaultMemory holds diagrams of some tens of millions of nodes, which is
	// more than a search that will ever finish tends to need.
	defaultMemory = 2 << 30
	// smallChange is how much may be reserved between looks at the process.
	smallChange = 1 << 20
)

// memory keeps the whole process under a ceiling.
type memory struct {
	most    int64 // zero until the default is needed
	pending int64 // reserved since the last look
}

// fits reports whether the process can grow by so many bytes.
func (m *memory) fits(bytes int64) bool {
	if m.pending += bytes; m.pending < smallChange {
		return true
	}
	m.pending = 0
	if m.most == 0 {
		m.most = processMemory() + min(defaultMemory, machineMemory()/2)
	}
	if processMemory()+bytes <= m.most {
		return true
	}
	debug.FreeOSMemory()
	return processMemory()+bytes <= m.most
}

// processMemory returns what the Go runtime holds of the system's memory.
func processMemory() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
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
