package parser

import (
	"slices"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/syntax"
)

// A row is one line of the canonical layout, before it is aligned. A blank
// line is the zero row.
type row struct {
	kind      syntax.Kind
	head      []byte // what comes before "=", on the first row of a rule or a let
	text      []byte // the rest, from "=" on
	comment   string
	continues bool // the row goes on with the statement above
	depth     int  // how many loops are around it
	hang      int  // for matrix entries: their column in the text of the statement's first row
}

func (r *row) hasCode() bool { return len(r.head)+len(r.text) > 0 }

// A rowSplitter respells the tokens of a file that parses.
type rowSplitter struct {
	scan.Scanner
	statements []syntax.Statement // those not yet begun
	rows       []row
	current    row

	lastCode int // the rows from here on are blank or comments
	depth    int
	spacer
	hang int
}

func splitRows(file *syntax.File) []row {
	s := &rowSplitter{statements: file.Statements}
	s.Lexicon, s.KeepComments = formula.BCN().Lexicon, true
	s.RefIsFunction = file.RefIsFunction
	onlySemicolons := false
	for s.Reset(file.Text.Content, 0); s.Kind != scan.EOF; {
		switch s.Kind {
		case scan.Newline:
			if !onlySemicolons || s.current.comment != "" {
				s.endRow()
			}
			onlySemicolons = false
		case scan.Comment:
			s.current.comment = strings.TrimRight(s.Text(), " \t\v\f")
		case scan.Semicolon:
			onlySemicolons = !s.current.hasCode()
		default:
			onlySemicolons = false
			s.code()
			continue
		}
		s.Advance()
	}
	s.endRow()
	return s.rows
}

func (s *rowSplitter) endRow() {
	if !s.current.hasCode() {
		s.current.depth = s.depth
	}
	s.rows = append(s.rows, s.current)
	if s.current.hasCode() {
		s.lastCode = len(s.rows)
	}
	s.current = row{}
}

// code adds the token to the current row, and moves past it.
func (s *rowSplitter) code() {
	if s.inEntries() && s.Accept(scan.Comma) {
		return
	}
	isFirst := len(s.statements) > 0 && s.statements[0].Pos == s.Start
	if isFirst {
		s.begin()
	}
	if s.JoinMatrix(); s.inWeights {
		s.JoinWeight()
	}
	kind := s.Kind
	text, spaced := s.respell(&s.Scanner, isFirst && s.current.kind != syntax.Rule)
	switch {
	case isFirst:
	case !s.current.hasCode() && !s.bringBack(kind):
		s.carryOn(kind)
	case kind == scan.Equals && !s.current.continues:
		s.current.head, s.current.text = s.current.text, nil
	case spaced:
		s.current.text = append(s.current.text, ' ')
	}
	switch s.current.text = append(s.current.text, text...); {
	case kind == scan.LBrace:
		s.depth++
	case kind == scan.LBracket && s.inEntries():
		if s.hang = 0; !s.current.continues && s.Kind == scan.Digits && len(s.current.text) <= 4*maxAlignedCode {
			s.hang = diag.Width(string(s.current.text))
		}
	}
}

func (s *rowSplitter) begin() {
	if s.current.hasCode() {
		s.endRow()
	}
	s.current.kind, s.statements = s.statements[0].Kind, s.statements[1:]
	if s.current.kind == syntax.End {
		s.depth--
	}
	s.current.depth, s.spacer = s.depth, spacer{open: append(s.open[:0], nesting{})}
}

// bringBack makes the head of a loop the current row again, if its "{" stands on the next line.
func (s *rowSplitter) bringBack(kind scan.Kind) bool {
	if kind != scan.LBrace || slices.ContainsFunc(s.rows[s.lastCode-1:], func(r row) bool { return r.comment != "" }) {
		return false
	}
	s.current, s.rows = s.rows[s.lastCode-1], s.rows[:s.lastCode-1]
	return true
}

// carryOn starts a further row of a statement. Comments on the way to it belong
// to the statement too, and blank lines go.
func (s *rowSplitter) carryOn(kind scan.Kind) {
	s.current.continues, s.current.depth = true, s.depth
	if kind != scan.LBracket && s.inEntries() || kind == scan.RBracket && s.previous == endOfEntries {
		s.current.hang = s.hang
	}
	between := s.rows[s.lastCode:]
	s.rows = s.rows[:s.lastCode]
	for _, r := range between {
		if r.comment != "" {
			s.rows = append(s.rows, row{comment: r.comment, continues: true, depth: s.depth, hang: s.current.hang})
		}
	}
}
