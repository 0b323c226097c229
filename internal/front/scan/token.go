// Package scan splits the text of a model into tokens. One scanner serves
// every text format; a Lexicon says where they differ.
package scan

import "strings"

// A Kind is a class of token. All spellings of an operator share one.
type Kind uint8

// The kinds of token.
const (
	Invalid Kind = iota // a character that starts no token, or an unclosed quote
	EOF
	Newline
	Comment // only if the scanner keeps comments

	Word   // letters, digits and underscores, with no digit first
	Digits // a word that starts with a digit
	Quoted
	True
	False

	Not

	// The binary operators. Those before And need Lexicon.Arithmetic, and so do the
	// three after Iff, and the braces.
	Times
	Divide
	Modulo
	Plus
	Minus
	Equal
	NotEqual
	Less
	AtMost
	Greater
	AtLeast
	And
	Xor
	Or
	Implies
	Iff

	Question
	Colon
	Dots

	LBrace
	RBrace
	LParen
	RParen
	LBracket
	RBracket
	Comma
	Semicolon
	Equals
	Prime
	Now    // "(t)", only from Scanner.JoinTime
	Next   // "(t+1)", likewise
	Matrix // "delta8", only from Scanner.JoinMatrix
	Weight // "0.25" or "1/4", only from Scanner.JoinWeight
)

// IsBinary reports whether k is a binary operator.
func (k Kind) IsBinary() bool { return Times <= k && k <= Iff }

// Joins reports whether k stands between two formulas, so that a statement goes
// on over a line end beside it.
func (k Kind) Joins() bool { return Times <= k && k <= Dots }

// EndsLine reports whether k is the end of a line or of the text.
func (k Kind) EndsLine() bool { return k == Newline || k == EOF }

// A Lexicon holds the choices in which the formats' tokens differ.
type Lexicon struct {
	WordOperators bool // not, and, xor and or are operators
	SlashComments bool // "//" starts a comment, as "#" does
	Arithmetic    bool // the signs of integers, ranges and loops are tokens

	// RefIsFunction makes "ref(t)" the reference of an output called t. Without it,
	// that is the present value of a variable called ref.
	RefIsFunction bool

	// NameEnd, if set, returns the end of the name that text has at start, or start
	// if it has none there. It lets a format put punctuation in names.
	NameEnd func(text string, start int) int
}

// single returns the kind of a token that is the one character r.
func single(r rune) Kind {
	switch r {
	case '\n':
		return Newline
	case '!', '~', '¬':
		return Not
	case '&', '∧':
		return And
	case '^', '⊕', '⊻':
		return Xor
	case '|', '∨':
		return Or
	case '→':
		return Implies
	case '↔':
		return Iff
	case '(':
		return LParen
	case ')':
		return RParen
	case '[':
		return LBracket
	case ']':
		return RBracket
	case ',':
		return Comma
	case ';':
		return Semicolon
	case '=':
		return Equals
	case '\'', '′', '’':
		return Prime
	}
	return Invalid
}

// arithmeticSigns has the longer of two like signs first.
var arithmeticSigns = [...]struct {
	text string
	kind Kind
}{
	{"==", Equal}, {"!=", NotEqual}, {"≠", NotEqual}, {"<=", AtMost}, {"≤", AtMost}, {">=", AtLeast}, {"≥", AtLeast},
	{"<", Less}, {">", Greater}, {"+", Plus}, {"-", Minus}, {"−", Minus}, {"*", Times}, {"/", Divide}, {"%", Modulo},
	{"?", Question}, {":", Colon}, {"..", Dots}, {"{", LBrace}, {"}", RBrace},
}

// arithmetic returns the kind and the size of the sign that text starts with, or size 0.
func arithmetic(text string) (kind Kind, size int) {
	for _, sign := range &arithmeticSigns {
		if sign.text[0] == text[0] && strings.HasPrefix(text, sign.text) {
			return sign.kind, len(sign.text)
		}
	}
	return Invalid, 0
}
