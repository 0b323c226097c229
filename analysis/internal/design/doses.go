package design

import (
	"slices"

	"bcnc/analysis/internal/dose"
	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file designs doses: inputs that depend on the references alone. If there are few
// inputs and few requests, package dose tries them one by one, which reaches far larger
// plants than a game. Otherwise the doses come from a game (dose_game.go).

const (
	// mostVectors of references are given a dose one by one.
	mostVectors = 64
	// mostDosedInputs have some thousands of doses, of which few need a try.
	mostDosedInputs = 12
	// doseEffort, some 100 ms, is what a dose gets before the others have had their turn.
	doseEffort = 1 << 20
)

// A Dose is the inputs to set for one vector of references, with the reason why that works.
type Dose struct {
	Request []bool
	On      []int // positions in U
	*dose.Success
}

// A FailedDose stands for all the doses in a loss.
type FailedDose struct {
	Inputs []bool
	Target []bool // nil if each request has a dose, but no choice of them allows all changes
	*dose.Failure

	// Treated has the plant under the dose.
	Treated *Designer
}

// solveByDoses is Design for doses.
func (d *Designer) solveByDoses() (*plant.Feedback, *Loss) {
	d.Budget.Stage("trying doses")
	if vectors, ok := d.fewDoses(); ok {
		return d.tryEachDose(vectors)
	}
	inputs, loss := d.playDoses()
	if loss != nil {
		return nil, loss
	}
	// The plant under those doses leaves no choice, and its game gives the guarantee.
	f, loss := d.treated(inputs).solveByGames()
	d.Must(loss == nil, "a dose")
	f.K, f.Doses = inputs.All(d.U), true
	f.Hints.Sequence, f.Needless = nil, nil // they speak of the inputs that the game chose, which act on nothing
	return f, nil
}

// tryDoses looks briefly for doses in place of a feedback, and may return nil. With chance no
// bound on steps is promised, so they are as good, and much quicker to find on a large plant.
func (d *Designer) tryDoses() (f *plant.Feedback) {
	if !d.Chance() || !d.Asked.Slow() || d.Asked.Kind.StaysPut() || len(d.Prefer)+len(d.Initial) > 0 {
		return nil
	}
	d.Budget.Try(4*doseEffort, func() {
		if vectors, ok := d.fewDoses(); ok {
			f, _ = d.eachDose(vectors)
		}
	})
	return f
}

// DosesOneByOne returns the requested vectors, and whether package dose can take them.
func (d *Designer) DosesOneByOne() (vectors [][]bool, ok bool) {
	hasTimer := !d.Chance() && len(d.timers(&Part{Vars: d.X})) > 0 // its runs are too long to follow
	if !dose.Suits(d.Plant) || hasTimer || d.Engine.Kind == engine.Table || len(d.Conditions[wiring.InputRange]) > 0 {
		return nil, false
	}
	most := mostVectors
	if len(d.Initial) > 0 {
		most = 1 // one dose may lead to states from which another fails
	}
	return d.Vectors(d.Refs, d.All(wiring.Request), most)
}

func (d *Designer) fewDoses() (vectors [][]bool, ok bool) {
	if len(d.U) > mostDosedInputs {
		return nil, false
	}
	return d.DosesOneByOne()
}

// DoseSearch returns a search for the doses that meet one request.
func (d *Designer) DoseSearch(request []bool) *dose.Search {
	return dose.NewSearch(dose.New(d.Budget, d.Plant, d.Engine.Kind, d.Circuit.AndAll(holding(d.Y, request)...)))
}

// holding returns, for each of functions, that it has its value.
func holding(functions []circuit.Lit, values []bool) []circuit.Lit {
	lits := make([]circuit.Lit, len(functions))
	for i, f := range functions {
		lits[i] = f.Is(values[i])
	}
	return lits
}

// eachDose gives each vector a dose with the fewest inputs set, or returns one that has none.
func (d *Designer) eachDose(vectors [][]bool) (f *plant.Feedback, unmet []bool) {
	doses := make([]Dose, len(vectors))
	for i, v := range vectors {
		search, undecided := d.DoseSearch(v), false
		for doses[i].Success == nil && !search.Exhausted() {
			undecided = len(search.Next(doseEffort, limit.Unbounded, func(on []int, how *dose.Success) bool {
				doses[i] = Dose{v, on, how}
				return false
			})) > 0 || undecided
		}
		if doses[i].Success == nil && undecided {
			d.Budget.ExhaustMemory() // no other limit leaves a dose open
		}
		if doses[i].Success == nil {
			return nil, v
		}
	}
	return d.FeedbackOf(doses), nil
}

// tryEachDose is eachDose with a loss, which shows the dose that sets every input.
func (d *Designer) tryEachDose(vectors [][]bool) (*plant.Feedback, *Loss) {
	f, unmet := d.eachDose(vectors)
	if f != nil {
		return f, nil
	}
	every := make([]int, len(d.U))
	for a := range every {
		every[a] = a
	}
	_, failure := d.DoseSearch(unmet).Try(every)
	d.Must(failure != nil, "the search for doses")
	return nil, d.noDose(d.OutputVars, slices.Repeat([]bool{true}, len(d.U)), unmet, failure)
}

func (d *Designer) noDose(outputs []plant.Variable, inputs, target []bool, failure *dose.Failure) *Loss {
	treated := d.treated(circuit.Assignment{}.Set(d.U, inputs).Fixing(d.U))
	return &Loss{Reason: NoDose, Outputs: outputs, Dose: &FailedDose{inputs, target, failure, treated}}
}

// treated returns a designer for the plant with inputs put into its rules and requirements.
func (d *Designer) treated(inputs circuit.Substitution) *Designer {
	p, asked := *d.Plant, d.Asked
	p.V, asked.Doses = d.Refs, false
	p.Require = d.Engine.Substitute(inputs, p.Require...)
	p.SetRules(d.Engine.Substitute(inputs, p.Rules()...))
	return New(d.On(&p), asked)
}

// FeedbackOf states the guarantee of a dose for each requested vector.
func (d *Designer) FeedbackOf(doses []Dose) *plant.Feedback {
	var region engine.Set
	for _, given := range doses {
		region = append(region, given.Unsafe.Not())
	}
	f := d.feedback([]plan{d.oneStepPlan(engine.Problem{}, region)}, circuit.Substitution{})
	f.Doses, f.Hints = d.Asked.Doses, plant.Hints{}
	requested := make([]circuit.Lit, len(doses))
	for i, given := range doses {
		given.Stages.Given = holding(d.Refs, given.Request)
		requested[i] = d.Circuit.AndAll(given.Stages.Given...)
		if f.Hints.Order = append(f.Hints.Order, given.Order...); d.Chance() {
			f.Hints.Chance.Approach = append(f.Hints.Chance.Approach, given.Stages)
		} else {
			f.SettleSteps = max(f.SettleSteps, given.Steps)
		}
	}
	for a := range f.K {
		f.K[a] = d.doseRule(requested, func(i int) bool { return slices.Contains(doses[i].On, a) })
	}
	return f
}

// doseRule returns a function that has the given value under each of some requests, which are
// all that there are. It is a constant or one reference, if that will do.
func (d *Designer) doseRule(requested []circuit.Lit, value func(i int) bool) circuit.Lit {
	set, unset := circuit.False, circuit.False
	for i, r := range requested {
		if value(i) {
			set = d.Circuit.Or(set, r)
		} else {
			unset = d.Circuit.Or(unset, r)
		}
	}
	for _, plain := range append([]circuit.Lit{circuit.False}, d.Refs...) {
		for _, rule := range []circuit.Lit{plain, plain.Not()} {
			if !d.Possible(d.Circuit.Mux(rule, unset, set)) {
				return rule
			}
		}
	}
	return set
}
