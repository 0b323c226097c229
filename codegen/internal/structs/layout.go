package structs

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"bcnc/internal/emit/ident"
	"bcnc/internal/emit/printer"
	"bcnc/internal/front/interval"
	"bcnc/internal/front/names"
	"bcnc/internal/model/expr"
)

// A Layout is the four structs of a controller.
type Layout struct {
	Sensors, References, Inputs, Memory *Struct
	next                                *Struct
}

// A Struct holds the variables of one kind.
type Struct struct {
	Param  string // its name as a parameter
	Type   string
	Fields []Field
	Cells  []Cell // one for each variable
}

// A Field is a variable or an array.
type Field struct {
	Name, Type string
	Sizes      string // as in "[2][3]"
	Note       string // what the name and the type do not tell
}

// A Cell is one variable in a struct.
type Cell struct {
	*expr.Var
	Path string // from the struct, as in "Gate[1]"
	Type string
}

// A place is where code holds a variable or a let.
type place struct {
	array   *expr.Var // its Name is as the code spells it, such as "s->Gate"
	indices []int64
	kind    kind
	in      *Struct // nil for a local
}

// A kind is a type of C and Go. The int of arithmetic has 16 bits, since C promises no more.
type kind struct {
	bits     int
	unsigned bool
	plain    bool // it is int
}

var (
	boolKind = kind{bits: 1}
	intKind  = kind{bits: 16, plain: true}
)

func (k kind) values() interval.Interval {
	switch {
	case k == boolKind:
		return interval.Boolean
	case k.unsigned:
		return interval.Interval{High: 1<<k.bits - 1}
	}
	return interval.Interval{Low: -1 << (k.bits - 1), High: 1<<(k.bits-1) - 1}
}

// narrowest returns the kind of a field with these values.
func narrowest(values interval.Interval) kind {
	k := kind{bits: 8, unsigned: values.Low >= 0}
	for !values.Within(k.values()) {
		k.bits *= 2
	}
	return k
}

// working returns the kind in which to compute these values. It is signed, so that no
// difference wraps and C converts nothing behind the reader's back.
func working(values interval.Interval) kind {
	switch most := max(values.High, -max(values.Low, -math.MaxInt64)); {
	case most <= math.MaxInt16:
		return intKind
	case most <= math.MaxInt32:
		return kind{bits: 32}
	}
	return kind{bits: 64}
}

// A dialect spells what differs between C and Go.
type dialect struct{ isC bool }

func (d dialect) pick(c, golang string) string {
	if d.isC {
		return c
	}
	return golang
}

func (d dialect) spell(k kind) string {
	switch {
	case k == boolKind:
		return "bool"
	case k.plain:
		return "int"
	case k.unsigned:
		return fmt.Sprint("uint", k.bits, d.pick("_t", ""))
	}
	return fmt.Sprint("int", k.bits, d.pick("_t", ""))
}

// An array is variables or lets that code holds under one name. One that is no element
// is an array without sizes.
type array struct {
	name     string
	sizes    []int64
	elements []*expr.Var
	values   interval.Interval
}

func (a *array) dimensions() (text string) {
	for _, size := range a.sizes {
		text += fmt.Sprint("[", size, "]")
	}
	return text
}

// arrays groups vars. Elements go together if they are all Booleans or all integers,
// and fill at least one part in sparseness of an array from index 0.
func arrays(vars []*expr.Var, sparseness int64) (all []*array) {
	byName, whole := make(map[string]*array), make(map[string]bool)
	for _, v := range vars {
		name, indices := names.SplitElement(v.Name)
		a := byName[name]
		if indices == nil {
			continue
		} else if a == nil {
			a = &array{name: name, sizes: make([]int64, len(indices)), values: v.Interval}
			byName[name], whole[name] = a, true
		}
		a.elements, a.values = append(a.elements, v), a.values.Union(v.Interval)
		whole[name] = whole[name] && len(indices) == len(a.sizes) && v.Boolean == a.elements[0].Boolean
		for k := range min(len(indices), len(a.sizes)) {
			a.sizes[k] = max(a.sizes[k], indices[k]+1)
		}
	}
	for name, a := range byName {
		room, most := int64(1), sparseness*int64(len(a.elements))
		for _, size := range a.sizes {
			room = min(room*size, most+1)
		}
		whole[name] = whole[name] && room <= most
	}
	for _, v := range vars {
		if name, indices := names.SplitElement(v.Name); indices == nil || !whole[name] {
			all = append(all, &array{name: v.Name, elements: []*expr.Var{v}, values: v.Interval})
		} else if byName[name].elements[0] == v {
			all = append(all, byName[name])
		}
	}
	return all
}

// settle gives the elements of a their places, under the name that the code has for it.
func (a *array) settle(places map[*expr.Var]place, spelling string, k kind, in *Struct) *expr.Var {
	if a.elements[0].Boolean {
		k = boolKind
	}
	held := &expr.Var{Name: spelling, Interval: a.values, Boolean: k == boolKind}
	places[held] = place{held, nil, k, in}
	for _, v := range a.elements {
		_, indices := names.SplitElement(v.Name)
		places[v] = place{held, indices[:len(a.sizes)], k, in}
	}
	return held
}

func arrayNames(list []*array) []string {
	all := make([]string, len(list))
	for i, a := range list {
		all[i] = a.name
	}
	return all
}

func (g *generator) newStruct(param, role string, vars []*expr.Var) *Struct {
	s := &Struct{Param: param, Type: g.pick(g.prefix+"_"+role, strings.ToUpper(role[:1])+role[1:])}
	list := arrays(vars, 1)
	spelt := ident.GoFields(arrayNames(list), "Init", "Step", "Expected")
	if g.isC {
		spelt = ident.CNames(arrayNames(list), g.prefix)
	} else if role != "memory" { // which alone has methods
		spelt = ident.GoFields(arrayNames(list))
	}
	for i, a := range list {
		held := a.settle(g.places, param+g.pick("->", ".")+spelt[i], narrowest(a.values), s)
		field := Field{Name: spelt[i], Type: g.spell(g.places[held].kind), Sizes: a.dimensions()}
		var notes []string
		if !strings.EqualFold(spelt[i], a.name) || printer.Label(g.Plant, a.name) != "" {
			notes = append(notes, printer.Labelled(g.Plant, a.name))
		}
		if alike := !slices.ContainsFunc(a.elements, func(v *expr.Var) bool { return v.Interval != a.values }); !held.Boolean && alike {
			notes = append(notes, a.values.String())
		} else if !held.Boolean {
			notes = append(notes, "each has its own range, within "+a.values.String())
		}
		field.Note = strings.Join(notes, ": ")
		s.Fields = append(s.Fields, field)
		for _, v := range a.elements {
			s.Cells = append(s.Cells, Cell{v, names.Element(spelt[i], g.places[v].indices...), field.Type})
		}
	}
	return s
}

// unchecked returns v as a variable with every value of its field's type.
func (g *generator) unchecked(v *expr.Var) *expr.Var {
	at := g.places[v]
	if v.Interval == at.kind.values() {
		return v
	}
	wide := &expr.Var{Name: v.Name, Interval: at.kind.values()}
	if g.wideArrays[at.array] == nil {
		held := &expr.Var{Name: at.array.Name, Interval: wide.Interval}
		g.wideArrays[at.array], g.places[held] = held, place{held, nil, at.kind, at.in}
	}
	g.places[wide] = place{g.wideArrays[at.array], at.indices, at.kind, at.in}
	return wide
}
