// Package structs writes a controller as an engineer would: over structs whose fields
// hold whole values, with the model's own rules and names, and with loops over arrays.
//
// Each function is stated as formulas (functions.go), put in order (body.go), rolled
// into loops (loops.go) and printed (statement.go, expression.go). Its text is then read
// back, and proved equal to the verified gates (prove.go).
package structs

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"bcnc/internal/emit/lift"
	"bcnc/internal/emit/monitor"
	"bcnc/internal/emit/readback"
	"bcnc/internal/limit"
	"bcnc/internal/model/expr"
	"bcnc/internal/model/plant"
)

// A File is the parts of a generated file that depend on the controller.
type File struct {
	Layout
	Consts  []Const
	Helpers []Helper

	// Each of these tests is nil if it always holds. They may be called in this order,
	// each only if those before it hold.
	InRange, InRegion, ReferencesInRange, Requested, Assumed, Ready *Function

	Decide   *Function // sets the inputs, once the tests up to Assumed hold
	Rest     *Function // sets each to the value nearest 0
	Remember *Function // steps the memory, whatever the sensors hold; nil if there is none
	Forget   *Function // sets the memory to 0

	// The step to next is Allowed by the model, once InRange and StepInRange hold.
	// Both are nil if they always hold.
	StepInRange, Allowed *Function

	// What Assumed and Allowed are lenient about, as in a monitor.Test.
	LenientAssumed, LenientAllowed []string
}

// A Function is the inside of one, and the structs that it names.
type Function struct {
	Body   string
	Params []*Struct
}

// A Const is one of the model's that the code names.
type Const struct{ Name, Value string }

// A Helper is a small function of values.
type Helper struct {
	Name, About string
	readback.Helper
}

// A generator writes one file.
type generator struct {
	*lift.Model
	Layout
	dialect
	feedback *plant.Feedback
	prefix   string

	assumable, allowable monitor.Test // what Assumed and Allowed must compute

	places     map[*expr.Var]place
	next       []*expr.Var             // the sensors, a step later
	wideArrays map[*expr.Var]*expr.Var // each field, as it is before its range is checked
	labels     map[string]int64
	consts     map[string]string
	helpers    map[string]readback.Helper
	about      map[string]string // of each helper
}

func newGenerator(f *plant.Feedback, language readback.Language, prefix string) *generator {
	g := &generator{
		Model: lift.New(f), dialect: dialect{language == readback.C}, feedback: f, prefix: prefix,
		places: make(map[*expr.Var]place), labels: make(map[string]int64), consts: make(map[string]string),
		helpers: make(map[string]readback.Helper), about: make(map[string]string), wideArrays: make(map[*expr.Var]*expr.Var),
	}
	g.next = g.Copies(g.Model.Sensors)
	g.Layout = Layout{
		Sensors:    g.newStruct("s", "sensors", g.Model.Sensors),
		References: g.newStruct("r", "references", g.Model.References),
		Inputs:     g.newStruct("u", "inputs", g.Controls),
		Memory:     g.newStruct("m", "memory", g.Stored),
		next:       g.newStruct("next", "sensors", g.next),
	}
	return g
}

// NewLayout returns the structs of the file that New would.
func NewLayout(f *plant.Feedback, language readback.Language, prefix string) Layout {
	return newGenerator(f, language, prefix).Layout
}

// New returns the code for f in C or Go, with prefix before the names of C.
func New(f *plant.Feedback, language readback.Language, prefix string) (*File, error) {
	g := newGenerator(f, language, prefix)
	g.assumable, g.allowable = monitor.Assumed(g.Plant), monitor.Expected(g.Plant, g.later())
	file := &File{Layout: g.Layout, LenientAssumed: g.assumable.Lenient, LenientAllowed: g.allowable.Lenient}
	for _, part := range [...]struct {
		function **Function
		state    func(verbatim bool) *claim
	}{
		{&file.InRange, g.inRange}, {&file.InRegion, g.inRegion}, {&file.ReferencesInRange, g.referencesInRange},
		{&file.Requested, g.requested}, {&file.Assumed, g.assumed},
		{&file.Ready, g.ready}, {&file.Decide, g.decide}, {&file.Rest, g.rest}, {&file.Remember, g.remember}, {&file.Forget, g.forget},
		{&file.Allowed, g.allowed}, {&file.StepInRange, g.stepInRange},
	} {
		var err error
		// Gates that are copied as they are need no search to prove.
		if *part.function, err = g.write(part.state, false); errors.Is(err, limit.ErrReached) {
			*part.function, err = g.write(part.state, true)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(g.consts)) {
		file.Consts = append(file.Consts, Const{name, g.consts[name]})
	}
	for name, helper := range g.helpers {
		file.Helpers = append(file.Helpers, Helper{name, g.about[name], helper})
	}
	slices.SortFunc(file.Helpers, func(a, b Helper) int { return cmp.Compare(a.Name, b.Name) })
	return file, nil
}

// write returns a function that is proved, or nil if it would do nothing.
func (g *generator) write(state func(verbatim bool) *claim, verbatim bool) (*Function, error) {
	c := state(verbatim)
	consts, helpers := maps.Clone(g.consts), maps.Clone(g.helpers)
	w := g.newWriter(verbatim || c.verbatim)
	w.body(c)
	if err := g.prove(c, w.text.String()); err != nil {
		g.consts, g.helpers = consts, helpers
		return nil, err
	}
	if body := strings.TrimSpace(w.text.String()); body == "" || strings.TrimSuffix(body, ";") == "return true" {
		return nil, nil
	}
	function := &Function{Body: w.text.String()}
	for _, s := range [...]*Struct{g.Layout.Memory, g.Layout.Sensors, g.Layout.References, g.Layout.Inputs, g.Layout.next} {
		if w.named[s] {
			function.Params = append(function.Params, s)
		}
	}
	return function, nil
}
