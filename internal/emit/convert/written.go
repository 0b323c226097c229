package convert

import (
	"strconv"
	"strings"

	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// asWritten returns a .bcn file with its constants, loops and arrays. The
// constants outside loops take their values from overrides, where that has them.
func asWritten(file *syntax.File, overrides map[string]int64) []byte {
	values := make(map[string]int64)
	for name, value := range overrides {
		values[source.Clean(name)] = value
	}
	w := &treeWriter{Printer: syntax.Printer{File: file, Spell: func(s syntax.Symbol) string { return names.Literal(file.Names[s]) }}}
	depth := 0
	for _, s := range file.Statements {
		if s.Kind == syntax.End {
			depth--
		}
		w.text(strings.Repeat("  ", depth) + s.Kind.Keyword())
		w.targets(s)
		switch {
		case s.Kind == syntax.For:
			w.text(" {")
			depth++
		case s.Kind == syntax.Const && depth == 0 && w.override(s, values):
		case s.Kind == syntax.Const, s.Kind.IsDefinition():
			w.formula(" = ", s.Formula)
		case s.Kind == syntax.Waive:
			w.formula(" when ", s.Formula)
		case s.Kind.IsCondition():
			w.formula(" ", s.Formula)
		}
		w.text("\n")
	}
	return w.out
}

type treeWriter struct {
	syntax.Printer
	out []byte
}

func (w *treeWriter) text(text string) { w.out = append(w.out, text...) }

func (w *treeWriter) formula(before string, span syntax.Span) {
	w.text(before)
	w.out = w.Append(w.out, w.File.NodesOf(span))
}

// override writes the value that values has for the constant of s, and reports whether it has one.
func (w *treeWriter) override(s syntax.Statement, values map[string]int64) bool {
	value, given := values[w.File.Names[w.File.TargetsOf(s)[0].Symbol]]
	if given {
		w.text(" = " + strconv.FormatInt(value, 10))
	}
	return given
}

func (w *treeWriter) targets(s syntax.Statement) {
	for i, t := range w.File.TargetsOf(s) {
		if i > 0 {
			w.text(",")
		}
		if i > 0 || s.Kind != syntax.Rule {
			w.text(" ")
		}
		w.text(w.Spell(t.Symbol))
		form := w.File.FormOf(t)
		for _, index := range form.Indices {
			w.out = append(w.AppendTight(append(w.out, '['), w.File.NodesOf(index)), ']')
		}
		if t.Primed {
			w.text("'")
		}
		if form.HasRange() {
			w.bounds(s.Kind, form)
		}
		before := " with "
		for _, weight := range form.Weights {
			w.text(before + weight.Text)
			before = ", "
		}
	}
}

func (w *treeWriter) bounds(kind syntax.Kind, form syntax.Form) {
	if kind == syntax.For {
		w.text(" in ")
	} else {
		w.text(": ")
	}
	w.out = w.AppendTight(append(w.AppendTight(w.out, w.File.NodesOf(form.Low)), ".."...), w.File.NodesOf(form.High))
}
