// Package wiring indexes a plant: what each variable stands for, which variables
// each rule reads, and which statements limit a variable's values. That tells what
// a variable brings with it into a game.
package wiring

import (
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// A Role is what a variable stands for.
type Role uint8

// The roles. A variable that the plant does not have has none.
const (
	State Role = iota + 1
	Input
	External
	Disturbance
	Reference
	WaiverFlag // whether some outputs are waived; with the references, it makes a command
	roles
)

// A Kind is a sort of condition.
type Kind uint8

// The kinds.
const (
	StateRange  Kind = iota // an integer state is within its range
	InputRange              // an integer input is
	Assumption              // with the ranges of outside signals
	Request                 // with the ranges of references
	Waiver                  // a WaiverFlag equals the condition of its waiver
	Start                   // a factor of the initial condition
	Requirement             // a factor of one
	Kinds
)

// A Condition is one factor of a statement.
type Condition struct {
	Kind  Kind
	Holds circuit.Lit
	Reads []circuit.Lit
}

// A Wiring is the index of one plant.
type Wiring struct {
	OutputVars  []plant.Variable
	Refs        []circuit.Lit               // the reference of each output bit
	FlagOf      map[circuit.Lit]circuit.Lit // for the condition of each waiver, its WaiverFlag
	FlagMeaning circuit.Substitution        // the reverse

	Conditions [Kinds][]*Condition
	Limiting   map[circuit.Lit][]*Condition // those that limit each variable

	plant  *plant.Plant
	solver *portfolio.Solver
	places []place // by node
	reads  map[int][]circuit.Lit
}

// A place is a variable's role, and its position among the variables of that role.
type place struct {
	role     Role
	position int32
}

// limited lists, for each kind of condition, the variables that it limits. It only
// reads the others.
var limited = [Kinds][]Role{
	StateRange: {State}, InputRange: {Input}, Assumption: {External, Disturbance},
	Request: {Reference}, Waiver: {External, WaiverFlag}, Start: {State},
}

// New indexes p, and adds gates to its circuit.
func New(p *plant.Plant, solver *portfolio.Solver) *Wiring {
	w := &Wiring{
		OutputVars: p.Variables(p.Outputs), Refs: p.V, FlagOf: map[circuit.Lit]circuit.Lit{}, FlagMeaning: circuit.Substitution{},
		Limiting: map[circuit.Lit][]*Condition{}, plant: p, solver: solver, reads: map[int][]circuit.Lit{},
	}
	if w.Refs == nil {
		w.Refs = p.Circuit.NewVars(len(p.Y))
	}
	var waivers, flags []circuit.Lit
	for _, when := range p.Waived {
		if _, known := w.FlagOf[when]; !known && when != circuit.False {
			flag := p.Circuit.NewVar()
			w.FlagOf[when], w.FlagMeaning[flag] = flag, when
			flags, waivers = append(flags, flag), append(waivers, p.Circuit.Iff(flag, when))
		}
	}
	w.places = make([]place, p.Circuit.Len())
	for role, vars := range [roles][]circuit.Lit{State: p.X, Input: p.U, External: p.E, Disturbance: p.W, Reference: w.Refs, WaiverFlag: flags} {
		for i, v := range vars {
			w.places[v.Node()] = place{Role(role), int32(i)}
		}
	}
	for kind, factors := range [Kinds][]circuit.Lit{
		StateRange:  p.InRange(p.States, p.X),
		InputRange:  p.InRange(p.Inputs, p.U),
		Assumption:  slices.Concat(solver.Factors(p.Assume), w.SignalRanges()),
		Request:     slices.Concat(solver.Factors(p.Request), p.InRange(p.Outputs, w.Refs)),
		Waiver:      waivers,
		Start:       solver.Factors(p.Initial),
		Requirement: solver.Factors(p.Require),
	} {
		for _, f := range factors {
			c := &Condition{Kind(kind), f, solver.Support(f)}
			w.Conditions[kind] = append(w.Conditions[kind], c)
			for _, v := range w.Having(c.Reads, limited[kind]...) {
				w.Limiting[v] = append(w.Limiting[v], c)
			}
		}
	}
	return w
}

// Inherit shares what other has learnt of the rules, if its plant has the very same ones.
func (w *Wiring) Inherit(other *Wiring) {
	if w.plant.Circuit == other.plant.Circuit && slices.Equal(w.plant.Next, other.plant.Next) && w.plant.Async == other.plant.Async {
		w.reads = other.reads
	}
}

func (w *Wiring) place(v circuit.Lit) place {
	if v.Negated() || int(v.Node()) >= len(w.places) {
		return place{}
	}
	return w.places[v.Node()]
}

// Role returns what v stands for.
func (w *Wiring) Role(v circuit.Lit) Role { return w.place(v).role }

// IsState reports whether v is a state.
func (w *Wiring) IsState(v circuit.Lit) bool { return w.Role(v) == State }

// IndexIn returns the position of v in vars, which lists all variables of one role.
func (w *Wiring) IndexIn(vars []circuit.Lit, v circuit.Lit) (int, bool) {
	i := int(w.place(v).position)
	return i, i < len(vars) && vars[i] == v
}

// Having returns those of vars that have one of the roles.
func (w *Wiring) Having(vars []circuit.Lit, wanted ...Role) []circuit.Lit {
	return slices.DeleteFunc(slices.Clone(vars), func(v circuit.Lit) bool { return !slices.Contains(wanted, w.Role(v)) })
}

// Reading returns the variables of some roles that functions read.
func (w *Wiring) Reading(functions []circuit.Lit, wanted ...Role) []circuit.Lit {
	return w.Having(w.solver.Support(functions...), wanted...)
}

// SignalsOf returns what functions read other than states.
func (w *Wiring) SignalsOf(functions ...circuit.Lit) []circuit.Lit {
	return slices.DeleteFunc(w.solver.Support(functions...), w.IsState)
}

// VariablesAmong returns the variables of a list that have a bit among read.
func (w *Wiring) VariablesAmong(bitNames []string, lits, read []circuit.Lit) []plant.Variable {
	isRead := portfolio.Member(read)
	return slices.DeleteFunc(w.plant.Variables(bitNames), func(v plant.Variable) bool {
		return !slices.ContainsFunc(plant.Bits(v, lits), isRead)
	})
}

// IntegerFrom returns the bits of the integer whose lowest bit is v, or nil if there is none.
func (w *Wiring) IntegerFrom(v circuit.Lit) []circuit.Lit {
	p, at := w.plant, w.place(v)
	names := [roles][]string{State: p.States, Input: p.Inputs, External: p.Externals, Disturbance: p.Disturbances, Reference: p.Outputs}[at.role]
	if len(names) == 0 {
		return nil
	}
	r, integer := p.Integers[names[at.position]]
	if !integer {
		return nil
	}
	vars := [roles][]circuit.Lit{State: p.X, Input: p.U, External: p.E, Disturbance: p.W, Reference: w.Refs}[at.role]
	return plant.Bits(plant.Variable{Range: r, First: int(at.position)}, vars)
}

// SignalRanges returns that each outside signal is within its range.
func (w *Wiring) SignalRanges() []circuit.Lit {
	p := w.plant
	return slices.Concat(p.InRange(p.Externals, p.E), p.InRange(p.Disturbances, p.W))
}

// All returns every condition of some kinds.
func (w *Wiring) All(wanted ...Kind) []circuit.Lit {
	var all []circuit.Lit
	for _, k := range wanted {
		for _, c := range w.Conditions[k] {
			all = append(all, c.Holds)
		}
	}
	return all
}

// RuleReads returns the variables that the rule of state i reads.
func (w *Wiring) RuleReads(i int) []circuit.Lit {
	reads, known := w.reads[i]
	if !known {
		reads = w.solver.Support(w.plant.Next[i])
		w.reads[i] = reads
	}
	return reads
}

// RulesRead returns the variables that the rules of some states read, in the order of a walk
// over all, and perhaps with repeats. Unless all are cached, it walks the rules together,
// since they may share most of their gates.
func (w *Wiring) RulesRead(states []int) (read []circuit.Lit) {
	if slices.ContainsFunc(states, func(i int) bool { return w.reads[i] == nil }) {
		rules := make([]circuit.Lit, len(states))
		for k, i := range states {
			rules[k] = w.plant.Next[i]
		}
		return w.solver.Support(rules...)
	}
	for _, i := range states {
		read = append(read, w.reads[i]...)
	}
	return read
}

// Limits returns the conditions of some kinds that bear on functions: those that
// limit a variable of theirs, or of another such condition.
func (w *Wiring) Limits(wanted []Kind, functions ...circuit.Lit) []circuit.Lit {
	if !slices.ContainsFunc(wanted, func(k Kind) bool { return len(w.Conditions[k]) > 0 }) {
		return nil
	}
	var found []circuit.Lit
	met := map[*Condition]bool{}
	for vars := w.solver.Support(functions...); len(vars) > 0; vars = vars[1:] {
		for _, c := range w.Limiting[vars[0]] {
			if !met[c] && slices.Contains(wanted, c.Kind) {
				met[c], found, vars = true, append(found, c.Holds), append(vars, c.Reads...)
			}
		}
	}
	return found
}
