package grammar

import (
	"slices"
	"strconv"

	"bcnc/internal/front/formula"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/syntax"
)

// The two unions of the grammar.
type (
	statementBody interface {
		build(*builder, syntax.Statement)
	}
	operand interface{ build(*builder) }
)

// A builder adds a parsed statement to the flat tree. The parse gives only the
// structure, so the builder walks the tokens beside it for names and operators.
type builder struct {
	*formula.Parser
	operands *memo[product]
	tokens   []token // those not yet passed
	loops    int     // how deep in loops it is
}

func (b *builder) take() token {
	t := b.tokens[0]
	b.tokens = b.tokens[1:]
	return t
}

// skip passes the next token if it is of the given kind.
func (b *builder) skip(kind scan.Kind) bool {
	if b.tokens[0].kind != kind {
		return false
	}
	b.take()
	return true
}

// A misfit unwinds the builder from a statement whose outline fits the grammar, and
// which is wrong all the same, as one with a matrix of the wrong size is.
type misfit struct{}

func (b *builder) must(holds bool) {
	if !holds {
		panic(misfit{})
	}
}

// try builds a statement, and reports whether it was right.
func (b *builder) try(n *statement) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (misfit{}) {
			panic(cause)
		}
	}()
	n.build(b)
	return true
}

func (n *statement) build(b *builder) {
	s := b.File.Begin(syntax.Rule, b.tokens[0].pos)
	if b.tokens[0].kind == tKeyword {
		s.Kind = syntax.KindOf(b.take().text)
	}
	n.Body.build(b, s)
	b.take() // End
}

func (n *definition) build(b *builder, s syntax.Statement) {
	b.must(len(n.Targets) <= syntax.MaxMatrixValues)
	b.targets(&s, n.Targets)
	b.body(s, n.Formula)
}

func (n *declaration) build(b *builder, s syntax.Statement) {
	for _, d := range n.Names {
		b.target(&s, d.Variable, d.Range, 0)
		b.skip(scan.Comma)
	}
	b.File.End(s)
}

func (n *random) build(b *builder, s syntax.Statement) {
	for _, d := range n.Signals {
		b.target(&s, d.Signal.Variable, d.Signal.Range, len(d.Weights))
		b.skip(scan.Comma)
	}
	b.File.End(s)
}

func (*asynchronous) build(b *builder, s syntax.Statement) { b.File.End(s) }
func (n *condition) build(b *builder, s syntax.Statement)  { b.body(s, n.Formula) }
func (n *preference) build(b *builder, s syntax.Statement) { b.body(s, n.Formula) }

func (n *waiver) build(b *builder, s syntax.Statement) {
	b.targets(&s, n.Outputs)
	b.body(s, n.When)
}

func (n *constant) build(b *builder, s syntax.Statement) {
	b.targets(&s, []*variable{{}})
	b.body(s, n.Value)
}

func (n *loop) build(b *builder, s syntax.Statement) {
	b.target(&s, &variable{}, n.Range, 0)
	b.File.End(s)
	b.take()
	b.loops++
	b.must(b.loops <= maxLoopDepth)
	for _, inner := range n.Body {
		inner.build(b)
	}
	b.loops--
	b.File.End(b.File.Begin(syntax.End, b.take().pos))
}

// targets adds a list to s, and passes the "=" or the "when" that ends it.
func (b *builder) targets(s *syntax.Statement, list []*variable) {
	for _, v := range list {
		b.target(s, v, nil, 0)
		b.take()
	}
}

func (b *builder) target(s *syntax.Statement, v *variable, within *bounds, weights int) {
	name := b.name()
	b.File.AddTarget(name.text, name.pos, false)
	var form syntax.Form
	for _, index := range v.Indices {
		form.Indices = append(form.Indices, b.after(index))
		b.take()
	}
	if within != nil {
		form.Low = b.after(within.Ends[0])
		form.High = b.after(within.Ends[1])
	}
	for range weights {
		b.take() // "with" or a comma
		weight := b.take()
		form.Weights = append(form.Weights, syntax.Weight{Text: weight.text, Pos: weight.pos})
	}
	b.File.SetForm(s, form)
	if b.skip(scan.Prime) || b.skip(scan.Next) {
		b.must(s.Kind == syntax.Rule)
		b.File.Targets[len(b.File.Targets)-1].Primed = true
	}
	b.skip(scan.Now)
}

// after builds the formula that follows the next token.
func (b *builder) after(n *choice) syntax.Span {
	b.take()
	from := len(b.File.Nodes)
	n.build(b)
	return syntax.Span{From: int32(from), To: int32(len(b.File.Nodes))}
}

func (b *builder) body(s syntax.Statement, n *choice) {
	n.build(b)
	b.must(b.Check(s) == nil)
	b.File.End(s)
}

func (n *choice) build(b *builder) {
	if n.Condition.build(b); n.Branches != nil {
		pos := b.tokens[0].pos
		b.after(n.Branches[0])
		b.after(n.Branches[1])
		b.File.Add(syntax.Choose, 0, pos)
	}
}

func (n *implication) build(b *builder) {
	var arrows []token
	for i, operand := range n.Operands {
		if i > 0 {
			arrows = append(arrows, b.take())
		}
		operand.build(b)
	}
	for _, arrow := range slices.Backward(arrows) {
		b.File.Add(syntax.Implies, 0, arrow.pos)
	}
}

// chain builds operands whose operators group to the left.
func chain[Level operand](b *builder, operands []Level) {
	operands[0].build(b)
	for _, right := range operands[1:] {
		operator := b.take()
		right.build(b)
		b.File.Add(formula.OpOf(operator.kind), 0, operator.pos)
	}
}

func (n *equivalence) build(b *builder) { chain(b, n.Operands) }
func (n *disjunction) build(b *builder) { chain(b, n.Operands) }
func (n *parity) build(b *builder)      { chain(b, n.Operands) }
func (n *conjunction) build(b *builder) { chain(b, n.Operands) }
func (n *comparison) build(b *builder)  { chain(b, n.Operands) }
func (n *sum) build(b *builder)         { chain(b, n.Operands) }
func (n *product) build(b *builder)     { chain(b, n.Operands) }

// name takes a name in a place where no other operand may stand.
func (b *builder) name() token {
	b.must(b.tokens[0].kind == scan.Word)
	return b.take()
}

func (n *value) build(b *builder) {
	if b.tokens[0].kind != scan.Word { // in the outline, this name stood for an inner operand
		inner := b.operands.parse(b.tokens[:innerOperand(b.tokens)])
		b.must(inner != nil && n.Indices == nil)
		inner.build(b)
		return
	}
	name := b.take()
	b.File.AddName(name.text, name.pos)
	for _, index := range n.Indices {
		b.after(index)
		b.take()
		b.File.Add(syntax.Element, 0, name.pos)
	}
	b.skip(scan.Now)
}

func (n *group) build(b *builder) {
	b.after(n.Formula)
	b.take()
	b.File.Group()
}

func (n *negation) build(b *builder) {
	sign, op := b.take(), syntax.Not
	if sign.kind == scan.Minus {
		op = syntax.Negate
	}
	n.Operand.build(b)
	b.File.Add(op, 0, sign.pos)
}

func (*number) build(b *builder) {
	switch t := b.take(); t.kind {
	case scan.True:
		b.File.AddNumber(1, t.pos)
	case scan.False:
		b.File.AddNumber(0, t.pos)
	default:
		b.File.AddNumber(b.number(t), t.pos)
	}
}

func (n *reference) build(b *builder) {
	function := b.take()
	b.take()
	n.Output.build(b)
	b.must(b.File.EndsInVariable())
	b.take()
	b.File.Add(syntax.Reference, 0, function.pos)
}

func (n *extreme) build(b *builder) {
	function := b.take()
	op, _ := formula.BuiltIn(function.text)
	b.arguments(n.Arguments)
	b.File.Add(op, len(n.Arguments), function.pos)
}

func (n *reduction) build(b *builder) {
	function := b.take()
	op, _ := formula.BuiltIn(function.text)
	b.take()
	name := b.name()
	bound := b.File.Intern(name.text, name.pos)
	b.after(n.Range.Ends[0])
	b.after(n.Range.Ends[1])
	b.File.Add(syntax.Bind, int(bound), function.pos)
	b.after(n.Body)
	b.take()
	b.File.Add(op, 0, function.pos)
}

func (b *builder) number(t token) int64 {
	value, err := strconv.ParseInt(t.text, 10, 64)
	b.must(err == nil)
	return value
}

func (b *builder) arguments(list []*choice) {
	if len(list) == 0 {
		b.take()
	}
	for _, argument := range list {
		b.after(argument)
	}
	b.take()
}

func (n *matrix) build(b *builder) {
	delta := b.take()
	values, fault := formula.MatrixValues(delta.text, delta.pos)
	b.must(fault == nil)
	m := syntax.Matrix{Values: values, Args: len(n.Arguments)}
	for b.take(); !b.skip(scan.RBracket); b.skip(scan.Comma) {
		entry := b.number(b.take())
		b.must(1 <= entry && entry <= 1<<values)
		m.Entries = append(m.Entries, int32(entry))
	}
	b.arguments(n.Arguments)
	b.must(m.IsWhole())
	b.File.Add(syntax.ApplyMatrix, len(b.File.Matrices), delta.pos)
	b.File.Matrices = append(b.File.Matrices, m)
}
