package parser

import (
	"math"
	"slices"
	"strconv"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/syntax"
)

// unwrap returns e without the elements that only wrap another, at any depth, so that
// an operand is seen for what it is. It changes e's children.
func (r *sbmlReader) unwrap(e *element) *element {
	for i, child := range e.children {
		e.children[i] = r.unwrap(child)
	}
	if len(e.children) != 1 {
		return e
	}
	switch inner := e.children[0]; {
	case e.name == "math" || e.name == "semantics":
		return inner
	case e.name == "apply" && slices.Contains([]string{"apply", "ci", "cn", "true", "false"}, inner.name):
		if !r.warnedOfApply {
			r.warnedOfApply = true
			r.warn(e.pos, "this <apply> has no operator, as CellNOptR writes one; each such is read as the formula that it holds")
		}
		return inner
	}
	return e
}

// condition adds the formula of a MathML element. A species counts as true above
// level 0. Its recursion is as deep as the XML, which readXML has bounded.
func (r *sbmlReader) condition(e *element) *diag.Fault {
	if input := r.ends[e.text]; e.name == "ci" && input != nil && input.name == "input" && r.species[e.text] == nil {
		return r.bareThreshold(e, input)
	}
	level, isNumber, fault := r.number(e)
	switch {
	case fault != nil:
		return fault
	case isNumber && level > 1:
		return diag.Faultf(e.pos, "expected a condition, but found the number %d", level)
	case isNumber:
		r.constant(level == 1, e)
	case e.name == "ci":
		r.addWithin(r.species[e.text].symbol, 1, maxLevel, e.pos)
	case e.name == "apply" && len(e.children) > 0:
		return r.apply(e.children[0], e.children[1:])
	case e.name == "apply" || e.name == "math" || e.name == "semantics":
		return diag.Faultf(e.pos, "this <%s> must hold one formula", e.name)
	default:
		return unsupported(e)
	}
	return nil
}

// bareThreshold adds an input's id that stands as a condition. To the standard and
// to BoolNet it is a number, and to bioLQM the test that the species has reached it.
// Only bioLQM reads multi-valued species.
func (r *sbmlReader) bareThreshold(e, input *element) *diag.Fault {
	s := r.species[input.attr("qualitativeSpecies")]
	threshold, fault := levelOfEnd(e, input, max(1, s.top))
	if s.top > 1 {
		r.addWithin(s.symbol, threshold, maxLevel, e.pos)
		return fault
	}
	if r.constant(threshold == 1, e); fault == nil {
		r.warn(e.pos, "%s stands for its thresholdLevel, %d, but bioLQM reads it as a test of %s; write the comparison out", diag.Clip(e.text), threshold, r.file.Show(s.symbol))
	}
	return fault
}

// levelOfEnd returns the level for which the id of a transition's input or output stands in e.
func levelOfEnd(e, end *element, highest int) (int, *diag.Fault) {
	attr := "thresholdLevel"
	if end.name == "output" {
		attr = "outputLevel"
	}
	if end.attr(attr) == "" {
		return 0, diag.Faultf(e.pos, "%s is the id of an <%s>, and so stands for its %s, but it has none; give it one, or write the level here",
			diag.Clip(e.text), end.name, attr)
	}
	return end.level(attr, required, 0, highest)
}

func unsupported(e *element) *diag.Fault {
	return diag.Faultf(e.pos, "<%s> is not Boolean MathML; a rule may use and, or, not, xor, implies, eq, neq, geq, gt, leq and lt", diag.Clip(e.name))
}

func (r *sbmlReader) constant(value bool, at *element) { addConstant(r.file, value, at.pos) }

// number returns the value of e if that is fixed. The id of one of the
// transition's inputs or outputs stands for a level.
func (r *sbmlReader) number(e *element) (level int, isNumber bool, fault *diag.Fault) {
	switch e.name {
	case "true":
		return 1, true, nil
	case "false":
		return 0, true, nil
	case "cn":
		if len(e.children) > 0 {
			return 0, true, diag.Faultf(e.pos, "expected a level such as 0 or 1, but this number has several parts")
		}
		if base := e.attr("base"); base != "" && base != "10" {
			return 0, true, diag.Faultf(e.pos, "this number is in base %s; write it in base 10", diag.Clip(base))
		}
		value, err := strconv.ParseFloat(e.text, 64)
		if err != nil || value < 0 || value > math.MaxInt32 || value != math.Trunc(value) {
			return 0, true, diag.Faultf(e.pos, "expected a level such as 0 or 1, but found %q", diag.Clip(e.text))
		}
		return int(value), true, nil
	case "ci":
		if s := r.species[e.text]; s != nil {
			return 0, s.top == 0, nil
		}
		if end := r.ends[e.text]; end != nil {
			level, fault = levelOfEnd(e, end, math.MaxInt32)
			return level, true, fault
		}
		return 0, false, r.unknown(e, "species", e.text)
	}
	return 0, false, nil
}

func (r *sbmlReader) apply(operator *element, args []*element) *diag.Fault {
	switch operator.name {
	case "and":
		return r.chain(syntax.And, operator, args)
	case "or":
		return r.chain(syntax.Or, operator, args)
	case "xor":
		return r.chain(syntax.Xor, operator, args)
	case "implies":
		if len(args) != 2 {
			return diag.Faultf(operator.pos, "<implies> takes 2 arguments, not %d", len(args))
		}
		return r.chain(syntax.Implies, operator, args)
	case "not":
		if len(args) != 1 {
			return diag.Faultf(operator.pos, "<not> takes 1 argument, not %d", len(args))
		}
		return r.literal(args[0], false)
	case "eq", "neq", "geq", "gt", "leq", "lt":
		return r.relation(operator, args)
	}
	return unsupported(operator)
}

// literal adds the condition that e has the given value.
func (r *sbmlReader) literal(e *element, value bool) *diag.Fault {
	fault := r.condition(e)
	if !value {
		r.file.Add(syntax.Not, 0, e.pos)
	}
	return fault
}

func (r *sbmlReader) chain(op syntax.Op, operator *element, args []*element) *diag.Fault {
	if len(args) == 0 {
		r.constant(op == syntax.And, operator)
	}
	for i, arg := range args {
		if fault := r.condition(arg); fault != nil {
			return fault
		}
		if i > 0 {
			r.join(op, operator)
		}
	}
	return nil
}

func (r *sbmlReader) join(op syntax.Op, at *element) {
	r.file.Add(op, 0, at.pos)
	r.file.Group()
}

// relation adds a chain of comparisons: a ≤ b ≤ c is a ≤ b and b ≤ c.
func (r *sbmlReader) relation(operator *element, args []*element) *diag.Fault {
	if len(args) < 2 || operator.name == "neq" && len(args) > 2 {
		return diag.Faultf(operator.pos, "<%s> cannot compare %s", operator.name, diag.Count(len(args), "argument", "arguments"))
	}
	if fault := checkExpansion(r.file, operator.pos); fault != nil {
		return fault
	}
	for i := 1; i < len(args); i++ {
		if fault := r.compare(operator, args[i-1], args[i]); fault != nil {
			return fault
		}
		if i > 1 {
			r.join(syntax.And, operator)
		}
	}
	return nil
}

func (r *sbmlReader) compare(operator, a, b *element) *diag.Fault {
	x, aIsNumber, fault := r.number(a)
	if fault != nil {
		return fault
	}
	y, bIsNumber, fault := r.number(b)
	if bIsNumber {
		r.warnOfUnreachedLevel(a, y, func(level int) bool { return holds(operator.name, level, y) })
	} else if aIsNumber {
		r.warnOfUnreachedLevel(b, x, func(level int) bool { return holds(operator.name, x, level) })
	}
	switch name := operator.name; {
	case fault != nil:
		return fault
	case aIsNumber && bIsNumber:
		r.constant(holds(name, x, y), operator)
		return nil
	case r.isMultiValued(a) || r.isMultiValued(b):
		return r.compareLevels(operator, a, b)
	case bIsNumber:
		return r.compareWithLevel(a, holds(name, 0, y), holds(name, 1, y))
	case aIsNumber:
		return r.compareWithLevel(b, holds(name, x, 0), holds(name, x, 1))
	}

	op, aValue, bValue := syntax.Iff, true, true
	switch operator.name {
	case "neq":
		op = syntax.Xor
	case "geq":
		op, bValue = syntax.Or, false
	case "gt":
		op, bValue = syntax.And, false
	case "leq":
		op, aValue = syntax.Or, false
	case "lt":
		op, aValue = syntax.And, false
	}
	if fault = r.literal(a, aValue); fault == nil {
		fault = r.literal(b, bValue)
	}
	r.join(op, operator)
	return fault
}

// warnOfUnreachedLevel points out a test of a species with no maxLevel that makes sense
// only if the species goes higher than the file ever sets it.
func (r *sbmlReader) warnOfUnreachedLevel(e *element, number int, test func(level int) bool) {
	s := r.species[e.text]
	if e.name != "ci" || s == nil || s.hasMax || number < s.top || number == s.top && test(s.top) != test(s.top-1) {
		return
	}
	reading := "Boolean"
	if s.top > 1 {
		reading = "from 0 to " + strconv.Itoa(s.top)
	}
	r.warn(e.pos, "this tests %s for a level above %d, but it has no maxLevel and is never given more, so it is %s, as in bioLQM", r.file.Show(s.symbol), s.top, reading)
}

func (r *sbmlReader) isMultiValued(e *element) bool {
	s := r.species[e.text]
	return e.name == "ci" && s != nil && s.top > 1
}

var relations = map[string]syntax.Op{
	"eq": syntax.Equal, "neq": syntax.NotEqual, "geq": syntax.AtLeast, "gt": syntax.Greater, "leq": syntax.AtMost, "lt": syntax.Less,
}

// compareLevels adds a comparison of integers, in which a condition counts as 0 or 1.
func (r *sbmlReader) compareLevels(operator, a, b *element) *diag.Fault {
	for _, e := range []*element{a, b} {
		if level, isNumber, _ := r.number(e); isNumber {
			r.file.AddNumber(int64(level), e.pos)
		} else if r.isMultiValued(e) {
			r.file.AddName(e.text, e.pos)
		} else if fault := r.condition(e); fault != nil {
			return fault
		}
	}
	r.file.Add(relations[operator.name], 0, operator.pos)
	return nil
}

// compareWithLevel adds a comparison of a Boolean e with a number, given how it comes
// out when e is 0 and when e is 1.
func (r *sbmlReader) compareWithLevel(e *element, atZero, atOne bool) *diag.Fault {
	if atZero != atOne {
		return r.literal(e, atOne)
	}
	if e.name == "ci" {
		r.constant(atOne, e)
		return nil
	}
	// The formula no longer matters, but its faults do.
	fault := r.condition(e)
	if r.constant(atOne, e); atOne {
		r.join(syntax.Or, e)
	} else {
		r.join(syntax.And, e)
	}
	return fault
}

func holds(relation string, x, y int) bool {
	switch relation {
	case "eq":
		return x == y
	case "neq":
		return x != y
	case "geq":
		return x >= y
	case "gt":
		return x > y
	case "leq":
		return x <= y
	}
	return x < y
}
