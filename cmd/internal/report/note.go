package report

import (
	"fmt"

	"bcnc/internal/emit/show"
	"bcnc/internal/front/names"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// A note warns of a controller that keeps its promise in a way that its owner may not want.
type note struct {
	fact, remedy string
	flag         Flag // the remedy
}

// note words what the design has found, or returns nil.
func (o *Outcome) note() *note {
	if o.Controller == nil || sealed.Open(o.Controller).Needless == nil {
		return nil
	}
	n := sealed.Open(o.Controller).Needless
	input, off := show.Name(o.plant, n.Input.Name), min(max(0, n.Input.Low), n.Input.High)
	rest := "--rest keeps each input as near 0 as it can be"
	switch {
	case n.OffWins:
		when := "always"
		if len(n.Case) > 0 && !n.Constant {
			when = "when " + o.settings(n.Case)
		}
		fact := fmt.Sprintf("%s = %d %s, though %d would also keep the promise", input, n.Value, when, off)
		if n.Constant && len(n.Case) > 0 {
			fact += " when " + o.settings(n.Case)
		}
		return &note{fact + ".", rest, Flag{Name: "rest"}}
	case n.Value != off:
		return &note{fmt.Sprintf("%s is always %d.", input, n.Value), rest, Flag{Name: "rest"}}
	}
	wish := names.Quote(n.Input.Name)
	if n.Input.Integer {
		wish += fmt.Sprint(" != ", off)
	}
	remedy := `If it should act whenever it may, add the line "prefer ` + wish + `", or the flag`
	return &note{fmt.Sprintf("%s is always %d.", input, off), remedy, Flag{Name: "prefer", Value: wish}}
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

func (t *Text) note(o *Outcome) {
	if n := o.note(); n != nil {
		t.printf("\n")
		t.paragraph("Note: " + n.fact + " Without preferences, bcnc picks the moves that give small code. " + n.remedy + ":")
		t.indented(t.Rerun(Edit{Add: []Flag{n.flag}}))
	}
}
