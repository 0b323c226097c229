package parser

import (
	"math"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
)

// A rate is what is known of the value of an expression, by abstract
// interpretation: the number itself, or only that it is above 0, or nothing.
type rate struct {
	value float64
	exact bool
}

var (
	unknownRate  = rate{}
	positiveRate = rate{value: 1}
)

func truthRate(holds bool) rate {
	if holds {
		return rate{1, true}
	}
	return rate{0, true}
}

func (r rate) isZero() bool     { return r.exact && r.value == 0 }
func (r rate) isPositive() bool { return r.value > 0 }

// isTrue is for conditions. A parameter there is a switch, so it is not taken to be above 0.
func (r rate) isTrue() bool { return r.exact && r.value != 0 }

// ratesOf returns those of rate_up and rate_down that a node has.
func ratesOf(node bndNode) (rates []bndAttribute) {
	for _, name := range []string{"rate_up", "rate_down"} {
		if attribute, exists := node.attributes[name]; exists {
			rates = append(rates, attribute)
		}
	}
	return rates
}

// checkRatesFollowLogic requires that a node can rise exactly where its logic
// holds, and fall exactly where it does not, for each of the logic's values.
func checkRatesFollowLogic(node bndNode, parameters map[string]rate, values []bool) *diag.Fault {
	for _, name := range []string{"rate_up", "rate_down"} {
		for _, logic := range values {
			rate, moves := rateOf(node, parameters, name, logic), logic == (name == "rate_up")
			if moves && !rate.isPositive() || !moves && !rate.isZero() {
				return ratesCarryLogic(node, node.attributes[name])
			}
		}
	}
	return nil
}

func ratesCarryLogic(node bndNode, attribute bndAttribute) *diag.Fault {
	return diag.Faultf(attribute.pos, "the rates of %s carry logic of their own, which cannot be read; move that into its logic, "+
		"and write rate_up = @logic ? 1 : 0 and rate_down = @logic ? 0 : 1", diag.Clip(node.name))
}

// rateOf returns the value of rate_up while the node is off, or of rate_down while
// it is on, given that of its logic. A missing rate is MaBoSS's default.
func rateOf(node bndNode, parameters map[string]rate, name string, logic bool) rate {
	isOn := name == "rate_down"
	if _, exists := node.attributes[name]; !exists {
		return truthRate(logic != isOn)
	}
	e := rateEvaluator{node, parameters, truthRate(isOn), map[string]rate{"logic": truthRate(logic)}}
	return e.attribute(name)
}

type rateEvaluator struct {
	node       bndNode
	parameters map[string]rate // any other is taken to be above 0
	own        rate            // the node's present value
	known      map[string]rate
}

func (e rateEvaluator) attribute(name string) rate {
	if value, known := e.known[name]; known {
		return value
	}
	e.known[name] = e.evaluate(e.node.attributes[name])
	return e.known[name]
}

func (e rateEvaluator) evaluate(attribute bndAttribute) rate {
	stack := []rate{unknownRate} // for an attribute that has no terms
	for _, t := range attribute.terms {
		first := len(stack) - t.args
		stack = append(stack[:first], e.term(t, stack[first:]))
	}
	return stack[len(stack)-1]
}

func (e rateEvaluator) term(t bndTerm, args []rate) rate {
	switch {
	case t.kind == bndNumber:
		return rate{numberOf(t), true}
	case t.kind == bndAlias:
		return e.attribute(t.text)
	case t.kind == bndName && t.text == e.node.name:
		return e.own
	case t.kind == bndName && (names.IsWord(t.text, "true") || names.IsWord(t.text, "false")):
		return truthRate(names.IsWord(t.text, "true"))
	case t.kind == bndParameter && e.parameters[t.text].exact:
		return e.parameters[t.text]
	case t.kind == bndParameter, t.kind == bndFunction && t.text == "exp":
		return positiveRate
	case t.kind != bndOperator:
		return unknownRate
	case t.text == "?":
		return chooseRate(args[0], args[1], args[2])
	case t.text == "!":
		return combineRates("==", args[0], truthRate(false))
	case len(args) == 1:
		return combineRates("-", truthRate(false), args[0])
	}
	return combineRates(t.text, args[0], args[1])
}

func chooseRate(condition, then, otherwise rate) rate {
	switch {
	case condition.isTrue(), then == otherwise:
		return then
	case condition.isZero():
		return otherwise
	case then.isPositive() && otherwise.isPositive():
		return positiveRate
	}
	return unknownRate
}

func combineRates(operator string, a, b rate) rate {
	switch scales := operator == "*" || operator == "/"; {
	case (scales || operator == "&") && a.isZero(), (operator == "*" || operator == "&") && b.isZero():
		return truthRate(false)
	case operator == "|" && (a.isTrue() || b.isTrue()):
		return truthRate(true)
	case a.exact && b.exact:
		return exactRate(operator, a.value, b.value)
	case (scales || operator == "+") && a.isPositive() && b.isPositive(),
		operator == "+" && (a.isPositive() && b.isZero() || a.isZero() && b.isPositive()):
		return positiveRate
	}
	return unknownRate
}

func exactRate(operator string, a, b float64) rate {
	var value float64
	switch operator {
	case "+":
		value = a + b
	case "-":
		value = a - b
	case "*":
		value = a * b
	case "/":
		value = a / b
	default:
		return truthRate(map[string]bool{
			"&": a != 0 && b != 0, "|": a != 0 || b != 0, "^": (a != 0) != (b != 0),
			"==": a == b, "!=": a != b, "<": a < b, ">": a > b, "<=": a <= b, ">=": a >= b,
		}[operator])
	}
	return rate{value, !math.IsNaN(value)}
}
