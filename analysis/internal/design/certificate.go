package design

import (
	"maps"
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/plant"
	"bcnc/internal/proof"
)

// An attractor of more than manySteps is quicker for the checker to confirm than to find.
const manySteps = 64

// Certificate returns what the checker needs to confirm a loss, but for the obstacles of
// one that was found in a single step.
func (d *Designer) Certificate(loss *Loss) proof.Certificate {
	cert := proof.Certificate{
		Circuit: d.Circuit, References: d.Refs, Flags: d.FlagOf,
		Unaffected: loss.Reason == Unaffected, Outputs: plant.Positions(loss.Outputs), Requirements: d.All(wiring.Requirement),
	}
	g := loss.Game
	if g == nil {
		return cert
	}
	cert.Requirements, cert.Order, cert.Shown = g.Part.Conditions[wiring.Requirement], slices.Clone(g.Order()), g.Shown()
	if g.Settling != nil {
		cert.Served, cert.Shown = maps.Clone(g.Settling.farServed), slices.Concat(cert.Shown, g.Settling.farShown)
		cert.Served[0] = g.Lits(g.Settling.Served)[0]
	}
	// With chance the start-up is a nested fixed point, which no single step confirms.
	if s := g.startup; s != nil && !d.Chance() {
		cert.Reached = &s.Lits(s.ranking.Reached())[0]
	}
	return cert
}
