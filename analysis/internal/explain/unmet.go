package explain

import (
	"slices"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/shrink"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// Unmet returns at most so many patterns of references on which a loss rests, each as the
// Target and Outputs of an obstacle. They are read off the sets of the search and are not
// replayed, so they cost far less than a witness, and are only a guess at what to ask next.
func Unmet(d *design.Designer, loss *design.Loss, most int) (all []Obstacle) {
	if loss.Game == nil {
		for _, miss := range loss.Misses[:min(len(loss.Misses), 1)] {
			o := Obstacle{Target: make([]bool, len(d.Y)), Outputs: miss.Goals}
			for k, i := range miss.Goals {
				o.Target[i] = miss.Targets[k]
			}
			all = append(all, o)
		}
		return all
	}
	g := &lostGame{loss.Game, &explainer{d}}
	references := d.Having(g.Part.Vars, wiring.Reference)
	others := slices.DeleteFunc(slices.Clone(g.Part.Vars), func(v circuit.Lit) bool { return d.Role(v) == wiring.Reference })
	failing, certain := g.failingCommands()
	if !certain {
		most = 1
	}
	unmet := g.Pin(g.Exists(failing, g.Cube(others...)))
	met := g.Pin(g.And(g.All(g.Part.Conditions[wiring.Request]...), unmet.Not()))
	for unmet != bdd.False && len(all) < most {
		point := circuit.Assignment{}
		g.choose(point, unmet, wiring.Reference)
		pattern := func(outputs []plant.Variable) bdd.Ref {
			bits := slices.DeleteFunc(plant.BitsOf(outputs, d.Refs), func(v circuit.Lit) bool { _, read := point[v]; return !read })
			for i, v := range bits {
				bits[i] = v.Is(point[v])
			}
			return g.Cube(bits...)
		}
		outputs := shrink.Minimal(d.VariablesAmong(d.Outputs, d.Refs, references), func(some []plant.Variable) bool {
			return g.And(met, pattern(some)) == bdd.False
		})
		all = append(all, Obstacle{Target: point.Values(d.Refs), Outputs: plant.Positions(outputs)})
		unmet = g.Pin(g.And(unmet, pattern(outputs).Not()))
	}
	return all
}

// failingCommands returns states with references that cannot be met from them. If a region
// could leave those states out, it returns just one, and the loss of its references is not certain.
func (g *lostGame) failingCommands() (failing bdd.Ref, certain bool) {
	e, s := g.explainer, g.Settling
	var likeliest bdd.Ref
	if s == nil {
		failing = g.Pin(g.And(g.States, g.Stuck(g.Moves(g.Duty, g.States))))
		likeliest = failing
	} else {
		var w Witness
		if likeliest = g.telling(&w); w.Cause == Unsteady {
			return g.calmest(likeliest), true
		}
		failing, likeliest = g.unserved(), g.calmest(likeliest)
	}
	if !e.Partial {
		return g.calmest(failing), true
	}
	point := circuit.Assignment{}
	g.choose(point, likeliest, wiring.State, wiring.WaiverFlag)
	return g.at(point, failing), false
}
