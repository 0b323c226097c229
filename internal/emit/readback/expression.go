package readback

import (
	"math/bits"
	"slices"
	"strings"

	"bcnc/internal/model/circuit"
	"bcnc/internal/proof"
)

// A word is an unsigned value, the lowest bit first. It is as wide as its type.
type word struct {
	bits []circuit.Lit
	read *tableRead // set if it is a byte of a table
}

func (w word) bit(k int) circuit.Lit {
	if k >= len(w.bits) {
		return circuit.False
	}
	return w.bits[k]
}

// newWord returns a word whose bits are not set, and which lasts until the next statement.
func (p *Program) newWord(width int) word {
	const room = 1 << 10
	if len(p.scratch)+width > cap(p.scratch) {
		p.scratch = make([]circuit.Lit, 0, 2*cap(p.scratch)+room)
	}
	p.scratch = p.scratch[:len(p.scratch)+width]
	return word{bits: p.scratch[len(p.scratch)-width:]}
}

// kept returns a copy of w that outlasts its statement.
func (w word) kept() word { return word{slices.Clone(w.bits), w.read} }

// shifted returns so many bits of w, moved up by a distance that may be negative.
func (p *Program) shifted(w word, by, width int) word {
	moved := p.newWord(width)
	clear(moved.bits)
	if to, from := max(by, 0), max(-by, 0); to < width && from < len(w.bits) {
		copy(moved.bits[to:], w.bits[from:])
	}
	return moved
}

func (p *Program) cut(w word, width int) word {
	if width == len(w.bits) {
		return w
	}
	return p.shifted(w, 0, width)
}

func (w word) constant() (value int, ok bool) {
	for k, bit := range w.bits {
		if !bit.IsConstant() {
			return 0, false
		}
		value |= int(bit) << k
	}
	return value, true
}

// typeWidth returns the bits that a type is sure to have, or 0 if name is no type.
func typeWidth(name string) int {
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
func (p *Program) promoted(w word) int {
	return max(len(w.bits), [...]int{C: 16, Go: 8, Verilog: 1}[p.language])
}

func (p *Program) convert(kind string, w word) word {
	width := typeWidth(kind)
	if width == 0 {
		return w
	}
	if kind != "uint_fast8_t" {
		return p.cut(w, width)
	}
	// Whether it keeps more than a byte depends on the target.
	w = p.shifted(w, 0, p.promoted(w))
	for k := width; k < len(w.bits); k++ {
		if w.bits[k] != circuit.False {
			w.bits[k] = p.unknown
		}
	}
	return w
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
	case p.atNumber():
		value := p.number()
		w := p.newWord(max(bits.Len(uint(value)), 1))
		for k := range w.bits {
			w.bits[k] = circuit.Constant(value>>k&1 != 0)
		}
		return w
	case p.language != Go && p.accept("~"), p.language == Go && p.accept("^"):
		w := p.operand()
		w = p.shifted(w, 0, p.promoted(w))
		for k, bit := range w.bits {
			w.bits[k] = bit.NotIf(bit != p.unknown)
		}
		return w
	case p.accept("("):
		if kind := p.token; typeWidth(kind) > 0 && p.language == C {
			p.expect(kind, ")")
			return p.convert(kind, p.operand())
		}
		w := p.expression()
		p.expect(")")
		return w
	}
	name := p.next()
	switch {
	case p.accept("["):
		index := p.expression()
		p.expect("]")
		if data, ok := p.tables[name]; ok {
			return p.lookUp(&tableRead{data: data, address: index.kept()})
		}
		at, ok := index.constant()
		if !ok {
			p.fail()
		}
		return word{bits: p.elementOf(name, at)}
	case typeWidth(name) > 0:
		return p.convert(name, p.operand())
	case strings.HasSuffix(name, "_READ_BYTE") && p.accept("("):
		p.expect("&")
		w := p.operand()
		p.expect(")")
		return w
	}
	w, ok := p.locals[name]
	if !ok {
		p.fail()
	}
	return w
}

func (p *Program) binary(operator string, a, b word) word {
	if operator == "&" || operator == "|" || operator == "^" {
		return p.bitwise(operator, a, b)
	}
	by, isConstant := b.constant()
	switch {
	case operator == ">>" && isConstant:
		return p.shifted(a, -by, p.promoted(a))
	case operator == "<<" && isConstant:
		return p.shifted(a, by, p.promoted(a))
	case operator == "*" && bits.OnesCount(uint(by)) == 1:
		return p.shifted(a, bits.TrailingZeros(uint(by)), p.promoted(a))
	case operator != ">>" || a.read == nil || a.read.shift.bits != nil:
		p.fail()
	}
	return p.lookUp(&tableRead{a.read.data, a.read.address, b.kept()})
}

// bitwise makes gates only for the lowest bit, which is where the generated logic
// computes. Any other bit that would need one becomes unknown.
func (p *Program) bitwise(operator string, a, b word) word {
	w := p.newWord(max(p.promoted(a), len(b.bits)))
	for k := range w.bits {
		x, y := a.bit(k), b.bit(k)
		switch {
		case !x.IsConstant() && !y.IsConstant() && (k > 0 || x == p.unknown || y == p.unknown):
			w.bits[k] = p.unknown
		case operator == "&":
			w.bits[k] = p.c.And(x, y)
		case operator == "|":
			w.bits[k] = p.c.Or(x, y)
		default:
			w.bits[k] = p.c.Xor(x, y)
		}
		if w.bits[k] == p.unknown.Not() {
			w.bits[k] = p.unknown
		}
	}
	return w
}

// A tableRead is data[address] >> shift.
type tableRead struct {
	data           []byte
	address, shift word
}

// A tableBit is one bit of what is read. A variable stands for it, since a large
// table would take too many gates.
type tableBit struct {
	*tableRead
	position int
}

func (p *Program) lookUp(read *tableRead) word {
	w := word{p.c.NewVars(8), read}
	for k, v := range w.bits {
		p.entries[v] = tableBit{read, k}
	}
	return w
}

// proveEntry proves that a bit of a table is the one root of want.
func (p *Program) proveEntry(entry tableBit, want *circuit.Cone) error {
	// Every bit of the address and the shift is a constant or an input, so they
	// are affine in the index: flips[k] is what bit k of the index toggles in each.
	var vars []circuit.Lit
	var base [2]int
	var flips [][2]int
	for part, w := range [...]word{entry.address, entry.shift} {
		for k, bit := range w.bits {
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
