package printer

import (
	"errors"

	"bcnc/internal/emit/readback"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
)

// This file has what is printed read back, and proved to mean what it should.

// A listing is rules as they were written, with what that should mean.
type listing struct {
	formulas []Formula
	lines    []readback.Line // one for each formula
	want     *circuit.Cone   // the bits of the rules
}

// proved returns the formulas of l once they are proved. The error says that the proof
// reached a limit. Text with another meaning is a fault in bcnc, and causes a panic.
func (s *Scope) proved(l listing, read []circuit.Lit) ([]Formula, error) {
	if err := tooHard(readback.Formulas{Variables: s.variables(read), Lines: l.lines, Want: l.want}.Prove()); err != nil {
		return nil, err
	}
	return l.formulas, nil
}

// tooHard returns the error of a proof if it reports a limit, and panics with any other.
func tooHard(err error) error {
	if err != nil && !errors.Is(err, limit.ErrReached) {
		panic(err)
	}
	return err
}

// variables returns the variables that have a bit among those given.
func (s *Scope) variables(bits []circuit.Lit) (list []readback.Variable) {
	listed := map[*integer]bool{}
	for i, bit := range bits {
		if d, ok := s.digits[bit.Node()]; !ok {
			list = append(list, readback.Variable{Spelling: s.names[bit.Node()], Bits: bits[i : i+1]})
		} else if !listed[d.integer] {
			listed[d.integer] = true
			list = append(list, readback.Variable{Spelling: d.spelling, Integer: &d.Range, Bits: d.bits})
		}
	}
	return list
}

// rootsOf returns the positions of the bits of each rule among those of all.
func rootsOf(rules []Rule) [][]int {
	roots, next := make([][]int, len(rules)), 0
	for i, rule := range rules {
		for range rule.bits {
			roots[i] = append(roots[i], next)
			next++
		}
	}
	return roots
}
