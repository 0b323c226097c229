// Package index finds the names in a .bcn text, and what defines and uses each. It
// reads the text as it is written, so a loop counts once and an array is one name,
// and it does what it can with a text that has errors.
package index

import (
	"cmp"
	"slices"

	"bcnc/cmd/internal/diagnose"
	"bcnc/grammar"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/sealed"
)

// A Span is a stretch of the editor's text, in bytes.
type Span struct{ From, To int }

// Holds reports whether a cursor at offset touches s.
func (s Span) Holds(offset int) bool { return s.From <= offset && offset <= s.To }

// A Name is a variable, an array, a constant or the variable of a loop.
type Name struct {
	Text    string
	Uses    []*Use // in order
	IsArray bool
	Scope   *Span // nil if it is the whole file
}

// A Use is one place where a name stands.
type Use struct {
	Span
	Name    *Name
	Indices []int64 // if it is an element in quotes, as "A[0]" is

	// If the name is declared or defined here, Target says how.
	Target *Target

	isOnlyArgument bool // as in min(X)
}

// A Target tells of the statement that declares or defines a name.
type Target struct {
	Kind      syntax.Kind // For, also for the variable of any, all or sum
	Primed    bool
	Statement Span
	Item      Span // in a declaration, the name with its sizes, range and weights
}

// An Index holds the names of one text. It never changes.
type Index struct {
	Text  *diagnose.Text
	File  *syntax.File
	Names []*Name // in order of first use

	uses     []*Use
	tokens   []token
	comments []token
}

// New returns the index of text.
func New(text *diagnose.Text) (*Index, error) {
	file, err := grammar.Read("", text.Clean, grammar.Options{})
	if file == nil {
		return nil, err
	}
	x := &Index{Text: text, File: sealed.Open(file)}
	x.tokens, x.comments = tokenize(x.File)
	b := binder{Index: x, global: make(map[string]*Name), local: make(map[string]*Name), targets: make(map[source.Pos]*Target)}
	b.run(findStatements(x.File, x.tokens))
	return x, nil
}

// span returns the stretch from one token to another.
func (x *Index) span(first, last token) Span {
	return Span{x.Text.FromClean(int(first.start)), x.Text.FromClean(int(last.end))}
}

// At returns the use that a cursor at offset touches, or nil.
func (x *Index) At(offset int) *Use {
	after, _ := slices.BinarySearchFunc(x.uses, offset+1, func(u *Use, offset int) int { return cmp.Compare(u.From, offset) })
	if after == 0 || !x.uses[after-1].Holds(offset) {
		return nil
	}
	return x.uses[after-1]
}

// InComment reports whether a cursor at offset is within a comment.
func (x *Index) InComment(offset int) bool {
	return slices.ContainsFunc(x.comments, func(c token) bool { return x.span(c, c).From < offset && offset <= x.span(c, c).To })
}

// A Place is what the grammar expects at a cursor.
type Place int

// The places.
const (
	AtStatement Place = iota
	AtOperand
	AfterOperand
)

// PlaceAt returns what is expected of the word that is being typed at offset.
func (x *Index) PlaceAt(offset int) Place {
	n, _ := slices.BinarySearchFunc(x.tokens, offset, func(t token, offset int) int { return cmp.Compare(x.span(t, t).From, offset) })
	if n > 0 && x.tokens[n-1].kind == scan.Word && x.span(x.tokens[n-1], x.tokens[n-1]).To >= offset {
		n--
	}
	if n == 0 {
		return AtStatement
	}
	last := x.tokens[n-1]
	opensLine := x.Text.Position(x.span(last, last).To).Line < x.Text.Position(offset).Line
	switch goesOn := last.kind.Joins() || last.kind == scan.Comma || last.kind == scan.Equals || nesting(last.kind) > 0; {
	case !goesOn && startsStatement(last, opensLine):
		return AtStatement
	case endsOperand(last):
		return AfterOperand
	}
	return AtOperand
}

// A binder gives each token that is a name its Name.
type binder struct {
	*Index
	global, local map[string]*Name
	targets       map[source.Pos]*Target
	scopes        []scope // those that are open, the innermost last
}

// A scope is a loop, or the brackets of any, all or sum.
type scope struct {
	closer scan.Kind // RParen, RBrace, or LBrace for a loop whose head is not yet over
	depth  int       // of brackets within it
	names  []*Name
	hidden []*Name // beside names: the outer one of the same text, which is an error, or nil
}

func (b *binder) run(statements []statement) {
	starts := make(map[int]bool, len(statements))
	for _, s := range statements {
		starts[s.first] = true
		b.addTargets(s)
	}
	depth := 0
	for i, t := range b.tokens {
		if starts[i] { // an error may have left these open
			depth = 0
			b.closeWhile(t, func(s scope) bool { return s.closer != scan.RBrace })
		}
		switch depth += nesting(t.kind); {
		case t.name != "":
			b.use(i, depth)
		case t.kind == scan.RParen:
			b.closeWhile(t, func(s scope) bool { return s.closer == scan.RParen && s.depth > depth })
		case t.kind == scan.LBrace && b.innermostIs(scan.LBrace):
			b.scopes[len(b.scopes)-1].closer = scan.RBrace
		case t.kind == scan.LBrace:
			b.scopes = append(b.scopes, scope{closer: scan.RBrace})
		case t.kind == scan.RBrace && b.innermostIs(scan.RBrace):
			b.close(t)
		}
	}
}

func (b *binder) addTargets(s statement) {
	whole, i := b.span(b.tokens[s.first], b.tokens[s.last]), s.first
	for k, t := range s.targets {
		for i < s.last && b.tokens[i].start < t.Pos {
			i++
		}
		end := i
		for end < s.last && (k+1 == len(s.targets) || end+2 > s.last || b.tokens[end+2].start < s.targets[k+1].Pos) {
			end++ // up to the comma before the next target
		}
		if s.kind != syntax.Waive {
			b.targets[t.Pos] = &Target{s.kind, t.Primed, whole, b.span(b.tokens[i], b.tokens[end])}
		}
	}
}

func (b *binder) innermostIs(closer scan.Kind) bool {
	return len(b.scopes) > 0 && b.scopes[len(b.scopes)-1].closer == closer
}

func (b *binder) closeWhile(at token, ends func(scope) bool) {
	for len(b.scopes) > 0 && ends(b.scopes[len(b.scopes)-1]) {
		b.close(at)
	}
}

func (b *binder) close(at token) {
	s := b.scopes[len(b.scopes)-1]
	b.scopes = b.scopes[:len(b.scopes)-1]
	for k, name := range slices.Backward(s.names) {
		name.Scope.To, b.local[name.Text] = b.span(at, at).From, s.hidden[k]
	}
}

// token returns token i, or none if there is no such.
func (b *binder) token(i int) token {
	if i < 0 || i >= len(b.tokens) {
		return token{}
	}
	return b.tokens[i]
}

// use records token i, which is a name within so many brackets.
func (b *binder) use(i, depth int) {
	t, text := b.tokens[i], b.tokens[i].name
	inCall := b.token(i-1).kind == scan.LParen && b.token(i-2).keyword != ""
	u := &Use{Span: b.span(t, t), Target: b.targets[t.start], isOnlyArgument: inCall && b.token(i+1).kind == scan.RParen}
	if array, indices := names.SplitElement(text); indices != nil {
		text, u.Indices = array, indices
	}
	switch {
	case b.token(i-1).keyword == syntax.For.Keyword():
		b.scopes = append(b.scopes, scope{closer: scan.LBrace})
		b.bind(text, u)
	case inCall && b.token(i+1).keyword == "in":
		b.scopes, u.Target = append(b.scopes, scope{closer: scan.RParen, depth: depth}), b.boundVariable(i)
		b.bind(text, u)
	case u.Target != nil && u.Target.Kind == syntax.Const && len(b.scopes) > 0:
		b.bind(text, u)
	}
	if u.Name = cmp.Or(b.local[text], b.global[text]); u.Name == nil {
		u.Name = &Name{Text: text}
		b.global[text], b.Names = u.Name, append(b.Names, u.Name)
	}
	u.Name.IsArray = u.Name.IsArray || u.Indices != nil || b.token(i+1).kind == scan.LBracket
	u.Name.Uses, b.uses = append(u.Name.Uses, u), append(b.uses, u)
}

// boundVariable returns the target for token i, the variable of any, all or sum.
func (b *binder) boundVariable(i int) *Target {
	const mostTokens = 32 // in a range that is worth showing
	last := i
	for last < i+mostTokens && last+1 < len(b.tokens) && b.tokens[last+1].kind != scan.Colon && !b.tokens[last+1].opensLine {
		last++
	}
	head := b.span(b.tokens[i], b.tokens[last])
	return &Target{Kind: syntax.For, Statement: head, Item: head}
}

// bind makes a new name, from a use to the end of the innermost scope.
func (b *binder) bind(text string, u *Use) {
	name, s := &Name{Text: text, Scope: &Span{u.From, len(b.Text.Content)}}, &b.scopes[len(b.scopes)-1]
	s.names, s.hidden = append(s.names, name), append(s.hidden, b.local[text])
	b.local[text], b.Names = name, append(b.Names, name)
}
