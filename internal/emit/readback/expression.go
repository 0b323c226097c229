package readback

import (
	"math/bits"
	"slices"
	"strings"

	"bcnc/internal/model/circuit"
	"bcnc/internal/proof"
)

// typeWidth returns the bits that a type is sure to have, or 0 if name is no type.
func typeWidth(name string) uint8 {
	switch name {
	case "wire":
		return 1
	case "byte", "uint8_t", "uint_fast8_t":
		return 8
	case "unsigned", "uint16_t":
		return 16
	case "uint32", "uint32_t":
		return 32
	case "uint64_t":
		return 64
	}
	return 0
}

// promoted returns the width in which an operator works on w. In C that is an int,
// which has 16 bits on the smallest targets.
func (p *Program) promoted(w word) uint8 { return max(w.width, p.leastWidth) }

func (p *Program) convert(kind string, w word) word {
	width := typeWidth(kind)
	if width == 0 {
		return w
	}
	if kind != "uint_fast8_t" {
		return w.resized(width)
	}
	// Whether it keeps more than a byte depends on the target.
	if w = w.resized(p.promoted(w)); w.length <= width || w.isVague() {
		return w
	}
	return p.newWord(w.width, func(k int) circuit.Lit {
		if k >= int(width) && p.bit(w, k) != circuit.False {
			return p.unknown
		}
		return p.bit(w, k)
	})
}

// binding returns how tightly the token binds as a binary operator, or 0.
func (p *Program) binding() int {
	var inC, inGo int
	switch p.token {
	case "|":
		inC, inGo = 1, 1
	case "^":
		inC, inGo = 2, 1
	case "&":
		inC, inGo = 3, 2
	case "<<", ">>":
		inC, inGo = 4, 2
	case "*":
		inC, inGo = 5, 2
	}
	if p.language == Go {
		return inGo
	}
	return inC
}

func (p *Program) expression() word { return p.tighterThan(0) }

func (p *Program) tighterThan(floor int) word {
	left := p.operand()
	for binding := p.binding(); binding > floor; binding = p.binding() {
		operator := p.next()
		left = p.binary(operator, left, p.tighterThan(binding))
	}
	return left
}

func (p *Program) operand() word {
	switch {
	case p.atName():
		return p.named(p.next())
	case p.atNumber():
		return p.numeral(p.number())
	case p.accept("("):
		if kind := p.token; p.atName() && typeWidth(kind) > 0 && p.language == C {
			p.expect(kind, ")")
			return p.convert(kind, p.operand())
		}
		w := p.expression()
		p.expect(")")
		return w
	case p.language != Go && p.accept("~"), p.language == Go && p.accept("^"):
		return p.complement(p.operand())
	}
	p.fail()
	return word{}
}

// named reads the rest of an operand that begins with a name.
func (p *Program) named(name string) word {
	switch {
	case p.accept("["):
		if data, ok := p.tables[name]; ok {
			address := p.expression()
			p.expect("]")
			return p.lookUp(&tableRead{data: data, address: address})
		}
		return *p.indexed(name)
	case typeWidth(name) > 0:
		return p.convert(name, p.operand())
	case p.token == "(" && strings.HasSuffix(name, "_READ_BYTE"):
		p.expect("(", "&")
		w := p.operand()
		p.expect(")")
		return w
	}
	w := p.locals.get(name)
	if w.width == 0 {
		p.fail()
	}
	return w
}

func (p *Program) numeral(value int) word {
	isSmall := value < len(p.numerals)
	if isSmall && p.numerals[value].width > 0 {
		return p.numerals[value]
	}
	w := p.newWord(uint8(max(bits.Len(uint(value)), 1)), func(k int) circuit.Lit { return circuit.Constant(value>>k&1 != 0) })
	if isSmall {
		p.numerals[value] = w
	}
	return w
}

func (p *Program) complement(w word) word {
	not := func(k int) circuit.Lit { return p.bit(w, k).NotIf(p.bit(w, k) != p.unknown) }
	if !w.low.IsConstant() {
		return vague(not(0), p.promoted(w))
	}
	return p.newWord(p.promoted(w), not)
}

func (p *Program) binary(operator string, a, b word) word {
	if operator == "&" || operator == "|" || operator == "^" {
		return p.bitwise(operator[0], a, b)
	}
	by, isConstant := p.constant(b)
	switch promoted := a.resized(p.promoted(a)); {
	case operator == ">>" && isConstant:
		return p.shiftedDown(promoted, by)
	case operator == "<<" && isConstant:
		return p.shiftedUp(promoted, by)
	case operator == "*" && isConstant && bits.OnesCount(uint(by)) == 1:
		return p.shiftedUp(promoted, bits.TrailingZeros(uint(by)))
	}
	read := p.entries[a.low].tableRead
	if operator != ">>" || read == nil || read.value != a || read.shift.width > 0 {
		p.fail()
	}
	return p.lookUp(&tableRead{data: read.data, address: read.address, shift: b})
}

// bitwise makes a gate only for the lowest bit, which is where the generated logic
// computes, and then leaves the rest unknown. So is any other bit that would need a gate.
func (p *Program) bitwise(operator byte, a, b word) word {
	width := max(p.promoted(a), b.width)
	if !a.low.IsConstant() && !b.low.IsConstant() {
		return vague(p.gate(operator, a.low, b.low), width)
	}
	return p.newWord(max(a.length, b.length), func(k int) circuit.Lit {
		x, y := p.bit(a, k), p.bit(b, k)
		if !x.IsConstant() && !y.IsConstant() {
			return p.unknown
		}
		return p.gate(operator, x, y)
	}).resized(width)
}

func (p *Program) gate(operator byte, x, y circuit.Lit) (result circuit.Lit) {
	switch {
	case x == p.unknown && !y.IsConstant(), y == p.unknown && !x.IsConstant():
		return p.unknown
	case operator == '&':
		result = p.c.And(x, y)
	case operator == '|':
		result = p.c.Or(x, y)
	default:
		result = p.c.Xor(x, y)
	}
	return result.NotIf(result == p.unknown.Not())
}

// A tableRead is data[address] >> shift.
type tableRead struct {
	data           []byte
	address, shift word // the shift has no width if there is none
	value          word
}

// A tableBit is one bit of what is read. A variable stands for it, since a large
// table would take too many gates.
type tableBit struct {
	*tableRead
	position int
}

func (p *Program) lookUp(read *tableRead) word {
	read.value = p.newWord(8, func(k int) circuit.Lit {
		v := p.c.NewVar()
		p.entries[v] = tableBit{read, k}
		return v
	})
	return read.value
}

// proveEntry proves that a bit of a table is the one root of want.
func (p *Program) proveEntry(entry tableBit, want *circuit.Cone) error {
	// Every bit of the address and the shift is a constant or an input, so they
	// are affine in the index: flips[k] is what bit k of the index toggles in each.
	var vars []circuit.Lit
	var base [2]int
	var flips [][2]int
	for part, w := range [...]word{entry.address, entry.shift} {
		for k, bit := range p.spread(w) {
			if base[part] |= int(bit&1) << k; bit.IsConstant() {
				continue
			}
			source := p.sourceOf(bit.Node())
			if source == 0 {
				return errUnset("the index of a table")
			}
			if !slices.Contains(vars, source.Lit()) {
				vars, flips = append(vars, source.Lit()), append(flips, [2]int{})
			}
			flips[slices.Index(vars, source.Lit())][part] |= 1 << k
		}
	}
	inBounds := true
	err := proof.EqualTable(want, vars, func(index int) bool {
		address, shift := base[0], base[1]
		for ; index != 0; index &= index - 1 {
			flip := flips[bits.TrailingZeros(uint(index))]
			address, shift = address^flip[0], shift^flip[1]
		}
		inBounds = inBounds && address < len(entry.data)
		return inBounds && entry.data[address]>>(shift+entry.position)&1 != 0
	})
	if !inBounds {
		return errUnset("the index of a table")
	}
	return err
}
