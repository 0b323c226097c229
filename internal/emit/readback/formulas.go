package readback

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/bug"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/lower"
	"bcnc/internal/front/names"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
	"bcnc/internal/proof"
)

// This file reads .bcn formulas with the compiler's front end. It makes a model of them,
// in which their variables are externals and each value is the rule of a state.

// A Variable is one that formulas may read.
type Variable struct {
	Spelling string
	Integer  *plant.Range // nil for a Boolean
	Bits     []circuit.Lit
}

// A Line is a formula, and what it should mean.
type Line struct {
	Name, Text string       // later lines read it by the name, which may be empty
	Integer    *plant.Range // nil for a Boolean
	Clamped    bool         // the language will clamp it to that range

	Roots []int        // its bits, among the roots of what is wanted; none for a let
	Twin  circuit.Node // a hint: the wanted node that it equals or negates, or 0
}

// own starts the names of what only the model has. No name in a file holds a line break.
const own = "\n"

// Formulas are printed lines, and the claim that they give every root of Want wherever
// each integer is in its range.
type Formulas struct {
	Variables []Variable
	Lines     []Line
	Want      *circuit.Cone

	Within *circuit.Cone // if set, the claim is only for where its roots hold
	Order  []circuit.Lit // as in proof.Aids
}

// Prove returns nil if the claim holds, and otherwise an error as proof.Equal does.
func (f Formulas) Prove() error {
	variables, lines, want := f.Variables, f.Lines, f.Want
	if len(lines)+len(want.Roots) == 0 {
		return nil
	}
	p, err := modelOf(variables, lines)
	if errors.Is(err, limit.ErrReached) {
		return err
	} else if err != nil {
		return bug.Errorf("a printed formula cannot be read back: %v", err)
	}
	c, next := p.Circuit, p.Next
	roots, twinOf := make([]circuit.Lit, len(want.Roots)), make([]circuit.Node, c.Len())
	wanted, given := *want, 0
	wanted.Roots = slices.Clone(want.Roots)
	for _, line := range lines {
		width := heldIn(line).Width()
		if line.Twin != 0 {
			twinOf[next[0].Node()] = line.Twin
		}
		for k, root := range line.Roots {
			roots[root] = next[k]
			given++
		}
		if line.Integer != nil && !line.Clamped {
			roots, wanted.Roots = append(roots, next[width-2:width]...), append(wanted.Roots, circuit.True, circuit.False)
		}
		next = next[width:]
	}
	if given != len(want.Roots) {
		return bug.Errorf("a rule was not printed")
	}

	var bits []circuit.Lit
	var integers [][]circuit.Lit
	for _, v := range variables {
		if bits = append(bits, v.Bits...); v.Integer != nil {
			integers = append(integers, v.Bits)
		}
	}
	sources, cases := circuit.Substitution{}.Bind(p.E, bits), p.InRange(p.Externals, p.E)
	if f.Within != nil {
		cases = append(cases, f.Within.Build(c, circuit.Substitution{}.Bind(bits, p.E).Of)...)
	}
	got, care := c.Cone(roots...), c.Cone(cases...)
	twins := twinsOf(got, twinOf)
	for _, cone := range [...]*circuit.Cone{got, care} {
		for _, n := range cone.Leaves {
			cone.Source[n] = sources[cone.Source[n].Lit()].Node()
		}
	}
	if f.Order == nil && integers != nil {
		f.Order = portfolio.Interleaved(bits, integers)
	}
	return proof.Equal(&wanted, got, proof.Aids{Care: care, Order: f.Order, Twins: twins})
}

// Expressions returns the lines that are no lets, in the order of their roots, as
// expressions over the variables that have the given bits.
func (f Formulas) Expressions(variable func(bit circuit.Lit) *expr.Var) (values []*expr.Expr, err error) {
	p, err := modelOf(f.Variables, f.Lines)
	if err != nil {
		return nil, err
	} else if p.Written == nil {
		return nil, limit.Errorf("the formulas are too long to keep")
	}
	scope := expr.Scope{Signals: make(map[string]*expr.Var)}
	for i, v := range p.Variables(p.Externals) {
		scope.Signals[v.Name] = variable(f.Variables[i].Bits[0])
	}
	for _, line := range p.Variables(p.States) { // which no formula reads
		scope.Signals[line.Name] = new(expr.Var)
	}
	written := p.Written(scope)
	lines := make(map[int]int) // by their first roots
	for i, line := range f.Lines {
		if len(line.Roots) > 0 {
			lines[line.Roots[0]] = i
		}
	}
	for _, root := range slices.Sorted(maps.Keys(lines)) {
		values = append(values, written.Rules[own+strconv.Itoa(lines[root])].Value)
	}
	return values, nil
}

// heldIn returns the range of the state that holds a line. Where nothing will clamp an
// integer, it has two more bits, which are 01 only if the value fits in the others.
func heldIn(line Line) plant.Range {
	switch {
	case line.Integer == nil:
		return plant.Range{High: 1}
	case line.Clamped:
		return *line.Integer
	}
	codes := int64(1) << line.Integer.Width()
	return plant.Range{Low: line.Integer.Low - codes, High: line.Integer.Low + 3*codes - 1}
}

func modelOf(variables []Variable, lines []Line) (*plant.Plant, error) {
	var content strings.Builder
	for _, v := range variables {
		content.WriteString(v.Spelling + ";\n")
	}
	for _, line := range lines {
		content.WriteString(line.Text + ";\n")
	}
	text, err := source.New("", content.String())
	if err != nil {
		return nil, err
	}
	r := reader{formula.NewParser(formula.BCN(), &diag.List{Text: text})}
	// A reference is read as one more variable.
	r.Rename = func(name string, pos source.Pos) (string, *diag.Fault) {
		if strings.HasSuffix(text.Content[:pos], syntax.Reference.Spelling()+"(") {
			name = own + "ref " + name
		}
		return name, nil
	}
	for _, v := range variables {
		r.declare(v)
	}
	for i, line := range lines {
		r.define(line, own+strconv.Itoa(i))
	}
	if r.Diags.Failed() {
		return nil, r.Diags.Err()
	}
	model, err := resolve.New(r.File, resolve.Options{})
	if err != nil {
		return nil, err
	}
	return lower.Plant(model), nil
}

type reader struct{ *formula.Parser }

// formula reads the next line into the statement s, and returns its nodes.
func (r reader) formula(s syntax.Statement) []syntax.Node {
	fault := r.Formula()
	if fault == nil && !r.Accept(scan.Semicolon) {
		fault = r.ExpectedOperator()
	}
	if fault != nil {
		r.Diags.Add(fault)
	}
	r.SkipNewlines()
	nodes := slices.DeleteFunc(r.File.Nodes[s.Formula.From:], func(n syntax.Node) bool { return n.Op() == syntax.Reference })
	r.File.Nodes = r.File.Nodes[:int(s.Formula.From)+len(nodes)]
	return nodes
}

func (r reader) declare(v Variable) {
	s := r.File.Begin(syntax.Externals, r.Start)
	name, indices := "", []int64(nil)
	for _, n := range r.formula(s) {
		if index, ok := r.File.Constant(n); ok {
			indices = append(indices, index)
		} else if n.Op() == syntax.Name {
			name = r.File.Names[n.Symbol()]
		}
	}
	r.File.Nodes = r.File.Nodes[:s.Formula.From]
	r.addTarget(names.Element(name, indices...), s.Pos, false, v.Integer)
	r.File.End(s)
}

// define reads a line as the rule of a state, by way of a let if it has a name.
func (r reader) define(line Line, state string) {
	if line.Name != "" {
		let := r.File.Begin(syntax.Let, r.Start)
		r.addTarget(line.Name, let.Pos, false, nil)
		r.formula(let)
		r.File.End(let)
	}
	rule, held := r.File.Begin(syntax.Rule, r.Start), new(heldIn(line))
	if line.Integer == nil {
		held = nil
	}
	if r.addTarget(state, rule.Pos, true, held); line.Name != "" {
		r.File.AddName(line.Name, rule.Pos)
	} else {
		r.formula(rule)
	}
	r.File.End(rule)
}

func (r reader) addTarget(name string, pos source.Pos, primed bool, integer *plant.Range) {
	if r.File.AddTarget(name, pos, primed); integer != nil {
		r.File.SetRange(r.File.Intern(name, pos), syntax.Range{Low: integer.Low, High: integer.High, Pos: pos})
	}
}
