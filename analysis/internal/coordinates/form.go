package coordinates

import (
	"errors"
	"math/rand/v2"
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/front/source"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/matrices"
	"bcnc/internal/model/plant"
)

// Here the variables X also stand for the new coordinates: forward gives z from
// x, backward gives x from z, and outputs gives y from z.

// verifyChange proves that backward undoes forward, which makes it one to one,
// and that the outputs are the same in both coordinates.
func (dc *decomposer) verifyChange(forward, backward, outputs []circuit.Lit) {
	faults := dc.Engine.Substitute(circuit.Substitution{}.Bind(dc.X, forward), slices.Concat(backward, outputs)...)
	for k, want := range slices.Concat(dc.X, dc.Y) {
		faults[k] = dc.Circuit.Xor(faults[k], want)
	}
	dc.Must(dc.Engine.Never(nil, faults), "a change of coordinates")
}

// buildForm sets the decomposed form. Its channels are the canonical form of
// Corollary 1, and its remaining block is forward ∘ f ∘ backward.
func (dc *decomposer) buildForm(d *Decomposition, forward, backward, outputs []circuit.Lit) {
	z, isOutput := slices.Clone(outputs), make(map[circuit.Lit]bool)
	var next, faults []circuit.Lit
	for i, yNext := range dc.Engine.Sweep(dc.Advance(dc.Y...)) {
		xi := dc.xi[i]
		isOutput[z[i]] = true
		next = append(next, dc.canonical(xi, z[i], dc.U[i]))
		faults = append(faults, dc.Circuit.Xor(yNext, dc.canonical(xi, dc.Y[i], dc.U[i])))
	}
	dc.Must(dc.Engine.Never(nil, faults), "a canonical form")

	z = append(z, slices.DeleteFunc(slices.Clone(dc.X), func(x circuit.Lit) bool { return isOutput[x] })...)
	zOfX := dc.Engine.Substitute(circuit.Substitution{}.Bind(dc.X, forward), z...)
	inZ := circuit.Substitution{}.Bind(dc.X, backward)
	next = append(next, dc.Engine.Substitute(inZ, dc.Advance(zOfX[len(outputs):]...)...)...)

	form := *dc.Plant
	form.States, form.X, form.Next, form.Y = dc.coordinateNames(zOfX), z, next, outputs
	form.Require, form.Assume, form.Initial = dc.Engine.Substitute(inZ, dc.Require...), dc.Engine.Substitute(inZ, dc.Assume...), dc.Engine.Substitute(inZ, dc.Initial...)
	form.Memory, form.Held, form.Origins = dc.carried(dc.Memory, zOfX), dc.carried(dc.Held, zOfX), plant.Origins{}
	form.Prefer = mapCosts(dc.Prefer, func(bits []circuit.Lit) []circuit.Lit { return dc.Engine.Substitute(inZ, bits...) })
	form.Written = nil // those formulas are in the old coordinates
	dc.Must(dc.stepsAlike(&form, zOfX), "a decomposed form")

	coordinates := *dc.Plant
	coordinates.Outputs, coordinates.Y = form.States, zOfX
	// It has other outputs, so all that speaks of references goes.
	coordinates.V, coordinates.Request, coordinates.Waived, coordinates.Prefer, coordinates.Rest = nil, nil, nil, nil, false
	coordinates.Require = slices.DeleteFunc(slices.Clone(dc.Require), func(holds circuit.Lit) bool {
		return len(dc.Reading([]circuit.Lit{holds}, wiring.Reference)) > 0
	})
	d.Form, d.Coordinates = alone(&form), alone(&coordinates)
}

// canonical returns the next value of a decoupled output y under its input u.
func (dc *decomposer) canonical(xi [4][2]bool, y, u circuit.Lit) circuit.Lit {
	toTrue := func(row [2]bool) circuit.Lit {
		return dc.Circuit.Mux(u, circuit.Constant(row[0]), circuit.Constant(row[1]))
	}
	return dc.Circuit.Mux(y, toTrue(xi[0]), toTrue(xi[2]))
}

// coordinateNames calls coordinate k Zk, unless it is simply one of the states.
func (dc *decomposer) coordinateNames(zOfX []circuit.Lit) []string {
	names := dc.FreshNames("Z", len(zOfX))
	for k, value := range zOfX {
		if i, ok := dc.IndexIn(dc.X, value); ok {
			names[k] = dc.States[i]
		}
	}
	return names
}

// carried returns the coordinates that are simply one of some states.
func (dc *decomposer) carried(states []int, zOfX []circuit.Lit) (coordinates []int) {
	for k, value := range zOfX {
		if i, ok := dc.IndexIn(dc.X, value); ok && slices.Contains(states, i) {
			coordinates = append(coordinates, k)
		}
	}
	return coordinates
}

// stepsAlike replays random steps in both coordinates. The proofs above imply
// that they agree; this guards the wiring of the parts into one plant.
func (dc *decomposer) stepsAlike(form *plant.Plant, zOfX []circuit.Lit) bool {
	random := rand.NewPCG(1, 2)
	cases := make(map[circuit.Lit]uint64)
	set := func(vars []circuit.Lit, values []uint64) {
		for k, v := range vars {
			cases[v] = values[k]
		}
	}
	eval := func(roots ...[]circuit.Lit) []uint64 {
		return dc.Circuit.Cone(slices.Concat(roots...)...).Values(func(v circuit.Lit) uint64 { return cases[v] })
	}
	for _, v := range slices.Concat(dc.X, dc.U, dc.E, dc.W) {
		cases[v] = random.Uint64()
	}
	z, seen := eval(zOfX), eval(dc.Y, dc.Require, dc.Assume, dc.Initial)
	set(dc.X, eval(dc.Next))
	want := append(eval(zOfX), seen...)
	set(form.X, z)
	return slices.Equal(want, eval(form.Next, form.Y, form.Require, form.Assume, form.Initial))
}

// alone copies p into a circuit that holds nothing else.
func alone(p *plant.Plant) *plant.Plant {
	fresh := *p
	fresh.Circuit = circuit.New()
	rename := circuit.Substitution{}
	for _, v := range slices.Concat(p.U, p.X, p.E, p.W, p.V) {
		rename[v] = fresh.Circuit.NewVar()
	}
	for _, roots := range []*[]circuit.Lit{
		&fresh.U, &fresh.X, &fresh.E, &fresh.W, &fresh.V,
		&fresh.Next, &fresh.Y, &fresh.Require, &fresh.Assume, &fresh.Request, &fresh.Initial, &fresh.Waived,
	} {
		if *roots != nil {
			*roots = p.Circuit.Cone(*roots...).Build(fresh.Circuit, rename.Of)
		}
	}
	fresh.Prefer = mapCosts(p.Prefer, func(bits []circuit.Lit) []circuit.Lit { return p.Circuit.Cone(bits...).Build(fresh.Circuit, rename.Of) })
	return &fresh
}

// mapCosts returns preferences with the image of each cost, and with no place in a file.
func mapCosts(preferences []plant.Preference, image func(bits []circuit.Lit) []circuit.Lit) []plant.Preference {
	preferences = slices.Clone(preferences)
	for i, preference := range preferences {
		preferences[i].Cost, preferences[i].Pos = image(preference.Cost), source.Nowhere
	}
	return preferences
}

func (dc *decomposer) tabulateForm(d *Decomposition) {
	form, change, ctx := d.Form, d.Coordinates, dc.Budget.Context()
	var errP, errF error
	d.P, errP = matrices.Matrix(ctx, change.Circuit, change.Y, change.X)
	d.F, errF = matrices.Matrix(ctx, form.Circuit, form.Next[len(form.Y):], form.W, form.E, form.U, form.X)
	if err := errors.Join(errP, errF); err != nil {
		dc.Budget.Poll()
		dc.Budget.Fail(err)
	}
}
