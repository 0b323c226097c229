package loosen

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A cube is a conjunction of tests.
type cube []test

// A test tells whether a variable has a value, or has not.
type test struct {
	plant.Variable
	bits  []circuit.Lit
	value int64
	equal bool
}

// cubeOf fixes each of variables that has a bit at one of positions. lits and
// values run beside their list of bits.
func cubeOf(variables []plant.Variable, lits []circuit.Lit, values []bool, positions []int) (c cube) {
	for _, v := range variables {
		if slices.ContainsFunc(positions, func(i int) bool { return v.First <= i && i < v.First+v.Width() }) {
			c = append(c, test{v, plant.Bits(v, lits), v.Value(values), true})
		}
	}
	return c
}

func (c cube) lit(in *circuit.Circuit) circuit.Lit {
	all := circuit.True
	for _, t := range c {
		same := circuit.True
		for k, bit := range t.bits {
			same = in.And(same, bit.Is((t.value-t.Low)>>k&1 != 0))
		}
		all = in.And(all, same.Is(t.equal))
	}
	return all
}

func (c cube) String() string { return c.join(" & ", false) }

func (c cube) negation() string { return c.join(" | ", true) }

func (c cube) join(operator string, negate bool) string {
	terms := make([]string, len(c))
	for i, t := range c {
		name := names.Quote(t.Name)
		switch equal := t.equal != negate; {
		case t.Integer && equal:
			terms[i] = fmt.Sprintf("%s == %d", name, t.value)
		case t.Integer:
			terms[i] = fmt.Sprintf("%s != %d", name, t.value)
		case equal == (t.value == 1):
			terms[i] = name
		default:
			terms[i] = "!" + name
		}
	}
	return strings.Join(terms, operator)
}

// The functions below write a request. Their cubes come from cubeOf, so every test is
// one of equality.

// valuesOf returns the values that cubes of a single test give to v.
func valuesOf(v plant.Variable, cubes []cube) (values []int64) {
	for _, c := range cubes {
		if len(c) == 1 && c[0].Name == v.Name && !slices.Contains(values, c[0].value) {
			values = append(values, c[0].value)
		}
	}
	return values
}

// shortened returns cubes with the same union, by unit resolution: beside the cube A,
// the cube !A & B may be just B.
func shortened(cubes []cube) []cube {
	cubes = slices.Clone(cubes)
	for range cubes { // each pass may yield one more cube of a single test
		for i, c := range cubes {
			rest := slices.DeleteFunc(slices.Clone(c), func(t test) bool {
				return !t.Integer && slices.Contains(valuesOf(t.Variable, cubes), 1-t.value)
			})
			if len(rest) > 0 {
				cubes[i] = rest
			}
		}
	}
	return cubes
}

// noneOf returns a formula that is true where no cube is.
func noneOf(cubes []cube) string {
	var clauses []string
	for _, c := range cubes {
		clause := c.negation()
		if values := valuesOf(c[0].Variable, cubes); len(c) == 1 && c[0].Integer && len(values) > 1 {
			clause = allBut(c[0].Variable, values)
		} else if len(c) > 1 && len(cubes) > 1 {
			clause = "(" + clause + ")"
		}
		if !slices.Contains(clauses, clause) {
			clauses = append(clauses, clause)
		}
	}
	return strings.Join(clauses, " & ")
}

// allBut returns a formula for the other values of an integer, with bounds in place of
// the values at the ends of its range.
func allBut(v plant.Variable, values []int64) string {
	name, low, high := names.Quote(v.Name), v.Low, v.High
	for slices.Contains(values, low) {
		low++
	}
	for slices.Contains(values, high) {
		high--
	}
	if low == high {
		return fmt.Sprintf("%s == %d", name, low)
	}
	var terms []string
	if low > v.Low {
		terms = append(terms, fmt.Sprintf("%s >= %d", name, low))
	}
	if high < v.High {
		terms = append(terms, fmt.Sprintf("%s <= %d", name, high))
	}
	for _, value := range slices.Sorted(slices.Values(values)) {
		if low < value && value < high {
			terms = append(terms, fmt.Sprintf("%s != %d", name, value))
		}
	}
	return strings.Join(terms, " & ")
}
