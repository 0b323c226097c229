// Package grammar defines the .bcn language and its syntax tree. Most programs
// call package parser, which also decodes files and reads the other formats.
//
// The whole language is declared in this file, for participle. Its terminals are
// words and signs in their usual spelling, and these, which lexer.go makes:
//
//	Name    a word or a quoted name that is no keyword where it stands
//	Number  digits, true or false
//	Weight  a chance after "with", such as 0.25 or 1/4
//	Delta   the start of a matrix, such as delta8 or δ₈
//	Prime   ' or (t+1), after a name
//	Now     (t), after a name
//	End     ";", or a line end that the statement does not go on over
//
// A reader written as loops (reader.go) gives the same tree. It takes over where
// a file or a statement is huge, and words each syntax error.
package grammar

import (
	"github.com/alecthomas/participle/v2"

	"bcnc/internal/front/syntax"
	"bcnc/internal/sealed"
)

// A File is the syntax tree of a model in any format, ready for
// compile.Compile. It never changes, so goroutines may share it.
type File sealed.Box[syntax.File]

// A model is any number of statements.
type statement struct {
	Body statementBody `parser:"@@ End"`
}

var statementBodies = participle.Union[statementBody](
	&definition{}, &declaration{}, &random{}, &asynchronous{}, &condition{}, &preference{}, &waiver{}, &constant{}, &loop{})

type (
	definition struct {
		Targets []*variable `parser:"'let'? @@ (Prime | Now)? (',' @@ (Prime | Now)?)* '='"`
		Formula *choice     `parser:"@@"`
	}
	declaration struct {
		Names []*declared `parser:"('input' | 'external' | 'disturbance' | 'state' | 'memory' | 'output') @@ (',' @@)*"`
	}
	random struct {
		Signals []*drawn `parser:"'random' @@ (',' @@)*"`
	}
	asynchronous struct {
		Present bool `parser:"@'asynchronous'"`
	}
	condition struct {
		Formula *choice `parser:"('require' | 'assume' | 'request' | 'initial') @@"`
	}
	preference struct {
		Formula *choice `parser:"('prefer' | 'minimize' | 'maximize') @@"`
	}
	waiver struct {
		Outputs []*variable `parser:"'waive' @@ (',' @@)* 'when'"`
		When    *choice     `parser:"@@"`
	}
	constant struct {
		Value *choice `parser:"'const' Name '=' @@"`
	}
	loop struct {
		Range *bounds      `parser:"'for' Name 'in' @@ '{'"`
		Body  []*statement `parser:"@@* '}'"`
	}

	declared struct {
		Variable *variable `parser:"@@"`
		Range    *bounds   `parser:"(':' @@)?"`
	}
	drawn struct {
		Signal  *declared `parser:"@@"`
		Weights []string  `parser:"('with' @Weight ((?= ',' Weight) ',' @Weight)*)?"`
	}
	variable struct {
		Indices []*choice `parser:"Name ('[' @@ ']')*"`
	}
	bounds struct {
		Ends []*choice `parser:"@@ '..' @@"`
	}
)

// A formula is a choice. Its operators follow, from the loosest to the tightest.
type (
	choice struct {
		Condition *equivalence `parser:"@@"`
		Branches  []*choice    `parser:"('?' @@ ':' @@)?"`
	}
	equivalence struct {
		Operands []*implication `parser:"@@ ('<->' @@)*"`
	}
	implication struct { // it groups to the right, as a choice does; the others, to the left
		Operands []*disjunction `parser:"@@ ('->' @@)*"`
	}
	disjunction struct {
		Operands []*parity `parser:"@@ ('|' @@)*"`
	}
	parity struct {
		Operands []*conjunction `parser:"@@ ('^' @@)*"`
	}
	conjunction struct {
		Operands []*comparison `parser:"@@ ('&' @@)*"`
	}
	comparison struct {
		Operands []*sum `parser:"@@ (('==' | '!=' | '<' | '<=' | '>' | '>=') @@)?"`
	}
	sum struct {
		Operands []*product `parser:"@@ (('+' | '-') @@)*"`
	}
	product struct {
		Operands []operand `parser:"@@ (('*' | '/' | '%') @@)*"`
	}
)

var operands = participle.Union[operand](&value{}, &group{}, &negation{}, &number{}, &reference{}, &extreme{}, &reduction{}, &matrix{})

type (
	value struct {
		Indices []*choice `parser:"Name ('[' @@ ']')* Now?"`
	}
	group struct {
		Formula *choice `parser:"'(' @@ ')'"`
	}
	negation struct {
		Operand operand `parser:"('!' | '-') @@"`
	}
	number struct {
		Present bool `parser:"@Number"`
	}
	reference struct {
		Output *value `parser:"'ref' '(' @@ ')'"`
	}
	extreme struct {
		Arguments []*choice `parser:"('min' | 'max') '(' @@ (',' @@)* ')'"`
	}
	reduction struct {
		Range *bounds `parser:"('any' | 'all' | 'sum') '(' Name 'in' @@ ':'"`
		Body  *choice `parser:"@@ ')'"`
	}
	matrix struct {
		Arguments []*choice `parser:"Delta '[' Number (','? Number)* ']' '(' (@@ (',' @@)*)? ')'"`
	}
)
