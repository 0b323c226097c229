package bdd

// An entry remembers that an operation on f and g gave result. The third key
// is an operand, or names the operation.
type entry struct{ f, g, h, result Ref }

const (
	bytesPerEntry = 16
	// mostCacheEntries is where a larger cache stops paying for its misses.
	mostCacheEntries = 1 << 21
)

// Third keys that no Ref can equal. Each is added to the third operand, or to True.
const (
	andKey      Ref = 1 << 30
	xorKey          = andKey + 1
	replaceKey      = andKey // its operand is a variable, so never True or False
	quantifyKey Ref = 2 << 30
	restrictKey Ref = 3 << 30
	disjointKey     = restrictKey + 1

	operandMask Ref = 1<<30 - 1
)

func (m *Manager) slot(f, g, h Ref) *entry {
	return &m.cache[hash(uint32(f), uint32(g), uint32(h))&uint32(len(m.cache)-1)]
}

func (e *entry) holds(f, g, h Ref) bool { return e.f == f && e.g == g && e.h == h }

func (m *Manager) remember(f, g, h, result Ref) Ref {
	*m.slot(f, g, h) = entry{f, g, h, result}
	return result
}

func (m *Manager) growCache(entries int) {
	old := m.cache
	if entries = min(entries, mostCacheEntries); entries <= len(old) {
		return
	}
	m.budget.Reserve(int64(entries) * bytesPerEntry)
	m.cache = make([]entry, entries)
	for _, e := range old {
		if e != (entry{}) {
			m.remember(e.f, e.g, e.h, e.result)
		}
	}
}

// sweepCache forgets whatever names a node that is not live.
func (m *Manager) sweepCache(live nodeSet) {
	for i, e := range m.cache {
		if live.bit(e.f)&live.bit(e.g)&live.bit(e.h&operandMask)&live.bit(e.result) == 0 {
			m.cache[i] = entry{}
		}
	}
	for _, c := range m.composers {
		for f, result := range c.known {
			if live.bit(f)&live.bit(result) == 0 {
				delete(c.known, f)
			}
		}
	}
}

func (m *Manager) clearCache() {
	clear(m.cache)
	for _, c := range m.composers {
		c.known = nil
	}
}
