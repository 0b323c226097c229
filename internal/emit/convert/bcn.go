// Package convert writes a model as .bcn or .bnet. Rules stay as they were
// written, but for what the new format cannot say: only that is spelt out.
package convert

import (
	"fmt"
	"slices"
	"strconv"

	"bcnc/internal/front/names"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/limit"
)

// BCN returns the model as .bcn, with one statement a line.
func BCN(m *resolve.Model) ([]byte, error) {
	if m.Written != nil {
		return withinLimit(m, appendRest(asWritten(m.Written, m.Const), m))
	}
	w := &bcnWriter{Model: m, arrays: names.FindArrays(m.Names)}
	for _, name := range m.Names {
		w.spellings = append(w.spellings, names.Quote(name))
	}
	w.printer = syntax.Printer{File: m.File, Spell: func(s syntax.Symbol) string { return w.spellings[s] }}
	for _, s := range m.Statements {
		if w.statement(s); len(w.out) > source.MaxSize {
			break
		}
	}
	note := "# Held inputs, which are assumed never to change:\n"
	for _, state := range m.States {
		if m.Roles[state] == resolve.Held {
			w.out, note = append(w.out, note...), ""
			w.head([]syntax.Symbol{state})
			w.out = append(append(w.out, w.spellings[state]...), '\n')
		}
	}
	w.out = appendRest(w.out, m)
	w.legend()

	head := w.declaration(syntax.Inputs, m.Inputs, nil) +
		w.declaration(syntax.Externals, m.Externals, nil) +
		w.declaration(syntax.Disturbances, m.Disturbances, nil) +
		w.declaration(syntax.Randoms, m.Random, nil) +
		w.declaration(syntax.States, m.States, w.states) +
		w.declaration(syntax.Memory, m.Memory, nil) +
		w.declaration(syntax.Outputs, m.Outputs, w.outputs)
	if head != "" {
		head += "\n"
	}
	return withinLimit(m, append([]byte(head), w.out...))
}

// appendRest adds the statements that keep each input near 0, if m asks for that.
func appendRest(out []byte, m *resolve.Model) []byte {
	if !m.Rest {
		return out
	}
	for _, input := range m.Inputs {
		format := "minimize max(%s, -%[1]s)\nminimize %[1]s\n"
		switch r, isInteger := m.Ranges[input]; {
		case !isInteger:
			format = "prefer !%s\n"
		case r.Low >= 0:
			format = "minimize %s\n"
		case r.High <= 0:
			format = "maximize %s\n"
		}
		out = fmt.Appendf(out, format, names.Quote(m.Names[input]))
	}
	return out
}

func withinLimit(m *resolve.Model, text []byte) ([]byte, error) {
	if len(text) > source.MaxSize {
		return nil, limit.Errorf("%s: as .bcn the model would pass the limit of %s a file", m.Text.Name, limit.Bytes(source.MaxSize))
	}
	return text, nil
}

type bcnWriter struct {
	*resolve.Model
	arrays    names.Arrays
	spellings []string // by symbol, and then of each let made here
	printer   syntax.Printer
	lets      int

	out             []byte
	states, outputs []syntax.Symbol // in the order of the rules in out
}

// legend writes what a published model calls its nodes, since .bcn has only the ids.
func (w *bcnWriter) legend() {
	before := "\n"
	for symbol, name := range w.Names {
		if label := w.Labels[name]; label != "" {
			w.out, before = fmt.Appendf(w.out, "%s# %s: %s\n", before, w.spellings[symbol], label), ""
		}
	}
}

// declaration returns the line that lists symbols, unless the rules imply it.
func (w *bcnWriter) declaration(kind syntax.Kind, symbols, implied []syntax.Symbol) string {
	// The state line gives the range of a state, whatever else lists it.
	rangeOf := func(symbol syntax.Symbol) string {
		r, isInteger := w.Ranges[symbol]
		if !isInteger || kind == syntax.Memory || kind == syntax.Outputs && w.Roles[symbol] != resolve.Alias {
			return ""
		}
		return fmt.Sprintf(": %d..%d", r.Low, r.High)
	}
	if slices.Equal(symbols, implied) && !slices.ContainsFunc(symbols, func(symbol syntax.Symbol) bool { return rangeOf(symbol) != "" }) {
		return ""
	}
	return kind.Keyword() + " " + w.arrays.Declare(w.NamesOf(symbols), func(i int) string {
		if kind != syntax.Randoms {
			return rangeOf(symbols[i])
		}
		_, isInteger := w.Ranges[symbols[i]]
		return rangeOf(symbols[i]) + syntax.With(w.Weights[symbols[i]], isInteger)
	}) + "\n"
}

func (w *bcnWriter) isLet(symbol syntax.Symbol) bool {
	return w.Roles[symbol] == resolve.Alias && !w.IsOutput(symbol)
}

func (w *bcnWriter) statement(s syntax.Statement) {
	switch {
	case s.Kind.IsDefinition():
		w.definition(s)
	case s.Kind.IsCondition():
		w.out = append(w.out, s.Kind.Keyword()+" "...)
		w.formula(w.FormulaOf(s))
	case s.Kind == syntax.Asynchronous:
		w.out = append(w.out, s.Kind.Keyword()+"\n"...)
	case s.Kind == syntax.Waive:
		var waived []syntax.Symbol
		for _, t := range w.TargetsOf(s) {
			if w.IsOutput(t.Symbol) {
				waived = append(waived, t.Symbol)
			}
		}
		if len(waived) > 0 {
			w.out = append(w.out, "waive "+names.Join(w.NamesOf(waived))+" when "...)
			w.formula(w.FormulaOf(s))
		}
	}
}

func (w *bcnWriter) definition(s syntax.Statement) {
	// The choice of inputs and outputs can part the names of one matrix.
	for _, lets := range []bool{true, false} {
		var symbols []syntax.Symbol
		var places []int
		for i, t := range w.TargetsOf(s) {
			if _, isInteger := w.Ranges[t.Symbol]; isInteger && lets && w.isLet(t.Symbol) {
				w.clampedLet(t.Symbol, s, i)
			} else if !w.Roles[t.Symbol].IsSignal() && w.isLet(t.Symbol) == lets {
				symbols, places = append(symbols, t.Symbol), append(places, i)
			}
		}
		switch nodes := w.FormulaOf(s); {
		case len(symbols) == 0:
		case len(symbols) < len(w.TargetsOf(s)):
			w.head(symbols)
			w.partOfMatrix(nodes, places)
			w.out = append(w.out, '\n')
		case slices.ContainsFunc(nodes, func(n syntax.Node) bool { return n.Op() == syntax.ApplyCount }):
			w.spellOutCounts(symbols, s)
		default:
			w.head(symbols)
			w.formula(nodes)
		}
	}
}

func (w *bcnWriter) head(symbols []syntax.Symbol) {
	if w.isLet(symbols[0]) {
		w.out = append(w.out, "let "...)
	}
	for i, symbol := range symbols {
		if i > 0 {
			w.out = append(w.out, ", "...)
		}
		w.out = append(w.out, w.spellings[symbol]...)
		if w.Roles[symbol] != resolve.Alias {
			w.out, w.states = append(w.out, '\''), append(w.states, symbol)
		} else if w.IsOutput(symbol) {
			w.outputs = append(w.outputs, symbol)
		}
	}
	w.out = append(w.out, " = "...)
}

func (w *bcnWriter) formula(nodes []syntax.Node) {
	w.out = append(w.printer.Append(w.out, nodes), '\n')
}

// clampedLet writes target i of s, an integer that a flag has made a let. A let has
// no range, so its formula must do the clamping.
func (w *bcnWriter) clampedLet(symbol syntax.Symbol, s syntax.Statement, i int) {
	r, nodes := w.Ranges[symbol], w.FormulaOf(s)
	w.head([]syntax.Symbol{symbol})
	if value, isConstant := w.Constant(nodes[len(nodes)-1]); isConstant && r.Low <= value && value <= r.High {
		w.formula(nodes)
		return
	}
	w.out = fmt.Appendf(w.out, "max(%d, min(%d, ", r.Low, r.High)
	if len(w.TargetsOf(s)) > 1 {
		w.partOfMatrix(nodes, []int{i})
	} else {
		w.out = w.printer.Append(w.out, nodes)
	}
	if w.out = append(w.out, "))"...); r.Low >= 0 && r.High <= 1 {
		w.out = append(w.out, " == 1"...) // it may still stand for a Boolean
	}
	w.out = append(w.out, '\n')
}

// partOfMatrix writes the matrix at the root of nodes with only the values at places.
func (w *bcnWriter) partOfMatrix(nodes []syntax.Node, places []int) {
	root := len(nodes) - 1
	part := w.Matrices[nodes[root].Index()].Part(places...)
	scratch := &syntax.File{Nodes: slices.Clone(nodes[:root]), Numbers: w.Numbers, Matrices: append(slices.Clip(w.Matrices), part)}
	scratch.Add(syntax.ApplyMatrix, len(w.Matrices), 0)
	printer := syntax.Printer{File: scratch, Spell: w.printer.Spell}
	w.out = printer.Append(w.out, scratch.Nodes)
}

// spellOutCounts writes a rule that uses BoolNet's counting functions with
// gates, and a let for each gate that is used twice.
func (w *bcnWriter) spellOutCounts(symbols []syntax.Symbol, s syntax.Statement) {
	g := newGraph(w.Model, true)
	root := g.values(s)[0]
	for _, shared := range g.shared(root) {
		nodes, name := g.nodes(shared), w.freshName()
		w.out = append(w.out, "let "+name+" = "...)
		w.formula(nodes)
		g.terms[shared] = term{op: syntax.Name, a: ref(len(w.spellings))}
		w.spellings = append(w.spellings, name)
	}
	w.head(symbols)
	w.formula(g.nodes(root))
}

func (w *bcnWriter) freshName() string {
	for {
		w.lets++
		name := "count" + strconv.Itoa(w.lets)
		if _, taken := w.Lookup(name); !taken {
			return name
		}
	}
}
