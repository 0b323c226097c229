// Package expand rewrites a .bcn tree as plain statements over plain names. It
// unrolls the loops, folds the constants, and makes a variable of each element of
// an array.
package expand

import (
	"context"
	"maps"
	"slices"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// MaxTerms bounds what loops and arrays add to a model, so that passing it takes
// under a second and 200 MB. A term is a name, a number, an operator or a pass.
const MaxTerms = 4_000_000

// A statement or an element takes about the memory of so many terms.
const statementTerms, elementTerms = 8, 8

// File returns the expansion of file. Overrides give other values to its constants.
func File(ctx context.Context, file *syntax.File, overrides map[string]int64) (*syntax.File, error) {
	e := newExpander(ctx, file)
	if err := e.runStages(e.link, func() { e.constants(overrides) }, e.statements, e.finishLists, e.checkArrays); err != nil {
		return nil, err
	}
	for symbol, r := range file.Ranges {
		e.out.SetRange(e.plain(symbol, r.Pos), r)
	}
	for symbol, chances := range file.Weights {
		e.out.SetWeights(e.plain(symbol, file.FirstUse[symbol]), chances)
	}
	for _, caution := range file.IfControl {
		caution.Symbol = e.plain(caution.Symbol, caution.Pos)
		e.out.IfControl = append(e.out.IfControl, caution)
	}
	return e.out, nil
}

func newExpander(ctx context.Context, file *syntax.File) *expander {
	e := &expander{
		ctx:      ctx,
		in:       file,
		out:      syntax.NewFile(file.Text),
		diags:    file.Diags(),
		room:     MaxTerms + len(file.Nodes) + statementTerms*len(file.Statements),
		bindings: make([]binding, len(file.Names)),
		symbols:  slices.Repeat([]syntax.Symbol{unseen}, len(file.Names)),
		arrays:   make(map[syntax.Symbol]*array),
		starts:   make([]int32, len(file.Nodes)),
		parents:  make([]int32, len(file.Nodes)),
	}
	e.out.Matrices, e.out.Counts = file.Matrices, file.Counts
	e.out.Imported, e.out.Labels, e.out.Game, e.out.Flags = file.Imported, file.Labels, file.Game, file.Flags
	e.out.Synonyms = file.Synonyms
	return e
}

// runStages stops after the first stage that finds a fault.
func (e *expander) runStages(stages ...func()) error {
	for _, stage := range stages {
		if stage(); e.diags.Failed() {
			break
		}
	}
	return e.diags.Err()
}

type expander struct {
	ctx     context.Context
	in, out *syntax.File
	diags   *diag.List
	room    int // the terms that may still be made

	// These are by symbol of in.
	bindings []binding
	symbols  []syntax.Symbol // the same name in out, or unseen
	arrays   map[syntax.Symbol]*array

	starts, parents []int32 // by node of in: where its subformula starts, and what reads it
	ends            []int32 // by statement of in: the End of a For

	pass     int32 // as in Statement.Pass
	keptPass int32 // the last pass that something in out refers to
	depth    int   // of calls of run
	stack    []value
	elements []element // each that was named by indices, at its first use
	lists    []list
}

const unseen syntax.Symbol = -1

// A binding is the value of a constant or of a loop's variable.
type binding struct {
	state   bindingState
	value   int64
	pos     source.Pos
	formula syntax.Span // of a constant that is pending
}

type bindingState uint8

const (
	unbound bindingState = iota
	pending
	evaluating
	bound
)

// faultf returns a fault that names the pass of each loop around it.
func (e *expander) faultf(pos source.Pos, format string, args ...any) *diag.Fault {
	fault := diag.Faultf(pos, format, args...)
	fault.Message += e.out.When(e.pass)
	return fault
}

// spend takes room for so many terms, or returns the limit's fault.
func (e *expander) spend(terms uint64, pos source.Pos) *diag.Fault {
	if terms > uint64(e.room) {
		return diag.Limitf(pos, "the loops and arrays expand past the limit of %d terms; make them smaller, or name what they repeat with let", MaxTerms)
	}
	const termsBetweenLooks = 1 << 14
	before := e.room
	if e.room -= int(terms); e.room/termsBetweenLooks != before/termsBetweenLooks && e.ctx.Err() != nil {
		return diag.Limitf(pos, "stopped while expanding the loops and arrays")
	}
	return nil
}

// plain returns the symbol in out for a name of in.
func (e *expander) plain(symbol syntax.Symbol, pos source.Pos) syntax.Symbol {
	if e.symbols[symbol] == unseen {
		e.symbols[symbol] = e.out.Intern(e.in.Names[symbol], pos)
	}
	return e.symbols[symbol]
}

// link finds the structure that postfix order leaves implicit.
func (e *expander) link() {
	e.ends = make([]int32, len(e.in.Statements))
	var open []int
	for i, s := range e.in.Statements {
		for _, t := range e.in.TargetsOf(s) {
			form := e.in.FormOf(t)
			e.linkFormula(form.Low)
			e.linkFormula(form.High)
			for _, span := range form.Indices {
				e.linkFormula(span)
			}
		}
		switch e.linkFormula(s.Formula); s.Kind {
		case syntax.For:
			open = append(open, i)
		case syntax.End:
			e.ends[open[len(open)-1]], open = int32(i), open[:len(open)-1]
		}
	}
}

// constants evaluates the constants outside loops, which may come in any order.
func (e *expander) constants(overrides map[string]int64) {
	var defined []syntax.Symbol
	for i := 0; i < len(e.in.Statements); i = max(i, int(e.ends[i])) + 1 {
		if s := e.in.Statements[i]; s.Kind == syntax.Const {
			t := e.in.TargetsOf(s)[0]
			if fault := e.bind(t.Symbol, binding{state: pending, pos: t.Pos, formula: s.Formula}); fault != nil {
				e.diags.Add(fault)
			}
			defined = append(defined, t.Symbol)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(overrides)) {
		if symbol, known := e.in.Lookup(source.Clean(name)); known && e.bindings[symbol].state != unbound {
			e.bindings[symbol].state, e.bindings[symbol].value = bound, overrides[name]
			continue
		}
		e.diags.Add(diag.Faultf(source.Nowhere, "Options.Const names %s, which is no constant of the model", diag.Clip(names.Quote(name))).
			Suggest(name, slices.Values(e.in.NamesOf(defined))))
	}
	for _, symbol := range defined {
		if _, fault := e.valueOf(symbol, e.bindings[symbol].pos); fault != nil {
			e.diags.Add(fault)
			return
		}
	}
}

func (e *expander) bind(symbol syntax.Symbol, b binding) *diag.Fault {
	if earlier := e.bindings[symbol]; earlier.state != unbound {
		return e.taken(symbol, b.pos)
	}
	e.bindings[symbol] = b
	return nil
}

// taken returns the fault of another use for a name that is bound.
func (e *expander) taken(symbol syntax.Symbol, pos source.Pos) *diag.Fault {
	return e.faultf(pos, "%s is a constant or a loop's variable, from line %d; give this another name",
		e.in.Show(symbol), e.in.Text.Line(e.bindings[symbol].pos))
}

// valueOf returns the value of a name that is not unbound, and is read at pos.
func (e *expander) valueOf(symbol syntax.Symbol, pos source.Pos) (value int64, fault *diag.Fault) {
	switch b := &e.bindings[symbol]; b.state {
	case evaluating:
		return 0, e.faultf(pos, "the constant %s is defined in terms of itself", e.in.Show(symbol))
	case pending:
		b.state = evaluating
		b.value, fault = e.constant(b.formula, "a const")
		b.state = bound
	}
	return e.bindings[symbol].value, fault
}

// statements expands the file. A fault ends only the outermost statement that holds it.
func (e *expander) statements() {
	for i := 0; i < len(e.in.Statements) && !e.diags.Full(); i = max(i, int(e.ends[i])) + 1 {
		if e.in.Statements[i].Kind == syntax.Const {
			continue
		}
		if fault := e.statement(i); fault != nil {
			e.diags.Add(fault)
			e.stack = e.stack[:0]
		}
	}
}

func (e *expander) statement(i int) *diag.Fault {
	written := e.in.Statements[i]
	if written.Kind == syntax.For {
		return e.loop(i)
	}
	if fault := e.spend(statementTerms, written.Pos); fault != nil {
		return fault
	}
	s := e.out.Begin(written.Kind, written.Pos)
	s.Pass, e.keptPass = e.pass, max(e.keptPass, e.pass)
	for _, t := range e.in.TargetsOf(written) {
		if fault := e.target(written.Kind, t); fault != nil {
			return fault
		}
	}
	if fault := e.run(written.Formula); fault != nil {
		return fault
	}
	e.stack = e.stack[:0]
	e.out.End(s)
	return nil
}

func (e *expander) loop(i int) *diag.Fault {
	t := e.in.TargetsOf(e.in.Statements[i])[0]
	low, high, fault := e.bounds(e.in.FormOf(t))
	if fault != nil {
		return fault
	}
	return e.each(t.Symbol, t.Pos, low, high, func() *diag.Fault { return e.block(i+1, int(e.ends[i])) })
}

// block expands one pass of a loop. A constant in it lasts to the end of the pass.
func (e *expander) block(from, to int) (fault *diag.Fault) {
	var locals []syntax.Symbol
	for i := from; i < to && fault == nil; i = max(i, int(e.ends[i])) + 1 {
		s := e.in.Statements[i]
		if s.Kind != syntax.Const {
			fault = e.statement(i)
			continue
		}
		t := e.in.TargetsOf(s)[0]
		b := binding{state: bound, pos: t.Pos}
		if b.value, fault = e.constant(s.Formula, "a const"); fault != nil {
			break
		}
		if fault = e.bind(t.Symbol, b); fault == nil {
			locals = append(locals, t.Symbol)
		}
	}
	for _, symbol := range locals {
		e.bindings[symbol] = binding{}
	}
	return fault
}

// each calls body with a name bound to each value from low to high.
func (e *expander) each(symbol syntax.Symbol, pos source.Pos, low, high int64, body func() *diag.Fault) (fault *diag.Fault) {
	if low > high {
		return nil
	}
	if fault := e.spend(min(uint64(high-low), uint64(e.room))+1, pos); fault != nil {
		return fault
	}
	if fault := e.bind(symbol, binding{state: bound, pos: pos}); fault != nil {
		return fault
	}
	outer := e.pass
	for k := int64(0); k <= high-low && fault == nil; k++ {
		e.bindings[symbol].value = low + k
		e.out.Passes = append(e.out.Passes, syntax.Pass{Name: e.in.Names[symbol], Value: low + k, Outer: outer})
		e.pass = int32(len(e.out.Passes))
		fault = body()
		e.out.Passes = e.out.Passes[:max(e.keptPass, outer)]
	}
	e.pass, e.bindings[symbol] = outer, binding{}
	return fault
}

func (e *expander) bounds(form syntax.Form) (low, high int64, fault *diag.Fault) {
	if low, fault = e.constant(form.Low, endOfRange); fault == nil {
		high, fault = e.constant(form.High, endOfRange)
	}
	return low, high, fault
}

const endOfRange = "the end of a range"
