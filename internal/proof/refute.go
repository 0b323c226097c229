package proof

import (
	"errors"
	"maps"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
	"bcnc/internal/promise"
)

// A Certificate says why no feedback keeps a promise. It names a part of what is asked that
// fails by itself, and the checker shows that again from the plant's own rules.
type Certificate struct {
	Circuit    *circuit.Circuit // it holds the plant and every literal below, and gains gates
	References []circuit.Lit    // a variable for each output bit

	// It gives obstacles, or an output that nothing affects, or else a game that is lost.
	Obstacles  []Obstacle
	Unaffected bool

	Outputs      []int         // bits of the outputs that are asked for
	Requirements []circuit.Lit // factors of the plant's requirements

	// The rest are hints for a game. None is taken on trust.
	Order []circuit.Lit        // as in plant.Hints
	Shown []circuit.Lit        // the states whose rules are enough for the loss
	Flags circuit.Substitution // for the condition of each waiver, a variable that stands for it

	// Served holds, for some rounds of a slow promise, the states and commands from which the
	// outputs can be settled. Reached holds the states from which a start-up can reach the
	// region. Each is a least fixed point, which one step confirms however many it took.
	Served  map[int]circuit.Lit
	Reached *circuit.Lit
}

// Refute returns nil if the certificate shows that no feedback for p keeps what was asked,
// and otherwise says where it fails. It takes as given that the world always has a move,
// and that some initial state and some request exist. If a limit is reached, it unwinds
// through budget and does not return.
func Refute(budget *limit.Budget, p *plant.Plant, asked promise.Spec, cert Certificate) error {
	c := cert.Circuit
	if !c.Extends(p.Circuit) || len(cert.References) != len(p.Y) || p.V != nil && !slices.Equal(cert.References, p.V) {
		return errors.New("the certificate is for another plant")
	}
	k := &checker{c: c, budget: budget, solver: portfolio.New(c, p.X, portfolio.Auto, budget)}
	k.Plant, k.rules = new(*p), make(circuit.Substitution, len(p.X)).Bind(p.X, p.Next)
	k.Plant.Circuit = c
	if k.V = cert.References; !k.areFree(k.V, slices.Collect(maps.Values(cert.Flags))) {
		return errors.New("a reference is no variable of its own")
	}
	r := &refuter{checker: k, Certificate: cert, asked: asked, partial: asked.Region || len(p.Initial)+len(p.Require) > 0}
	r.indexConditions()

	switch {
	case asked.Definition == promise.Trajectory:
		return errors.New("no design is exact for the trajectory definition")
	case len(cert.Obstacles) > 0:
		return r.obstacles()
	case asked.Definition == promise.Weak:
		return errors.New("the weak design is refuted by no obstacle")
	}
	var outputs []delayed
	for _, y := range r.outputsAt(cert.Outputs) {
		d, err := r.delayOf(y)
		if err != nil || d.unaffected {
			return err
		}
		outputs = append(outputs, d)
	}
	isRequired := portfolio.Member(k.solver.Factors(p.Require))
	switch {
	case cert.Unaffected:
		return errors.New("an output is affected after all")
	case slices.ContainsFunc(cert.Requirements, func(f circuit.Lit) bool { return !isRequired(f) }):
		return errors.New("the plant lacks a requirement that the loss rests on")
	}
	return r.newReferee(outputs).judge()
}

// A refuter checks one certificate.
type refuter struct {
	*checker
	Certificate
	asked   promise.Spec
	partial bool // the promise need only hold on a region

	variables  []plant.Variable // the output that each bit belongs to
	conditions []*condition
	limiting   map[circuit.Lit][]*condition // those that limit each variable
}

// outputsAt returns the outputs that have one of the bits.
func (r *refuter) outputsAt(bits []int) (outputs []plant.Variable) {
	if r.variables == nil {
		for _, y := range r.Plant.Variables(r.Plant.Outputs) {
			r.variables = append(r.variables, slices.Repeat([]plant.Variable{y}, y.Width())...)
		}
	}
	for _, i := range bits {
		outputs = append(outputs, r.variables[i])
	}
	return slices.Compact(outputs)
}

func (r *refuter) possible(conditions ...circuit.Lit) bool {
	_, found := r.solver.Satisfy(r.c.AndAll(conditions...))
	return found
}

// differ returns that some entry of f differs from that of g.
func (r *refuter) differ(f, g []circuit.Lit) (some circuit.Lit) {
	for i := range f {
		some = r.c.Or(some, r.c.Xor(f[i], g[i]))
	}
	return some
}
