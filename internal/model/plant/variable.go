package plant

import (
	"math/bits"
	"slices"
	"strconv"

	"bcnc/internal/model/circuit"
)

// A Range is a named variable's values, ends included. It is stored as its value
// less Low, in Width bits, the least significant first.
type Range struct {
	Name      string
	Low, High int64

	// Gradual is set for a node of an imported multi-valued model, which moves by
	// at most one level in a step, even under an inhibitor or an activator.
	Gradual bool
}

// Width returns the fewest bits that hold r, and at least one.
func (r Range) Width() int { return max(1, bits.Len64(uint64(r.High-r.Low))) }

// Off returns the value nearest to 0, which an input has at rest.
func (r Range) Off() int64 { return min(max(0, r.Low), r.High) }

// BitNames returns the names under which a plant lists the bits of an integer.
func (r Range) BitNames() []string {
	names := make([]string, r.Width())
	for k := range names {
		names[k] = r.Name + "." + strconv.Itoa(k)
	}
	return names
}

// A Variable is a Boolean or an integer in a list of bits.
type Variable struct {
	Range        // 0..1 for a Boolean
	Integer bool // it was declared with a range
	First   int  // the position of its lowest bit in the list
}

// Variables groups one of the plant's lists of bit names into variables.
func (p *Plant) Variables(bitNames []string) []Variable {
	variables := make([]Variable, 0, len(bitNames))
	for i := 0; i < len(bitNames); {
		r, integer := p.Integers[bitNames[i]]
		if !integer {
			r = Range{Name: bitNames[i], High: 1}
		}
		variables = append(variables, Variable{r, integer, i})
		i += r.Width()
	}
	return variables
}

// Bits returns the part of a list, with an entry for each bit, that belongs to v.
func Bits[T any](v Variable, list []T) []T {
	end := v.First + v.Width()
	return list[v.First:end:end]
}

// Value reads v from the bits of its whole list.
func (v Variable) Value(list []bool) int64 {
	value := v.Low
	for k, bit := range Bits(v, list) {
		if bit {
			value += 1 << k
		}
	}
	return value
}

// Store writes a value within v's range into the bits of its whole list.
func (v Variable) Store(list []bool, value int64) {
	for k := range v.Width() {
		list[v.First+k] = (value-v.Low)>>k&1 != 0
	}
}

// InRange returns conditions under which lits, one for each of bitNames, hold no
// code beyond a range. Such codes do not exist: no state, signal or reference has
// one, and no controller may give one. It adds gates.
func (p *Plant) InRange(bitNames []string, lits []circuit.Lit) []circuit.Lit {
	if len(p.Integers) == 0 {
		return nil
	}
	var conditions []circuit.Lit
	for _, v := range p.Variables(bitNames) {
		if within := AtMost(p.Circuit, Bits(v, lits), v.High-v.Low); within != circuit.True {
			conditions = append(conditions, within)
		}
	}
	return conditions
}

// AtMost returns when bits, the least significant first, hold at most a code. It adds gates.
func AtMost(c *circuit.Circuit, bits []circuit.Lit, code int64) circuit.Lit {
	within := circuit.True
	for k, bit := range bits {
		if code>>k&1 != 0 {
			within = c.Implies(bit, within)
		} else {
			within = c.And(bit.Not(), within)
		}
	}
	return within
}

// Actuated returns the rule of the state v under an inhibitor and an activator,
// as --inhibit and --activate give them. Either may be False. It adds gates.
// SetRules makes next values of such rules.
func (p *Plant) Actuated(v Variable, off, on circuit.Lit) []circuit.Lit {
	c, now, span := p.Circuit, Bits(v, p.X), v.High-v.Low
	atLowest, atHighest := circuit.True, circuit.True
	for k := 0; v.Gradual && k < len(now); k++ {
		atLowest, atHighest = c.And(atLowest, now[k].Not()), c.And(atHighest, now[k].Is(span>>k&1 != 0))
	}
	next, borrow, carry := slices.Clone(Bits(v, p.Rules())), atLowest.Not(), atHighest.Not()
	for k, bit := range now {
		lower, higher := circuit.False, circuit.Constant(span>>k&1 != 0)
		if v.Gradual {
			lower, higher = c.Xor(bit, borrow), c.Xor(bit, carry)
			borrow, carry = c.And(borrow, bit.Not()), c.And(carry, bit)
		}
		next[k] = c.Mux(on, higher, c.Mux(off, lower, next[k]))
	}
	return next
}

// References names the reference of each output: V1, V2 and so on, one for each
// variable. An integer's reference has its range.
func (p *Plant) References() []Variable {
	references := p.Variables(p.Outputs)
	for i, name := range p.FreshNames("V", len(references)) {
		references[i].Name, references[i].Gradual = name, false
	}
	return references
}

// BitNames returns the name of each bit of variables.
func BitNames(variables []Variable) []string {
	var names []string
	for _, v := range variables {
		if v.Integer {
			names = append(names, v.BitNames()...)
		} else {
			names = append(names, v.Name)
		}
	}
	return names
}

// NamesOf returns the name of each of variables.
func NamesOf(variables []Variable) []string {
	list := make([]string, len(variables))
	for i, v := range variables {
		list[i] = v.Name
	}
	return list
}

// BitsOf returns the entries of list for the bits of variables.
func BitsOf[T any](variables []Variable, list []T) (bits []T) {
	for _, v := range variables {
		bits = append(bits, Bits(v, list)...)
	}
	return bits
}

// Positions returns where the bits of variables stand in their list.
func Positions(variables []Variable) (positions []int) {
	for _, v := range variables {
		for k := range v.Width() {
			positions = append(positions, v.First+k)
		}
	}
	return positions
}
