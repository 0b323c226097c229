package readback

import "bcnc/internal/model/circuit"

// maxWidth is the bits of the widest type.
const maxWidth = 64

// A word is an unsigned value, as wide as its type. The generated logic computes in the
// lowest bit alone, so a word holds that one itself, and shares the others with the word
// that it came from. It never changes.
type word struct {
	low    circuit.Lit
	high   uint32 // where bit 1 is in a store
	length uint8  // at least 1; the bits from here on are 0
	width  uint8
}

// A store holds the higher bits of words. It only grows.
type store struct {
	bits    []circuit.Lit // the first maxWidth are unknown
	unknown circuit.Lit   // a bit that nothing may depend on
}

func newStore(unknown circuit.Lit) store {
	s := store{make([]circuit.Lit, maxWidth, 2*maxWidth), unknown}
	for k := range s.bits {
		s.bits[k] = unknown
	}
	return s
}

// vague returns a word of which only the lowest bit is known.
func vague(low circuit.Lit, width uint8) word { return word{low, 0, width, width} }

func (w word) isVague() bool { return w.high == 0 && w.length == w.width }

// newWord returns a word of so many bits, the lowest first.
func (s *store) newWord(width uint8, bit func(k int) circuit.Lit) word {
	w := word{bit(0), uint32(len(s.bits)), width, width}
	for k := 1; k < int(width); k++ {
		s.bits = append(s.bits, bit(k))
	}
	for w.length > 1 && s.bits[len(s.bits)-1] == circuit.False {
		s.bits, w.length = s.bits[:len(s.bits)-1], w.length-1
	}
	return w
}

// bit returns bit k of w, which is 0 if w has no such bit.
func (s *store) bit(w word, k int) circuit.Lit {
	switch {
	case k == 0:
		return w.low
	case k < 0 || k >= int(w.length):
		return circuit.False
	}
	return s.bits[int(w.high)+k-1]
}

// spread returns the bits of words, end to end.
func (s *store) spread(words ...word) []circuit.Lit {
	bits := make([]circuit.Lit, 0, 8*len(words))
	for _, w := range words {
		for k := range int(w.width) {
			bits = append(bits, s.bit(w, k))
		}
	}
	return bits
}

// resized returns w in a type of another width.
func (w word) resized(width uint8) word { return word{w.low, w.high, min(w.length, width), width} }

func (s *store) shiftedDown(w word, by int) word {
	if by >= int(w.length) {
		return word{circuit.False, 0, 1, w.width}
	}
	return word{s.bit(w, by), w.high + uint32(by), w.length - uint8(by), w.width}
}

func (s *store) shiftedUp(w word, by int) word {
	return s.newWord(w.width, func(k int) circuit.Lit { return s.bit(w, k-by) })
}

func (s *store) constant(w word) (value int, ok bool) {
	for k := range int(w.length) {
		bit := s.bit(w, k)
		if !bit.IsConstant() {
			return 0, false
		}
		value |= int(bit) << k
	}
	return value, value >= 0
}
