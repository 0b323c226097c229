package proof

import (
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file finds the part of a plant that bears on some functions: their cone of influence.
// A condition that limits none of its variables can be met whatever they are, and is left out.

// A topic is what a condition limits.
type topic int

const (
	ofStates  topic = iota // their ranges
	ofInputs               // their ranges
	ofWorld                // the assumptions, and the ranges of outside signals
	ofRequest              // with the ranges of references
	ofFlag                 // it equals the condition of its waiver
	ofStart
	topics
)

type condition struct {
	topic
	holds  circuit.Lit
	reads  []circuit.Lit
	waiver circuit.Lit // what a flag stands for
}

func (r *refuter) indexConditions() {
	p := r.Plant
	r.limiting = map[circuit.Lit][]*condition{}
	add := func(t topic, holds, waiver circuit.Lit) {
		c := &condition{t, holds, r.solver.Support(holds), waiver}
		r.conditions = append(r.conditions, c)
		for _, v := range c.reads {
			if t != ofWorld || !r.isState(v) { // an assumption reads a state, but does not limit it
				r.limiting[v] = append(r.limiting[v], c)
			}
		}
	}
	for t, list := range [topics][]circuit.Lit{
		ofStates: p.InRange(p.States, p.X), ofInputs: p.InRange(p.Inputs, p.U),
		ofWorld:   slices.Concat(r.solver.Factors(p.Assume), p.InRange(p.Externals, p.E), p.InRange(p.Disturbances, p.W)),
		ofRequest: append(r.solver.Factors(p.Requested(r.V)), p.InRange(p.Outputs, r.V)...),
		ofStart:   r.solver.Factors(p.Initial),
	} {
		for _, holds := range list {
			add(topic(t), holds, circuit.False)
		}
	}
	flags := circuit.Substitution{circuit.False: circuit.False}
	for _, when := range p.Waived {
		if _, known := flags[when]; !known {
			if flags[when] = r.Flags[when]; flags[when] == circuit.False {
				flags[when] = r.c.NewVar()
			}
			add(ofFlag, r.c.Iff(flags[when], when), when)
		}
	}
	r.Flags = flags
}

func (r *refuter) isState(v circuit.Lit) bool {
	_, ok := r.rules[v]
	return ok
}

// An influence is some variables, with the conditions that limit them.
type influence struct {
	*refuter
	vars  []circuit.Lit // in the order in which they were met
	holds [topics][]circuit.Lit

	wanted   [topics]bool
	has      map[circuit.Lit]bool
	met      map[*condition]bool
	followed int // the variables whose rules have been added
}

func (r *refuter) newInfluence(wanted ...topic) *influence {
	n := &influence{refuter: r, has: map[circuit.Lit]bool{}, met: map[*condition]bool{}}
	for _, t := range wanted {
		n.wanted[t] = true
	}
	return n
}

// add takes in what functions read now.
func (n *influence) add(functions ...circuit.Lit) {
	for pending := n.solver.Support(functions...); len(pending) > 0; pending = pending[1:] {
		if v := pending[0]; !n.has[v] {
			n.has[v], n.vars = true, append(n.vars, v)
			pending = append(pending, n.limit(v)...)
		}
	}
}

// limit takes in the conditions on v, and returns what they read.
func (n *influence) limit(v circuit.Lit) (read []circuit.Lit) {
	for _, c := range n.limiting[v] {
		if n.wanted[c.topic] && !n.met[c] {
			n.met[c], n.holds[c.topic] = true, append(n.holds[c.topic], c.holds)
			read = append(read, c.reads...)
		}
	}
	return read
}

// addUpstream takes in what functions read now or at any later step.
func (n *influence) addUpstream(functions ...circuit.Lit) {
	for n.add(functions...); n.followed < len(n.vars); n.followed++ {
		if rule, isState := n.rules[n.vars[n.followed]]; isState {
			n.add(rule)
		}
	}
}

// holdOtherWaivers makes sure that the world can hold a command for as long as it likes. A
// waiver that is left out might be forced on or off by the state, which would end the
// command. If that could happen, the world is bound never to use those waivers.
func (n *influence) holdOtherWaivers() {
	if !slices.ContainsFunc(n.conditions, func(c *condition) bool {
		return c.topic == ofWorld && !n.met[c] && slices.ContainsFunc(c.reads, n.isState)
	}) {
		return
	}
	var unused []circuit.Lit
	for _, c := range n.conditions {
		if c.topic == ofFlag && !n.met[c] {
			n.met[c], unused = true, append(unused, c.waiver.Not())
		}
	}
	n.addUpstream(unused...)
	n.holds[ofWorld] = append(n.holds[ofWorld], unused...)
}

// addStart takes in the initial conditions on the states. They may read further states,
// whose rules do not matter. The ranges of those therefore count only at the start.
func (n *influence) addStart() {
	n.wanted[ofStart] = true
	played := len(n.holds[ofStates])
	for _, v := range slices.Clone(n.vars) {
		if read := n.limit(v); len(read) > 0 {
			n.add(read...)
		}
	}
	n.holds[ofStart] = append(n.holds[ofStart], n.holds[ofStates][played:]...)
	n.holds[ofStates] = n.holds[ofStates][:played]
}

// among returns the variables that are in one of the lists.
func (n *influence) among(lists ...[]circuit.Lit) []circuit.Lit {
	listed := portfolio.Member(lists...)
	return slices.DeleteFunc(slices.Clone(n.vars), func(v circuit.Lit) bool { return !listed(v) })
}
