package parser

import (
	"slices"
	"strings"

	"bcnc/internal/model/aiger"
	"bcnc/internal/model/circuit"
)

// This file undoes what Yosys's -zinit and ABC's undc do to make every latch reset to 0.
// They invert a register that resets to 1. For one with no reset they add an input, which
// stands for the register until a further latch, the flag, says that the first step is
// over. Read as a control, that input would let the controller pick how the plant powers up.

// powerUpPrefix begins each of Yosys's names for such an input.
const powerUpPrefix = "init:"

// isMadeUp reports whether an input has no name, or one such as ABC gives to inputs of its own.
func isMadeUp(name string) bool {
	stem := strings.TrimRight(name, "0123456789")
	return name == "" || strings.HasSuffix(name, "_pi") || stem != name && (stem == "pi" || stem == "i" || stem == "n")
}

// restoreInverted turns each latch that Yosys calls !NAME back into NAME.
func (r *aigerReader) restoreInverted() {
	inverted := make(map[int]aiger.Lit)
	for i := range r.Latches {
		latch := &r.Latches[i]
		words := strings.Fields(latch.Name)
		if len(words) == 0 || slices.ContainsFunc(words, func(word string) bool { return word[0] != '!' || word == "!" }) {
			continue
		}
		latch.Name = strings.ReplaceAll(" "+strings.Join(words, " "), " !", " ")[1:]
		inverted[latch.Lit.Var()], latch.Next = latch.Lit.Not(), latch.Next.Not()
		if latch.Reset != latch.Lit {
			latch.Reset = latch.Reset.Not()
		}
	}
	if len(inverted) > 0 {
		r.Substitute(inverted)
	}
}

// isFlag reports whether a latch has one value at the first step, and the other ever after.
func isFlag(latch aiger.Latch) bool { return latch.Next.Var() == 0 && latch.Reset == latch.Next.Not() }

// restorePowerUp lets the registers with no reset start at either value.
func (r *aigerReader) restorePowerUp() {
	if !slices.ContainsFunc(r.Latches, isFlag) {
		return
	}
	c := circuit.New()
	s := &stepLogic{r, c, c.NewVars(len(r.Inputs)), c.NewVars(len(r.Latches))}
	isPowerUp := s.firstStepInputs()
	for i, input := range r.Inputs {
		if isPowerUp[i] && !strings.HasPrefix(input.Name, powerUpPrefix) {
			r.warn(input.At, "input %d counts only at the first step, like those that Yosys's -zinit and ABC's undc add for a register "+
				"with no reset; it is read as a value at power-up, and not as a control", i)
		}
	}
	if !slices.Contains(isPowerUp, true) {
		return
	}
	isFolded := s.fold(isPowerUp)
	var inputs []aiger.Port
	for i, input := range r.Inputs {
		if !isPowerUp[i] {
			inputs = append(inputs, input)
		} else if !isFolded {
			// Optimisation has mixed the registers up. A state with any first value means the same.
			r.Latches = append(r.Latches, aiger.Latch{Port: input, Next: aiger.False, Reset: input.Lit})
		}
	}
	r.Inputs = inputs
}

// A stepLogic is a circuit with a variable for each input and latch of a file.
type stepLogic struct {
	*aigerReader
	c               *circuit.Circuit
	inputs, latches []circuit.Lit
}

func (s *stepLogic) reads(roots []circuit.Lit) map[circuit.Lit]bool {
	read := make(map[circuit.Lit]bool)
	for _, v := range s.c.Support(roots...) {
		read[v] = true
	}
	return read
}

// same reports whether two lists of functions are proved to be equal.
func (s *stepLogic) same(a, b []circuit.Lit) bool {
	differ := circuit.False
	for i := range a {
		differ = s.c.Or(differ, s.c.Xor(a[i], b[i]))
	}
	differs, isSure := s.canHold(s.c, differ)
	return isSure && !differs
}

// firstStepInputs marks the inputs that a tool may have added, if they act at the first step
// alone. Those have no name from the designer, and come last unless ABC has sorted the inputs.
func (s *stepLogic) firstStepInputs() []bool {
	latches := slices.Clone(s.latches)
	for i, latch := range s.Latches {
		if isFlag(latch) {
			latches[i] = circuit.Constant(latch.Next == aiger.True)
		}
	}
	later := s.Build(s.c, s.inputs, latches)
	readEver, readLater := s.reads(s.Build(s.c, s.inputs, s.latches)), s.reads(later)
	actsLater := func(v circuit.Lit) bool {
		return readLater[v] && !s.same(later, s.c.Substitute(circuit.Substitution{v: circuit.False}, later...))
	}
	marks, comesLast := make([]bool, len(s.inputs)), true
	for i, v := range slices.Backward(s.inputs) {
		name := s.Inputs[i].Name
		hasPrefix := strings.HasPrefix(name, powerUpPrefix)
		comesLast = comesLast && (hasPrefix || isMadeUp(name)) && !actsLater(v)
		// Before the last inputs only the wiring is looked at, since a proof for each would cost too much.
		if comesLast || (hasPrefix || name == "") && !readLater[v] {
			marks[i] = hasPrefix || readEver[v]
		}
	}
	return marks
}

// fold removes the flag, and frees the reset of each latch for which an input stands. Both
// tools add the flag last, and the inputs in the order of their latches. Unless the first
// step is proved to be like any other under that pairing, fold changes nothing.
func (s *stepLogic) fold(isPowerUp []bool) bool {
	at := len(s.Latches) - 1
	for !isFlag(s.Latches[at]) {
		at--
	}
	flag, inputs, latches := s.Latches[at], slices.Clone(s.inputs), slices.Clone(s.latches)
	latches[at] = circuit.Constant(flag.Reset == aiger.True)
	first := s.Build(s.c, inputs, latches)
	readFirst, constants := s.reads(first), map[int]aiger.Lit{flag.Lit.Var(): flag.Next}
	var powerUps []circuit.Lit
	for i, v := range s.inputs {
		if isPowerUp[i] {
			inputs[i], constants[s.Inputs[i].Lit.Var()] = circuit.False, aiger.False
			powerUps = append(powerUps, v)
		}
	}
	latches[at] = latches[at].Not()
	later := s.Build(s.c, inputs, latches)
	readLater := s.reads(later)

	var unreset []int
	standsFor := circuit.Substitution{}
	for i, v := range s.latches {
		if readLater[v] && !readFirst[v] && len(unreset) < len(powerUps) {
			standsFor[powerUps[len(unreset)]], unreset = v, append(unreset, i)
		}
	}
	if len(unreset) < len(powerUps) || !s.same(later, s.c.Substitute(standsFor, first...)) {
		return false
	}
	for _, i := range unreset {
		s.Latches[i].Reset = s.Latches[i].Lit
	}
	s.Substitute(constants)
	s.Latches = slices.Delete(s.Latches, at, at+1)
	return true
}
