package lower

import (
	"slices"
	"strings"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/names"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
	"bcnc/internal/model/plant"
)

// maxWrittenNodes is the size of the largest model that its plant keeps the formulas
// of. Nobody reads the code for a larger one, and the tree would hold much memory.
const maxWrittenNodes = 1 << 19

// written returns the function that gives the formulas of m, whose plant is p.
func written(m *resolve.Model, p *plant.Plant) func(expr.Scope) expr.Written {
	if len(m.Nodes) > maxWrittenNodes {
		return nil
	}
	lowered := *p
	return func(scope expr.Scope) expr.Written {
		if !covers(scope.Signals, m, m.Inputs, m.States, m.Externals, m.Disturbances, m.Random) || !covers(scope.References, m, m.Outputs) {
			return expr.Written{} // the scope is that of a plant with other variables
		}
		t := newTranslator(m, scope)
		w := expr.Written{Rules: make(map[string]expr.Rule), Conditions: make(map[circuit.Lit]*expr.Expr)}
		for _, i := range m.Aliases {
			w.Phrases = append(w.Phrases, t.name(m.TargetsOf(m.Statements[i])[0].Symbol))
		}
		for _, state := range lowered.Variables(lowered.States) {
			symbol, _ := m.Lookup(state.Name)
			rule := expr.Rule{Bits: plant.Bits(state, lowered.Rules())}
			if m.Roles[symbol] == resolve.State {
				rule.Value = t.formula(m.Definition(symbol))
			} else { // it is held
				rule.Value = t.name(symbol)
			}
			w.Rules[state.Name], w.Phrases = rule, append(w.Phrases, rule.Value)
		}
		for _, s := range m.Statements {
			if s.Kind.IsCondition() && s.Kind != syntax.Request && s.Kind != syntax.Initial {
				w.Phrases = append(w.Phrases, t.formula(s))
			}
		}
		w.Phrases = slices.DeleteFunc(w.Phrases, func(e *expr.Expr) bool { return e == nil })

		for i, s := range slices.Collect(m.OfKind(syntax.Assume)) {
			w.Conditions[lowered.Assume[i]] = t.formula(s)
		}
		clear(t.values)
		for _, output := range m.Outputs {
			t.values[output] = scope.References[m.Names[output]].Read()
		}
		for i, s := range slices.Collect(m.OfKind(syntax.Request)) {
			w.Conditions[lowered.Request[i]] = t.formula(s)
		}
		return w
	}
}

// covers reports whether vars has each of the symbols in lists.
func covers(vars map[string]*expr.Var, m *resolve.Model, lists ...[]syntax.Symbol) bool {
	return !slices.ContainsFunc(slices.Concat(lists...), func(symbol syntax.Symbol) bool { return vars[m.Names[symbol]] == nil })
}

// A translator turns the formulas of a model into expressions. It gives nil for one
// that applies a matrix, which only gates can say.
type translator struct {
	*resolve.Model
	scope  expr.Scope
	values map[syntax.Symbol]*expr.Expr
	consts map[string]bool
}

func newTranslator(m *resolve.Model, scope expr.Scope) *translator {
	t := &translator{Model: m, scope: scope, values: make(map[syntax.Symbol]*expr.Expr), consts: make(map[string]bool)}
	if m.Written != nil {
		t.labelRanges(m.Written)
	}
	return t
}

// labelRanges finds the consts of a file that is not yet expanded, and tells each
// variable whose range ends at one of them.
func (t *translator) labelRanges(file *syntax.File) {
	for s := range file.OfKind(syntax.Const) {
		t.consts[file.Names[file.TargetsOf(s)[0].Symbol]] = true
	}
	labels := make(map[string]string)
	for _, target := range file.Targets {
		if high := file.NodesOf(file.FormOf(target).High); len(high) == 1 {
			labels[file.Names[target.Symbol]] = t.constAt(high[0].Pos)
		}
	}
	for _, vars := range [...]map[string]*expr.Var{t.scope.Signals, t.scope.References} {
		for name, v := range vars {
			if array, _ := names.SplitElement(name); labels[array] != "" {
				v.HighLabel = labels[array]
			}
		}
	}
}

// constAt returns the name of the const that is written at pos, or "".
func (t *translator) constAt(pos source.Pos) string {
	if len(t.consts) == 0 || pos < 0 || int(pos) >= len(t.Text.Content) {
		return ""
	}
	word := t.Text.Content[pos:]
	if end := strings.IndexFunc(word, func(r rune) bool { return !names.IsPart(r) }); end >= 0 {
		word = word[:end]
	}
	if !t.consts[word] {
		return ""
	}
	return word
}

func (t *translator) name(symbol syntax.Symbol) *expr.Expr {
	if t.Roles[symbol] != resolve.Alias && t.values[symbol] == nil {
		return t.scope.Signals[t.Names[symbol]].Read()
	}
	value, done := t.values[symbol]
	if done {
		return value
	}
	if value = t.formula(t.Definition(symbol)); value != nil {
		if r, isInteger := t.Ranges[symbol]; isInteger {
			value = (&expr.Var{Interval: interval.Interval{Low: r.Low, High: r.High}}).Clamp(value)
		} else if t.IsOutput(symbol) {
			value = expr.Truth(value)
		}
		value = expr.Let(t.Names[symbol], value).Read()
	}
	t.values[symbol] = value
	return value
}

func (t *translator) formula(s syntax.Statement) *expr.Expr {
	var stack []*expr.Expr
	nodes := t.FormulaOf(s)
	for i, n := range nodes {
		first := len(stack) - t.Arity(n)
		var value *expr.Expr
		switch constant, isConstant := t.Constant(n); {
		case isConstant:
			value = expr.Labelled(constant, t.constAt(n.Pos))
		case n.Op() == syntax.Name && syntax.IsReferenced(nodes, i):
			value = t.scope.References[t.Names[n.Symbol()]].Read()
		case n.Op() == syntax.Name:
			value = t.name(n.Symbol())
		case n.Op() == syntax.Reference:
			value = stack[first]
		case n.Op() == syntax.ApplyCount:
			value = counted(t.Counts[n.Index()], stack[first:])
		case n.Op() != syntax.ApplyMatrix:
			value = expr.Make(n.Op(), stack[first:]...)
		}
		if value == nil {
			return nil
		}
		stack = append(stack[:first], value)
	}
	return stack[0]
}

func counted(k syntax.Count, args []*expr.Expr) *expr.Expr {
	if k.Test == syntax.Majority {
		k.Bound = k.Args / 2
	}
	op := [...]syntax.Op{syntax.Majority: syntax.Greater, syntax.MoreThan: syntax.Greater, syntax.LessThan: syntax.Less, syntax.Exactly: syntax.Equal}[k.Test]
	return expr.Make(op, expr.Make(syntax.Plus, append([]*expr.Expr{expr.Number(0)}, args...)...), expr.Number(int64(k.Bound)))
}
