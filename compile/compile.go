// Package compile turns a syntax tree into a network, the form of a model that
// every analysis takes.
package compile

import (
	"context"

	"bcnc/diagnostic"
	"bcnc/grammar"
	"bcnc/internal/front/lower"
	"bcnc/internal/front/resolve"
	"bcnc/internal/limit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// Options adjust how a model is compiled. The zero value takes it as written.
// Wherever they name a variable, the name of an array stands for its elements,
// and the name of an SBML species for its id.
type Options struct {
	// Inputs, if not empty, names the controls in order. A named node loses its
	// rule, and any other input is held: it becomes a state that keeps its value.
	Inputs []string

	// Outputs, if not empty, names the outputs in order, in place of the model's.
	Outputs []string

	// Warn, if set, is given each note as text that is ready to print.
	Warn func(message string)

	// Externals and Disturbances name signals that the outside world drives, and
	// that the controller can and cannot read. A named node loses its rule.
	Externals, Disturbances []string

	// Set makes constants of inputs or states. They are then neither.
	Set map[string]int64

	// Inhibit and Activate name states that keep their rule f, and get a new
	// input each: A' = (f & !A_off) | A_on. An integer is sent to its lowest or its
	// highest value. These inputs follow Inputs, and any other input is held.
	Inhibit, Activate []string

	// HoldInputs holds each input that no option names, even if none names any.
	HoldInputs bool

	// Request, Require and Initial are formulas. Each adds a statement of its kind.
	Request, Require, Initial []string

	// Const gives other values to constants that the model defines.
	Const map[string]int64

	// Prefer holds formulas. Each adds a prefer statement, after the model's own.
	Prefer []string

	// Rest adds the last preferences: each input in turn is as near 0 as it can be,
	// and the lower value wins a tie.
	Rest bool

	// Random names signals that chance draws at each step. A named node loses its rule.
	Random []string

	// Async makes the model asynchronous: at each step chance picks the one state that moves.
	Async bool

	// Report, if set, is given each warning and note as data.
	Report func(*diagnostic.Diagnostic)
}

// Compile checks the names in file, and returns its network. The text of an
// error is ready to print, and shows each fault at its place.
func Compile(file *grammar.File, opts Options) (*Network, error) {
	return CompileContext(context.Background(), file, opts)
}

// CompileContext is Compile, but gives up once ctx is done. The error then matches the cause.
func CompileContext(ctx context.Context, file *grammar.File, opts Options) (*Network, error) {
	var p *plant.Plant
	model, err := resolve.NewContext(ctx, sealed.Open(file), resolve.Options(opts))
	if err == nil {
		p = lower.PlantContext(ctx, model)
	}
	if ctx.Err() != nil {
		return nil, limit.Errorf("stopped while compiling the model: %w", context.Cause(ctx))
	}
	if err != nil {
		return nil, err
	}
	if sink := (*resolve.Options)(&opts).Sink(); sink.Listens() {
		noteIdleInputs(model, p, sink)
	}
	net := Network(sealed.New(p))
	return &net, nil
}
