package syntax

import "strconv"

// A Printer writes formulas with the operators and precedence of .bcn, which
// .bnet shares as far as it goes.
type Printer struct {
	File  *File
	Spell func(Symbol) string

	starts []int32 // where the subformula that ends at each node begins
	todo   []piece
	tight  int // how many indices and ranges are open: there arithmetic has no blanks
}

// A piece is some text still to write, and then a node or one of these.
type piece struct {
	text string
	node int32
}

const (
	nothing = -1 - iota
	tighten
	loosen
)

// AppendTight is Append for an index, or an end of a range.
func (p *Printer) AppendTight(out []byte, nodes []Node) []byte {
	p.tight++
	out = p.Append(out, nodes)
	p.tight--
	return out
}

// Append adds to out the last whole subformula in nodes.
func (p *Printer) Append(out []byte, nodes []Node) []byte {
	p.starts = p.File.Starts(p.starts[:0], nodes)
	p.todo = append(p.todo[:0], piece{node: int32(len(nodes) - 1)})
	for len(p.todo) > 0 {
		next := p.todo[len(p.todo)-1]
		p.todo = p.todo[:len(p.todo)-1]
		out = append(out, next.text...)
		switch next.node {
		case nothing:
		case tighten:
			p.tight++
		case loosen:
			p.tight--
		default:
			out = p.open(out, nodes, next.node)
		}
	}
	return out
}

// open writes the start of node i, and stacks the rest of it, last piece first.
func (p *Printer) open(out []byte, nodes []Node, i int32) []byte {
	switch n := nodes[i]; n.Op() {
	case False, True:
		return append(out, n.Op().Spelling()...)
	case Name:
		return append(out, p.Spell(n.Symbol())...)
	case Number:
		return strconv.AppendInt(out, p.File.Numbers[n.Index()], 10)
	case Not, Negate:
		p.operand(n.Op().Spelling(), i-1, nodes[i-1].Op().Binding() < n.Op().Binding())
	case Reference:
		if output := nodes[i-1]; output.Op() == Name {
			return append(out, Ref(p.Spell(output.Symbol()))...)
		}
		p.arguments(i, 1, ")")
		return append(out, "ref("...)
	case Element:
		p.todo = append(p.todo, piece{"]", loosen}, piece{"", i - 1}, piece{"[", tighten}, piece{"", p.before(i - 1)})
	case Bind:
		p.operand("..", i-1, nodes[i-1].Op() == Choose)
		p.operand(p.Spell(n.Symbol())+" in ", p.before(i-1), nodes[p.before(i-1)].Op() == Choose)
	case Any, All, Sum:
		p.todo = append(p.todo, piece{")", nothing}, piece{"", i - 1}, piece{": ", loosen}, piece{"", p.before(i - 1)}, piece{n.Op().Spelling() + "(", tighten})
	case Min, Max:
		p.arguments(i, n.Index(), ")")
		return append(append(out, n.Op().Spelling()...), '(')
	case Choose:
		then := p.before(i - 1)
		condition := p.before(then)
		p.operand(" : ", i-1, false)
		p.operand(" ? ", then, nodes[then].Op() == Choose)
		p.operand("", condition, nodes[condition].Op() == Choose)
	case ApplyMatrix:
		p.arguments(i, p.File.Arity(n), ")")
		return append(appendMatrix(out, p.File.Matrices[n.Index()]), '(')
	case ApplyCount:
		count, end := p.File.Counts[n.Index()], ")"
		if count.Test != Majority {
			end = ", " + strconv.Itoa(count.Bound) + ")"
		}
		p.arguments(i, count.Args, end)
		return append(append(out, count.Test.String()...), '(')
	default:
		left, sign := p.before(i-1), spaced[n.Op()]
		if p.tight > 0 && n.Op() <= Minus {
			sign = n.Op().Spelling()
		}
		p.operand(sign, i-1, needsParentheses(n.Op(), nodes[i-1], false))
		p.operand("", left, needsParentheses(n.Op(), nodes[left], true))
	}
	return out
}

// before returns the operand that comes before the one that ends at node i.
func (p *Printer) before(i int32) int32 { return p.starts[i] - 1 }

var spaced = func() (texts [Iff + 1]string) {
	for op := Times; op <= Iff; op++ {
		texts[op] = " " + op.Spelling() + " "
	}
	return texts
}()

func (p *Printer) operand(before string, node int32, parenthesise bool) {
	if parenthesise {
		p.todo = append(p.todo, piece{")", nothing}, piece{"(", node}, piece{before, nothing})
	} else {
		p.todo = append(p.todo, piece{before, node})
	}
}

func (p *Printer) arguments(call int32, count int, end string) {
	p.todo = append(p.todo, piece{end, nothing})
	for last := call - 1; count > 0; count, last = count-1, p.before(last) {
		separator := ", "
		if count == 1 {
			separator = ""
		}
		p.todo = append(p.todo, piece{separator, last})
	}
}

// needsParentheses keeps the author's parentheses, but those that only spell
// out a chain from left to right, and adds any that the reading depends on.
func needsParentheses(parent Op, child Node, isLeft bool) bool {
	switch op := child.Op(); {
	case !op.IsBinary():
		return op == Choose
	case op.Binding() == parent.Binding() && isLeft:
		return op == Implies || op.IsComparison() || op != parent && child.Grouped()
	default:
		return child.Grouped() || op.Binding() <= parent.Binding() || Disputed(parent, op)
	}
}

func appendMatrix(out []byte, m Matrix) []byte {
	out = append(strconv.AppendInt(append(out, "delta"...), 1<<m.Values, 10), '[')
	for i, entry := range m.Entries {
		if i > 0 {
			out = append(out, ' ')
		}
		out = strconv.AppendInt(out, int64(entry), 10)
	}
	return append(out, ']')
}

// With returns the clause that gives a random signal the chances of its values, with
// a blank before it, or "" if they are nil.
func With(chances []float64, isInteger bool) string {
	if !isInteger && chances != nil {
		chances = chances[1:]
	}
	var out []byte
	for i, chance := range chances {
		before := ", "
		if i == 0 {
			before = " with "
		}
		out = strconv.AppendFloat(append(out, before...), chance, 'g', -1, 64)
	}
	return string(out)
}
