package printer

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// maxReshaped is the most states and inputs of a model whose rules are simplified.
// A larger one keeps its structure, since analyses of the text rely on it: a
// feedback cancels the plant's terms at once only if both spell them alike.
const maxReshaped = 16

func (s *Scope) forModel(p *plant.Plant) *Scope {
	s.verbatim = len(p.X)+len(p.U) > maxReshaped && len(p.Integers) == 0
	return s
}

// WritePlant writes p as a .bcn file that reads back with the same names, order
// and meaning. Each of comment becomes a comment line at its top.
func WritePlant(w io.Writer, p *plant.Plant, comment ...string) error {
	return writeModel(w, p, NewScope(p).forModel(p), comment, p.Variables(p.Inputs), nil)
}

// WriteClosedLoop writes the plant of f under f, with the references as inputs.
// The plant's own inputs become lets, and its preferences have had their say.
func WriteClosedLoop(w io.Writer, f *plant.Feedback, comment ...string) error {
	scope, feedback := FeedbackScope(f).forModel(f.Plant), feedbackRules(f)
	for i := range feedback {
		feedback[i].head = "let " + feedback[i].head
	}
	loop := *f.Plant
	loop.Prefer = nil
	return writeModel(w, &loop, scope, comment, f.Plant.References(), scope.Lines(feedback...))
}

// writeModel writes the comment, the declarations, the lets and the statements of p.
func writeModel(w io.Writer, p *plant.Plant, scope *Scope, comment []string, inputs []plant.Variable, lets []string) error {
	out := bufio.NewWriter(w)
	for _, line := range comment {
		out.WriteString(strings.TrimRight("# "+Printable(line), " ") + "\n")
	}
	started := len(comment) > 0
	for _, block := range [...][]string{declarations(p, inputs), lets, scope.Lines(statements(p)...), requests(p, scope)} {
		if started && len(block) > 0 {
			out.WriteByte('\n')
		}
		for _, line := range block {
			out.WriteString(line)
			out.WriteByte('\n')
			started = true
		}
	}
	return cmp.Or(scope.unproved, out.Flush())
}

// ownRule tells of each output variable whether it needs a rule. A state that is an
// output under its own name needs only the output line.
func ownRule(p *plant.Plant) func(y plant.Variable) bool {
	state := make(map[string]circuit.Lit, len(p.States))
	for i, name := range p.States {
		state[name] = p.X[i]
	}
	return func(y plant.Variable) bool {
		x, ok := state[p.Outputs[y.First]]
		return !ok || x != p.Y[y.First]
	}
}

func declarations(p *plant.Plant, inputs []plant.Variable) (lines []string) {
	states, outputs, hasRule := p.Variables(p.States), p.Variables(p.Outputs), ownRule(p)
	externals, disturbances, memory := p.Variables(p.Externals), p.Variables(p.Disturbances), among(p, p.Memory)
	// In a closed loop the plant's inputs are lets, which may be elements of an array too.
	arrays := names.FindArrays(plant.NamesOf(slices.Concat(inputs, p.Variables(p.Inputs), externals, disturbances, states, outputs)))
	declare := func(keyword string, variables []plant.Variable, needsRange func(plant.Variable) bool) {
		if len(variables) == 0 {
			return
		}
		lines = append(lines, keyword+" "+arrays.Declare(plant.NamesOf(variables), func(i int) string {
			if v := variables[i]; needsRange == nil || needsRange(v) {
				return rangeClause(v)
			}
			return ""
		}))
	}
	declare("input", inputs, nil)
	declare("external", externals, nil)
	declare("disturbance", p.Variables(p.DeclaredDisturbances()), nil)
	if random := p.DeclaredRandom(); len(random) > 0 {
		lines = append(lines, "random "+arrays.Declare(plant.NamesOf(p.Variables(p.RandomNames())), func(i int) string {
			return rangeClause(random[i].Variable) + syntax.With(random[i].Weights, random[i].Integer)
		}))
	}
	if len(p.Integers)+len(memory) > 0 { // otherwise the order of the rules is enough
		declare("state", states, nil)
	}
	declare("memory", memory, func(plant.Variable) bool { return false })
	declare("output", outputs, hasRule)
	if p.Async != nil {
		lines = append(lines, syntax.Asynchronous.Keyword())
	}
	return lines
}

// rangeClause returns what follows the name of v in a declaration.
func rangeClause(v plant.Variable) string {
	if !v.Integer {
		return ""
	}
	return fmt.Sprintf(": %d..%d", v.Low, v.High)
}

func statements(p *plant.Plant) (rules []Rule) {
	clamped := func(head string, v plant.Variable, list []circuit.Lit) Rule {
		return Rule{head: names.Quote(v.Name) + head, clamped: true}.of(v, list)
	}
	for _, x := range p.Variables(p.States) {
		rules = append(rules, clamped("' = ", x, p.Rules()))
	}
	if len(p.X) == 0 { // a game may have no state, but a .bcn file needs one
		rules = append(rules, Next(p.FreshNames("Idle", 1)[0], circuit.False))
	}
	hasRule := ownRule(p)
	for _, y := range p.Variables(p.Outputs) {
		if hasRule(y) {
			rules = append(rules, clamped(" = ", y, p.Y))
		}
	}
	for _, w := range groupWaivers(p) {
		rules = append(rules, Plain("waive "+names.Join(w.outputs)+" when ", w.when))
	}
	implied := make(map[circuit.Lit]bool)
	for _, x := range among(p, p.Memory) {
		implied[p.X[x.First].Not()] = x.Low == 0 && x.High == 1
	}
	initial := slices.DeleteFunc(slices.Clone(p.Initial), func(condition circuit.Lit) bool { return implied[condition] })
	for _, list := range [...]struct {
		keyword    string
		conditions []circuit.Lit
	}{{"assume ", p.Assume}, {"require ", p.Require}, {"initial ", initial}} {
		for _, condition := range list.conditions {
			rules = append(rules, Plain(list.keyword, condition))
		}
	}
	for _, preference := range p.Prefer { // to minimize a number is to prefer each bit off, from the top
		for _, bit := range preference.Cost {
			rules = append(rules, Plain("prefer ", bit.Not()))
		}
	}
	return rules
}

// requests returns the request statements of p, in which an output's name stands
// for its reference.
func requests(p *plant.Plant, scope *Scope) []string {
	if len(p.Request) == 0 {
		return nil
	}
	scope.bind(p.Variables(p.Outputs), p.V)
	rules := make([]Rule, len(p.Request))
	for i, condition := range p.Request {
		rules[i] = Plain("request ", condition)
	}
	return scope.Lines(rules...)
}
