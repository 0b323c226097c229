package expand

import (
	"math"
	"math/bits"
	"slices"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/interval"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// A value is a formula at the end of the nodes made so far.
type value struct {
	mark
	isConstant bool
	number     int64
}

// A mark is where a formula starts, so that it can be taken back.
type mark struct{ nodes, numbers int32 }

func (e *expander) mark() mark { return mark{int32(len(e.out.Nodes)), int32(len(e.out.Numbers))} }

func (e *expander) rewind(m mark) {
	e.out.Nodes, e.out.Numbers = e.out.Nodes[:m.nodes], e.out.Numbers[:m.numbers]
}

func (v value) isTruth() bool { return v.isConstant && (v.number == 0 || v.number == 1) }

// linkFormula fills starts and parents. A root is its own parent.
func (e *expander) linkFormula(span syntax.Span) {
	for i := span.From; i < span.To; i++ {
		e.starts[i], e.parents[i] = i, i
		for range e.in.Arity(e.in.Nodes[i]) {
			operand := e.starts[i] - 1
			e.starts[i], e.parents[operand] = e.starts[operand], i
		}
	}
}

// subformula returns the nodes of the formula that ends at root.
func (e *expander) subformula(root int32) syntax.Span {
	return syntax.Span{From: e.starts[root], To: root + 1}
}

// isFirstOf reports whether node i is the first operand of an op.
func (e *expander) isFirstOf(i int32, op syntax.Op) bool {
	parent := e.parents[i]
	return parent != i && e.in.Nodes[parent].Op() == op && e.starts[parent] == e.starts[i]
}

// run expands a formula, and stacks its value.
func (e *expander) run(span syntax.Span) (fault *diag.Fault) {
	if span.From == span.To {
		return nil
	}
	pos := e.in.Nodes[span.To-1].Pos
	if e.depth > syntax.MaxNesting {
		return diag.Limitf(pos, "constants, indices and choices nest deeper than the limit of %d", syntax.MaxNesting)
	}
	e.depth++
	for i := span.From; i < span.To && fault == nil; i++ {
		if fault = e.spend(1, pos); fault != nil {
			break
		}
		switch i, fault = e.step(i); {
		case fault != nil:
		case e.in.Nodes[i].Grouped():
			e.out.Group()
		}
		// A constant condition drops the other branch, whose indices need not be in bounds.
		for fault == nil && i+1 < span.To && e.isFirstOf(i, syntax.Choose) && e.stack[len(e.stack)-1].isTruth() {
			i = e.parents[i]
			fault = e.choose(i)
		}
	}
	e.depth--
	return fault
}

// step expands node i, and any after it that belong with it. It returns the last.
func (e *expander) step(i int32) (last int32, fault *diag.Fault) {
	n := e.in.Nodes[i]
	if number, ok := e.in.Constant(n); ok {
		e.pushConstant(number, n.Pos)
		return i, nil
	}
	switch {
	case n.Op() == syntax.Bind:
		return e.parents[i], e.reduce(i, e.parents[i])
	case n.Op() != syntax.Name:
		return i, e.apply(n.Op(), n.Index(), e.in.Arity(n), n.Pos)
	case e.isFirstOf(i, syntax.Element):
		return e.read(i)
	case e.bindings[n.Symbol()].state != unbound:
		number, fault := e.valueOf(n.Symbol(), n.Pos)
		e.pushConstant(number, n.Pos)
		return i, fault
	}
	e.pushName(e.plain(n.Symbol(), n.Pos), n.Pos)
	return i, nil
}

func (e *expander) pushConstant(number int64, pos source.Pos) {
	e.stack = append(e.stack, value{e.mark(), true, number})
	e.out.AddNumber(number, pos)
}

func (e *expander) pushName(symbol syntax.Symbol, pos source.Pos) {
	e.stack = append(e.stack, value{mark: e.mark()})
	e.out.Add(syntax.Name, int(symbol), pos)
}

// popConstant takes back the last value, which must be a constant. What names its use.
func (e *expander) popConstant(what string) (int64, *diag.Fault) {
	v := e.stack[len(e.stack)-1]
	if !v.isConstant {
		return 0, e.notConstant(v, what)
	}
	e.stack = e.stack[:len(e.stack)-1]
	e.rewind(v.mark)
	return v.number, nil
}

func (e *expander) notConstant(last value, what string) *diag.Fault {
	nodes := e.out.Nodes[last.nodes:]
	at := slices.IndexFunc(nodes, func(n syntax.Node) bool { return n.Op() == syntax.Name })
	if at < 0 {
		return e.faultf(nodes[len(nodes)-1].Pos, "%s must be a constant, and this is none: it uses a matrix, or an integer as a Boolean", what)
	}
	name := nodes[at].Symbol()
	return e.faultf(nodes[at].Pos, "%s must be a constant, and %s is no const or loop's variable", what, e.out.Show(name)).
		Suggest(e.out.Names[name], func(yield func(string) bool) {
			for symbol, b := range e.bindings {
				if b.state != unbound && !yield(e.in.Names[symbol]) {
					return
				}
			}
		})
}

func (e *expander) constant(span syntax.Span, what string) (int64, *diag.Fault) {
	if fault := e.run(span); fault != nil {
		return 0, fault
	}
	return e.popConstant(what)
}

// read expands the element of the array that node i names.
func (e *expander) read(i int32) (last int32, fault *diag.Fault) {
	name := e.in.Nodes[i]
	indices := make([]int64, 0, 2)
	for last = i; e.isFirstOf(last, syntax.Element); last = e.parents[last] {
		index, fault := e.constant(e.subformula(e.parents[last]-1), "an index")
		if fault != nil {
			return last, fault
		}
		indices = append(indices, index)
	}
	symbol, fault := e.element(name.Symbol(), indices, name.Pos)
	e.pushName(symbol, name.Pos)
	return last, fault
}

// choose expands the branch of the choice at root that the stacked condition picks.
func (e *expander) choose(root int32) *diag.Fault {
	branch := root - 1
	if holds, _ := e.popConstant(""); holds == 1 {
		branch = e.starts[branch] - 1
	}
	return e.run(e.subformula(branch))
}

// reduce expands any, all or sum. The ends of its range are stacked.
func (e *expander) reduce(bind, root int32) *diag.Fault {
	high, fault := e.popConstant(endOfRange)
	if fault != nil {
		return fault
	}
	low, fault := e.popConstant(endOfRange)
	if fault != nil {
		return fault
	}
	n, floor := e.in.Nodes[root], len(e.stack)
	join := [...]syntax.Op{syntax.Any: syntax.Or, syntax.All: syntax.And, syntax.Sum: syntax.Plus}[n.Op()]
	// Alone, a term would escape the check of its type.
	if low >= high {
		e.pushConstant([...]int64{syntax.All: 1, syntax.Sum: 0}[n.Op()], n.Pos)
	}
	joinDownTo := func(height int) (fault *diag.Fault) {
		for len(e.stack) > floor+height && fault == nil {
			if fault = e.spend(1, n.Pos); fault == nil {
				fault = e.apply(join, 0, 2, n.Pos)
			}
		}
		return fault
	}
	var terms uint
	fault = e.each(e.in.Nodes[bind].Symbol(), n.Pos, low, high, func() *diag.Fault {
		if fault := e.run(e.subformula(root - 1)); fault != nil {
			return fault
		}
		// A sum is a balanced tree, since then most of its adders are narrow.
		if terms++; join == syntax.Plus {
			return joinDownTo(bits.OnesCount(terms))
		}
		return joinDownTo(1)
	})
	if fault != nil {
		return fault
	}
	return joinDownTo(1)
}

// apply replaces the last count values with op of them.
func (e *expander) apply(op syntax.Op, index, count int, pos source.Pos) *diag.Fault {
	first := len(e.stack) - count
	operands, result := e.stack[first:], value{mark: e.mark()}
	if count > 0 {
		result.mark = operands[0].mark
	}
	if op == syntax.Divide || op == syntax.Modulo {
		if divisor := operands[1]; !divisor.isConstant {
			return e.notConstant(divisor, "a divisor")
		} else if divisor.number <= 0 {
			return e.faultf(pos, "a divisor must be positive, and this one is %d", divisor.number)
		}
	}
	if op == syntax.Reference && operands[0].isConstant {
		return e.faultf(pos, "only an output has a reference, and this is a constant")
	}
	e.stack = e.stack[:first]
	if !folds(op, operands) {
		e.stack = append(e.stack, result)
		e.out.Add(op, index, pos)
		return nil
	}
	number, ok := fold(op, operands)
	if !ok {
		return e.faultf(pos, "this constant overflows: it must lie within %d..%d", int64(math.MinInt64), int64(math.MaxInt64))
	}
	e.rewind(result.mark)
	e.pushConstant(number, pos)
	return nil
}

// folds reports whether op of operands is a constant. An integer where a Boolean
// is needed stays, for the type check to report.
func folds(op syntax.Op, operands []value) bool {
	if op == syntax.ApplyMatrix || op == syntax.ApplyCount || op == syntax.Choose {
		return false
	}
	return !slices.ContainsFunc(operands, func(v value) bool { return !v.isConstant || op.IsLogical() && !v.isTruth() })
}

func fold(op syntax.Op, operands []value) (number int64, ok bool) {
	result := interval.Point(operands[0].number)
	switch op {
	case syntax.Not:
		return 1 - result.Low, true
	case syntax.Negate:
		return -result.Low, result.Low != math.MinInt64
	}
	for _, operand := range operands[1:] {
		if result, ok = interval.Apply(op, result, interval.Point(operand.number)); !ok {
			return 0, false
		}
	}
	return result.Low, true
}
