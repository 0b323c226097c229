package report

import (
	"fmt"
	"slices"

	"bcnc/internal/emit/show"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// A note warns of a controller that keeps its promise in a way that its owner may not want.
type note struct {
	fact, remedy string
	flags        []Flag // that apply the remedy
}

// note words what the design has found, or returns nil.
func (o *Outcome) note() *note {
	if o.Controller == nil || sealed.Open(o.Controller).Needless == nil {
		return nil
	}
	f := sealed.Open(o.Controller)
	n := f.Needless
	if n.Value == n.Input.Off() {
		return idleNote(f)
	}
	input := show.Name(o.plant, n.Input.Name)
	fact := fmt.Sprintf("%s is always %d", input, n.Value)
	if n.OffWins {
		always, when := " always", ""
		if len(n.Case) > 0 {
			when = " when " + o.settings(n.Case)
		}
		if !n.Constant && when != "" {
			always, when = when, ""
		}
		fact = fmt.Sprintf("%s = %d%s, though %d would also keep the promise%s", input, n.Value, always, n.Input.Off(), when)
	}
	return &note{fact + ".", `If this one is wanted, say so with "prefer". If not, --rest keeps each input as near 0 as it can be`, []Flag{{Name: "rest"}}}
}

// idleNote is for a feedback that never uses some inputs. Its remedy covers several, as a
// preference for one would end the note and leave the others idle.
func idleNote(f *plant.Feedback) *note {
	p, n := f.Plant, &note{}
	values := p.Circuit.Eval(nil, f.K...)
	idle := slices.DeleteFunc(p.Variables(p.Inputs), func(u plant.Variable) bool {
		varies := slices.ContainsFunc(plant.Bits(u, f.K), func(bit circuit.Lit) bool { return !bit.IsConstant() })
		return varies || u.Low == u.High || u.Value(values) != u.Off() || u.Off() != f.Needless.Value
	})
	for _, u := range idle[:min(len(idle), show.MostNames)] {
		wish := names.Quote(u.Name)
		if u.Integer {
			wish += fmt.Sprint(" != ", u.Off())
		}
		n.flags = append(n.flags, Flag{Name: "prefer", Value: wish})
	}
	verb, remedy := "is", `If it should act whenever it may, add the line "prefer %s", or the flag`
	if len(idle) > 1 {
		verb, remedy = "are", `If they should act whenever they may, add a line such as "prefer %s" for each, or the flags`
	}
	n.fact = fmt.Sprintf("%s %s always %d.", show.Labelled(p, plant.NamesOf(idle), show.MostNames), verb, f.Needless.Value)
	n.remedy = fmt.Sprintf(remedy, n.flags[0].Value)
	return n
}

// settings writes a case as "Level = 7, ref(Half) = 1".
func (o *Outcome) settings(all []plant.Setting) string {
	words := make([]string, len(all))
	for i, s := range all {
		name := show.Name(o.plant, s.Name)
		if s.Reference {
			name = "ref(" + names.Quote(s.Name) + ")"
		}
		words[i] = fmt.Sprint(name, " = ", s.Value)
	}
	return show.Some(words, mostOutputsShown)
}
