// Package lower turns a resolved model into a plant over one shared circuit.
package lower

import (
	"context"
	"path/filepath"
	"slices"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// Plant returns the plant of m. Its gates keep the association in which they
// were written.
func Plant(m *resolve.Model) *plant.Plant { return PlantContext(context.Background(), m) }

// PlantContext is Plant, but returns nil if it finds ctx done between two statements.
func PlantContext(ctx context.Context, m *resolve.Model) *plant.Plant {
	p := &plant.Plant{
		Source:   filepath.Base(m.Text.Name),
		Circuit:  circuit.NewSized(expectedNodes(m)),
		Labels:   m.Labels,
		Synonyms: m.Synonyms,
		Game:     m.Game,
		Origins:  plant.Origins{Text: m.Text, Flags: m.Flags, Imported: m.Imported, InputsChosen: m.InputsChosen},
	}
	l := &lowerer{Model: m, plant: p, gates: arithmetic{p.Circuit}}
	l.now.bits, l.next.bits = make([]circuit.Lit, len(m.Names)), make([]circuit.Lit, len(m.Names))
	p.Inputs, p.U = l.declare(m.Inputs)
	p.States, p.X = l.declare(m.States)
	p.Externals, p.E = l.declare(m.Externals)
	p.Disturbances, p.W = l.declare(slices.Concat(m.Disturbances, m.Random))
	p.Outputs = l.bitNames(m.Outputs)
	if m.HasReferences() {
		l.declareReferences()
	}

	for _, i := range m.Aliases {
		if ctx.Err() != nil {
			return nil
		}
		l.define(m.Statements[i])
	}
	for _, s := range m.Statements {
		switch {
		case ctx.Err() != nil:
			return nil
		case s.Kind == syntax.Require:
			l.condition(s, &p.Require, &p.Origins.Require)
		case s.Kind == syntax.Assume:
			l.condition(s, &p.Assume, &p.Origins.Assume)
		case s.Kind == syntax.Initial:
			l.condition(s, &p.Initial, &p.Origins.Initial)
		case s.Kind.IsPreference():
			l.prefer(s)
		case m.Defines(s, resolve.State) && !m.Defines(s, resolve.Alias):
			l.define(s)
		}
	}
	p.Next, p.Origins.Next = l.pick(l.next, m.States)
	p.Y, p.Origins.Y = l.pick(l.now, m.Outputs)
	l.markStates()
	l.rest()
	l.chance()
	l.waivers()
	l.requests()
	p.Written = written(m, p)
	return p
}

// expectedNodes counts a gate for every other node of the formulas. Repeats
// leave some of that room unused, which costs less than growing would.
func expectedNodes(m *resolve.Model) int {
	const most = 6 << 20
	return len(m.Inputs) + len(m.States) + min(len(m.Nodes)/2, most)
}

type lowerer struct {
	*resolve.Model
	plant      *plant.Plant
	gates      arithmetic
	now, next  frame
	references frame // of the outputs, once the plant has V
	stack      []value
}

// rangeOf returns the values of a symbol, which are 0..1 unless it is an integer.
func (l *lowerer) rangeOf(symbol syntax.Symbol) (r plant.Range, isInteger bool) {
	if written, isInteger := l.Ranges[symbol]; isInteger {
		return plant.Range{Name: l.Names[symbol], Low: written.Low, High: written.High, Gradual: written.Gradual}, true
	}
	return plant.Range{High: 1}, false
}

// bitNames returns the name of each bit of symbols, and tells the plant of the integers.
func (l *lowerer) bitNames(symbols []syntax.Symbol) []string {
	list := make([]string, 0, len(symbols))
	for _, symbol := range symbols {
		r, isInteger := l.rangeOf(symbol)
		if !isInteger {
			list = append(list, l.Names[symbol])
			continue
		}
		list = append(list, l.addInteger(r)...)
	}
	return list
}

// addInteger tells the plant of an integer, and returns the names of its bits.
func (l *lowerer) addInteger(r plant.Range) []string {
	if l.plant.Integers == nil {
		l.plant.Integers = make(map[string]plant.Range)
	}
	bits := r.BitNames()
	l.plant.Integers[bits[0]] = r
	return bits
}

// declare makes the variables of symbols. Each keeps its value until a rule says otherwise.
func (l *lowerer) declare(symbols []syntax.Symbol) ([]string, []circuit.Lit) {
	list := l.bitNames(symbols)
	vars := l.gates.NewVars(len(list))
	l.assign(&l.now, symbols, vars)
	l.assign(&l.next, symbols, vars)
	return list, vars
}

func (l *lowerer) declareReferences() {
	l.plant.V, l.references.bits = l.gates.NewVars(len(l.plant.Outputs)), make([]circuit.Lit, len(l.Names))
	l.assign(&l.references, l.Outputs, l.plant.V)
}

// assign deals out the bits in rest to symbols, as their values in f.
func (l *lowerer) assign(f *frame, symbols []syntax.Symbol, rest []circuit.Lit) {
	for _, symbol := range symbols {
		r, isInteger := l.rangeOf(symbol)
		v := value{bit: rest[0]}
		if isInteger {
			v = integer(number{interval.Interval{Low: r.Low, High: r.High}, r.Low, rest[:r.Width()]})
		}
		f.set(symbol, v)
		rest = rest[r.Width():]
	}
}

// pick returns the bits of symbols, and where each is defined.
func (l *lowerer) pick(values frame, symbols []syntax.Symbol) ([]circuit.Lit, plant.Places) {
	picked, places := make([]circuit.Lit, 0, len(symbols)), make(plant.Places, 0, len(symbols))
	for _, symbol := range symbols {
		for _, bit := range values.get(symbol).bits() {
			picked, places = append(picked, bit), append(places, l.Pos(symbol))
		}
	}
	return picked, places
}

func (l *lowerer) define(s syntax.Statement) {
	values := l.values(s)
	for i, t := range l.TargetsOf(s) {
		switch l.Roles[t.Symbol] {
		case resolve.Alias:
			l.now.set(t.Symbol, l.store(t.Symbol, values[i], !l.IsOutput(t.Symbol)))
		case resolve.State:
			l.next.set(t.Symbol, l.store(t.Symbol, values[i], false))
		}
	}
}

func (l *lowerer) condition(s syntax.Statement, list *[]circuit.Lit, places *plant.Places) {
	*list, *places = append(*list, l.holds(s)), append(*places, s.Pos)
}

// markStates lists the held states and the memory, which starts at 0.
func (l *lowerer) markStates() {
	p, bit := l.plant, 0
	for _, symbol := range l.States {
		pos, isMemory := l.MemoryPos(symbol)
		if isMemory {
			isZero := l.gates.apply(syntax.Equal, l.now.get(symbol).asNumber(), constant(0))
			p.Initial, p.Origins.Initial = append(p.Initial, l.asBit(integer(isZero))), append(p.Origins.Initial, pos)
		}
		for range l.now.get(symbol).bits() {
			if isMemory {
				p.Memory = append(p.Memory, bit)
			} else if l.Roles[symbol] == resolve.Held {
				p.Held = append(p.Held, bit)
			}
			bit++
		}
	}
}

func (l *lowerer) waivers() {
	p, when, at := l.plant, make(map[syntax.Symbol]circuit.Lit), make(map[syntax.Symbol]source.Pos)
	for s := range l.OfKind(syntax.Waive) {
		condition := l.holds(s)
		for _, t := range l.TargetsOf(s) {
			when[t.Symbol], at[t.Symbol] = l.gates.Or(when[t.Symbol], condition), s.Pos
		}
	}
	if !slices.ContainsFunc(l.Outputs, func(output syntax.Symbol) bool { return when[output] != circuit.False }) {
		return
	}
	for _, output := range l.Outputs {
		pos, waived := at[output]
		if !waived {
			pos = source.Nowhere
		}
		for range l.now.get(output).bits() {
			p.Waived, p.Origins.Waived = append(p.Waived, when[output]), append(p.Origins.Waived, pos)
		}
	}
}

// requests comes last, since from here on an output's name stands for its reference.
func (l *lowerer) requests() {
	p := l.plant
	if !l.Has(syntax.Request) {
		return
	}
	if p.V == nil {
		l.declareReferences()
	}
	l.assign(&l.now, l.Outputs, p.V)
	for _, i := range l.RequestLets {
		l.defineLets(l.Statements[i])
	}
	for s := range l.OfKind(syntax.Request) {
		l.condition(s, &p.Request, &p.Origins.Request)
	}
}

func (l *lowerer) defineLets(s syntax.Statement) {
	for i, v := range l.values(s) {
		if symbol := l.TargetsOf(s)[i].Symbol; l.Roles[symbol] == resolve.Alias && !l.IsOutput(symbol) {
			l.now.set(symbol, l.store(symbol, v, true))
		}
	}
}
