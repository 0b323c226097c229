package parser

import (
	"strconv"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// This file helps the readers whose formats do not spell their formulas out.

// maxExpansion bounds the nodes of formulas that are built from tables, or that
// repeat their parts. It is more than SBML of the largest size can spell out.
const maxExpansion = 10_000_000

// checkExpansion returns a fault once the file's formulas are past maxExpansion.
func checkExpansion(file *syntax.File, pos source.Pos) *diag.Fault {
	if len(file.Nodes) <= maxExpansion {
		return nil
	}
	return tooLargeExpansion(pos)
}

func tooLargeExpansion(pos source.Pos) *diag.Fault {
	return diag.Limitf(pos, "the rules expand past the limit of %d operators; split the model, or shorten its largest rules", maxExpansion)
}

func addConstant(file *syntax.File, value bool, pos source.Pos) {
	op := syntax.False
	if value {
		op = syntax.True
	}
	file.Add(op, 0, pos)
}

// addLiteral adds the condition that a Boolean node has the value.
func addLiteral(file *syntax.File, symbol syntax.Symbol, value bool, pos source.Pos) {
	if file.Add(syntax.Name, int(symbol), pos); !value {
		file.Add(syntax.Not, 0, pos)
	}
}

// addChain joins the count formulas that add adds with And, Or or Xor.
func addChain(file *syntax.File, op syntax.Op, count int, pos source.Pos, add func(i int)) {
	if count == 0 {
		addConstant(file, op == syntax.And, pos)
	}
	for i := range count {
		if add(i); i > 0 {
			file.Add(op, 0, pos)
			file.Group()
		}
	}
}

// A namer makes names distinct, for formats in which they may be missing or repeated.
type namer struct {
	file     *syntax.File
	reserved map[string]bool // the names that the file gives, which no other part may take
	clashes  map[string]int  // the last suffix that was tried for a name
}

func newNamer(file *syntax.File) *namer {
	return &namer{file, make(map[string]bool), make(map[string]int)}
}

func (n *namer) reserve(name string) { n.reserved[name] = true }

// madeUp returns a new symbol for name, with a suffix if that is taken or reserved.
func (n *namer) madeUp(name string, pos source.Pos) syntax.Symbol {
	for unique := name; ; unique = name + "_" + strconv.Itoa(n.clashes[name]+1) {
		if _, taken := n.file.Lookup(unique); !taken && !n.reserved[unique] {
			return n.file.Intern(unique, pos)
		}
		n.clashes[name]++
	}
}

// given returns a new symbol for a reserved name, and warns unless it is spelt as written.
func (n *namer) given(name, written string, pos source.Pos, diags *diag.List) (symbol syntax.Symbol) {
	_, taken := n.file.Lookup(name)
	cause := "cannot be a name"
	if taken {
		symbol, cause = n.madeUp(name, pos), "is the name of something else too"
	} else {
		symbol = n.file.Intern(name, pos)
	}
	if taken || name != written {
		diags.Warn(pos, func() string {
			return diag.Clip(names.Quote(written)) + " " + cause + ", so this one is called " + n.file.Show(symbol)
		})
	}
	return symbol
}
