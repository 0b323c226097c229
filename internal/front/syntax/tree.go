// Package syntax is the tree that every reader builds. It is flat: formulas
// lie in postfix order in one slice, so a tree of any depth costs no pointer
// and needs no recursion.
package syntax

import (
	"maps"
	"slices"
	"strings"

	"bcnc/diagnostic"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
)

// A File is a model as it was written.
type File struct {
	Symbols
	Text       *source.Text
	Statements []Statement
	Targets    []Target
	Nodes      []Node
	Matrices   []Matrix
	Counts     []Count
	Numbers    []int64

	// A .bcn file has Forms until it is expanded. Then it has Ranges and Weights,
	// as an imported one has from the start, and Passes.
	Forms   []Form
	Ranges  map[Symbol]Range
	Weights map[Symbol][]float64
	Passes  []Pass

	// RefIsFunction is set if the text was scanned with that choice of scan.Lexicon.
	RefIsFunction bool

	// Imported is set if the format has no way to declare outputs.
	Imported bool

	// Faults holds the place of each syntax error. If there are any, a statement may lack
	// its formula or be missing, and a loop its end. Such a tree serves only an editor.
	Faults []source.Pos

	// Labels holds, by name, what the file calls a node whose name is an opaque
	// id. A flag may name the node by it.
	Labels map[string]string

	// Synonyms holds, by name, the further names of a node. No other node has one of them.
	Synonyms map[string][]string

	// Game is the AIGER file of a safety game, from which the tree was read.
	Game []byte

	// IfControl holds warnings that apply only if their node ends up as an input.
	IfControl []Caution

	// Flags tells which parts of Text are formulas from the command line.
	Flags []diag.Flag
}

// A Caution is a warning or a note about one node.
type Caution struct {
	Symbol   Symbol
	Pos      source.Pos
	Severity diagnostic.Severity
	Message  string
}

// Clone returns a copy to which statements, nodes and names may be added.
func (f *File) Clone() *File {
	clone := *f
	clone.Symbols = f.Symbols.clone()
	clone.Statements, clone.Targets = slices.Clone(f.Statements), slices.Clip(f.Targets)
	clone.Nodes, clone.Matrices, clone.Flags = slices.Clip(f.Nodes), slices.Clip(f.Matrices), slices.Clip(f.Flags)
	clone.Numbers, clone.Ranges = slices.Clip(f.Numbers), maps.Clone(f.Ranges)
	return &clone
}

// IsBroken reports whether the text has syntax errors.
func (f *File) IsBroken() bool { return len(f.Faults) > 0 }

// Diags returns an empty list for the faults of f.
func (f *File) Diags() *diag.List { return &diag.List{Text: f.Text, Flags: f.Flags} }

// NewFile returns a file with no statement yet. Counting a few characters is
// far cheaper than growing slices, so it makes the room that text likely needs.
func NewFile(text *source.Text) *File {
	count := func(char string) int { return strings.Count(text.Content, char) }
	lines := min(count("\n"), len(text.Content)/8) + 1
	nodes := min(2*(count("&")+count("|")+count("^"))+count("!")+lines, len(text.Content))
	names := lines + lines/8
	return &File{
		Text:       text,
		Symbols:    newSymbols(min(names, 1<<19)),
		Statements: make([]Statement, 0, lines),
		Targets:    make([]Target, 0, names),
		Nodes:      make([]Node, 0, nodes),
	}
}

// A Span is a run of a file's targets or nodes.
type Span struct{ From, To int32 }

// A Statement defines or declares its targets. A rule or a let has several
// targets only if its formula is a matrix with a value for each.
type Statement struct {
	Kind    Kind
	Pos     source.Pos
	Targets Span
	Formula Span
	Pass    int32 // the pass of a loop that made it, as a place in Passes from 1; else 0
}

// A Target is a name that a statement defines or declares.
type Target struct {
	Symbol Symbol
	Pos    source.Pos
	Primed bool
	form   int32 // a place in Forms from 1, or 0
}

// TargetsOf returns the targets of s.
func (f *File) TargetsOf(s Statement) []Target { return f.Targets[s.Targets.From:s.Targets.To] }

// FormulaOf returns the formula of s, which is empty for a declaration.
func (f *File) FormulaOf(s Statement) []Node { return f.Nodes[s.Formula.From:s.Formula.To] }

// NodesOf returns the nodes in a span.
func (f *File) NodesOf(span Span) []Node { return f.Nodes[span.From:span.To] }

// Begin starts a statement. The targets and nodes added before End are its own.
func (f *File) Begin(kind Kind, pos source.Pos) Statement {
	return Statement{Kind: kind, Pos: pos, Targets: Span{From: int32(len(f.Targets))}, Formula: Span{From: int32(len(f.Nodes))}}
}

// End adds a statement that Begin started.
func (f *File) End(s Statement) {
	s.Targets.To, s.Formula.To = int32(len(f.Targets)), int32(len(f.Nodes))
	f.Statements = push(f.Statements, s)
}

// AddTarget adds a target to the statement being built.
func (f *File) AddTarget(name string, pos source.Pos, primed bool) {
	f.Targets = push(f.Targets, Target{Symbol: f.Intern(name, pos), Pos: pos, Primed: primed})
}

// Add adds a node to the statement being built. Index is what Node.Index or
// Node.Symbol will return.
func (f *File) Add(op Op, index int, pos source.Pos) {
	f.Nodes = push(f.Nodes, Node{pos, uint32(index)<<indexShift | uint32(op)})
}

// AddName adds a node that reads name.
func (f *File) AddName(name string, pos source.Pos) { f.Add(Name, int(f.Intern(name, pos)), pos) }

// SameTree reports whether two files differ only in positions.
func SameTree(a, b *File) bool {
	return slices.Equal(a.Names, b.Names) && slices.Equal(a.Numbers, b.Numbers) &&
		slices.EqualFunc(a.Statements, b.Statements, func(x, y Statement) bool { x.Pos = y.Pos; return x == y }) &&
		slices.EqualFunc(a.Targets, b.Targets, func(x, y Target) bool { x.Pos = y.Pos; return x == y }) &&
		slices.EqualFunc(a.Nodes, b.Nodes, func(x, y Node) bool { return x.bits == y.bits }) &&
		slices.EqualFunc(a.Forms, b.Forms, func(x, y Form) bool {
			return x.Low == y.Low && x.High == y.High && slices.Equal(x.Indices, y.Indices) &&
				slices.EqualFunc(x.Weights, y.Weights, func(v, w Weight) bool { return v.Text == w.Text })
		}) &&
		slices.EqualFunc(a.Matrices, b.Matrices, func(x, y Matrix) bool { return x.Values == y.Values && slices.Equal(x.Entries, y.Entries) })
}
