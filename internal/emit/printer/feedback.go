package printer

import (
	"slices"

	"bcnc/internal/emit/memo"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// Rules returns a formula for each input of the plant, each after the lets and
// inputs that it reads, if they number at most maxLines. Over integers they may differ
// from the feedback where it is never called, such as outside the region.
// They are worked out only once, so f must not change afterwards.
func Rules(f *plant.Feedback, maxLines int) ([]Formula, bool) {
	found := described.Get(f, maxLines, func() (d description) {
		d.formulas, d.fits = describe(f, maxLines)
		return d
	})
	return slices.Clone(found.formulas), found.fits
}

type description struct {
	formulas []Formula
	fits     bool
}

// described holds the rules of each feedback, by the room for them.
var described memo.Table[plant.Feedback, int, description]

func describe(f *plant.Feedback, maxLines int) ([]Formula, bool) {
	rules := feedbackRules(f)
	if len(rules) > maxLines {
		return nil, false
	}
	var covers []Formula
	plain := false
	if len(f.Plant.Integers) > 0 && len(rules) <= maxCovered {
		covers, plain = coverFormulas(f)
	}
	coversFit := covers != nil && len(covers) <= maxLines
	if coversFit && plain {
		return covers, true
	}
	transcribed, fits := FeedbackScope(f).fit(maxLines, rules...)
	if coversFit && (!fits || !farShorter(characters(transcribed), characters(covers))) {
		return covers, true
	}
	return transcribed, fits
}

func characters(formulas []Formula) (count int) {
	for _, formula := range formulas {
		count += len(formula.Text)
	}
	return count
}

// Feedback returns [Rules] as lines of a model.
func Feedback(f *plant.Feedback, maxLines int) ([]string, bool) {
	formulas, ok := Rules(f, maxLines)
	written := lines(formulas)
	for i, formula := range formulas {
		written[i] += labelComment(f.Plant, formula.Name)
	}
	return written, ok
}

func feedbackRules(f *plant.Feedback) []Rule {
	var rules []Rule
	for _, v := range f.Plant.Variables(f.Plant.Inputs) {
		rules = append(rules, Define(v.Name, circuit.False).of(v, f.K))
	}
	return rules
}
