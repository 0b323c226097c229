package convert

import (
	"context"
	"slices"
	"strconv"

	"bcnc/internal/emit/simplify"
	"bcnc/internal/front/lower"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/syntax"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A bitModel is a Boolean model in which each integer is its bits and each gate a let.
type bitModel struct {
	*resolve.Model
	integers []plant.Variable
	options  map[syntax.Symbol][]option[syntax.Symbol] // for a state with several rules, a let for each
}

// inBits returns the signals, rules and outputs of m as a bitModel.
func inBits(m *resolve.Model) (bits bitModel, err error) {
	p := lower.Plant(m)
	options, random := optionsOf(p)
	w := &bitWriter{File: syntax.NewFile(m.Text)}
	w.declare(syntax.Inputs, p.Inputs)
	w.declare(syntax.Externals, p.Externals)
	w.declare(syntax.Disturbances, p.DeclaredDisturbances())
	w.declare(syntax.Randoms, random)

	nodes := slices.Concat(p.States, p.Inputs, p.Externals, p.Disturbances[:p.NamedW()])
	nameOf := make(map[circuit.Lit]string)
	for i, v := range slices.Concat(p.X, p.U, p.E, p.W[:p.NamedW()]) {
		nameOf[v] = nodes[i]
	}
	var rules []circuit.Lit
	for _, o := range slices.Concat(options...) {
		rules = append(rules, o.rule)
	}
	cone, err := shortRules(p.Circuit, rules)
	if err != nil {
		return bits, err
	}
	w.gates(cone, nameOf)
	roots := cone.Roots
	bits.options = make(map[syntax.Symbol][]option[syntax.Symbol])
	for i, state := range p.States {
		w.define(syntax.Rule, state, w.formulas[roots[0]]...)
		for k := 0; k < len(options[i]) && len(options[i]) > 1; k++ {
			name, symbol := "\x00"+state+"\x00"+strconv.Itoa(k), w.Intern(state, 0)
			w.define(syntax.Let, name, w.formulas[roots[k]]...)
			bits.options[symbol] = append(bits.options[symbol], option[syntax.Symbol]{w.Intern(name, 0), options[i][k].chance})
		}
		roots = roots[len(options[i]):]
	}

	var outputs []string
	for i, v := range p.Variables(p.Outputs) {
		if m.Roles[m.Outputs[i]] != resolve.Alias {
			outputs = append(outputs, plant.Bits(v, p.Outputs)...)
		} else { // only its name is needed, to say that it is left out
			w.define(syntax.Let, v.Name, w.formulas[circuit.False]...)
			outputs = append(outputs, v.Name)
		}
	}
	w.declare(syntax.Outputs, outputs)
	written := slices.Concat(p.States, p.Inputs, p.Externals, p.DeclaredDisturbances(), random)
	bits.integers = slices.DeleteFunc(p.Variables(written), func(v plant.Variable) bool { return !v.Integer })
	bits.Model, err = resolve.New(w.File, resolve.Options{})
	return bits, err
}

const (
	// shortRule is the number of names up to which a rule is not worth a diagram.
	shortRule = 32
	// diagramEffort bounds the work on the diagram of one rule to some tens of milliseconds.
	diagramEffort = 1 << 19
)

// shortRules returns the cone of some rules in a form that is short when nothing is
// shared. Arithmetic reuses its gates so much that a decision diagram often is shorter.
func shortRules(c *circuit.Circuit, rules []circuit.Lit) (*circuit.Cone, error) {
	rules = simplify.Cone(c.Cone(rules...)).Build(c, func(v circuit.Lit) circuit.Lit { return v })
	err := limit.Run(context.Background(), 0, nil, func(budget *limit.Budget) {
		for i, rule := range rules {
			cone := c.Cone(rule)
			if length(cone) <= shortRule {
				continue
			}
			budget.Try(diagramEffort, func() {
				diagrams := bdd.New(budget, cone.Support())
				f := diagrams.Build(cone)
				diagrams.Reorder()
				if other := diagrams.Export(c, f...)[0]; length(c.Cone(other)) < length(cone) {
					rules[i] = other
				}
			})
		}
	})
	return c.Cone(rules...), err
}

// length returns the number of names in the root of a cone, spelt out with !, & and |.
func length(cone *circuit.Cone) float64 {
	lengths := make([]float64, len(cone.Gates))
	for n, g := range cone.Gates {
		switch operands := lengths[g.A.Node()] + lengths[g.B.Node()]; g.Op {
		case circuit.Var:
			lengths[n] = 1
		case circuit.And:
			lengths[n] = operands
		case circuit.Xor:
			lengths[n] = 2 * operands
		}
	}
	return lengths[cone.Roots[0].Node()]
}

type bitWriter struct {
	*syntax.File
	formulas [][]syntax.Node // by literal of the cone
}

func (w *bitWriter) declare(kind syntax.Kind, list []string) {
	s := w.Begin(kind, 0)
	for _, name := range list {
		w.AddTarget(name, 0, false)
	}
	w.End(s)
}

func (w *bitWriter) define(kind syntax.Kind, name string, formula ...syntax.Node) {
	s := w.Begin(kind, 0)
	w.AddTarget(name, 0, kind == syntax.Rule)
	w.Nodes = append(w.Nodes, formula...)
	w.End(s)
}

// gates fills formulas. Each gate gets a let for either sign, so that negations stand on names.
func (w *bitWriter) gates(cone *circuit.Cone, nameOf map[circuit.Lit]string) {
	w.formulas = [][]syntax.Node{node(syntax.False, 0), node(syntax.True, 0)}
	let := func(op syntax.Op, a, b circuit.Lit) {
		name := "\x00" + strconv.Itoa(len(w.formulas)) // no model has such a name
		w.define(syntax.Let, name, slices.Concat(w.formulas[a], w.formulas[b], node(op, 0))...)
		w.Group()
		w.formulas = append(w.formulas, node(syntax.Name, w.Intern(name, 0)))
	}
	for n, g := range cone.Gates {
		switch g.Op {
		case circuit.Var:
			variable := node(syntax.Name, w.Intern(nameOf[cone.Source[n].Lit()], 0))
			w.formulas = append(w.formulas, variable, slices.Concat(variable, node(syntax.Not, 0)))
		case circuit.And:
			let(syntax.And, g.A, g.B)
			let(syntax.Or, g.A.Not(), g.B.Not())
		case circuit.Xor:
			let(syntax.Xor, g.A, g.B)
			let(syntax.Xor, g.A.Not(), g.B)
		}
	}
}

func node(op syntax.Op, symbol syntax.Symbol) []syntax.Node {
	var scratch syntax.File
	scratch.Add(op, int(symbol), 0)
	return scratch.Nodes
}
