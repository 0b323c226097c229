package analysis

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"bcnc/analysis/internal/coordinates"
	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/workspace"
	"bcnc/compile"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/stp"
)

// A Decomposition tells whether a network has the IO-decomposed form with
// one-bit blocks: coordinates z = P x of which the first p are the outputs, each
// stepped by its own input alone.
type Decomposition struct {
	Decomposable bool

	// Verdict is the check of Definition 2, which the form presupposes. If it
	// is a no, nothing below is set.
	Verdict *Verdict

	// Counts is the number of states of each output vector, all true first. It
	// is nil if there are too many to list or to count.
	Counts []*big.Int

	// Scarce is, on a no, an output vector with less than an equal share of the
	// states, and ScarceCount is how many it has.
	Scarce      []bool
	ScarceCount *big.Int

	// Form is, on a yes, the network in the new coordinates. Coordinates has the
	// original's states, and those of Form as its outputs. Both are nil in the
	// rare case that counting gave the yes but no compact P was found.
	Form, Coordinates *compile.Network

	// P, and the matrix F of the remaining block with columns in the order u, z,
	// are set on a yes if n + p is at most 16. P then numbers the states of each
	// output vector in ascending order.
	P, F stp.Logical
}

// Decompose applies Theorem 2: a decoupled network has the form exactly if every
// output vector has the same number of states. On a closed loop, that is
// Proposition 4. The numbers of inputs and outputs must be equal.
func Decompose(ctx context.Context, net *compile.Network, opts Options) (*Decomposition, error) {
	if net.Asynchronous() {
		return nil, errors.New("the decomposed form is for states that all move at once, and this model is asynchronous")
	}
	if name, found := design.FirstInteger(sealed.Open(net)); found {
		return nil, fmt.Errorf("the decomposed form has blocks of one bit, and %s is an integer", name)
	}
	verdict, err := Check(ctx, net, CheckOptions{Options: opts, Definition: Weak})
	if err != nil {
		return nil, err
	}
	if !verdict.Decoupled {
		return &Decomposition{Verdict: verdict}, nil
	}
	var xi [][4][2]bool
	for _, c := range verdict.Channels {
		xi = append(xi, c.Xi)
	}
	var d *coordinates.Decomposition
	if err := opts.run(ctx, sealed.Open(net), func(w *workspace.Workspace) { d = coordinates.Decompose(w, xi) }); err != nil {
		return nil, err
	}
	return &Decomposition{
		Decomposable: d.Scarce == nil, Verdict: verdict, Counts: d.Counts, Scarce: d.Scarce, ScarceCount: d.ScarceCount,
		Form: networkOf(d.Form), Coordinates: networkOf(d.Coordinates), P: d.P, F: d.F,
	}, nil
}

func networkOf(p *plant.Plant) *compile.Network {
	if p == nil {
		return nil
	}
	return new(compile.Network(sealed.New(p)))
}
