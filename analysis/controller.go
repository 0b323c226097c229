package analysis

import (
	"context"
	"fmt"
	"slices"

	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/matrices"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/stp"
)

// A Controller is a verified state feedback u = K(x, v). Package codegen turns
// it into source code. It never changes, so goroutines may share it.
//
// Its methods take vectors as generated code does, with an entry for each bit: x
// holds the network's states and then its externals, if it has any, and v holds
// a reference for each output. [compile.Network.Pack] and Unpack go between such
// bits and integers; a reference has the bits of its output.
type Controller sealed.Box[plant.Feedback]

// References returns the names of the new inputs, one for each output variable.
func (k *Controller) References() []string {
	var list []string
	for _, v := range sealed.Open(k).Plant.References() {
		list = append(list, v.Name)
	}
	return list
}

// Control returns the plant's inputs u = K(x, v). They keep the guarantee where
// InRegion holds, and the model's requests and assumptions do.
func (k *Controller) Control(x, v []bool) ([]bool, error) {
	f := sealed.Open(k)
	p := f.Plant
	if len(x) != len(p.X)+len(p.E) || len(v) != len(f.V) {
		return nil, fmt.Errorf("the controller takes %d values in x and %d in v, but was given %d and %d", len(p.X)+len(p.E), len(f.V), len(x), len(v))
	}
	if name, found := beyondRange(p, slices.Concat(p.States, p.Externals, p.Outputs), slices.Concat(x, v)); found {
		return nil, fmt.Errorf("the value given for %s is beyond its range", name)
	}
	return p.Circuit.Eval(circuit.Assignment{}.Set(slices.Concat(p.X, p.E), x).Set(f.V, v), f.K...), nil
}

// InRegion reports whether the controller may be called at x: in its region, or on
// the way there from an initial state. The externals may be left out of x.
func (k *Controller) InRegion(x []bool) (bool, error) { return k.holds(sealed.Open(k).Callable, x) }

// Ready reports whether the promise holds from x on. Without a start-up, that is
// InRegion. The externals may be left out of x.
func (k *Controller) Ready(x []bool) (bool, error) { return k.holds(sealed.Open(k).Region, x) }

// holds reports whether x is in a set of states.
func (k *Controller) holds(set circuit.Lit, x []bool) (bool, error) {
	p := sealed.Open(k).Plant
	if len(x) != len(p.X) && len(x) != len(p.X)+len(p.E) {
		return false, fmt.Errorf("the controller takes %d values in x, but was given %d", len(p.X)+len(p.E), len(x))
	}
	if _, found := beyondRange(p, p.States, x); found {
		return false, nil
	}
	return p.Circuit.Eval(circuit.Assignment{}.Set(p.X, x), set)[0], nil
}

// beyondRange returns an integer whose bits hold a code that its range lacks.
func beyondRange(p *plant.Plant, bitNames []string, bits []bool) (name string, found bool) {
	if len(p.Integers) == 0 {
		return "", false
	}
	for _, v := range p.Variables(bitNames) {
		if v.Value(bits) > v.High {
			return v.Name, true
		}
	}
	return "", false
}

// K returns the matrix of u = K x v, where x ends with the externals. Column 1 is
// all true, or every integer at its highest, and the first state is the most
// significant. If it is too large, the error matches [stp.ErrTooLarge].
func (k *Controller) K(ctx context.Context) (stp.Logical, error) {
	return matrices.K(ctx, sealed.Open(k))
}

// Rules returns the feedback as lines of .bcn: one that defines each input from the
// states, externals and references, after the lets that it needs. With integers, they
// may differ from Control where it promises nothing, such as outside the region.
func (k *Controller) Rules() []string { return printer.FeedbackOrGates(sealed.Open(k)) }
