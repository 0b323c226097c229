package plant

import (
	"slices"

	"bcnc/internal/model/circuit"
)

// A RandomSignal is a disturbance that chance draws afresh at each step, after
// the others are chosen. To take it for an enemy like them is sound, but may
// lose a promise that holds with probability 1.
type RandomSignal struct {
	Variable // in Disturbances and W

	// Weights holds the chance of each value from the lowest, so for a Boolean that
	// of 0 and then of 1. It is nil if they are even. No verdict depends on it.
	Weights []float64
}

// Async describes asynchronous updating. The plant's Next already has it, as
// "if Pick is this state then its rule, else its present value".
type Async struct {
	// Pick is the last random signal. It is not the model's own, so nothing that a
	// user reads may name it. Its value k moves Moves[k].
	Pick Variable

	Moves []Variable    // the states that are not memory, in States and X
	Rules []circuit.Lit // beside X: each state's own rule, which does not read Pick
}

// Chance reports whether the plant has a random signal or is asynchronous.
func (p *Plant) Chance() bool { return len(p.Random) > 0 }

// FirstRandom returns the position in W at which the random signals start. The
// bits before it are an enemy's.
func (p *Plant) FirstRandom() int {
	if !p.Chance() {
		return len(p.W)
	}
	return p.Random[0].First
}

// RandomBits returns the part of W that chance draws, with the pick of Async.
func (p *Plant) RandomBits() []circuit.Lit { return p.W[p.FirstRandom():] }

// DeclaredDisturbances returns the names of the bits that the model calls disturbances.
func (p *Plant) DeclaredDisturbances() []string {
	end := p.FirstRandom()
	return p.Disturbances[:end:end]
}

// RandomNames returns the names of the bits of DeclaredRandom.
func (p *Plant) RandomNames() []string { return p.Disturbances[p.FirstRandom():p.NamedW():p.NamedW()] }

// DeclaredRandom returns the random signals that the model names: all but the pick of Async.
func (p *Plant) DeclaredRandom() []RandomSignal {
	if p.Async == nil {
		return p.Random
	}
	return p.Random[:len(p.Random)-1]
}

// NamedW returns how many bits of W the model names: all but the pick of Async.
func (p *Plant) NamedW() int {
	if p.Async == nil {
		return len(p.W)
	}
	return p.Async.Pick.First
}

// Rules returns each state's rule as the model gives it. That is Next, unless the
// plant is asynchronous.
func (p *Plant) Rules() []circuit.Lit {
	if p.Async == nil {
		return p.Next
	}
	return p.Async.Rules
}

// Picked returns the condition on W under which Async.Moves[k] moves. It adds gates.
func (p *Plant) Picked(k int) circuit.Lit {
	picked, bits := circuit.True, Bits(p.Async.Pick, p.W)
	for i := len(bits) - 1; i >= 0; i-- { // from the top, so that neighbours share gates
		picked = p.Circuit.And(picked, bits[i].Is(k>>i&1 != 0))
	}
	return picked
}

// OnePickMovesEachOutput reports whether the plant is asynchronous and has outputs, each bit of
// which reads one state variable at most.
func (p *Plant) OnePickMovesEachOutput() bool {
	if p.Async == nil || len(p.Y) == 0 {
		return false
	}
	owner := map[circuit.Lit]int{}
	for _, x := range p.Variables(p.States) {
		for _, bit := range Bits(x, p.X) {
			owner[bit] = x.First
		}
	}
	return !slices.ContainsFunc(p.Y, func(y circuit.Lit) bool {
		read := p.Circuit.Support(y)
		return slices.ContainsFunc(read, func(bit circuit.Lit) bool { return owner[bit] != owner[read[0]] })
	})
}

// Mover returns the name of the state that moves under w, the values of W. It
// returns "" if w is empty, or the plant has no state that moves alone.
func (p *Plant) Mover(w []bool) string {
	if p.Async == nil || len(p.Async.Moves) == 0 || len(w) == 0 {
		return ""
	}
	return p.Async.Moves[min(p.Async.Pick.Value(w), p.Async.Pick.High)].Name
}

// SetRules gives the plant other rules, and the Next that goes with them. It adds
// gates, and changes no list that a Fork shares.
func (p *Plant) SetRules(rules []circuit.Lit) {
	if p.Async == nil {
		p.Next = rules
		return
	}
	p.Async = &Async{Pick: p.Async.Pick, Moves: p.Async.Moves, Rules: rules}
	p.Next = slices.Clone(rules)
	for k, v := range p.Async.Moves {
		picked := p.Picked(k)
		for i := v.First; i < v.First+v.Width(); i++ {
			p.Next[i] = p.Circuit.Mux(picked, rules[i], p.X[i])
		}
	}
}
