package readback

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/bug"
	"bcnc/internal/front/lower"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
)

// This file runs C and Go over structs, with branches and counted loops, on formulas in
// place of values. Loops are unrolled, and both sides of a branch are run and merged.

// A Cell is a field or a local. Its Value is nil until it is set.
type Cell struct {
	Type  string
	Value *expr.Expr
}

// A Helper is a function of values.
type Helper struct {
	Params       []Param
	Result, Body string
}

// A Param is a parameter of a Helper.
type Param struct{ Name, Type string }

// A Routine is the inside of one function, and all that it can name.
type Routine struct {
	Language Language
	Circuit  *circuit.Circuit
	Gates    *lower.Gates // over Circuit

	Cells   map[string]Cell   // by path, such as "s.Gate[1]" for s->Gate[1]
	Consts  map[string]string // the literal that each name stands for
	Helpers map[string]Helper

	// Run sets these. Overflow holds where some result or conversion does not fit its
	// type, with an int of 16 bits in C. Elsewhere a wider int gives the same values.
	Result   *expr.Expr
	Overflow circuit.Lit

	lexer
	skipped circuit.Lit // the statement in hand is not reached
	changes []change    // to Cells, so that a branch can be taken back
}

type change struct {
	path   string
	before Cell
}

// Run carries out the statements in body.
func (r *Routine) Run(body string) (err error) {
	defer bug.Catch(&err)
	r.run(body)
	return nil
}

func (r *Routine) run(body string) {
	for r.start(body); r.token != ""; {
		r.statement()
	}
}

func (r *Routine) statement() {
	switch {
	case r.accept("if"):
		r.branch()
	case r.accept("for"):
		r.loop()
	case r.accept("return"):
		r.Result = r.expression().Expr
		if r.accept(";"); r.token != "" {
			r.fail()
		}
	case r.accept("("):
		r.expect("void", ")")
		r.next()
	default:
		r.simple()
	}
	r.accept(";")
}

// simple runs a declaration, an assignment or an increment.
func (r *Routine) simple() {
	if _, isType := r.kindOf(r.token); isType || r.token == "var" || r.accept("const") {
		r.declare()
		return
	}
	path := r.path()
	switch operator := r.next(); operator {
	case ":=":
		r.define(path, "")
	case "=":
		r.store(path, r.expression())
	case "++", "--":
		r.store(path, r.binary(operator[1:], r.load(path), r.literal("1")))
	default:
		r.fail()
	}
}

func (r *Routine) declare() {
	kind, paths := r.next(), []string{r.next()}
	for r.accept("[") {
		var elements []string
		for i := range r.number() {
			for _, path := range paths {
				elements = append(elements, path+"["+strconv.Itoa(i)+"]")
			}
		}
		paths = elements
		r.expect("]")
	}
	if kind == "var" {
		kind = r.next()
	}
	if r.accept("=") {
		r.define(paths[0], kind)
		return
	}
	for _, path := range paths {
		r.Cells[path] = Cell{Type: kind}
	}
}

// define reads the first value of a local, which is of that value's type unless one is given.
func (r *Routine) define(name, kind string) {
	if r.accept("*") { // a copy of a struct
		from := r.next() + "."
		for _, path := range slices.Collect(maps.Keys(r.Cells)) {
			if field, ok := strings.CutPrefix(path, from); ok {
				r.Cells[name+"."+field] = r.Cells[path]
			}
		}
		return
	}
	value := r.expression()
	if kind == "" {
		kind = value.name
	}
	r.Cells[name] = Cell{Type: kind}
	r.store(name, value)
}

// path reads the name of a cell. Each index must be known.
func (r *Routine) path() string {
	path := r.next()
	for {
		switch {
		case r.accept("->") || r.accept("."):
			path += "." + r.next()
		case r.accept("["):
			index := r.expression()
			if index.Op != syntax.Number {
				r.fail()
			}
			r.expect("]")
			path += "[" + strconv.FormatInt(index.Low, 10) + "]"
		default:
			return path
		}
	}
}

func (r *Routine) load(path string) typed {
	cell := r.Cells[path]
	kind, _ := r.kindOf(cell.Type)
	if cell.Value == nil {
		panic(bug.Errorf("the generated code reads %s, which has no value", path))
	}
	return typed{cell.Value, kind}
}

func (r *Routine) store(path string, value typed) {
	cell := r.Cells[path]
	kind, exists := r.kindOf(cell.Type)
	if !exists {
		panic(bug.Errorf("the generated code sets %s, which does not exist", path))
	}
	r.changes = append(r.changes, change{path, cell})
	r.Cells[path] = Cell{cell.Type, r.convert(value, kind).Expr}
}

func (r *Routine) block() {
	for r.expect("{"); !r.accept("}"); {
		r.statement()
	}
}

// branch runs what follows an "if".
func (r *Routine) branch() {
	condition := expr.Truth(r.expression().Expr)
	holds := r.Gates.Holds(condition)
	sides := [2]map[string]*expr.Expr{r.aside(holds, r.block), r.aside(holds.Not(), func() {
		if !r.accept("else") {
			return
		} else if r.accept("if") {
			r.branch()
		} else {
			r.block()
		}
	})}
	changed := slices.AppendSeq(slices.Collect(maps.Keys(sides[0])), maps.Keys(sides[1]))
	slices.Sort(changed)
	for _, path := range slices.Compact(changed) {
		cell := r.Cells[path]
		values := [2]*expr.Expr{cell.Value, cell.Value}
		for i, side := range sides {
			if value, set := side[path]; set {
				values[i] = value
			}
		}
		r.changes = append(r.changes, change{path, cell})
		if cell.Value = nil; values[0] != nil && values[1] != nil {
			cell.Value = r.choose(condition, values[0], values[1])
		}
		r.Cells[path] = cell
	}
}

// aside runs code that is reached only where taken holds. It returns the values that the
// code sets, and leaves the cells as they were.
func (r *Routine) aside(taken circuit.Lit, run func()) map[string]*expr.Expr {
	skipped, mark := r.skipped, len(r.changes)
	r.skipped = r.Circuit.Or(skipped, taken.Not())
	run()
	values := make(map[string]*expr.Expr)
	for _, c := range slices.Backward(r.changes[mark:]) {
		if _, later := values[c.path]; !later {
			values[c.path] = r.Cells[c.path].Value
		}
		r.Cells[c.path] = c.before
	}
	r.skipped, r.changes = skipped, r.changes[:mark]
	return values
}

// loop runs what follows a "for". Whether it goes on must be known at each pass.
func (r *Routine) loop() {
	r.accept("(")
	r.simple()
	r.expect(";")
	for test := r.lexer; ; r.lexer = test {
		goesOn := r.expression()
		r.expect(";")
		step := r.lexer
		for r.token != "{" {
			r.next()
		}
		if !goesOn.Is(1) {
			if !goesOn.Is(0) {
				r.fail()
			}
			r.skipBlock()
			return
		}
		r.block()
		r.lexer = step
		r.simple()
	}
}

func (r *Routine) skipBlock() {
	for r.expect("{"); !r.accept("}"); {
		if r.token == "{" {
			r.skipBlock()
		} else {
			r.next()
		}
	}
}

// call reads the arguments of a helper, and returns its result.
func (r *Routine) call(helper Helper) typed {
	inner := &Routine{Language: r.Language, Circuit: r.Circuit, Gates: r.Gates, Cells: make(map[string]Cell), skipped: r.skipped}
	for _, param := range helper.Params {
		inner.Cells[param.Name] = Cell{Type: param.Type}
		inner.store(param.Name, r.expression())
		r.accept(",")
	}
	r.expect(")")
	inner.run(helper.Body)
	r.Overflow = r.Circuit.Or(r.Overflow, inner.Overflow)
	result, _ := r.kindOf(helper.Result)
	return r.convert(typed{inner.Result, result}, result)
}
