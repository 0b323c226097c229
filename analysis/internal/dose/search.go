package dose

import (
	"encoding/binary"
	"slices"

	"bcnc/internal/limit"
)

// A Search lists the smallest doses that work, a size at a time. A dose that fails is
// only extended by an input that its failure rests on, and a failure that is found for one
// dose is looked up for all others.
type Search struct {
	*Network
	size     int
	frontier []failed // the doses of the last size that do not work, or were not decided
	failures map[string][]*Failure
	works    map[string]bool
}

type failed struct {
	on      []int
	failure *Failure // nil if the dose was not decided
}

// NewSearch returns a search among all the inputs of n.
func NewSearch(n *Network) *Search {
	return &Search{Network: n, failures: map[string][]*Failure{}, works: map[string]bool{}}
}

// Exhausted reports whether no larger dose is left to try.
func (s *Search) Exhausted() bool { return s.size > 0 && len(s.frontier) == 0 }

// Next tries the doses of the next size, from 0, and calls found on each that works until it
// returns false. Doses that need more than the first effort wait for the others, whose
// failures may cover them. It returns those that need more than the last.
func (s *Search) Next(firstEffort, lastEffort int64, found func(on []int, how *Success) bool) (undecided [][]int) {
	waiting := s.extensions()
	s.size, s.frontier = s.size+1, nil
	for effort := firstEffort; len(waiting) > 0; effort = min(8*effort, lastEffort) {
		undecided = nil
		for _, on := range waiting {
			var success *Success
			failure := s.lookUp(on)
			if failure == nil {
				if s.budget.Try(effort, func() { success, failure = s.Try(on) }) != limit.Done {
					undecided = append(undecided, on)
					continue
				}
				if failure != nil {
					s.failures[keyOf(failure.On)] = append(s.failures[keyOf(failure.On)], failure)
				}
			}
			if failure != nil {
				s.frontier = append(s.frontier, failed{on, failure})
				continue
			}
			s.works[keyOf(on)] = true
			if !found(on, success) {
				return nil
			}
		}
		if waiting = undecided; effort == lastEffort {
			break
		}
	}
	for _, on := range undecided {
		s.frontier = append(s.frontier, failed{on, nil})
	}
	return undecided
}

// extensions returns the doses of the next size that are worth a try, in order.
func (s *Search) extensions() (doses [][]int) {
	if s.size == 0 {
		return [][]int{nil}
	}
	every, seen := make([]int, len(s.U)), map[string]bool{}
	for a := range every {
		every[a] = a
	}
	for _, parent := range s.frontier {
		more := every
		if parent.failure != nil {
			more = parent.failure.Off
		}
		s.budget.Spend(int64(len(more)) << min(s.size, 20))
		for _, a := range more {
			at, has := slices.BinarySearch(parent.on, a)
			if has {
				continue
			}
			on := slices.Insert(slices.Clone(parent.on), at, a)
			key := keyOf(on)
			if !seen[key] && !anyPart(on, func(part string) bool { return s.works[part] }) {
				doses = append(doses, on)
			}
			seen[key] = true
		}
	}
	slices.SortFunc(doses, slices.Compare)
	return doses
}

// lookUp returns a known failure that holds for a dose, or nil.
func (s *Search) lookUp(on []int) (found *Failure) {
	anyPart(on, func(key string) bool {
		s.budget.Spend(int64(len(s.failures[key])) + 1)
		for _, f := range s.failures[key] {
			holds := !slices.ContainsFunc(on, func(a int) bool { _, cleared := slices.BinarySearch(f.Off, a); return cleared })
			if holds && (found == nil || len(f.Off) < len(found.Off)) {
				found = f
			}
		}
		return false
	})
	return found
}

// anyPart reports whether test accepts the key of some part of a dose.
func anyPart(on []int, test func(key string) bool) bool {
	var from func(key []byte, rest []int) bool
	from = func(key []byte, rest []int) bool {
		if len(rest) == 0 {
			return test(string(key))
		}
		return from(key, rest[1:]) || from(binary.AppendUvarint(key, uint64(rest[0])), rest[1:])
	}
	return from(nil, on)
}

func keyOf(on []int) string {
	var key []byte
	for _, a := range on {
		key = binary.AppendUvarint(key, uint64(a))
	}
	return string(key)
}
