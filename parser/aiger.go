package parser

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bcnc/grammar"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/aiger"
)

// readASCIIAIGER reads a circuit or a safety game in .aag.
func readASCIIAIGER(diags *diag.List) *syntax.File {
	return readAIGER([]byte(diags.Text.Content), diags, func(at int, message string) *diag.Fault {
		return &diag.Fault{Pos: source.Pos(at), Message: message}
	})
}

// readBinaryAIGER reads .aig. Its header is the only text that a message can show.
func readBinaryAIGER(name string, data []byte, sink diag.Sink) (*grammar.File, error) {
	header, _, _ := bytes.Cut(data, []byte("\n"))
	diags := &diag.List{Text: &source.Text{Name: name, Content: strings.ToValidUTF8(head(string(header)), "?")}}
	tree := readAIGER(data, diags, func(at int, message string) *diag.Fault {
		return diag.Faultf(source.Nowhere, "byte %d: %s", at, message)
	})
	return seal(tree, diags, sink)
}

// readAIGER makes a state of each latch and a let of each gate.
func readAIGER(data []byte, diags *diag.List, faultAt func(at int, message string) *diag.Fault) *syntax.File {
	graph, err := aiger.Read(data)
	if err, failed := errors.AsType[*aiger.Error](err); failed {
		fault := faultAt(err.At, err.Message)
		fault.IsLimit = err.IsLimit
		diags.Add(fault)
		return nil
	}
	r := &aigerReader{File: graph, file: syntax.NewFile(diags.Text), diags: diags, isBinary: aiger.IsBinary(data)}
	r.file.Imported = true
	isGame := slices.ContainsFunc(r.Inputs, aiger.Port.IsControllable)
	if isGame && len(r.Outputs) != 1 {
		diags.Errorf(0, "inputs named controllable_ make this a safety game, which has one output, the error; this has %d", len(r.Outputs))
		return nil
	}
	if !r.isBinary && r.Comment == "" && !bytes.HasSuffix(data, []byte("\n")) {
		diags.Warn(diags.Text.LineStart(source.Pos(len(data))), func() string {
			return "this line has no end, so the file may be cut short"
		})
	}
	if !isGame { // whose solution must repeat the file's own latches and inputs
		if r.FromBadStates && !r.isFrom("ABC") {
			r.warn(r.Outputs[0].At, "the file has no outputs, so its bad-state properties are read as outputs; nothing keeps them at 0 unless a request or a requirement does")
		}
		r.restoreInverted()
		r.restorePowerUp()
	}
	outputs, roles := r.nameAll(), r.roles(isGame)
	for _, kind := range []syntax.Kind{syntax.Inputs, syntax.Externals, syntax.Disturbances} {
		r.declare(kind, roles)
	}
	r.define(outputs)
	r.initial()
	if isGame {
		r.requireNot(outputs[0])
		r.file.Game = data
	} else if len(outputs) > 0 {
		s := r.file.Begin(syntax.Outputs, outputs[0].Pos)
		r.file.Targets = append(r.file.Targets, outputs...)
		r.file.End(s)
	}
	return r.file
}

type aigerReader struct {
	*aiger.File
	file  *syntax.File
	diags *diag.List
	decider
	isBinary   bool
	listsNames bool              // a symbol with blanks is several names
	symbols    []syntax.Symbol   // by variable
	owners     map[string]string // by synonym, the name for which it stands
}

func (r *aigerReader) pos(at int) source.Pos {
	if r.isBinary {
		return 0
	}
	return source.Pos(at)
}

func (r *aigerReader) warn(at int, format string, args ...any) {
	r.diags.Warn(r.pos(at), func() string { return fmt.Sprintf(format, args...) })
}

// roles returns the kind of statement that declares each input.
func (r *aigerReader) roles(isGame bool) []syntax.Kind {
	roles, isUndriven := make([]syntax.Kind, len(r.Inputs)), r.undriven()
	for i, input := range r.Inputs {
		switch roles[i] = syntax.Inputs; {
		case input.IsControllable():
		case strings.HasPrefix(input.Name, "controllable"):
			reading := "the file is no game unless some input starts with controllable_"
			if isGame {
				roles[i], reading = syntax.Externals, "it is the world's, since it does not start with controllable_"
			}
			r.warn(input.At, "the competition's tools take %s for a control of a game, but here %s; add the underscore", diag.Clip(usableName(input.Name)), reading)
		case isGame:
			roles[i] = syntax.Externals
		case strings.HasPrefix(input.Name, powerUpPrefix):
			roles[i] = syntax.Disturbances
			r.warn(input.At, "%s is named as Yosys names a value at power-up, but may act after the first step; it is read as a disturbance", diag.Clip(usableName(input.Name)))
		case isUndriven[i]:
			roles[i] = syntax.Disturbances
			r.warn(input.At, "input %d has no name from the designer, so it is no port: Yosys adds such an input for a wire that nothing drives; it is read as a disturbance", i)
		}
	}
	return roles
}

// undriven marks the inputs that are no ports of the design. Yosys names every port, and no input
// of its own. ABC calls the latter n and its place from 1, as a designer might the first ports.
func (r *aigerReader) undriven() []bool {
	marks := make([]bool, len(r.Inputs))
	namesPorts := r.isFrom("Yosys") && slices.ContainsFunc(r.Inputs, func(input aiger.Port) bool { return input.Name != "" })
	isFromABC, followsPort := r.isFrom("ABC"), false
	for i, input := range r.Inputs {
		hasABCName := input.Name == "n"+strconv.Itoa(i+1)
		marks[i] = namesPorts && input.Name == "" || isFromABC && hasABCName && followsPort
		followsPort = followsPort || input.Name != "" && !hasABCName
	}
	return marks
}

func (r *aigerReader) declare(kind syntax.Kind, roles []syntax.Kind) {
	s := r.file.Begin(kind, 0)
	for i, input := range r.Inputs {
		if roles[i] == kind {
			r.file.Targets = append(r.file.Targets, syntax.Target{Symbol: r.symbols[input.Lit.Var()], Pos: r.pos(input.At)})
		}
	}
	if len(r.file.Targets) > int(s.Targets.From) {
		r.file.End(s)
	}
}

func (r *aigerReader) define(outputs []syntax.Target) {
	for _, g := range r.Gates {
		r.definition(syntax.Let, syntax.Target{Symbol: r.symbols[g.Lit.Var()], Pos: r.pos(g.At)}, g.A, g.B)
	}
	for _, latch := range r.Latches {
		r.definition(syntax.Rule, syntax.Target{Symbol: r.symbols[latch.Lit.Var()], Pos: r.pos(latch.At), Primed: true}, latch.Next)
	}
	for i, output := range r.Outputs {
		if output.Lit.Var() == 0 || outputs[i].Symbol != r.symbols[output.Lit.Var()] {
			r.definition(syntax.Let, outputs[i], output.Lit)
		}
	}
}

func (r *aigerReader) definition(kind syntax.Kind, target syntax.Target, factors ...aiger.Lit) {
	s := r.file.Begin(kind, target.Pos)
	r.file.Targets = append(r.file.Targets, target)
	r.conjunction(factors, target.Pos)
	r.file.End(s)
}

func (r *aigerReader) conjunction(factors []aiger.Lit, pos source.Pos) {
	addChain(r.file, syntax.And, len(factors), pos, func(i int) {
		if l := factors[i]; l.Var() == 0 {
			addConstant(r.file, l == aiger.True, pos)
		} else {
			addLiteral(r.file, r.symbols[l.Var()], !l.Negated(), pos)
		}
	})
}

// initial states the reset values. If no latch has one, it says that every state is initial.
func (r *aigerReader) initial() {
	if len(r.Latches) == 0 {
		return
	}
	var resets []aiger.Lit
	for _, latch := range r.Latches {
		switch latch.Reset {
		case aiger.True:
			resets = append(resets, latch.Lit)
		case aiger.False:
			resets = append(resets, latch.Lit.Not())
		}
	}
	s := r.file.Begin(syntax.Initial, r.pos(r.Latches[0].At))
	r.conjunction(resets, s.Pos)
	r.file.End(s)
}

func (r *aigerReader) requireNot(failure syntax.Target) {
	s := r.file.Begin(syntax.Require, failure.Pos)
	addLiteral(r.file, failure.Symbol, false, failure.Pos)
	r.file.End(s)
}
