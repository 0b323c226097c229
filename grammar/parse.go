package grammar

import (
	"bcnc/diagnostic"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/sealed"
)

// hugeFile is the size in bytes past which a program wrote the file, and
// participle would take a noticeable time over it.
const hugeFile = 32 << 10

// Parse reads .bcn text, which must be composed UTF-8 with "\n" line ends;
// parser.Parse makes it so. Name is the file's name in messages. Each warning
// goes to warn, unless that is nil.
func Parse(name, text string, warn func(message string)) (*File, error) {
	file, err := Read(name, text, Options{Warn: warn})
	if err != nil {
		return nil, err
	}
	return file, nil
}

// Options say where Read sends each warning. Either may be nil.
type Options struct {
	Warn   func(message string)         // as text that is ready to print, and only if there is no error
	Report func(*diagnostic.Diagnostic) // as data, even if there are errors
}

// Read is Parse for a compiler or an editor. With the errors in a text, it also returns
// what could be read of it, which compile.Compile refuses.
func Read(name, text string, opts Options) (*File, error) {
	content, err := source.New(name, text)
	if err != nil {
		return nil, err
	}
	r := newReader(content, false)
	if r.read(len(text) <= hugeFile); r.meansReferenceOfT() {
		r = newReader(content, true)
		r.read(len(text) <= hugeFile)
	}
	if r.Diags.Failed() {
		r.File.Faults, opts.Warn = r.Diags.Places(), nil
		// The file will never be compiled, so report its other errors now.
		if !r.lostNames && !r.File.NeedsExpanding() {
			resolve.Check(r.File, r.Diags)
		}
	}
	r.Diags.Deliver(diag.Sink(opts))
	file := File(sealed.New(r.File))
	return &file, r.Diags.Err()
}

// A reader adds the statements of a text to its tree.
type reader struct {
	*formula.Parser
	loops []source.Pos // the "{" of each loop that is open

	// lostNames is set if an error hid a definition, so that a name may look
	// unknown when it is not.
	lostNames bool

	tokens     []token
	statements *memo[statement]
	operands   *memo[product]
}

func newReader(text *source.Text, refIsFunction bool) *reader {
	dialect := formula.BCN()
	dialect.RefIsFunction = refIsFunction
	r := &reader{
		Parser:     formula.NewParser(dialect, &diag.List{Text: text}),
		statements: newMemo(statementParser),
		operands:   newMemo(operandParser),
	}
	r.File.RefIsFunction = refIsFunction
	return r
}

// read reads every statement: by the grammar if that is asked for and can be, and else by the loops.
func (r *reader) read(byGrammar bool) {
	for r.atStatement() {
		if byGrammar && len(r.loops) == 0 && !r.Diags.Failed() && r.parseStatement() {
			continue
		}
		start := r.Start
		if fault := r.statement(); fault != nil {
			r.recover(start, fault)
		}
	}
	if len(r.loops) > 0 {
		r.Diags.Errorf(r.loops[len(r.loops)-1], `this "{" is never closed`)
	}
}

// atStatement moves to the next statement, and reports whether there is one to read.
func (r *reader) atStatement() bool {
	for r.Accept(scan.Newline) || r.Accept(scan.Semicolon) {
	}
	return r.Kind != scan.EOF && !r.Diags.Full()
}

// parseStatement reads one statement by the grammar. If that is huge or wrong,
// it reports false and stays where it was.
func (r *reader) parseStatement() bool {
	ahead := r.Scanner
	tokens, ok := tokenize(r.tokens[:0], &ahead)
	if r.tokens = tokens; !ok {
		return false
	}
	parsed := r.statements.parse(tokens)
	if parsed == nil {
		return false
	}
	before, b := len(r.File.Statements), builder{Parser: r.Parser, operands: r.operands, tokens: tokens}
	if !b.try(parsed) {
		r.File.Statements = r.File.Statements[:before]
		return false
	}
	r.Scanner = ahead
	return true
}

// keyword returns the kind of the statement that starts at s. A keyword counts
// only where no name could stand.
func keyword(s scan.Scanner) syntax.Kind {
	kind := syntax.KindOf(s.Text())
	if kind == syntax.Rule {
		return kind
	}
	s.Advance()
	if s.JoinTime(); s.Kind == scan.Now || s.Kind == scan.Next {
		s.Advance()
	}
	switch s.Kind {
	case scan.Prime, scan.Comma, scan.Equals, scan.LBracket:
		return syntax.Rule
	}
	return kind
}
