package grammar

import (
	"cmp"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/syntax"
)

// maxLoopDepth is far past any use: 24 loops of two passes are past the limit on
// an expansion. It keeps the look-up of a loop's variable short.
const maxLoopDepth = 100

// statement reads one statement of the grammar without recursion; a loop's head
// and its "}" count as one each. If only its formula is wrong, the statement is
// kept without one.
func (r *reader) statement() *diag.Fault {
	if r.Kind == scan.RBrace {
		return r.endLoop()
	}
	s := r.File.Begin(keyword(r.Scanner), r.Start)
	if s.Kind != syntax.Rule {
		r.Advance()
	}
	var fault *diag.Fault
	switch {
	case s.Kind == syntax.For:
		return r.beginLoop(s)
	case s.Kind.IsDeclaration():
		return r.declaration(s)
	case s.Kind == syntax.Asynchronous && !r.atEnd():
		return r.Expected("the end of the line, since asynchronous goes for all states")
	case s.Kind == syntax.Asynchronous:
		r.File.End(s)
		return nil
	case s.Kind == syntax.Waive:
		fault = r.waived(&s)
	case !s.Kind.IsCondition():
		if fault = r.head(&s); fault != nil {
			fault = cmp.Or(r.bareMatrix(s), fault)
		}
	}
	if fault != nil {
		return fault
	}
	if fault = r.body(s); fault != nil {
		r.File.Nodes = r.File.Nodes[:s.Formula.From]
	}
	r.File.End(s)
	return fault
}

// bareMatrix returns the fault of a statement that is only a matrix, as pasted from a
// paper. Its head would take the first entry for an index.
func (r *reader) bareMatrix(s syntax.Statement) *diag.Fault {
	stopped := r.Scanner
	defer func() { r.Scanner, r.File.Nodes = stopped, r.File.Nodes[:s.Formula.From] }()
	r.Seek(s.Pos)
	if r.JoinMatrix(); r.Kind != scan.Matrix {
		return nil
	}
	return r.Formula()
}

func (r *reader) atEnd() bool {
	return r.Kind.EndsLine() || r.Kind == scan.Semicolon || r.Kind == scan.RBrace && len(r.loops) > 0
}

func (r *reader) body(s syntax.Statement) *diag.Fault {
	if fault := r.Formula(); fault != nil {
		return fault
	}
	if !r.atEnd() {
		return r.ExpectedOperator()
	}
	return r.Check(s)
}

// target reads a name into s, with the indices and the range that its kind allows.
func (r *reader) target(s *syntax.Statement) *diag.Fault {
	if !r.AtName() {
		if r.Start == s.Pos {
			return r.ExpectedName("a rule, such as X' = A & B, or a declaration")
		}
		return r.ExpectedName("a name")
	}
	name, fault := r.Name()
	if fault != nil {
		return fault
	}
	r.File.AddTarget(name, r.Start, false)
	var form syntax.Form
	for r.Advance(); r.Kind == scan.LBracket && s.Kind != syntax.Const; {
		index, fault := r.Index()
		if fault != nil {
			return fault
		}
		form.Indices = append(form.Indices, index)
	}
	if ahead := r.Scanner; s.Kind.IsDeclaration() {
		if ahead.SkipNewlines(); ahead.Accept(scan.Colon) {
			r.Scanner = ahead
			r.SkipNewlines()
			fault = r.bounds(&form)
		}
	}
	if fault == nil && s.Kind.IsDeclaration() && names.IsWord(r.Text(), "with") {
		form.Weights, fault = r.weights(s.Kind)
	}
	r.File.SetForm(s, form)
	return fault
}

// weights reads "with" and the chances after it. It stops before a comma that leads to a name.
func (r *reader) weights(kind syntax.Kind) (weights []syntax.Weight, fault *diag.Fault) {
	if kind != syntax.Randoms {
		return nil, diag.Faultf(r.Start, "only a random signal has weights, as in random Slip with 0.1")
	}
	r.Advance()
	if r.JoinWeight(); r.Kind != scan.Weight {
		return nil, r.Expected("a chance, such as 0.25 or 1/4")
	}
	for {
		weights = append(weights, syntax.Weight{Text: r.Text(), Pos: r.Start})
		r.Advance()
		after := r.Scanner
		if r.comma() {
			if r.JoinWeight(); r.Kind == scan.Weight {
				continue
			}
		}
		r.Scanner = after
		return weights, nil
	}
}

func (r *reader) bounds(form *syntax.Form) (fault *diag.Fault) {
	if form.Low, fault = r.Part(); fault != nil {
		return fault
	}
	if !r.Accept(scan.Dots) {
		return r.Expected(`the ".." of a range, as in 0..7`)
	}
	r.SkipNewlines()
	form.High, fault = r.Part()
	return fault
}

// comma moves past a comma and any line ends after it.
func (r *reader) comma() bool {
	if !r.Accept(scan.Comma) {
		return false
	}
	r.SkipNewlines()
	return true
}

func (r *reader) declaration(s syntax.Statement) *diag.Fault {
	for {
		if fault := r.target(&s); fault != nil {
			return fault
		}
		if r.atEnd() {
			r.File.End(s)
			return nil
		}
		if !r.comma() {
			return r.withQuoteAdvice(r.Expected(`"," or the end of the line`))
		}
	}
}

// waived reads the outputs of a waiver, and its "when".
func (r *reader) waived(s *syntax.Statement) *diag.Fault {
	for {
		if fault := r.target(s); fault != nil {
			return fault
		}
		if names.IsWord(r.Text(), "when") {
			r.Advance()
			return nil
		}
		if !r.comma() {
			return r.Expected(`"," or "when"`)
		}
	}
}

// head reads what a rule, a let or a const defines, and its "=".
func (r *reader) head(s *syntax.Statement) *diag.Fault {
	for count := 1; ; count++ {
		if count > syntax.MaxMatrixValues {
			return diag.Faultf(s.Pos, "a statement defines at most %d names", syntax.MaxMatrixValues)
		}
		if fault := r.target(s); fault != nil {
			return fault
		}
		t, afterName := &r.File.Targets[len(r.File.Targets)-1], r.Start
		if s.Kind != syntax.Const {
			r.JoinTime()
			t.Primed = !r.Accept(scan.Now) && (r.Accept(scan.Prime) || r.Accept(scan.Next))
		}
		switch {
		case t.Primed && s.Kind == syntax.Let:
			return diag.Faultf(t.Pos, "a let has no next value; drop the prime, or drop let to make a state")
		case r.Accept(scan.Equals):
			r.SkipNewlines()
			return nil
		case s.Kind == syntax.Const || !r.comma():
			return r.expectedEquals(*t, t.Pos == s.Pos, r.Start == afterName)
		}
	}
}

func (r *reader) expectedEquals(t syntax.Target, isFirstWord, followsName bool) *diag.Fault {
	fault := r.Expected(`"="`)
	switch {
	case !followsName:
	case r.Kind == scan.LParen:
		fault.Message += `; a time is written "(t+1)" or "(t)"`
	case isFirstWord && (r.AtName() || r.Kind == scan.Not || r.atEnd() && nearestKeyword(r.File.Names[t.Symbol]) == syntax.Asynchronous.Keyword()):
		word := r.File.Names[t.Symbol]
		if fault.Suggestion = nearestKeyword(word); fault.Suggestion != "" {
			fault.Pos, fault.Message = t.Pos, diag.Clip(word)+` is no keyword, and a rule would go on with "="`
		}
	case isFirstWord && r.Kind == scan.Colon && (r.Peek() == scan.Digits || r.Peek() == scan.Minus):
		fault.Message += "; a range goes in a declaration, as in state " + r.File.Show(t.Symbol) + ": 0..7"
	default:
		return r.withQuoteAdvice(fault)
	}
	return fault
}

// nearestKeyword returns the keyword that word shortens, lengthens or misspells, or "".
func nearestKeyword(word string) string {
	const shortest = len("init") // fewer letters start too many names
	for keyword := range syntax.Keywords() {
		if n := min(len(word), len(keyword)); n >= shortest && names.IsWord(word[:n], keyword[:n]) {
			return keyword
		}
	}
	return names.Nearest(word, syntax.Keywords())
}

// withQuoteAdvice adds to the fault of a sign that is glued to a name, as in Ca2+.
func (r *reader) withQuoteAdvice(fault *diag.Fault) *diag.Fault {
	if r.AtGluedSign() {
		fault.Message += "; " + formula.QuoteAdvice
	}
	return fault
}

func (r *reader) beginLoop(s syntax.Statement) *diag.Fault {
	name, pos, fault := r.LoopVariable()
	if fault != nil {
		return fault
	}
	r.File.AddTarget(name, pos, false)
	var form syntax.Form
	if fault := r.bounds(&form); fault != nil {
		return fault
	}
	if r.SkipNewlines(); r.Kind != scan.LBrace {
		return diag.Faultf(r.PrevEnd, `expected the "{" that opens the statements of this loop`)
	}
	if len(r.loops) == maxLoopDepth {
		return diag.Limitf(s.Pos, "loops nest deeper than the limit of %d", maxLoopDepth)
	}
	r.File.SetForm(&s, form)
	r.File.End(s)
	r.loops = append(r.loops, r.Start)
	r.Advance()
	return nil
}

func (r *reader) endLoop() *diag.Fault {
	if len(r.loops) == 0 {
		return diag.Faultf(r.Start, `this "}" closes nothing`)
	}
	r.loops = r.loops[:len(r.loops)-1]
	r.File.End(r.File.Begin(syntax.End, r.Start))
	if r.Advance(); !r.atEnd() {
		r.Diags.Add(r.Expected("the end of the line"))
	}
	return nil
}
