package structs

import (
	"slices"
	"strconv"

	"bcnc/internal/emit/ident"
	"bcnc/internal/front/interval"
	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/expr"
)

// This file turns the formulas of a function into assignments, in an order that works.

const (
	// A part of a formula gets a local if it nests deeper than maxDepth, or if it is used
	// twice and has more than maxRepeated names and constants.
	maxDepth    = 20
	maxRepeated = 12

	// sparseLets is how many times its elements an array of lets may have room for.
	sparseLets = 2
)

// body writes the function that c describes.
func (w *writer) body(c *claim) {
	roots := make([]*expr.Expr, len(c.sets))
	for i, s := range c.sets {
		roots[i] = s.value
	}
	if c.result != nil {
		roots = append(roots, c.result)
	}
	roots = split(roots)
	lets := slices.DeleteFunc(expr.Reads(roots...), func(v *expr.Var) bool { return v.Value == nil })
	w.nameLocals(lets, roots)

	var locals, fields []setting
	for _, let := range lets {
		locals = append(locals, setting{Var: let, value: let.Value})
	}
	for i, s := range c.sets {
		fields = append(fields, setting{Var: s.Var, value: roots[i]})
	}
	sets := w.inOrder(locals, fields, c.simultaneous)

	spell := w.speller(sets, c.simultaneous)
	statements := make([]*expr.Expr, len(sets))
	for i, s := range sets {
		value := spell(s.value)
		if !w.verbatim {
			value = rollTerms(value)
		}
		statements[i] = assignment(w.read(w.places[s.Var]), value)
	}
	w.statements(rollStatements(statements))
	if c.result != nil {
		value := spell(roots[len(roots)-1])
		if !w.verbatim {
			value = rollTerms(value)
		}
		w.assign("return ", value, boolKind)
	}
}

// split returns roots with lets for the parts that would make them too long to read, or
// too deep to compile. What is inside a loop stays there.
func split(roots []*expr.Expr) []*expr.Expr {
	uses, depths := make(map[*expr.Expr]int), make(map[*expr.Expr]int)
	expr.Walk(func(e *expr.Expr) {
		for _, arg := range e.Args {
			uses[arg]++
		}
	}, roots...)
	counted := make(map[*expr.Var]bool)
	expr.Walk(func(e *expr.Expr) { counted[e.Var] = counted[e.Var] || e.Op.IsReduction() }, roots...)
	varies := make(map[*expr.Expr]bool)

	var rewrite func(*expr.Expr) *expr.Expr
	rewrite = expr.Rewriter(func(e *expr.Expr) *expr.Expr {
		if len(e.Args) == 0 {
			varies[e] = counted[e.Var]
			return nil
		}
		args, deepest := make([]*expr.Expr, len(e.Args)), 0
		for i, arg := range e.Args {
			args[i] = rewrite(arg)
			varies[e], deepest = varies[e] || varies[arg], max(deepest, depths[args[i]])
		}
		rebuilt := e.With(args)
		if !varies[e] && (deepest >= maxDepth || uses[e] > 1 && rebuilt.Length(maxRepeated+1) > maxRepeated) {
			return expr.Let("", rebuilt).Read()
		}
		depths[rebuilt] = max(depths[rebuilt], deepest+1)
		return rebuilt
	})
	result := make([]*expr.Expr, len(roots))
	for i, root := range roots {
		result[i] = rewrite(root)
	}
	return result
}

// nameLocals gives a place to each let, and a name to each disturbance that a loop tries.
func (w *writer) nameLocals(lets []*expr.Var, roots []*expr.Expr) {
	list := arrays(slices.DeleteFunc(slices.Clone(lets), func(v *expr.Var) bool { return v.Name == "" }), sparseLets)
	wanted := arrayNames(list)
	expr.Walk(func(e *expr.Expr) {
		if e.Op.IsReduction() {
			if name := counterName(e.Var); !slices.Contains(wanted[len(list):], name) {
				wanted = append(wanted, name)
			}
		}
	}, roots...)
	reserved := []string{"m", "s", "r", "u", "was", "i", "j", "k"}
	if slices.ContainsFunc(expr.Reads(roots...), func(v *expr.Var) bool { return w.places[v].in == w.Layout.next }) {
		reserved = append(reserved, "next")
	}
	spelt := ident.GoLocals(wanted, reserved...)
	if w.isC {
		spelt = ident.CNames(wanted, w.prefix, reserved...)
	}
	for i, name := range spelt {
		if w.taken[name] = true; i >= len(list) {
			w.disturbances[wanted[i]] = name
			continue
		}
		w.sizes[list[i].settle(w.places, name, working(list[i].values), nil)] = list[i].dimensions()
	}
	for _, let := range lets {
		if let.Name == "" {
			(&array{elements: []*expr.Var{let}, values: let.Interval}).settle(w.places, w.fresh("t"), working(let.Interval), nil)
		}
	}
}

// counterName returns what a loop over a disturbance is called: like elements share a name.
func counterName(counter *expr.Var) string {
	name, _ := names.SplitElement(counter.Name)
	return name
}

// fresh returns a name for a local that no other has.
func (w *writer) fresh(stem string) string {
	for {
		w.numbers[stem]++
		name := stem + strconv.Itoa(w.numbers[stem])
		if len(stem) > 1 && w.numbers[stem] == 1 {
			name = stem
		}
		if !w.taken[name] {
			w.taken[name] = true
			return name
		}
	}
}

// directReads returns the variables and lets that e names.
func directReads(e *expr.Expr) (vars []*expr.Var) {
	if e.Op == syntax.Name {
		return []*expr.Var{e.Var}
	}
	for _, arg := range e.Args {
		vars = append(vars, directReads(arg)...)
	}
	return vars
}

// field returns what is the same for all elements of an array, checked or not.
func (w *writer) field(v *expr.Var) string {
	if at, placed := w.places[v]; placed {
		return at.array.Name
	}
	return ""
}

// inOrder returns the settings with the elements of each array together, where their
// values allow that. A let comes before what reads it. If the fields are set
// simultaneously, one that is read comes after what reads it, as far as can be.
func (w *writer) inOrder(locals, fields []setting, simultaneous bool) []setting {
	readsOf := func(s setting) (arrays []string) {
		for _, v := range directReads(s.value) {
			arrays = append(arrays, w.field(v))
		}
		return arrays
	}
	grouped := w.grouped(locals, readsOf)
	if !isTopological(grouped) {
		grouped = locals
	}
	if !simultaneous {
		if sorted := w.grouped(fields, func(setting) []string { return nil }); isTopological(sorted) {
			fields = sorted
		}
		return append(grouped, fields...)
	}
	readers := make(map[string][]string)
	for _, s := range fields {
		for _, read := range readsOf(s) {
			readers[read] = append(readers[read], w.field(s.Var))
		}
	}
	return append(grouped, w.grouped(fields, func(s setting) []string {
		own := readers[w.field(s.Var)]
		delete(readers, w.field(s.Var)) // once for each array is enough
		return own
	})...)
}

// grouped returns sets by array and index, each array after those that some element of it
// must follow, unless they form a cycle.
func (w *writer) grouped(sets []setting, follows func(setting) []string) (sorted []setting) {
	byArray := make(map[string][]setting)
	for _, s := range sets {
		byArray[w.field(s.Var)] = append(byArray[w.field(s.Var)], s)
	}
	var visit func(array string)
	visit = func(array string) {
		elements := byArray[array]
		delete(byArray, array)
		for _, s := range elements {
			for _, other := range follows(s) {
				visit(other)
			}
		}
		slices.SortFunc(elements, func(a, b setting) int { return slices.Compare(w.places[a.Var].indices, w.places[b.Var].indices) })
		sorted = append(sorted, elements...)
	}
	for _, s := range sets {
		visit(w.field(s.Var))
	}
	return sorted
}

// isTopological reports whether no setting reads what a later one sets.
func isTopological(sets []setting) bool {
	pending := make(map[*expr.Var]bool, len(sets))
	for _, s := range sets {
		pending[s.Var] = true
	}
	for _, s := range sets {
		if slices.ContainsFunc(directReads(s.value), func(v *expr.Var) bool { return pending[v] }) {
			return false
		}
		delete(pending, s.Var)
	}
	return true
}

func (w *writer) read(at place) *expr.Expr {
	indices := make([]*expr.Expr, len(at.indices))
	for i, index := range at.indices {
		indices[i] = expr.Number(index)
	}
	return at.array.Read(indices...)
}

// speller returns a function that rewrites a formula over the places of its variables.
// Memory that is read after it is set comes from a copy, which this declares.
func (w *writer) speller(sets []setting, simultaneous bool) func(*expr.Expr) *expr.Expr {
	stale, isSet := make(map[string]bool), make(map[string]bool)
	for _, s := range sets {
		for _, v := range directReads(s.value) {
			if at := w.places[v]; simultaneous && at.in != nil && isSet[names.Element(at.array.Name, at.indices...)] {
				stale[at.array.Name] = true
			}
		}
		isSet[names.Element(w.field(s.Var), w.places[s.Var].indices...)] = true
	}
	if len(stale) > 0 {
		w.named[w.Layout.Memory] = true
		w.line(w.pick("const "+w.Layout.Memory.Type+" was = *m;", "was := *m"))
	}
	copies := make(map[*expr.Var]*expr.Var)

	var spell func(*expr.Expr) *expr.Expr
	spell = expr.Rewriter(func(e *expr.Expr) *expr.Expr {
		at, placed := w.places[e.Var]
		switch {
		case e.Op == syntax.Name && placed && stale[at.array.Name]:
			if copies[at.array] == nil {
				was := &expr.Var{Name: "was." + at.array.Name[len(w.pick("m->", "m.")):], Interval: at.array.Interval, Boolean: at.array.Boolean}
				copies[at.array], w.places[was] = was, place{array: was, kind: at.kind}
			}
			at.array = copies[at.array]
			return w.read(at)
		case e.Op == syntax.Name && placed:
			return w.read(at)
		case e.Op == syntax.Divide || e.Op == syntax.Modulo:
			return roundingDown(e.Op, spell(e.Args[0]), e.Args[1])
		}
		return nil
	})
	return spell
}

// roundingDown returns a quotient or a remainder whose dividend is never negative, since
// C and Go round towards zero.
func roundingDown(op syntax.Op, dividend, divisor *expr.Expr) *expr.Expr {
	turns := -min(interval.FloorDiv(dividend.Low, divisor.Low), 0)
	result := expr.Make(op, expr.Make(syntax.Plus, dividend, expr.Number(turns*divisor.Low)), divisor)
	if op == syntax.Divide {
		return expr.Make(syntax.Minus, result, expr.Number(turns))
	}
	return result
}
