package convert

import (
	"bcnc/internal/front/lower"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
)

// A graph holds formulas rewritten with fewer kinds of operator. Rewriting
// repeats operands, so they are shared until the formula is written out, and
// its size is known before then. A term comes after its operands.
type graph struct {
	model   *resolve.Model
	hasXor  bool // else only !, & and | remain
	terms   []term
	aliases map[syntax.Symbol]ref
}

// A ref is the place of a term in its graph.
type ref int32

type term struct {
	op      syntax.Op
	grouped bool
	a, b    ref   // the operands; a is the symbol of a Name
	size    int32 // at least how many bytes it takes to write, up to tooLarge
}

const tooLarge = source.MaxSize + 1

func newGraph(m *resolve.Model, hasXor bool) *graph {
	return &graph{model: m, hasXor: hasXor, aliases: make(map[syntax.Symbol]ref)}
}

func (g *graph) add(t term) ref {
	g.terms = append(g.terms, t)
	return ref(len(g.terms) - 1)
}

func (g *graph) not(a ref) ref {
	if g.terms[a].op == syntax.Not {
		return g.terms[a].a
	}
	return g.add(term{op: syntax.Not, a: a, size: min(tooLarge, g.terms[a].size+1)})
}

func (g *graph) join(op syntax.Op, a, b ref) ref {
	if op == syntax.Xor && !g.hasXor {
		return g.join(syntax.Or, g.join(syntax.And, a, g.not(b)), g.join(syntax.And, g.not(a), b))
	}
	return g.add(term{op, true, a, b, min(tooLarge, g.terms[a].size+g.terms[b].size+int32(len(" & ")))})
}

// A parity is the exclusive or of some terms. Spelling out an xor doubles its
// operands, so a chain waits until it is whole and is then split in halves:
// that makes its size quadratic, not exponential.
type parity []ref

func (g *graph) settle(p parity) ref {
	if len(p) == 1 {
		return p[0]
	}
	return g.join(syntax.Xor, g.settle(p[:len(p)/2]), g.settle(p[len(p)/2:]))
}

// values returns the terms for the formula of s, one for each value.
func (g *graph) values(s syntax.Statement) []ref {
	var stack []parity
	for _, n := range g.model.FormulaOf(s) {
		first := len(stack) - g.model.Arity(n)
		switch args := stack[first:]; n.Op() {
		case syntax.Reference: // no rule reads a let that has one, so any term will do
		case syntax.Not:
			args[0][0] = g.not(args[0][0])
		case syntax.Xor, syntax.Iff:
			a, b := args[0], args[1]
			if n.Op() == syntax.Iff {
				b[0] = g.not(b[0])
			}
			if len(a) < len(b) {
				a, b = b, a
			}
			stack = append(stack[:first], append(a, b...))
		default:
			values := g.apply(n, g.settleAll(args))
			stack = stack[:first]
			for _, value := range values {
				stack = append(stack, parity{value})
			}
		}
	}
	return g.settleAll(stack)
}

func (g *graph) settleAll(parities []parity) []ref {
	refs := make([]ref, len(parities))
	for i, p := range parities {
		refs[i] = g.settle(p)
	}
	return refs
}

func (g *graph) apply(n syntax.Node, args []ref) []ref {
	var value ref
	switch op := n.Op(); op {
	case syntax.ApplyMatrix, syntax.ApplyCount:
		return g.call(n, args)
	case syntax.False, syntax.True:
		value = g.add(term{op: op, size: 1})
	case syntax.Name:
		var isAlias bool
		if value, isAlias = g.aliases[n.Symbol()]; !isAlias {
			value = g.add(term{op: op, a: ref(n.Symbol()), size: int32(len(g.model.Names[n.Symbol()]))})
		}
	case syntax.Implies:
		value = g.join(syntax.Or, g.not(args[0]), args[1])
	default:
		value = g.join(op, args[0], args[1])
		g.terms[value].grouped = n.Grouped()
	}
	return []ref{value}
}

// call spells out a matrix or a count with the gates that it compiles to.
func (g *graph) call(n syntax.Node, args []ref) []ref {
	c := circuit.New()
	values := lower.Call(c, g.model.File, n, c.NewVars(len(args)))

	// Both literals of each node get a term, so that negations stand on names.
	of := []ref{g.add(term{op: syntax.False, size: 1}), g.add(term{op: syntax.True, size: 1})}
	for node := 1; node < c.Len(); node++ {
		switch gate := c.Gate(circuit.Node(node)); gate.Op {
		case circuit.Var:
			of = append(of, args[node-1], g.not(args[node-1]))
		case circuit.And:
			of = append(of, g.join(syntax.And, of[gate.A], of[gate.B]), g.join(syntax.Or, of[gate.A.Not()], of[gate.B.Not()]))
		case circuit.Xor:
			of = append(of, g.join(syntax.Xor, of[gate.A], of[gate.B]), g.join(syntax.Xor, of[gate.A.Not()], of[gate.B]))
		}
	}
	refs := make([]ref, len(values))
	for i, value := range values {
		refs[i] = of[value]
	}
	return refs
}

// shared returns the binary terms that root would repeat, operands first.
func (g *graph) shared(root ref) (shared []ref) {
	uses := make([]int, root+1)
	uses[root] = 1
	for r := root; r >= 0; r-- {
		switch t := g.terms[r]; {
		case uses[r] == 0:
		case t.op == syntax.Not:
			uses[t.a] += uses[r]
		case t.op.IsBinary():
			uses[t.a]++
			uses[t.b]++
		}
	}
	for r, count := range uses {
		if count > 1 && g.terms[r].op.IsBinary() {
			shared = append(shared, ref(r))
		}
	}
	return shared
}

// nodes returns root as a formula that shares nothing.
func (g *graph) nodes(root ref) []syntax.Node {
	var out syntax.File
	for todo := []ref{root}; len(todo) > 0; {
		r := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if r < 0 { // its operands are out
			if out.Add(g.terms[^r].op, 0, 0); g.terms[^r].grouped {
				out.Group()
			}
			continue
		}
		switch t := g.terms[r]; {
		case t.op.IsBinary():
			todo = append(todo, ^r, t.b, t.a)
		case t.op == syntax.Not:
			todo = append(todo, ^r, t.a)
		default:
			out.Add(t.op, int(t.a), 0)
		}
	}
	return out.Nodes
}
