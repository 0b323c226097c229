package expand

import (
	"math"
	"slices"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/interval"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// A variable's values lie within those of the 32-bit types of C, signed or not.
var widest = interval.Interval{Low: math.MinInt32, High: math.MaxUint32}

const maxWidth = 32

// An array is a name that has indices.
type array struct {
	sizes  []int64 // nil unless a declaration gives them
	pos    source.Pos
	listed int // how often output and memory lines give it indices
}

// An element is a variable that was named by indices.
type element struct {
	symbol syntax.Symbol // in out
	array  syntax.Symbol // in in
	pos    source.Pos
	pass   int32
}

// A mention is a target whose form has been evaluated.
type mention struct {
	syntax.Target
	indices  []int64
	hasRange bool
	values   interval.Interval
	chances  []float64
}

// A list is an output, memory or waive statement. What its names stand for
// depends on the other statements, so its targets come last.
type list struct {
	statement int
	mentions  []mention
}

func (e *expander) array(symbol syntax.Symbol) *array {
	if e.arrays[symbol] == nil {
		e.arrays[symbol] = &array{}
	}
	return e.arrays[symbol]
}

// element returns the variable that a name stands for with these indices, if any.
func (e *expander) element(name syntax.Symbol, indices []int64, pos source.Pos) (syntax.Symbol, *diag.Fault) {
	if e.bindings[name].state != unbound {
		return 0, e.taken(name, pos)
	}
	if len(indices) == 0 {
		return e.plain(name, pos), nil
	}
	if index := slices.IndexFunc(indices, func(i int64) bool { return i < 0 || i > math.MaxInt32 }); index >= 0 {
		return 0, e.faultf(pos, "index %d of %s is out of bounds; an array counts from 0", indices[index], e.in.Show(name))
	}
	known, text := len(e.out.Names), names.Element(e.in.Names[name], indices...)
	symbol, terms := e.out.Intern(text, pos), len(text)/16
	if int(symbol) == known {
		e.array(name)
		e.elements, e.keptPass = append(e.elements, element{symbol, name, pos, e.pass}), max(e.keptPass, e.pass)
		terms += elementTerms
	}
	return symbol, e.spend(uint64(terms), pos)
}

// target adds what t stands for to the statement being made.
func (e *expander) target(kind syntax.Kind, t syntax.Target) *diag.Fault {
	m, fault := e.mention(t)
	switch {
	case fault != nil:
		return fault
	case kind == syntax.Outputs || kind == syntax.Memory || kind == syntax.Waive:
		if at := len(e.out.Statements); len(e.lists) == 0 || e.lists[len(e.lists)-1].statement != at {
			e.lists = append(e.lists, list{statement: at})
		}
		last := &e.lists[len(e.lists)-1]
		if last.mentions = append(last.mentions, m); m.indices != nil && kind != syntax.Waive {
			e.array(t.Symbol).listed++
		}
		return e.spend(elementTerms, t.Pos)
	case kind.IsDeclaration() && m.indices != nil:
		return e.declareArray(m)
	}
	return e.add(m, m.indices)
}

func (e *expander) mention(t syntax.Target) (m mention, fault *diag.Fault) {
	form := e.in.FormOf(t)
	m = mention{Target: t, hasRange: form.HasRange()}
	for _, span := range form.Indices {
		index, fault := e.constant(span, "an index or a size")
		if fault != nil {
			return m, fault
		}
		m.indices = append(m.indices, index)
	}
	if m.hasRange {
		fault = e.valuesOf(&m, form)
	}
	if fault == nil && len(form.Weights) > 0 {
		m.chances, fault = e.chances(m, form.Weights)
	}
	return m, fault
}

// valuesOf gives m the range in its form.
func (e *expander) valuesOf(m *mention, form syntax.Form) (fault *diag.Fault) {
	if m.values.Low, m.values.High, fault = e.bounds(form); fault != nil {
		return fault
	}
	switch pos := e.in.Nodes[form.Low.From].Pos; {
	case m.values.Low > m.values.High:
		return e.faultf(pos, "the range %v of %s is empty; its lowest value comes first", m.values, e.in.Show(m.Symbol))
	case !m.values.Within(widest) || m.values.Width() > maxWidth:
		return e.faultf(pos, "the range %v of %s overflows: a variable has at most %d bits, and lies within %v",
			m.values, e.in.Show(m.Symbol), maxWidth, widest)
	}
	return nil
}

// add makes a target of one variable that m mentions.
func (e *expander) add(m mention, indices []int64) *diag.Fault {
	symbol, fault := e.element(m.Symbol, indices, m.Pos)
	if fault != nil {
		return fault
	}
	return e.addSymbol(m, symbol)
}

func (e *expander) addSymbol(m mention, symbol syntax.Symbol) *diag.Fault {
	e.out.AddTarget(e.out.Names[symbol], m.Pos, m.Primed)
	if m.chances != nil {
		e.out.SetWeights(symbol, m.chances)
	}
	switch earlier, has := e.out.Ranges[symbol]; {
	case !m.hasRange:
	case !has:
		e.out.SetRange(symbol, syntax.Range{Low: m.values.Low, High: m.values.High, Pos: m.Pos})
		return e.spend(elementTerms, m.Pos)
	case earlier.Low != m.values.Low || earlier.High != m.values.High:
		return e.faultf(m.Pos, "%s has the range %v here, but %d..%d on line %d",
			e.out.Show(symbol), m.values, earlier.Low, earlier.High, e.in.Text.Line(earlier.Pos))
	}
	return e.spend(1, m.Pos)
}

// declareArray adds every element of an array whose sizes m gives.
func (e *expander) declareArray(m mention) *diag.Fault {
	a, count := e.array(m.Symbol), uint64(1)
	for _, size := range m.indices {
		if size <= 0 {
			return e.faultf(m.Pos, "%s would have no element: in a declaration, the number in brackets is the size of the array", e.in.Show(m.Symbol))
		}
		count = min(count*min(uint64(size), MaxTerms), MaxTerms)
	}
	switch {
	case count*elementTerms > uint64(e.room):
		return e.spend(count*elementTerms, m.Pos)
	case a.sizes == nil:
		a.sizes, a.pos = m.indices, m.Pos
	case !slices.Equal(a.sizes, m.indices):
		return e.faultf(m.Pos, "this declares %s, but line %d has %s; in a declaration, the number in brackets is the size of the array",
			e.show(m.Symbol, m.indices), e.in.Text.Line(a.pos), e.show(m.Symbol, a.sizes))
	}
	for indices, more := make([]int64, len(a.sizes)), true; more; more = names.NextIndices(indices, a.sizes) {
		if fault := e.add(m, indices); fault != nil {
			return fault
		}
	}
	return nil
}

func (e *expander) show(name syntax.Symbol, indices []int64) string {
	return diag.Clip(names.Element(names.Literal(e.in.Names[name]), indices...))
}

// defined marks the symbols of out that have a rule or are declared.
func (e *expander) defined() []bool {
	defined := make([]bool, len(e.out.Names))
	for _, t := range e.out.Targets {
		defined[t.Symbol] = true
	}
	return defined
}

// finishLists gives the output, memory and waive statements their targets.
func (e *expander) finishLists() {
	if len(e.lists) == 0 {
		return
	}
	defined, members := e.defined(), make(map[syntax.Symbol][]syntax.Symbol)
	for _, el := range e.elements {
		if defined[el.symbol] {
			members[el.array] = append(members[el.array], el.symbol)
		}
	}
	isDefined := func(name string) bool {
		symbol, known := e.out.Lookup(name)
		return known && int(symbol) < len(defined) && defined[symbol]
	}
	for _, l := range e.lists {
		s := &e.out.Statements[l.statement]
		s.Targets.From, e.pass = int32(len(e.out.Targets)), s.Pass
		for _, m := range l.mentions {
			var fault *diag.Fault
			switch a, exists := e.arrays[m.Symbol], isDefined(names.Element(e.in.Names[m.Symbol], m.indices...)); {
			case m.indices == nil && !exists && members[m.Symbol] != nil: // a whole array
				e.out.SortNaturally(members[m.Symbol])
				for _, symbol := range members[m.Symbol] {
					if fault == nil {
						fault = e.addSymbol(m, symbol)
					}
				}
			case m.indices == nil, s.Kind == syntax.Waive, exists && (a.sizes != nil || a.listed > 1 || slices.Contains(m.indices, 0)):
				fault = e.add(m, m.indices)
			default:
				fault = e.declareArray(m)
			}
			if fault != nil {
				e.diags.Add(fault)
				return
			}
		}
		s.Targets.To = int32(len(e.out.Targets))
	}
}

// checkArrays reports each element that does not exist, and each array that is
// used as one variable.
func (e *expander) checkArrays() {
	defined := e.defined()
	for _, el := range e.elements {
		sizes := e.arrays[el.array].sizes
		if sizes == nil && defined[el.symbol] || e.diags.Full() || e.diags.Has(el.pos) {
			continue
		}
		e.pass = el.pass
		switch _, indices := names.SplitElement(e.out.Names[el.symbol]); {
		case sizes == nil:
			e.diags.Add(e.faultf(el.pos, "%s is out of bounds: no rule defines it, and no declaration such as input %s[N] holds it",
				e.out.Show(el.symbol), e.in.Show(el.array)))
		case !inBounds(indices, sizes):
			last := slices.Clone(sizes)
			for k := range last {
				last[k]--
			}
			e.diags.Add(e.faultf(el.pos, "%s is out of bounds: the array runs from %s to %s",
				e.out.Show(el.symbol), e.show(el.array, make([]int64, len(sizes))), e.show(el.array, last)))
		}
	}
	for name, symbol := range e.symbols {
		if symbol != unseen && !defined[symbol] && e.arrays[syntax.Symbol(name)] != nil {
			e.diags.Errorf(e.out.FirstUse[symbol], "%s is an array, so it needs an index, as in %[1]s[0]", e.out.Show(symbol))
		}
	}
}

func inBounds(indices, sizes []int64) bool {
	return slices.EqualFunc(indices, sizes, func(index, size int64) bool { return index < size })
}
