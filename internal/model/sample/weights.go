package sample

import (
	"math/bits"
	"math/rand/v2"

	"bcnc/internal/model/plant"
)

// Code draws a signal's value, less its lowest, by its weights or else evenly.
func Code(s plant.RandomSignal, random *rand.Rand) uint64 {
	if s.Weights == nil {
		return random.Uint64N(uint64(s.High-s.Low) + 1)
	}
	left := random.Float64()
	for code, weight := range s.Weights {
		if left -= weight; left < 0 {
			return uint64(code)
		}
	}
	return uint64(len(s.Weights) - 1) // rounding left the sum just short of 1
}

// Lanes holds 64 values of one variable: word k has bit k of each code.
type Lanes [64]uint64

// DrawLanes returns 64 independent draws of a signal.
func DrawLanes(s plant.RandomSignal, random *rand.Rand) (lanes Lanes) {
	if !s.Integer && s.Weights == nil {
		lanes[0] = random.Uint64()
		return lanes
	}
	for lane := range 64 {
		lanes.put(lane, Code(s, random))
	}
	return lanes
}

func (l *Lanes) put(lane int, code uint64) {
	for ; code != 0; code &= code - 1 {
		l[bits.TrailingZeros64(code)] |= 1 << lane
	}
}

// mostListed is the number of joint values up to which a part's solutions are listed,
// at the cost of 64 evaluations, where rejection has found none.
const mostListed = 1 << 12

// redraw draws the part's signals by their weights among the solutions, and reports
// whether it found one. Like reject, it follows holds.
func (p *part) redraw(frame []bool, random *rand.Rand) bool {
	lanes := make([]Lanes, len(p.signals))
	for range rejectionRounds {
		for i, s := range p.signals {
			lanes[i] = DrawLanes(s, random)
		}
		if solutions := p.solutions(lanes); solutions != 0 {
			p.take(frame, lanes, bits.TrailingZeros64(solutions))
			return true
		}
	}
	return p.drawFromList(frame, random)
}

// drawFromList goes through every joint value, and so keeps to the weights however
// unlikely the solutions are. Each replaces the last with its share of the weight so far.
func (p *part) drawFromList(frame []bool, random *rand.Rand) bool {
	count := uint64(1)
	for _, s := range p.signals {
		if count *= min(uint64(s.High-s.Low), mostListed) + 1; count > mostListed {
			return false
		}
	}
	total, lanes := 0.0, make([]Lanes, len(p.signals))
	for first := uint64(0); first < count; first += 64 {
		var weights [64]float64
		clear(lanes)
		for lane := range min(64, count-first) {
			rest := first + lane
			weights[lane] = 1
			for i, s := range p.signals {
				values := uint64(s.High-s.Low) + 1
				if lanes[i].put(int(lane), rest%values); s.Weights != nil {
					weights[lane] *= s.Weights[rest%values]
				}
				rest /= values
			}
		}
		for solutions := p.solutions(lanes); solutions != 0; solutions &= solutions - 1 {
			lane := bits.TrailingZeros64(solutions)
			if total += weights[lane]; random.Float64()*total < weights[lane] {
				p.take(frame, lanes, lane)
			}
		}
	}
	return total > 0
}

// solutions returns the lanes in which the part holds, given the values of its signals.
func (p *part) solutions(lanes []Lanes) uint64 {
	for _, l := range p.free {
		p.words[l.local.Node()] = lanes[l.signal][l.at-p.signals[l.signal].First]
	}
	p.cone.Eval(p.words)
	return p.words.Of(p.cone.Roots[0])
}

func (p *part) take(frame []bool, lanes []Lanes, lane int) {
	for i, s := range p.signals {
		for k := range s.Width() {
			frame[s.First+k] = lanes[i][k]>>lane&1 != 0
		}
	}
}
