package report

import (
	"fmt"
	"slices"

	"bcnc/analysis"
	"bcnc/internal/emit/show"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file puts the core of a witness into one sentence.

// mostInSentence values fill a few lines.
const mostInSentence = 32

// states returns the values in state of the variables with a bit at one of positions.
func (o *Outcome) states(state []bool, positions []int) show.Values {
	return show.ReadVariables(o.plant, show.Owners(o.plant, o.plant.States, positions), state)
}

// conditions returns the values of states and externals on which b rests.
func (o *Outcome) conditions(b analysis.Obstacle) show.Values {
	p := o.plant
	return append(o.states(b.State, b.States), show.ReadVariables(p, show.Owners(p, p.Externals, b.Outside), b.Externals)...)
}

// targets returns the values of outputs that b puts out of reach.
func (o *Outcome) targets(b analysis.Obstacle) show.Values {
	return show.ReadVariables(o.plant, show.Owners(o.plant, o.plant.Outputs, b.Outputs), b.Target)
}

// sentence tells an obstacle of the witness. It names at most so many states, and
// as many outputs.
func (o *Outcome) sentence(b analysis.Obstacle, most int) string {
	switch o.Witness.Cause {
	case analysis.Trapped:
		return o.trapped(most)
	case analysis.Unsteady:
		return "there is no state at which the inputs can keep " + o.goal(most)
	}
	when, input := "in any state", "no input"
	if conditions := o.conditions(b); len(conditions) > 0 {
		when = "when " + someValues(conditions, most)
	}
	if len(o.plant.Require) > 0 {
		input = "no allowed input"
	}
	sure := ""
	if hidden := o.winners(o.plant.Disturbances); len(hidden) > 0 || o.plant.Async != nil {
		sure = " be sure to"
	}
	switch {
	case len(b.Outputs) == 0 && sure == "" && len(o.plant.U) == 0:
		return when + ", a requirement is broken"
	case len(b.Outputs) == 0 && sure == "":
		return when + ", no input meets the requirements"
	case len(b.Outputs) == 0:
		return when + ", no input is sure to meet the requirements"
	}
	return when + ", " + input + " can" + sure + " " + o.moves(b, most)
}

func someValues(values show.Values, most int) string {
	if more := len(values) - most; more > 0 {
		return fmt.Sprintf("%v and %d more have the values that --json gives", values[:most], more)
	}
	return values.String()
}

// moves tells what b asks of the outputs, as in "raise A and set B to 3 together".
func (o *Outcome) moves(b analysis.Obstacle, most int) string {
	outputs := show.Owners(o.plant, o.plant.Outputs, b.Outputs)
	var moves []string
	for k, v := range o.targets(b)[:min(len(outputs), most)] {
		move := fmt.Sprintf("set %s to %d", v.Variable(), v.Number)
		if !v.Integer {
			move = [2]string{"lower ", "raise "}[v.Number] + v.Variable()
		}
		if delays := o.Witness.Delays; delays != nil && delays[outputs[k].First] > 1 {
			move += fmt.Sprintf(" in %d steps", delays[outputs[k].First])
		}
		moves = append(moves, move)
	}
	if more := len(outputs) - most; more > 0 {
		moves = append(moves, fmt.Sprintf("set %d more", more))
	}
	if len(moves) > 1 {
		return show.List(moves, "and") + " together"
	}
	return moves[0]
}

// goal tells what a slow promise fails to reach and keep, as in "A = 1, B = 0".
func (o *Outcome) goal(most int) string {
	targets := o.targets(o.Witness.Obstacle)
	if len(targets) == 0 {
		return "the requirements for ever"
	}
	return someValues(targets, most)
}

// trapped tells why the witness's state has no way to its target.
func (o *Outcome) trapped(most int) string {
	w := o.Witness
	trap := o.states(w.State, w.Trap)
	if stuck, ok := o.stuckOutput(); ok {
		name, was, undo := stuck.Variable(), fmt.Sprintf("set to %d", stuck.Number), "changed"
		if !stuck.Integer {
			was, undo = [2]string{"lowered", "raised"}[stuck.Number], [2]string{"raised", "lowered"}[stuck.Number]
		}
		// That the output itself has this value goes without saying.
		trap = slices.DeleteFunc(trap, func(v show.Value) bool { return v.Name == stuck.Name })
		switch itself := len(trap) == 0; {
		case !itself && !o.canBeBroughtTo(stuck):
			return fmt.Sprintf("once %s, %s can never be %s again", someValues(o.states(w.State, w.Trap), most), name, undo)
		case !itself:
			return fmt.Sprintf("%s can be %s, but never %s again once %s", name, was, undo, someValues(trap, most))
		case o.canBeBroughtTo(stuck):
			return fmt.Sprintf("%s can be %s, but never %s again", name, was, undo)
		}
		return fmt.Sprintf("once %s is %s, it can never be %s again", name, was, undo)
	}
	switch {
	case len(w.Outputs) == 0:
		return "from some states, the inputs cannot keep " + o.goal(most)
	case len(trap) > 0:
		return fmt.Sprintf("once %s, that never changes, and the inputs cannot reach and keep %s", someValues(trap, most), o.goal(most))
	}
	if o.hasAttractor() {
		return "from some states, the inputs cannot reach and keep " + o.goal(most)
	}
	from := show.Read(o.plant, o.plant.States, w.State).Brief()
	return fmt.Sprintf("from the state %s, the inputs cannot reach and keep %s", from, o.goal(most))
}

// stuckOutput returns an output that the witness's trap alone holds away from its
// target, with the value that it is held at.
func (o *Outcome) stuckOutput() (show.Value, bool) {
	p, w := o.plant, o.Witness
	if len(w.Trap) == 0 {
		return show.Value{}, false
	}
	present := o.observe(w.State)
	trapped := make(map[circuit.Lit]bool)
	for _, i := range w.Trap {
		trapped[p.X[i]] = true
	}
	for _, v := range show.Owners(p, p.Outputs, w.Outputs) {
		free := slices.ContainsFunc(p.Circuit.Support(plant.Bits(v, p.Y)...), func(x circuit.Lit) bool { return !trapped[x] })
		if !free && v.Value(present) != v.Value(w.Target) {
			return show.ReadVariables(p, []plant.Variable{v}, present)[0], true
		}
	}
	return show.Value{}, false
}

// canBeBroughtTo reports whether the witness shows that the inputs can give an
// output the value that it is stuck at.
func (o *Outcome) canBeBroughtTo(stuck show.Value) bool {
	after := o.Witness.After
	return after != nil && slices.Contains(show.Read(o.plant, o.plant.Outputs, after), stuck)
}

// observe returns the outputs in a state.
func (o *Outcome) observe(state []bool) []bool {
	p := o.plant
	return p.Circuit.Eval(circuit.Assignment{}.Set(p.X, state), p.Y...)
}

// winners returns those of the witness's signals that are in one of the plant's lists.
func (o *Outcome) winners(bitNames []string) []string {
	return slices.DeleteFunc(show.Variables(o.plant, bitNames), func(name string) bool { return !slices.Contains(o.Witness.Signals, name) })
}

// conflict returns the outputs that fail even without the rest.
func (o *Outcome) conflict() []string {
	return plant.NamesOf(show.Owners(o.plant, o.plant.Outputs, o.Witness.Conflict))
}

// output returns the name of the output that has the bit at a position.
func (o *Outcome) output(position int) string {
	return show.Owners(o.plant, o.plant.Outputs, []int{position})[0].Name
}
