package page

import (
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"bcnc/internal/emit/printer"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/plant"
)

// How much of a large result the page lists.
const (
	mostEquations  = 12   // they stand in the page's head
	mostConditions = 50   // in each term of the contract
	mostRules      = 5000 // a browser lays out that many lines at once
)

// A listing is some formulas, under a remark.
type listing struct {
	Remark   string
	Formulas []printer.Formula
}

func counts(p *plant.Plant) (list []string) {
	for _, kind := range []struct {
		name string
		bits []string
	}{
		{"input", p.Inputs}, {"external", p.Externals}, {"disturbance", p.DeclaredDisturbances()}, {"random signal", p.RandomNames()},
		{"state", p.States}, {"output", p.Outputs},
	} {
		if len(kind.bits) > 0 {
			list = append(list, diag.Count(len(p.Variables(kind.bits)), kind.name, kind.name+"s"))
		}
	}
	return list
}

func (v *view) tellYes(ctx context.Context, f *plant.Feedback) (err error) {
	contract := printer.Contract(f, mostEquations, mostConditions)
	v.Lead, v.Terms = append(v.Lead, contract[:printer.Leading(f)]...), contract[printer.Leading(f):]

	var fits bool
	if v.Rules.Formulas, fits = printer.Rules(f, mostRules); !fits {
		v.Rules.Remark = "The rules are too long to show; -o FILE.bcn writes them."
	}
	if !printer.Everywhere(f) {
		v.Region = regionOf(f)
	}
	v.Influence.close(f)
	v.Player, err = livePlayer(ctx, f, v.Influence)
	return err
}

func regionOf(f *plant.Feedback) listing {
	if formulas, fits := printer.RegionRules(f, mostConditions); fits {
		return listing{"It holds the states with", formulas}
	}
	fixed := printer.Fixed(f)
	if len(fixed) == 0 {
		return listing{Remark: "Its formula is too long to show."}
	}
	return listing{"Its formula is too long to show. Every state in it has", []printer.Formula{{Text: strings.Join(fixed, " & ")}}}
}

func (v *view) giveReasons(r Result) {
	for i, reason := range r.Reasons {
		switch item := strings.TrimLeft(reason, " "); {
		case i == 0: // it would go on from the verdict
			v.Lead = append(v.Lead, printer.Clause{Text: opening(r.Plant, item)})
		case item == reason:
			v.Lead = append(v.Lead, printer.Clause{Text: reason})
		default:
			last := &v.Lead[len(v.Lead)-1]
			last.Items = append(last.Items, item)
		}
	}
}

func (v *view) tellNo(ctx context.Context, r Result) (err error) {
	v.Terms = printer.Assumptions(r.Plant, mostConditions)
	v.Blamed = blame(r.Plant, r.Design.Witness)
	v.Player, err = witnessPlayer(ctx, r.Plant, r.Design.Witness, v.Blamed)
	return err
}

// opening gives a sentence its capital, unless it begins with one of p's names.
func opening(p *plant.Plant, text string) string {
	word := text[:len(text)-len(strings.TrimLeftFunc(text, unicode.IsLetter))]
	if word == "" || !strings.HasPrefix(text, word+" ") || slices.Contains(slices.Concat(p.Outputs, p.States, p.Externals, p.Disturbances), word) {
		return text
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}
