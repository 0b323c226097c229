// Package resolve gives each name in a syntax tree its role, applies the model
// flags, and finds what is wrong with the names.
package resolve

import (
	"context"
	"fmt"
	"slices"

	"bcnc/diagnostic"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/expand"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// Options are compile.Options, which describes them and converts to this type.
type Options struct {
	Inputs                    []string
	Outputs                   []string
	Warn                      func(message string)
	Externals, Disturbances   []string
	Set                       map[string]int64
	Inhibit, Activate         []string
	HoldInputs                bool
	Request, Require, Initial []string
	Const                     map[string]int64
	Prefer                    []string
	Rest                      bool
	Random                    []string
	Async                     bool
	Report                    func(*diagnostic.Diagnostic)
}

// Sink returns where warnings and notes go.
func (o *Options) Sink() diag.Sink { return diag.Sink{Warn: o.Warn, Report: o.Report} }

// choosesInputs reports whether the inputs that no flag names are held.
func (o *Options) choosesInputs() bool {
	return o.HoldInputs || len(o.Inputs)+len(o.Inhibit)+len(o.Activate) > 0
}

func (o *Options) rewritesRules() bool { return len(o.Set)+len(o.Inhibit)+len(o.Activate) > 0 }

func (o *Options) changesRoles() bool {
	return o.choosesInputs() || o.rewritesRules() || len(o.Outputs)+len(o.Externals)+len(o.Disturbances)+len(o.Random) > 0
}

// A Model is a file whose names are all in order. What flags add to the rules
// is among its statements. A rule may still have a target that a flag has made
// a signal, and a waiver one that is no longer an output.
type Model struct {
	*syntax.File
	Roles []Role // by symbol

	Inputs, Externals, Disturbances []syntax.Symbol
	Random                          []syntax.Symbol
	States, Outputs                 []syntax.Symbol
	Memory                          []syntax.Symbol // those of States that live in the controller

	InputsChosen bool // the options have named the controls, and any other input is held

	Rest bool // last of all, each input is preferred as near 0 as it can be

	// Written is the file before its loops and arrays were expanded, if it has the
	// same meaning once its constants have the values in Const. Otherwise it is nil.
	Written *syntax.File
	Const   map[string]int64

	// Aliases lists the statements that define an alias, each after those it reads.
	Aliases []int32

	// RequestLets lists those of Aliases that read only outputs, so that a request may read them.
	RequestLets []int32

	unexpanded  *syntax.File
	definitions []definition                 // by symbol
	isOutput    []bool                       // by symbol
	memoryAt    map[syntax.Symbol]source.Pos // where a memory line names each of Memory
}

// A definition is where a name got its role.
type definition struct {
	statement int32
	pos       source.Pos
}

// New returns the model of file under the flags in opts.
func New(file *syntax.File, opts Options) (*Model, error) {
	return NewContext(context.Background(), file, opts)
}

// NewContext is New, but gives up on long loops once ctx is done.
func NewContext(ctx context.Context, file *syntax.File, opts Options) (*Model, error) {
	if file.IsBroken() {
		return nil, fmt.Errorf("%s: the model was read with errors, so it cannot be compiled", file.Text.Name)
	}
	file, err := withFormulas(file, &opts)
	if err != nil {
		return nil, err
	}
	written, isExpanded := file, len(opts.Const) > 0 || (!file.Imported || len(file.Flags) > 0) && file.NeedsExpanding()
	switch {
	case isExpanded:
		if file, err = expand.File(ctx, file, opts.Const); err != nil {
			return nil, err
		}
	case opts.changesRoles() || len(file.Ranges) > 0:
		file = file.Clone() // its rules may be rewritten
	}
	diags := file.Diags()
	r := newResolver(file, diags)
	r.Rest, r.unexpanded = opts.Rest, written
	if opts.changesRoles() {
		file.Game = nil
	} else if isExpanded && !file.Imported {
		r.Written, r.Const = written, opts.Const
	}
	r.InputsChosen = opts.choosesInputs()
	r.run(&opts)
	if diags.Failed() {
		return nil, diags.Err()
	}
	for _, caution := range file.IfControl {
		if r.Roles[caution.Symbol] == Input {
			diags.Remark(caution.Severity, caution.Pos, func() string { return caution.Message })
		}
	}
	diags.Deliver(opts.Sink())
	return r.Model, nil
}

// run takes each step only if those that it leans on found no fault.
func (r *resolver) run(opts *Options) {
	if fault := r.missingPrimes(opts); fault != nil {
		r.diags.Add(fault)
		return
	}
	formerOutputs := r.Outputs
	r.applyFlags(opts)
	r.moveGradually()
	r.check()
	r.checkWaivers(formerOutputs)
	if !r.diags.Failed() && r.HasIntegers() {
		r.checkTypes()
	}
	if !r.diags.Failed() {
		r.checkNotEmpty(opts)
	}
}

// Check adds to diags what is wrong with the names in a file that may lack
// some formulas.
func Check(file *syntax.File, diags *diag.List) { newResolver(file, diags).check() }

type resolver struct {
	*Model
	diags        *diag.List
	hasInputLine bool
	listedAt     map[syntax.Symbol]source.Pos // where an output line names each output
	namedBy      map[syntax.Symbol]string     // the flag that gave a name its role
}

func newResolver(file *syntax.File, diags *diag.List) *resolver {
	count := len(file.Names)
	r := &resolver{Model: &Model{File: file, Roles: make([]Role, count), definitions: make([]definition, count)}, diags: diags}
	r.States = make([]syntax.Symbol, 0, count)
	r.define()
	r.States, _ = r.order(syntax.States, r.States)
	r.Memory, r.memoryAt = r.order(syntax.Memory, nil)
	r.Outputs, r.listedAt = r.order(syntax.Outputs, r.Outputs)
	r.findUndefined()
	return r
}

func (r *resolver) check() {
	r.isOutput = make([]bool, len(r.Names))
	for _, output := range r.Outputs {
		r.isOutput[output] = true
	}
	r.orderAliases()
	r.checkReadings()
}

// missingPrimes returns the fault of a model whose rules have no prime at all, as
// other tools write them. Read as outputs, they would give errors that mislead.
func (r *resolver) missingPrimes(opts *Options) *diag.Fault {
	if r.Imported || len(r.States) > 0 || opts.choosesInputs() {
		return nil
	}
	for s := range r.OfKind(syntax.Rule) {
		t := r.TargetsOf(s)[0]
		fault := diag.Faultf(t.Pos, "the model has no state, since no rule has a prime; a rule that gives a next value needs one")
		fault.Suggestion = r.Show(t.Symbol) + "'"
		return fault
	}
	return nil
}

// shouldReport reports whether an error at pos would be shown. In a loop, only the
// first pass that fails is.
func (r *resolver) shouldReport(pos source.Pos) bool {
	return !r.diags.Full() && (len(r.Passes) == 0 || !r.diags.Has(pos))
}

// checkNotEmpty refuses a model with no state, unless it is a safety game.
func (r *resolver) checkNotEmpty(opts *Options) {
	switch {
	case len(r.Statements) == 0:
		r.diags.Errorf(source.Nowhere, "the model is empty: it has no rule")
	case len(r.States) > 0:
	case (r.Imported || len(r.Externals)+len(r.Disturbances)+len(r.Random) > 0) && r.Has(syntax.Require):
	case len(opts.Set)+len(opts.Externals)+len(opts.Disturbances)+len(opts.Random) > 0:
		r.diags.Errorf(source.Nowhere, "the model has no state that the flags leave to it")
	case r.Imported || len(opts.Inputs) > 0:
		r.diags.Errorf(source.Nowhere, "the model has no state: every node is an input")
	default:
		r.diags.Errorf(source.Nowhere, "the model has no state; a state's rule has a prime, as in X' = X ^ U")
	}
}

// Pos returns where a name is defined, or first used if it has no definition.
func (m *Model) Pos(symbol syntax.Symbol) source.Pos { return m.definitions[symbol].pos }

// IsOutput reports whether a symbol is among Outputs.
func (m *Model) IsOutput(symbol syntax.Symbol) bool { return m.isOutput[symbol] }

// MemoryPos returns where a state is declared to be memory, if it is.
func (m *Model) MemoryPos(state syntax.Symbol) (pos source.Pos, isMemory bool) {
	pos, isMemory = m.memoryAt[state]
	return pos, isMemory
}

// Definition returns the statement that defines an alias or a state.
func (m *Model) Definition(symbol syntax.Symbol) syntax.Statement {
	return m.Statements[m.definitions[symbol].statement]
}

// Defines reports whether s is still the rule of some name that has the role.
func (m *Model) Defines(s syntax.Statement, role Role) bool {
	return s.Kind.IsDefinition() && slices.ContainsFunc(m.TargetsOf(s), func(t syntax.Target) bool { return m.Roles[t.Symbol] == role })
}
