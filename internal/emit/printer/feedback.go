package printer

import (
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// Rules returns a formula for each input of the plant, each after the lets and
// inputs that it reads, if they number at most maxLines. Over integers they may differ
// from the feedback where it is never called, such as outside the region.
func Rules(f *plant.Feedback, maxLines int) ([]Formula, bool) {
	rules := feedbackRules(f)
	if len(rules) > maxLines {
		return nil, false
	}
	var found []Formula
	plain := false
	if len(f.Plant.Integers) > 0 && len(rules) <= maxWorded {
		found, plain = worded(f)
	}
	isFound := found != nil && len(found) <= maxLines
	if isFound && plain {
		return found, true
	}
	followed, fits := FeedbackScope(f).fit(maxLines, rules...)
	if isFound && (!fits || !farShorter(characters(followed), characters(found))) {
		return found, true
	}
	return followed, fits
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

// Labelled returns a variable's name, with what its model calls it, if that differs:
// "s12 (Growth)".
func Labelled(p *plant.Plant, name string) string {
	if label := Label(p, name); label != "" {
		return names.Quote(name) + " (" + label + ")"
	}
	return names.Quote(name)
}

// Label returns what a published model calls a variable, or "" if it has only its name.
func Label(p *plant.Plant, name string) string {
	if label := p.Labels[name]; label != name {
		return Printable(label)
	}
	return ""
}

func labelComment(p *plant.Plant, name string) string {
	if label := Label(p, name); label != "" {
		return "  # " + label
	}
	return ""
}
