package compile

import (
	"errors"
	"fmt"
	"slices"

	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// A Network is a Boolean control network x' = f(x, u), y = h(x). It never
// changes, so goroutines may share it.
//
// Its vectors have an entry for each bit. An integer X has the bits "X.0", "X.1"
// and so on, which hold its value less its lowest; see Pack and Unpack.
type Network sealed.Box[plant.Plant]

// Inputs returns the names of the inputs, in the order of the vector u.
func (n *Network) Inputs() []string { return slices.Clone(sealed.Open(n).Inputs) }

// States returns the names of the states, in the order of the vector x.
func (n *Network) States() []string { return slices.Clone(sealed.Open(n).States) }

// Outputs returns the names of the outputs, in the order of the vector y.
func (n *Network) Outputs() []string { return slices.Clone(sealed.Open(n).Outputs) }

// Externals returns the names of the outside signals that a controller reads.
func (n *Network) Externals() []string { return slices.Clone(sealed.Open(n).Externals) }

// Disturbances returns the names of the outside signals that it cannot read.
func (n *Network) Disturbances() []string { return slices.Clone(sealed.Open(n).DeclaredDisturbances()) }

// Random returns the names of the signals that chance draws at each step.
func (n *Network) Random() []string { return slices.Clone(sealed.Open(n).RandomNames()) }

// Asynchronous reports whether only one state moves at each step, picked by chance.
func (n *Network) Asynchronous() bool { return sealed.Open(n).Async != nil }

// Step returns the state that follows x under the input u, whether or not the
// model's requirements and assumptions allow that pair. If the model has outside
// signals, u holds the inputs, then the externals, the disturbances and the random
// signals. In an asynchronous network, the result holds the value that each state
// would take if it were picked.
func (n *Network) Step(x, u []bool) ([]bool, error) {
	p := sealed.Open(n)
	signals, what := slices.Concat(p.U, p.E, p.W[:p.NamedW()]), "inputs"
	if len(signals) > len(p.U) {
		what = "inputs and outside signals"
	}
	if len(x) != len(p.X) || len(u) != len(signals) {
		return nil, fmt.Errorf("the network has %d states and %d %s, but was given %d and %d values", len(p.X), len(signals), what, len(x), len(u))
	}
	return p.Circuit.Eval(circuit.Assignment{}.Set(p.X, x).Set(signals, u), p.Rules()...), nil
}

// Observe returns the outputs in the state x.
func (n *Network) Observe(x []bool) ([]bool, error) {
	p := sealed.Open(n)
	if len(x) != len(p.X) {
		return nil, fmt.Errorf("the network has %d states, but was given %d values", len(p.X), len(x))
	}
	return p.Circuit.Eval(circuit.Assignment{}.Set(p.X, x), p.Y...), nil
}

// Pack returns the vector in which each variable has its value in values. Bits
// names the vector's entries, as States does. A Boolean is 0 or 1.
func (n *Network) Pack(bits []string, values map[string]int64) ([]bool, error) {
	variables, err := n.variables(bits)
	if err != nil {
		return nil, err
	}
	vector := make([]bool, len(bits))
	for _, v := range variables {
		value, given := values[v.Name]
		if !given || value < v.Low || value > v.High {
			return nil, fmt.Errorf("%s needs a value in %d..%d", names.Quote(v.Name), v.Low, v.High)
		}
		v.Store(vector, value)
	}
	return vector, nil
}

// Unpack is the inverse of Pack.
func (n *Network) Unpack(bits []string, vector []bool) (map[string]int64, error) {
	variables, err := n.variables(bits)
	if err != nil {
		return nil, err
	}
	if len(vector) != len(bits) {
		return nil, fmt.Errorf("the vector has %d entries, but %d are named", len(vector), len(bits))
	}
	values := make(map[string]int64, len(variables))
	for _, v := range variables {
		if values[v.Name] = v.Value(vector); values[v.Name] > v.High {
			return nil, fmt.Errorf("%s is %d, beyond its range %d..%d", names.Quote(v.Name), values[v.Name], v.Low, v.High)
		}
	}
	return values, nil
}

func (n *Network) variables(bits []string) ([]plant.Variable, error) {
	variables := sealed.Open(n).Variables(bits)
	if !slices.Equal(plant.BitNames(variables), bits) {
		return nil, errors.New("the bits of an integer must all be named, and in order")
	}
	return variables, nil
}
