package syntax

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/front/source"
)

// A Form is what follows a target's name in .bcn, each part as a formula: its
// indices or its sizes, the ends of its range, and its weights.
type Form struct {
	Indices   []Span
	Low, High Span // empty if there is no range
	Weights   []Weight
}

// A Weight is a chance as it was written, such as 0.25 or 1/4.
type Weight struct {
	Text string
	Pos  source.Pos
}

// SetWeights gives a random signal the chance of each of its values, from the lowest.
func (f *File) SetWeights(symbol Symbol, chances []float64) {
	if f.Weights == nil {
		f.Weights = make(map[Symbol][]float64)
	}
	f.Weights[symbol] = chances
}

// HasRange reports whether a range was written.
func (f Form) HasRange() bool { return f.Low.From < f.Low.To }

// FormOf returns the form of t, which is empty for a bare name.
func (f *File) FormOf(t Target) Form {
	if t.form == 0 {
		return Form{}
	}
	return f.Forms[t.form-1]
}

// SetForm gives the last target its form, whose nodes have been added. The
// formula of s starts after them.
func (f *File) SetForm(s *Statement, form Form) {
	if len(form.Indices) > 0 || form.HasRange() || len(form.Weights) > 0 {
		f.Forms = append(f.Forms, form)
		f.Targets[len(f.Targets)-1].form = int32(len(f.Forms))
		s.Formula.From = int32(len(f.Nodes))
	}
}

// A Range holds the values of an integer variable, ends included.
type Range struct {
	Low, High int64
	Pos       source.Pos

	// Gradual is set if the variable's rule gives a target level, towards which it
	// moves by one at each step.
	Gradual bool
}

// SetRange makes symbol an integer variable.
func (f *File) SetRange(symbol Symbol, r Range) {
	if f.Ranges == nil {
		f.Ranges = make(map[Symbol]Range)
	}
	f.Ranges[symbol] = r
}

// HasIntegers reports whether the file has a range, or an operation that is not Boolean.
func (f *File) HasIntegers() bool { return len(f.Ranges) > 0 || f.hasArithmetic() }

func (f *File) hasArithmetic() bool {
	return slices.ContainsFunc(f.Nodes, func(n Node) bool { return Number <= n.Op() && n.Op() <= AtLeast })
}

// NeedsExpanding reports whether f has more than Boolean rules over plain names: a
// constant, a loop, an array, a range, weights or some arithmetic.
func (f *File) NeedsExpanding() bool {
	return f.hasArithmetic() || len(f.Forms) > 0 || slices.ContainsFunc(f.Statements, func(s Statement) bool { return s.Kind == Const })
}

// AddNumber adds a node for a constant. 0 and 1 are False and True.
func (f *File) AddNumber(value int64, pos source.Pos) {
	if value == 0 || value == 1 {
		f.Add(False+Op(value), 0, pos)
		return
	}
	f.Add(Number, len(f.Numbers), pos)
	f.Numbers = push(f.Numbers, value)
}

// Constant returns the value of n, if it is a constant.
func (f *File) Constant(n Node) (value int64, ok bool) {
	if n.Op() == Number {
		return f.Numbers[n.Index()], true
	}
	return int64(n.Op()), n.Op() <= True
}

// A Pass is one value of the variable of a loop.
type Pass struct {
	Name  string
	Value int64
	Outer int32 // the pass of the loop around it, as in Statement.Pass
}

// When returns the end of a message about a statement of the given pass, such as
// " (when i = 2, j = 0)", or "" outside a loop.
func (f *File) When(pass int32) string {
	var values []string
	for ; pass != 0; pass = f.Passes[pass-1].Outer {
		values = append(values, fmt.Sprintf("%s = %d", f.Passes[pass-1].Name, f.Passes[pass-1].Value))
	}
	if values == nil {
		return ""
	}
	slices.Reverse(values)
	return " (when " + strings.Join(values, ", ") + ")"
}
