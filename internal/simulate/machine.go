package simulate

import (
	"math/bits"
	"slices"

	"bcnc/internal/model/circuit"
)

// A machine steps a system without allocating.
type machine struct {
	cone              *circuit.Cone
	words             circuit.Words
	frame, next, bits []circuit.Lit // local to the cone; bits are those of all probes
	packed            []uint64      // the frames, a word for each position
	probes            []Probe
	values            []int64
}

func newMachine(s *System, probes []Probe) *machine {
	roots := slices.Concat(s.frame, s.Plant.Next)
	firstBit := len(roots)
	for _, probe := range probes {
		roots = append(roots, probe.Bits...)
	}
	cone := s.Plant.Circuit.Cone(roots...)
	return &machine{
		cone: cone, words: cone.NewWords(), packed: make([]uint64, len(s.frame)),
		frame: cone.Roots[:len(s.frame)], next: cone.Roots[len(s.frame):firstBit], bits: cone.Roots[firstBit:],
		probes: probes, values: make([]int64, len(probes)),
	}
}

// lanes is the number of runs that a machine can step at once, one in each bit of a word.
const lanes = 64

// look returns the value of each probe, added up over the frames of some runs.
func (m *machine) look(frames [][]bool) []int64 {
	clear(m.packed)
	for lane, frame := range frames {
		for i, value := range frame {
			var bit uint64
			if value {
				bit = 1
			}
			m.packed[i] |= bit << lane
		}
	}
	for i, v := range m.frame {
		m.words[v.Node()] = m.packed[i]
	}
	m.cone.Eval(m.words)
	left, used := m.bits, ^uint64(0)>>(lanes-len(frames))
	for i := range m.probes {
		probe := &m.probes[i]
		m.values[i] = probe.Low * int64(len(frames))
		for k, bit := range left[:len(probe.Bits)] {
			m.values[i] += int64(bits.OnesCount64(m.words.Of(bit)&used)) << k
		}
		left = left[len(probe.Bits):]
	}
	return m.values
}

// step is look, and then moves the state of each frame on.
func (m *machine) step(frames [][]bool) []int64 {
	values, next := m.look(frames), m.packed[:len(m.next)]
	for i, l := range m.next {
		next[i] = m.words.Of(l)
	}
	for lane, frame := range frames {
		state := frame[len(frame)-len(next):]
		for i, word := range next {
			state[i] = word>>lane&1 != 0
		}
	}
	return values
}
