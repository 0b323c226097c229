package resolve

import (
	"slices"

	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// set makes a let of symbol, with a constant value.
func (r *resolver) set(symbol syntax.Symbol, value int64) {
	switch within, isInteger := r.Ranges[symbol]; {
	case r.Roles[symbol] == Alias:
		r.diags.Errorf(source.Nowhere, "Options.Set names %s, which is a let or an output; only an input or a state can be set", r.Show(symbol))
	case !isInteger && value != 0 && value != 1:
		r.diags.Errorf(source.Nowhere, "Options.Set gives %s the value %d, but it is 0 or 1", r.Show(symbol), value)
	case isInteger && (value < within.Low || value > within.High):
		r.diags.Errorf(source.Nowhere, "Options.Set gives %s the value %d, but its range is %v", r.Show(symbol), value, values(within))
	default:
		r.redefine(symbol, Alias, func([]syntax.Node) { r.AddNumber(value, r.Pos(symbol)) })
	}
}

// actuate gives each of the states a new input that overrides its rule. An
// activator wins over an inhibitor.
func (r *resolver) actuate(inhibited, activated []syntax.Symbol) {
	for _, state := range inhibited {
		r.override(state, r.newInput(state, "_off"), false)
	}
	for _, state := range activated {
		r.override(state, r.newInput(state, "_on"), true)
	}
}

// override makes the rule of state give its highest or its lowest value while control holds.
func (r *resolver) override(state, control syntax.Symbol, highest bool) {
	pos := r.Pos(state)
	within, isInteger := r.Ranges[state]
	r.redefine(state, State, func(rule []syntax.Node) {
		if !isInteger {
			r.Nodes = append(r.Nodes, rule...)
		}
		switch r.Add(syntax.Name, int(control), pos); {
		case isInteger:
			forced := within.Low
			if highest {
				forced = within.High
			}
			r.AddNumber(forced, pos)
			r.Nodes = append(r.Nodes, rule...)
			r.Add(syntax.Choose, 0, pos)
		case highest:
			r.Add(syntax.Or, 0, pos)
		default:
			r.Add(syntax.Not, 0, pos)
			r.Add(syntax.And, 0, pos)
			r.Group()
		}
	})
}

// moveGradually rewrites each rule that gives a target level as the step towards
// it: X' = max(X - 1, min(X + 1, target)).
func (r *resolver) moveGradually() {
	if len(r.Ranges) == 0 {
		return
	}
	for _, state := range r.States {
		if !r.Ranges[state].Gradual || r.Roles[state] != State {
			continue
		}
		pos := r.Pos(state)
		r.redefine(state, State, func(target []syntax.Node) {
			for _, op := range []syntax.Op{syntax.Minus, syntax.Plus} {
				r.Add(syntax.Name, int(state), pos)
				r.AddNumber(1, pos)
				r.Add(op, 0, pos)
			}
			r.Nodes = append(r.Nodes, target...)
			r.Add(syntax.Min, 2, pos)
			r.Add(syntax.Max, 2, pos)
		})
	}
}

// newInput adds an input that is named after a state. Underscores keep it apart
// from a name that the model has already.
func (r *resolver) newInput(state syntax.Symbol, suffix string) syntax.Symbol {
	name := r.Names[state] + suffix
	for _, taken := r.Lookup(name); taken; _, taken = r.Lookup(name) {
		name += "_"
	}
	input := r.Intern(name, r.Pos(state))
	r.Roles, r.Inputs = append(r.Roles, Input), append(r.Inputs, input)
	r.definitions = append(r.definitions, definition{pos: r.Pos(state)})
	return input
}

// redefine makes symbol a state or an alias whose formula write adds. Write is
// given the formula of the next value so far.
func (r *resolver) redefine(symbol syntax.Symbol, role Role, write func(rule []syntax.Node)) {
	pos, from := r.Pos(symbol), len(r.Nodes)
	var rule []syntax.Node
	if r.Roles[symbol] == State {
		r.splitMatrix(r.definitions[symbol].statement)
		rule = r.FormulaOf(r.Definition(symbol))
	} else {
		r.Add(syntax.Name, int(symbol), pos)
		rule, r.Nodes = slices.Clone(r.Nodes[from:]), r.Nodes[:from]
	}
	s := r.Begin(syntax.Rule, pos)
	if role == Alias {
		s.Kind = syntax.Let
	}
	r.AddTarget(r.Names[symbol], pos, role == State)
	write(rule)
	r.End(s)
	r.place(symbol, r.Roles[symbol] == State)
	r.Roles[symbol] = role
}

// place makes the last statement the definition of symbol. If replace is set, it
// moves to where the former one stood.
func (r *resolver) place(symbol syntax.Symbol, replace bool) {
	last, at := len(r.Statements)-1, &r.definitions[symbol].statement
	if replace {
		r.Statements[*at], r.Statements = r.Statements[last], r.Statements[:last]
	} else {
		*at = int32(last)
	}
}

// splitMatrix gives each target of statement i a rule of its own.
func (r *resolver) splitMatrix(i int32) {
	whole := r.Statements[i]
	targets, nodes := r.TargetsOf(whole), r.FormulaOf(whole)
	if len(targets) == 1 {
		return
	}
	root := nodes[len(nodes)-1]
	for k, t := range targets {
		s := r.Begin(whole.Kind, whole.Pos)
		r.Targets, r.Nodes = append(r.Targets, t), append(r.Nodes, nodes[:len(nodes)-1]...)
		r.Add(syntax.ApplyMatrix, len(r.Matrices), root.Pos)
		r.Matrices = append(r.Matrices, r.Matrices[root.Index()].Part(k))
		r.End(s)
		r.place(t.Symbol, k == 0 && r.definitions[t.Symbol].statement == i)
	}
}
