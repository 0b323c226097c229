package printer

import (
	"slices"

	"bcnc/internal/emit/lift"
	"bcnc/internal/emit/readback"
	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
	"bcnc/internal/model/plant"
)

// This file joins the two ways to describe a feedback over integers. Package lift finds a
// cover: a new rule, which need only be right where the controller is called. This package
// transcribes the gates, which also serves wide integers and rules that have no short cover.

const (
	// maxTranscribed is the most gates that are transcribed for generated code.
	maxTranscribed = 100_000

	// maxCovered is the most rules of a report for which covers are sought.
	maxCovered = 64

	// maxPlain is the most names in a rule that is not worth trying to better.
	maxPlain = 8
)

// isPlain reports whether a rule is short, and repeats one name at most.
func isPlain(rule *expr.Expr) bool {
	uses, distinct := 0, make(map[*expr.Var]bool)
	var count func(e *expr.Expr)
	count = func(e *expr.Expr) {
		if e.Op == syntax.Name {
			uses, distinct[e.Var] = uses+1, true
		}
		for _, arg := range e.Args {
			count(arg)
		}
	}
	count(rule)
	return uses <= min(len(distinct)+1, maxPlain) && rule.Op != syntax.Choose
}

// farShorter reports whether a transcribed rule wins over a cover. Its sums and remainders are often
// accidents of the encoding, so a small gain is not worth them.
func farShorter(transcribed, cover int) bool { return 3*transcribed < 2*cover }

// Expressions returns a rule for each input of f, over the variables of m, that holds
// wherever f is called. A rule is nil if only its gates can say it. None is proved.
func Expressions(f *plant.Feedback, m *lift.Model) []*expr.Expr {
	rules := slices.Collect(m.Feedback(f))
	if len(f.Plant.Integers) == 0 {
		return rules
	}
	var places []int
	var doubtful []Rule
	for i, v := range f.Plant.Variables(f.Plant.Inputs) {
		if rules[i] == nil || !isPlain(rules[i]) {
			places, doubtful = append(places, i), append(doubtful, Plain("", circuit.False).of(v, f.K))
		}
	}
	for k, read := range FeedbackScope(f).transcribe(m, doubtful...) {
		if i := places[k]; rules[i] == nil || farShorter(length(read), rules[i].Length(maxTranscribed)) {
			rules[i] = read
		}
	}
	return rules
}

// Expression returns a function of the variables of m as a condition that is right
// wherever all of care holds, or nil. It is not proved.
func Expression(m *lift.Model, value circuit.Lit, care ...circuit.Lit) *expr.Expr {
	if found := m.Condition(value, m.Care(care...)); found != nil || len(m.Integers) == 0 {
		return found
	}
	if slices.ContainsFunc(m.Circuit.Support(value), func(bit circuit.Lit) bool { return m.Scope.Signals[m.VariableOf(bit).Name] != m.VariableOf(bit) }) {
		return nil // the scope has no name for it
	}
	if read := NewScope(m.Plant).transcribe(m, Plain("", value)); read != nil {
		return read[0]
	}
	return nil
}

// transcribe returns rules as this package prints them, or nil.
func (s *Scope) transcribe(m *lift.Model, rules ...Rule) []*expr.Expr {
	cone := s.cone(rules)
	if len(rules) == 0 || cone.Size() > maxTranscribed {
		return nil
	}
	read, err := readback.Formulas{Variables: s.variables(cone.Support()), Lines: s.write(cone, rules, false).lines}.Expressions(m.VariableOf)
	if tooHard(err) != nil {
		return nil
	}
	return read
}

// length counts the names and constants in e and in its lets.
func length(e *expr.Expr) int {
	count := e.Length(maxTranscribed)
	for _, v := range expr.Reads(e) {
		if v.Value != nil {
			count += v.Value.Length(maxTranscribed)
		}
	}
	return count
}

// coverFormulas returns a cover for each input of f, after the model's lets that it reads, or
// else nil. They are proved for wherever f is called. It also reports whether all are plain.
func coverFormulas(f *plant.Feedback) (formulas []Formula, plain bool) {
	m := lift.New(f)
	var rules []*expr.Expr
	for rule := range m.Feedback(f) {
		if rule == nil {
			return nil, false
		}
		rules = append(rules, rule)
	}
	// A model calls a reference by its output, and a feedback by a name of its own. A let that
	// has such a name is written out.
	renamed := make(map[*expr.Var]*expr.Expr)
	for i, v := range f.Plant.References() {
		renamed[m.References[i]] = (&expr.Var{Name: v.Name, Interval: m.References[i].Interval, Boolean: !v.Integer}).Read()
	}
	taken := make(map[string]bool)
	for _, name := range plant.NamesOf(f.Plant.References()) {
		taken[name] = true
	}
	var rewrite func(*expr.Expr) *expr.Expr
	rewrite = expr.Rewriter(func(e *expr.Expr) *expr.Expr {
		if e.Op == syntax.Name && e.Var.Value != nil && taken[e.Var.Name] {
			return rewrite(e.Var.Value)
		}
		return renamed[e.Var]
	})

	var written listing
	add := func(formula Formula, line readback.Line) {
		line.Name, line.Text = formula.Name, formula.Text
		written.formulas, written.lines = append(written.formulas, formula), append(written.lines, line)
	}
	defined, inputs := make(map[*expr.Var]bool), feedbackRules(f)
	for i, roots := range rootsOf(inputs) {
		rule := rewrite(rules[i])
		for _, let := range expr.Reads(rule) {
			if let.Value != nil && !defined[let] {
				defined[let] = true
				line := readback.Line{}
				if !let.Boolean {
					line.Integer, line.Clamped = &plant.Range{Low: let.Low, High: let.High}, true
				}
				add(Formula{let.Name, let.Value.String(), true, "let " + names.Quote(let.Name) + " = "}, line)
			}
		}
		add(Formula{inputs[i].defines, rule.String(), false, inputs[i].head}, readback.Line{Integer: inputs[i].integer, Roots: roots})
	}

	p := f.Plant
	err := readback.Formulas{
		Variables: FeedbackScope(f).variables(slices.Concat(p.X, p.E, f.V)), Lines: written.lines,
		Want: m.Circuit.Cone(f.K...), Within: m.Circuit.Cone(m.Called(f)...),
	}.Prove()
	if tooHard(err) != nil {
		return nil, false
	}
	return written.formulas, !slices.ContainsFunc(rules, func(rule *expr.Expr) bool { return !isPlain(rule) })
}
