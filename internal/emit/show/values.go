package show

import (
	"fmt"
	"math"
	"slices"

	"bcnc/internal/model/plant"
)

// A Value is what one variable holds.
type Value struct {
	Name    string
	Number  int64
	Integer bool

	plant *plant.Plant
}

// Variable returns the name, with its label if it has one.
func (v Value) Variable() string { return Name(v.plant, v.Name) }

// String returns "X1 = 1".
func (v Value) String() string { return fmt.Sprintf("%s = %d", v.Variable(), v.Number) }

// Values keep the order of the model, as text and as a JSON object.
type Values []Value

// Read returns the values in bits, which runs beside one of p's lists of bit names.
func Read(p *plant.Plant, bitNames []string, bits []bool) Values {
	return ReadVariables(p, p.Variables(bitNames), bits)
}

// ReadVariables returns the values of some variables, from the bits of their whole
// list. Without any bits, there are no values.
func ReadVariables(p *plant.Plant, variables []plant.Variable, bits []bool) Values {
	if len(bits) == 0 {
		return Values{}
	}
	values := make(Values, len(variables))
	for i, v := range variables {
		values[i] = Value{v.Name, v.Value(bits), v.Integer, p}
	}
	return values
}

// String returns "X1 = 1, X2 = 0".
func (values Values) String() string { return some(values, math.MaxInt, Value.String) }

// Brief is String for a list of any length. A long one leaves out what is 0.
func (values Values) Brief() string {
	if len(values) <= MostNames {
		return values.String()
	}
	const most = 4 * MostNames
	set := slices.DeleteFunc(slices.Clone(values), func(v Value) bool { return v.Number == 0 })
	text := some(set, most, Value.Variable) + " = 1"
	if slices.ContainsFunc(set, func(v Value) bool { return v.Number != 1 }) {
		text = some(set, most, Value.String)
	}
	switch {
	case len(set) == 0:
		return "all 0"
	case len(set) > most:
		return text + " (--json has them all)"
	case len(set) == len(values):
		return text
	}
	return text + ", the rest 0"
}

// Differing returns the names whose values in other are not the same.
func (values Values) Differing(other Values) (found []string) {
	for i, v := range values {
		if v.Number != other[i].Number {
			found = append(found, v.Name)
		}
	}
	return found
}
