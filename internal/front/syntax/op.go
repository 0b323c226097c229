package syntax

// An Op is what a node computes.
type Op uint8

// The operations. The binary ones are in .bcn's order, tightest first.
const (
	False Op = iota
	True
	Name
	ApplyMatrix
	ApplyCount
	Not
	Reference // of the output that its operand names

	// A file with none from here to AtLeast is purely Boolean.
	Number
	Element // of an array, and an index
	Bind    // the ends of the range of a name; the first operand of Any, All or Sum
	Any
	All
	Sum
	Min
	Max
	Choose // a condition, and the values for true and for false
	Negate
	Times
	Divide
	Modulo
	Plus
	Minus
	Equal
	NotEqual
	Less
	AtMost
	Greater
	AtLeast

	And
	Xor
	Or
	Implies
	Iff
)

var spellings = [...]string{
	False: "0", True: "1", Not: "!", Reference: "ref", Negate: "-", Choose: "?",
	Any: "any", All: "all", Sum: "sum", Min: "min", Max: "max",
	Times: "*", Divide: "/", Modulo: "%", Plus: "+", Minus: "-",
	Equal: "==", NotEqual: "!=", Less: "<", AtMost: "<=", Greater: ">", AtLeast: ">=",
	And: "&", Xor: "^", Or: "|", Implies: "->", Iff: "<->",
}

// Spelling returns the usual way to write a constant, an operator or a function.
func (op Op) Spelling() string { return spellings[op] }

// IsBinary reports whether op stands between two operands.
func (op Op) IsBinary() bool { return op >= Times }

// IsLogical reports whether op is an operator whose operands must be Boolean.
func (op Op) IsLogical() bool { return op >= And || op == Not }

// IsComparison reports whether op compares two integers.
func (op Op) IsComparison() bool { return Equal <= op && op <= AtLeast }

// IsReduction reports whether op is Any, All or Sum.
func (op Op) IsReduction() bool { return Any <= op && op <= Sum }

// Binding returns how tightly op binds in .bcn, from 0 for Choose. What is no
// binary operator binds tightest.
func (op Op) Binding() uint8 {
	switch {
	case op == Choose:
		return 0
	case op >= And:
		return uint8(Iff-op) + 1
	case op >= Equal:
		return 6
	case op >= Plus:
		return 7
	case op >= Times:
		return 8
	}
	return 9
}

// Disputed reports whether tools disagree on how to read the two operators
// side by side without parentheses.
func Disputed(a, b Op) bool {
	a, b = min(a, b), max(a, b)
	return a == And && b == Xor || a == Xor && b == Or || a == Implies && b == Implies
}
