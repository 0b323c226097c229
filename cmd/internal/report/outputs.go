package report

import (
	"fmt"
	"slices"

	"bcnc/internal/emit/show"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// NoOutputs tells that a command cannot work on p for want of outputs, and what
// there is to choose from. example is a likely choice, or nil.
func NoOutputs(p *plant.Plant, command string) (text string, example []string) {
	text = fmt.Sprintf("%s has no outputs, and %s needs some", p.Source, command)
	if len(p.Require) > 0 && command == "check" {
		return text + "\n  check tells whether outputs are decoupled, and does not look at requirements" +
			"\n  \"bcnc decouple\" checks requirements, with or without inputs: it proves them, or shows a run that breaks one", nil
	}
	inputs := show.Variables(p, p.Inputs)
	if len(inputs) > 0 {
		text += "\n  its inputs:      " + show.Labelled(p, inputs, show.MostNames)
	} else if len(p.Held) == 0 && command != "actuators" { // which finds its own inputs
		text += "\n  it has no inputs either: --inputs makes controls of its states"
	}
	if likely := likelyOutputs(p); len(likely) > 0 {
		text += "\n  likely outputs:  " + show.Labelled(p, likely, show.MostNames)
		example = likely[:min(len(likely), max(len(inputs), 1), 2)]
	}
	return text, example
}

// likelyOutputs returns the states that no other rule reads, then those that an input
// drives directly. With none of either, any state will do.
func likelyOutputs(p *plant.Plant) []string {
	cone, states := p.Circuit.Cone(p.Next...), p.Variables(p.States)
	reader, isInput := readers(cone, states), make(map[circuit.Lit]bool)
	for _, u := range p.U {
		isInput[u] = true
	}
	driven := cone.Reading(func(leaf circuit.Lit) bool { return isInput[leaf] })
	var ends, near []string
	for i, v := range states {
		readByOthers := func(x circuit.Lit) bool { return reader[x] != nobody && reader[x] != i+1 }
		if !slices.ContainsFunc(plant.Bits(v, p.X), readByOthers) && !slices.Contains(p.Held, v.First) {
			ends = append(ends, v.Name)
		} else if slices.ContainsFunc(plant.Bits(v, cone.Roots), func(next circuit.Lit) bool { return driven[next.Node()] }) {
			near = append(near, v.Name)
		}
	}
	if len(ends)+len(near) == 0 {
		return show.Variables(p, p.States)
	}
	return slices.Concat(ends, near)
}

// These stand in for the number of a state, which counts from 1.
const (
	nobody  = 0
	several = -1
)

// readers returns the number of the state whose rule reads each variable of a cone.
// The roots of the cone are the rules of states.
func readers(cone *circuit.Cone, states []plant.Variable) map[circuit.Lit]int {
	reader := make([]int, len(cone.Gates))
	mark := func(l circuit.Lit, by int) {
		if n := l.Node(); reader[n] == nobody {
			reader[n] = by
		} else if reader[n] != by {
			reader[n] = several
		}
	}
	for i, v := range states {
		for _, root := range plant.Bits(v, cone.Roots) {
			mark(root, i+1)
		}
	}
	ofVariable := make(map[circuit.Lit]int)
	for n, g := range slices.Backward(cone.Gates) {
		if g.Op == circuit.Var {
			ofVariable[cone.Source[n].Lit()] = reader[n]
		} else {
			mark(g.A, reader[n])
			mark(g.B, reader[n])
		}
	}
	return ofVariable
}
