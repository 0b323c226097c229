package simplify

import (
	"math/bits"

	"bcnc/internal/model/circuit"
)

// maxVars is the most variables of a function that is derived afresh.
const maxVars = 8

// A truth is a function of maxVars variables: bit i is its value where variable
// k is bit k of i. It is a struct so that the compiler keeps it in registers.
type truth struct{ a, b, c, d uint64 }

func variable(k int) truth { return variables[k] }

var variables = func() (all [maxVars]truth) {
	for k := range all {
		all[k] = truth{circuit.Counting(k, 0), circuit.Counting(k, 1), circuit.Counting(k, 2), circuit.Counting(k, 3)}
	}
	return all
}()

func (t truth) not() truth        { return truth{^t.a, ^t.b, ^t.c, ^t.d} }
func (t truth) and(u truth) truth { return truth{t.a & u.a, t.b & u.b, t.c & u.c, t.d & u.d} }
func (t truth) or(u truth) truth  { return truth{t.a | u.a, t.b | u.b, t.c | u.c, t.d | u.d} }
func (t truth) xor(u truth) truth { return truth{t.a ^ u.a, t.b ^ u.b, t.c ^ u.c, t.d ^ u.d} }
func (t truth) never() bool       { return t.a|t.b|t.c|t.d == 0 }

func (t truth) notIf(negate bool) truth {
	if negate {
		return t.not()
	}
	return t
}

func (t truth) apply(op circuit.Op, u truth) truth {
	if op == circuit.And {
		return t.and(u)
	}
	return t.xor(u)
}

// flip returns t with variable k negated.
func (t truth) flip(k int) truth {
	switch k {
	case 6:
		return truth{t.b, t.a, t.d, t.c}
	case 7:
		return truth{t.c, t.d, t.a, t.b}
	}
	high, by := circuit.Counting(k, 0), uint(1)<<k&63
	swap := func(w uint64) uint64 { return w&high>>by | w<<by&high }
	return truth{swap(t.a), swap(t.b), swap(t.c), swap(t.d)}
}

// A varSet has bit k set for variable k.
type varSet uint8

func (s varSet) first() int { return bits.TrailingZeros8(uint8(s)) }
func (s varSet) size() int  { return bits.OnesCount8(uint8(s)) }

// all yields the variables in ascending order.
func (s varSet) all(yield func(k int) bool) {
	for ; s != 0 && yield(s.first()); s &= s - 1 {
	}
}

// exists returns where t holds for some values of vars.
func (t truth) exists(vars varSet) truth {
	for k := range vars.all {
		t = t.or(t.flip(k))
	}
	return t
}

// lower returns t with vars set to false.
func (t truth) lower(vars varSet) truth {
	for k := range vars.all {
		t = t.and(variable(k).not())
		t = t.or(t.flip(k))
	}
	return t
}
