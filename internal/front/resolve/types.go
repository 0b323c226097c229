package resolve

import (
	"fmt"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/interval"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/plant"
)

// computable holds every value of every formula, and leaves lowering some bits to spare in 64.
var computable = interval.Interval{Low: -1 << 60, High: 1 << 60}

// MaxGates bounds the gates that a model's integers take, by an estimate from
// their widths, so that the circuit stays within some hundred megabytes.
const MaxGates = 20_000_000

// The gates that a bit takes in an adder or a comparator, and as much memory as a
// variable's bit takes with its name.
const gatesPerBit, gatesPerNamedBit = 8, 16

// A term is the type of a formula.
type term struct {
	interval.Interval
	isBoolean bool  // it may stand for a Boolean
	root      int32 // its last node
}

// A typeChecker finds an integer where a Boolean is needed, and a value past 64 bits.
type typeChecker struct {
	*resolver
	aliases   map[syntax.Symbol]term
	statement syntax.Statement
	stack     []term
	gates     int64
}

func (r *resolver) checkTypes() {
	c := &typeChecker{resolver: r, aliases: make(map[syntax.Symbol]term)}
	c.checkRanges()
	for _, i := range r.Aliases {
		c.check(r.Statements[i])
	}
	for _, s := range r.Statements {
		if s.Formula.From < s.Formula.To && (!s.Kind.IsDefinition() || r.Defines(s, State) && !r.Defines(s, Alias)) {
			c.check(s)
		}
	}
}

func (c *typeChecker) checkRanges() {
	for i, name := range c.Names {
		symbol := syntax.Symbol(i)
		if r, isInteger := c.Ranges[symbol]; isInteger && !c.diags.Full() {
			c.charge(gatesPerNamedBit*values(r).Width(), r.Pos)
			if pos, isMemory := c.memoryAt[symbol]; isMemory && (r.Low > 0 || r.High < 0) {
				c.errorf(pos, "memory starts at 0, which is outside the range %v of %s", values(r), c.Show(symbol))
			}
		}
		if dot := strings.LastIndexByte(name, '.'); dot > 0 {
			c.checkBitName(symbol, name[:dot])
		}
	}
}

// checkBitName refuses a variable that has the name of a bit of the integer called owner.
func (c *typeChecker) checkBitName(symbol syntax.Symbol, owner string) {
	integer, known := c.Lookup(owner)
	if r, isInteger := c.Ranges[integer]; known && isInteger {
		for _, bit := range (plant.Range{Name: owner, Low: r.Low, High: r.High}).BitNames() {
			if bit == c.Names[symbol] {
				c.errorf(c.Pos(symbol), "%s is the name of a bit of the integer %s; give it another", c.Show(symbol), c.Show(integer))
			}
		}
	}
}

func values(r syntax.Range) interval.Interval { return interval.Interval{Low: r.Low, High: r.High} }

func (c *typeChecker) errorf(pos source.Pos, format string, args ...any) {
	if c.shouldReport(pos) {
		c.diags.Errorf(pos, "%s%s", fmt.Sprintf(format, args...), c.When(c.statement.Pass))
	}
}

func (c *typeChecker) charge(gates int, pos source.Pos) {
	if c.gates += int64(gates); c.gates > MaxGates {
		c.diags.Add(diag.Limitf(pos, "the integers would take more than the limit of %d gates; narrow their ranges", MaxGates))
	}
}

func (c *typeChecker) check(s syntax.Statement) {
	if c.diags.Full() {
		return
	}
	c.statement, c.stack = s, c.stack[:0]
	for i := s.Formula.From; i < s.Formula.To; i++ {
		n := c.Nodes[i]
		first := len(c.stack) - c.Arity(n)
		t, ok := c.typeOf(n, c.stack[first:])
		if !ok || !t.Within(computable) {
			c.errorf(n.Pos, "this value overflows: with variables, every part of a formula must stay within ±2^60")
			t = boolean
		}
		t.root = i
		c.stack = append(c.stack[:first], t)
	}
	switch s.Kind {
	case syntax.Rule, syntax.Let:
		for _, target := range c.TargetsOf(s) {
			c.assign(target, c.stack[0])
		}
	case syntax.Minimize, syntax.Maximize:
	case syntax.Prefer:
		c.needBoolean(c.stack[0], "; or write minimize or maximize")
	default:
		c.needBoolean(c.stack[0], "")
	}
}

var boolean = term{Interval: interval.Boolean, isBoolean: true}

func (c *typeChecker) typeOf(n syntax.Node, operands []term) (t term, ok bool) {
	switch op := n.Op(); {
	case op == syntax.Name:
		if r, isInteger := c.Ranges[n.Symbol()]; isInteger {
			return term{Interval: values(r), isBoolean: values(r).Within(interval.Boolean)}, true
		}
		if t, isAlias := c.aliases[n.Symbol()]; isAlias {
			return t, true
		}
		return boolean, true
	case op == syntax.Number || op <= syntax.True:
		value, _ := c.Constant(n)
		return term{Interval: interval.Point(value), isBoolean: op != syntax.Number}, true
	case op.IsLogical() || op == syntax.ApplyMatrix || op == syntax.ApplyCount:
		advice := ""
		if op == syntax.Not {
			advice = `; "!" binds tighter than a comparison, so that goes in parentheses`
		}
		for _, operand := range operands {
			c.needBoolean(operand, advice)
		}
		return boolean, true
	case op == syntax.Reference:
		return operands[0], true
	case op == syntax.Negate:
		t.Low, t.High = -operands[0].High, -operands[0].Low
		return t, true
	case op == syntax.Choose:
		c.needBoolean(operands[0], "")
		t = term{Interval: operands[1].Union(operands[2].Interval), isBoolean: operands[1].isBoolean && operands[2].isBoolean}
		c.charge(gatesPerBit*t.Width(), n.Pos)
		return t, true
	}
	return c.arithmetic(n, operands)
}

func (c *typeChecker) arithmetic(n syntax.Node, operands []term) (t term, ok bool) {
	op := n.Op()
	t, ok = operands[0], true
	for _, b := range operands[1:] {
		width, steps := max(t.Width(), b.Width()), 1
		if t.Interval, ok = interval.Apply(op, t.Interval, b.Interval); !ok {
			return t, false
		}
		if width = max(width, t.Width()); op >= syntax.Times && op <= syntax.Modulo {
			steps = width
		}
		c.charge(gatesPerBit*width*steps, n.Pos)
		t.isBoolean = op.IsComparison() || (op == syntax.Min || op == syntax.Max) && t.isBoolean && b.isBoolean
	}
	return t, true
}

// assign checks that a target can take the value of its formula.
func (c *typeChecker) assign(target syntax.Target, t term) {
	r, isInteger := c.Ranges[target.Symbol]
	switch role := c.Roles[target.Symbol]; {
	case isInteger:
		c.charge(gatesPerBit*values(r).Width(), target.Pos)
	case role == Alias && !c.isOutput[target.Symbol]:
		c.aliases[target.Symbol] = t
	case t.isBoolean || !c.shouldReport(c.Nodes[t.root].Pos):
	case role == Alias:
		c.needBoolean(t, fmt.Sprintf("; or give the output a range, as in output %s: %v", c.declared(target.Symbol), t.Interval))
	case role == State:
		c.needBoolean(t, fmt.Sprintf("; or give the state a range, as in state %s: 0..7", c.declared(target.Symbol)))
	}
}

// declared returns a variable as a declaration would have it: an element, as its array.
func (c *typeChecker) declared(symbol syntax.Symbol) string {
	name := c.Show(symbol)
	if array, _, isElement := strings.Cut(name, "["); isElement && !strings.HasPrefix(name, `"`) {
		return array + strings.Repeat("[N]", strings.Count(name, "["))
	}
	return name
}

func (c *typeChecker) needBoolean(t term, advice string) {
	root := c.Nodes[t.root]
	if t.isBoolean || !c.shouldReport(root.Pos) {
		return
	}
	printer := syntax.Printer{File: c.File, Spell: c.Show}
	text := diag.Clip(string(printer.Append(nil, c.Nodes[c.statement.Formula.From:t.root+1])))
	switch example := max(t.Low, min(0, t.High-1)); {
	case t.IsPoint():
		advice = strings.Replace(advice, "; or ", "; ", 1) // there is nothing to compare
	case root.Op() == syntax.Choose:
		advice = fmt.Sprintf("; compare it, as in (%s) > %d%s", text, example, advice)
	default:
		advice = fmt.Sprintf("; compare it, as in %s > %d%s", text, example, advice)
	}
	advice += c.mistakenSign(root)
	c.errorf(root.Pos, "%s is an integer, but a Boolean is needed here%s", text, advice)
}

// mistakenSign returns advice on arithmetic in a model with no integer variable, where
// its sign is likely meant as logic, or as part of a name such as IL-2.
func (c *typeChecker) mistakenSign(n syntax.Node) string {
	switch op := n.Op(); {
	case len(c.Ranges) > 0:
	case op == syntax.Plus || op == syntax.Times:
		return `; for "or" and "and", write "|" and "&"`
	case op == syntax.Negate:
		return `; for "not", write "!"`
	case op.IsBinary() && n.Pos > 0 && c.Text.Content[n.Pos-1] != ' ':
		return "; a name with such a sign goes in double quotes"
	}
	return ""
}
