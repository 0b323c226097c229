// Package memo remembers work on a circuit or a feedback, since a report and several
// files often show the same one.
package memo

import (
	"runtime"
	"sync"
	"weak"
)

// A Table holds values by owner and key, for as long as the owner lives. A value must
// not point to its owner, or that would live for ever. The zero Table is ready for use.
type Table[Owner any, Key comparable, Value any] struct {
	mu     sync.Mutex
	values map[weak.Pointer[Owner]]map[Key]Value
}

// Get returns what compute returned for the owner and key, and calls it if it has not yet.
func (t *Table[Owner, Key, Value]) Get(owner *Owner, key Key, compute func() Value) Value {
	handle := weak.Make(owner)
	t.mu.Lock()
	value, known := t.values[handle][key]
	t.mu.Unlock()
	if known {
		return value
	}

	value = compute()
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.values == nil {
		t.values = make(map[weak.Pointer[Owner]]map[Key]Value)
	}
	if t.values[handle] == nil {
		t.values[handle] = make(map[Key]Value)
		runtime.AddCleanup(owner, t.forget, handle)
	}
	t.values[handle][key] = value
	return value
}

func (t *Table[Owner, Key, Value]) forget(handle weak.Pointer[Owner]) {
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.values, handle)
}
