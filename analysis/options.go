// Package analysis decides whether a Boolean control network is input-output
// decoupled, and designs a state feedback that makes it so.
//
// It follows Li, Lyu, Feng and Tayebi, "State Feedback Control Design for
// Input-output Decoupling of Boolean Control Networks" (arXiv 2310.02731),
// whose numbering the comments use. Every controller is verified and every
// witness replayed before it is returned.
package analysis

import (
	"context"
	"errors"
	"fmt"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/bug"
	"bcnc/internal/limit"
	"bcnc/internal/model/plant"
)

// ErrUndecided matches, under [errors.Is], the error of an analysis that
// reached a limit of time, memory or size before it had an answer.
var ErrUndecided = limit.ErrReached

// ErrInternal matches, under [errors.Is], an error that only a fault in this
// program can cause, such as a controller that fails its proof. It says nothing
// about the model.
var ErrInternal = bug.ErrInternal

// An Engine is a way to store and search Boolean functions. All engines give
// the same verdicts.
type Engine int

const (
	// Auto picks a method for each part of the plant.
	Auto Engine = iota
	// Table enumerates states and inputs.
	Table
	// Symbolic works on the structure of the rules.
	Symbolic
)

// A Definition is a meaning of "decoupled".
type Definition int

const (
	// OneStep is Definition 1: the next value of output i depends only on
	// its present value and input i, and input i always steers it.
	OneStep Definition = iota
	// Weak is Definition 2: as OneStep, but the input need not steer.
	Weak
	// Trajectory is Definition 3: from any one initial state, input sequences
	// that agree on input i give the same sequence of output i.
	Trajectory
)

// Options apply to every analysis. The context sets the time limit; without
// one, a search that gets nowhere gives up after some minutes.
type Options struct {
	Engine Engine

	// MaxMemory is the most bytes that the whole process may hold. Zero lets it
	// grow by 2 GiB, or by half of the machine's memory if that is less.
	MaxMemory int64

	// Progress, if set, is told what a long analysis is doing, and the fraction
	// of that stage that is done (negative if unknown). Any goroutine may call it.
	Progress func(stage string, done float64)
}

// means returns opts for a workspace, or an error if they make no sense.
func (opts Options) means() (workspace.Options, error) {
	kind, known := map[Engine]engine.Kind{Auto: engine.Auto, Table: engine.Table, Symbolic: engine.Symbolic}[opts.Engine]
	var err error
	switch {
	case !known:
		err = fmt.Errorf("unknown engine %d", opts.Engine)
	case opts.MaxMemory < 0:
		err = errors.New("the memory limit is negative")
	}
	return workspace.Options{Engine: kind, MaxMemory: opts.MaxMemory, Progress: opts.Progress}, err
}

// run calls work on a new workspace for p, within the limits.
func (opts Options) run(ctx context.Context, p *plant.Plant, work func(*workspace.Workspace)) error {
	means, err := opts.means()
	if err != nil {
		return err
	}
	return workspace.Run(ctx, p, means, work)
}
