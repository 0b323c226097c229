// Package monitor states a feedback's guarantee as a safety property: it builds
// the plant from its rules, and beside it a synchronous observer that watches
// the plant's latches and raises a fault when the guarantee is broken.
//
// With chance, arrival has no deadline, so only what must hold at every step is watched.
//
// It reads nothing of how the feedback was designed, and not even the controller,
// whose place is left open. Model checkers and test benches close the loop.
package monitor

import (
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A Loop is a sequential circuit whose latches all start at 0. Step 0 loads the
// plant's state from First, and the plant runs from step 1 on. No fault is raised
// in a run that starts where nothing is promised, or once it has broken an
// assumption or a request.
//
// The free variables are First, the feedback's V, and the plant's E and W. The
// controller must drive Callable, Ready and the plant's U.
type Loop struct {
	Circuit *circuit.Circuit // the plant's literals keep their meaning in it

	First           []circuit.Lit
	Callable, Ready circuit.Lit

	Latches []Latch // the plant's states, and then the observer's
	Faults  []Fault

	// Counted holds in each step that the guarantee speaks of.
	Counted circuit.Lit
}

// A Latch takes the value of Next at the end of each step.
type Latch struct {
	Name      string
	Var, Next circuit.Lit
}

// A Fault is one way to break the guarantee.
type Fault struct {
	Name string // a clause, such as "a requirement is broken"
	Lit  circuit.Lit
}

// A builder adds the observer to a Loop.
type builder struct {
	Loop
	f       *plant.Feedback
	p       *plant.Plant // a fork of the feedback's
	delayed map[circuit.Lit]circuit.Lit
}

// New returns the plant of f with an observer of its guarantee.
func New(f *plant.Feedback) *Loop {
	p := f.Plant.Fork()
	c := p.Circuit
	b := &builder{Loop: Loop{Circuit: c, First: c.NewVars(len(p.X)), Callable: c.NewVar(), Ready: c.NewVar()}, f: f, p: p, delayed: map[circuit.Lit]circuit.Lit{}}

	b.Latches = make([]Latch, len(p.X))
	loaded := b.previous("loaded", circuit.True)
	for i, x := range p.X {
		b.Latches[i] = Latch{p.States[i], x, c.Mux(loaded, p.Next[i], b.First[i])}
	}

	// The state of this step is covered if it is a rightful first state, or if the step before was counted.
	wasCounted := c.NewVar()
	covered := c.Or(wasCounted, c.And(b.previous("first_step", loaded.Not()), b.mayStart()))
	b.Counted = c.And(covered, Allowed(p, f.V))
	b.Latches = append(b.Latches, Latch{"counted", wasCounted, b.Counted})
	b.delayed[b.Counted] = wasCounted

	b.fault("a requirement is broken", b.Counted, c.AndAll(p.Require...))
	b.fault("an input is out of its range", b.Counted, c.AndAll(p.InRange(p.Inputs, p.U)...))
	b.fault("a state is out of its range", covered, c.AndAll(p.InRange(p.States, p.X)...))
	b.watchRegion(covered)
	b.watchOutputs()
	return &b.Loop
}

// Allowed returns when the outside world keeps to the assumptions, the requests
// and the ranges, with v as the references. It adds gates to p.
func Allowed(p *plant.Plant, v []circuit.Lit) circuit.Lit {
	return p.Circuit.AndAll(slices.Concat(p.Assume, p.Requested(v),
		p.InRange(p.Externals, p.E), p.InRange(p.Disturbances, p.W), p.InRange(p.Outputs, v))...)
}

// mayStart holds every state from which something is promised. The initial states
// are among them whatever the controller says, so that it must serve them.
func (b *builder) mayStart() circuit.Lit {
	c, p := b.Circuit, b.p
	start := c.Or(b.Callable, b.Ready)
	if len(p.Initial) > 0 {
		start = c.Or(start, c.AndAll(p.Initial...))
	}
	return c.And(start, c.AndAll(p.InRange(p.States, p.X)...))
}

func (b *builder) watchRegion(covered circuit.Lit) {
	b.fault("the plant is out of the region", covered, b.Callable)
	if b.f.StartupSteps == 0 || !b.p.Chance() {
		b.fault("the plant is not ready in time", b.lasted("start_up", covered, b.Counted, b.f.StartupSteps), b.Ready)
	}
	if b.f.StartupSteps > 0 {
		b.fault("the plant is ready no longer", b.previous("was_ready", b.promised()), b.Ready)
	}
}

// promised holds in the steps in which the promise about the outputs is made.
func (b *builder) promised() circuit.Lit {
	if b.f.StartupSteps == 0 {
		return b.Counted
	}
	return b.Circuit.And(b.Counted, b.Ready)
}

// fault raises a fault wherever when holds and must does not.
func (b *builder) fault(name string, when, must circuit.Lit) {
	if broken := b.Circuit.And(when, must.Not()); broken != circuit.False {
		b.Faults = append(b.Faults, Fault{name, broken})
	}
}

// previous returns a latch that holds the value that l had a step ago, and 0 at
// first. If there is such a latch already, it keeps its name.
func (b *builder) previous(name string, l circuit.Lit) circuit.Lit {
	if l == circuit.False {
		return l
	}
	if _, ok := b.delayed[l]; !ok {
		b.delayed[l] = b.Circuit.NewVar()
		b.Latches = append(b.Latches, Latch{name, b.delayed[l], l})
	}
	return b.delayed[l]
}
