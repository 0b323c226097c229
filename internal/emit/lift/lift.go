// Package lift says what gates compute in the terms of their model: comparisons of
// whole integers, and the model's own lets.
//
// A condition is found as a cover by prime implicants, as in two-level minimisation
// (Espresso), whose literals are bounds on integers. Cases that cannot occur, such
// as states outside the region, are don't-cares. Nothing here is trusted: callers
// prove what they print.
package lift

import (
	"slices"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/lower"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
	"bcnc/internal/model/plant"
)

// A Model is a plant with an expression's variable for each of its own.
type Model struct {
	*plant.Plant // a fork, to which gates may be added
	Gates        *lower.Gates

	Sensors    []*expr.Var // the states that are not memory, and then the externals
	Stored     []*expr.Var // the memory
	References []*expr.Var // under the names of their outputs
	Controls   []*expr.Var // the inputs
	Hidden     []*expr.Var // the disturbances

	Scope   expr.Scope
	written expr.Written

	digits     map[circuit.Node]digit
	levels     map[*expr.Var]int // in the designer's decision diagrams, from 1 at the top
	ranks      map[*expr.Var]rank
	phrases    map[*expr.Var][]*phrase   // by the first variable that each reads
	letReads   map[*expr.Var][]*expr.Var // the variables that each let reads, as far as they are known
	factors    []*expr.Expr              // the constants by which the model multiplies or divides
	failures   int                       // the searches that found nothing
	effort     int64                     // what is left for all searches
	poseEffort int64                     // the most for the diagrams of one question
}

// A digit is one bit of a variable.
type digit struct {
	*expr.Var
	position int
}

// A rank places a variable or a let in the order in which conditions mention them.
type rank struct {
	array int
	index int64 // the last, or -1 if it is no element
}

// New returns the model of the plant of f, with its references.
func New(f *plant.Feedback) *Model {
	p := f.Plant
	m := &Model{
		Plant: p.Fork(), digits: make(map[circuit.Node]digit), ranks: make(map[*expr.Var]rank),
		letReads: make(map[*expr.Var][]*expr.Var), effort: sharedEffort, poseEffort: conditionEffort,
		Scope: expr.Scope{Signals: make(map[string]*expr.Var), References: make(map[string]*expr.Var)},
	}
	m.Gates = lower.NewGates(m.Circuit)
	isMemory := make(map[circuit.Lit]bool, len(p.Memory))
	for _, bit := range p.Memory {
		isMemory[p.X[bit]] = true
	}
	for _, state := range m.declare(p.States, p.X, m.Scope.Signals) {
		if isMemory[state.Bits[0]] {
			m.Stored = append(m.Stored, state)
		} else {
			m.Sensors = append(m.Sensors, state)
		}
	}
	m.Sensors = append(m.Sensors, m.declare(p.Externals, p.E, m.Scope.Signals)...)
	m.References = m.declare(p.Outputs, f.V, m.Scope.References)
	m.Controls = m.declare(p.Inputs, p.U, m.Scope.Signals)
	m.Hidden = m.declare(p.Disturbances, p.W, m.Scope.Signals)
	for _, list := range [...][]*expr.Var{m.Sensors, m.Stored, m.References, m.Controls, m.Hidden} {
		m.rank(list)
	}
	m.levels = make(map[*expr.Var]int)
	for level, bit := range slices.Backward(f.Hints.Order) {
		m.levels[m.VariableOf(bit)] = level + 1
	}
	if p.Written != nil {
		m.written = p.Written(m.Scope)
	}
	m.collectPhrases()
	return m
}

func (m *Model) declare(bitNames []string, bits []circuit.Lit, byName map[string]*expr.Var) (vars []*expr.Var) {
	for _, v := range m.Variables(bitNames) {
		declared := &expr.Var{Name: v.Name, Interval: interval.Interval{Low: v.Low, High: v.High}, Boolean: !v.Integer, Bits: plant.Bits(v, bits)}
		m.know(declared)
		vars, byName[v.Name] = append(vars, declared), declared
	}
	return vars
}

func (m *Model) know(v *expr.Var) {
	for position, bit := range v.Bits {
		m.digits[bit.Node()] = digit{v, position}
	}
}

// rank puts vars after all that have a rank so far.
func (m *Model) rank(vars []*expr.Var) {
	arrays := make(map[string]int)
	for _, v := range vars {
		name, indices := names.SplitElement(v.Name)
		if _, seen := arrays[name]; !seen {
			arrays[name] = len(m.ranks)
		}
		m.ranks[v] = rank{arrays[name], append([]int64{-1}, indices...)[len(indices)]}
	}
}

// Copies returns new variables that are like vars.
func (m *Model) Copies(vars []*expr.Var) []*expr.Var {
	copies := make([]*expr.Var, len(vars))
	for i, v := range vars {
		copies[i] = new(*v)
		copies[i].Bits = m.Circuit.NewVars(len(v.Bits))
		m.know(copies[i])
	}
	m.rank(copies)
	return copies
}

// WithinRanges returns the conditions under which vars hold no code beyond a range.
func (m *Model) WithinRanges(vars ...*expr.Var) (conditions []circuit.Lit) {
	for _, v := range vars {
		if within := plant.AtMost(m.Circuit, v.Bits, v.High-v.Low); within != circuit.True {
			conditions = append(conditions, within)
		}
	}
	return conditions
}

// Stated returns an assumption or a request as the model wrote it, or else nil.
func (m *Model) Stated(condition circuit.Lit) *expr.Expr { return m.written.Conditions[condition] }

// Rule returns the rule of a state as the model wrote it, before it is clamped. It
// returns nil unless the model's own rule is the one with those bits.
func (m *Model) Rule(state *expr.Var, bits []circuit.Lit) *expr.Expr {
	if rule := m.written.Rules[state.Name]; slices.Equal(rule.Bits, bits) {
		return rule.Value
	}
	return nil
}

// VariableOf returns the variable that has a bit.
func (m *Model) VariableOf(bit circuit.Lit) *expr.Var { return m.digits[bit.Node()].Var }

// variables returns those that gates read, each once.
func (m *Model) variables(support []circuit.Lit) (vars []*expr.Var) {
	seen := make(map[*expr.Var]bool)
	for _, bit := range support {
		if v := m.VariableOf(bit); !seen[v] {
			seen[v], vars = true, append(vars, v)
		}
	}
	return vars
}

// Rest returns the value of an input that is nearest 0.
func Rest(input *expr.Var) int64 { return plant.Range{Low: input.Low, High: input.High}.Off() }
