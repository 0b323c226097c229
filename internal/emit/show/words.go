// Package show writes a plant's names and values as every report gives them,
// in text and in JSON: as variables, never as the bits of an integer.
package show

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/front/names"
	"bcnc/internal/model/plant"
)

// PageWidth is the width of text that is not for a terminal.
const PageWidth = 100

// MostNames fill a line or two.
const MostNames = 12

// List joins words as in "a, b and c".
func List(words []string, conjunction string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
	}
	return strings.Join(words, "")
}

// Some lists the first of many phrases, and counts the rest.
func Some(all []string, most int) string {
	return some(all, most, func(phrase string) string { return phrase })
}

// SomeNames is Some for names, which it quotes as need be.
func SomeNames(all []string, most int) string { return some(all, most, names.Quote) }

// Labelled is SomeNames for variables of p, each as Name gives it.
func Labelled(p *plant.Plant, all []string, most int) string {
	return some(all, most, func(name string) string { return Name(p, name) })
}

func some[T any](all []T, most int, spell func(T) string) string {
	shown := make([]string, min(len(all), most))
	for i := range shown {
		shown[i] = spell(all[i])
	}
	if more := len(all) - most; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), more)
	}
	return strings.Join(shown, ", ")
}

// Name returns a variable's name as a model spells it. An opaque id is followed
// by what its author calls it, as in "s12 (Growth)".
func Name(p *plant.Plant, name string) string { return printer.Labelled(p, name) }

// Variables returns the name of each variable in one of p's lists of bits. It is
// never nil, so JSON has [] for an empty list.
func Variables(p *plant.Plant, bitNames []string) []string {
	return plant.NamesOf(p.Variables(bitNames))
}

// Owners returns, in order, the variables of one of p's lists that have a bit at
// one of positions.
func Owners(p *plant.Plant, bitNames []string, positions []int) []plant.Variable {
	chosen := make([]bool, len(bitNames))
	for _, i := range positions {
		chosen[i] = true
	}
	return slices.DeleteFunc(p.Variables(bitNames), func(v plant.Variable) bool {
		return !slices.Contains(plant.Bits(v, chosen), true)
	})
}
