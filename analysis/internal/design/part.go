package design

import (
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// Demands are what a controller is asked for: some outputs, and some requirements.
type Demands struct {
	Outputs      []plant.Variable
	Requirements []*wiring.Condition
}

// A Part is some demands, with all that bears on them now or at any later step. Its
// game is never harder than the whole plant's, so if it is lost the answer is no.
type Part struct {
	Demands
	Vars       []circuit.Lit // neighbours in the wiring stand close together
	Conditions [wiring.Kinds][]circuit.Lit

	// In an abstraction of the part Whole, the controller sets the Hidden states.
	Whole  *Part
	Hidden []circuit.Lit

	dosed bool // the inputs are parameters, which never change
}

// A gathering collects parts. Each variable goes to the first part that needs it.
type gathering struct {
	*Designer
	owner map[circuit.Lit]int
	met   map[*wiring.Condition]bool
	link  func(a, b int) // told when part b needs a variable of part a
}

func (d *Designer) newGathering() *gathering {
	return &gathering{d, map[circuit.Lit]int{}, map[*wiring.Condition]bool{}, func(int, int) {}}
}

// Part returns the part of some demands.
func (d *Designer) Part(demands Demands) *Part { return d.newGathering().gather(demands, 0) }

// gather returns part number n, less what earlier parts have taken.
func (g *gathering) gather(demands Demands, n int) *Part {
	p, commanded := &Part{Demands: demands}, g.Asked.Slow() && len(demands.Outputs) > 0
	var take func(vars []circuit.Lit)
	take = func(vars []circuit.Lit) {
		for _, v := range vars {
			if owner, taken := g.owner[v]; taken {
				g.link(owner, n)
				continue
			}
			g.owner[v], p.Vars = n, append(p.Vars, v)
			for _, c := range g.Limiting[v] {
				if !g.met[c] && c.Kind != wiring.Start && (c.Kind != wiring.Waiver || commanded) {
					g.met[c], p.Conditions[c.Kind] = true, append(p.Conditions[c.Kind], c.Holds)
					take(c.Reads)
				}
			}
		}
	}
	// Breadth first from each output or requirement, so that near states come first.
	followed := 0
	upstream := func(vars []circuit.Lit) {
		for take(vars); followed < len(p.Vars); followed++ {
			if i, isState := g.IndexIn(g.X, p.Vars[followed]); isState {
				take(g.RuleReads(i))
			}
		}
	}
	for _, y := range demands.Outputs {
		roots := []circuit.Lit{g.Waiver(y.First)}
		if commanded {
			roots = append(roots, g.FlagOf[g.Waiver(y.First)])
		}
		for i := y.First; i < y.First+y.Width(); i++ {
			roots = append(roots, g.Refs[i], g.Y[i], g.Delays.Early[i])
		}
		upstream(g.Engine.Support(roots...))
	}
	for _, c := range demands.Requirements {
		p.Conditions[wiring.Requirement] = append(p.Conditions[wiring.Requirement], c.Holds)
		upstream(c.Reads)
	}
	return p
}

// AllDemands returns every output and requirement of the plant.
func (d *Designer) AllDemands() Demands {
	return Demands{d.OutputVars, d.Conditions[wiring.Requirement]}
}

// each returns the outputs and the requirements one by one.
func (demands Demands) each() []Demands {
	var single []Demands
	for i := range demands.Outputs {
		single = append(single, Demands{Outputs: demands.Outputs[i : i+1 : i+1]})
	}
	for i := range demands.Requirements {
		single = append(single, Demands{Requirements: demands.Requirements[i : i+1 : i+1]})
	}
	return single
}

// Components splits the plant into parts that share no variable, the smallest first.
func (d *Designer) Components() []*Part {
	whole := d.AllDemands()
	if !d.Divisible() {
		return []*Part{d.Part(whole)}
	}
	single := whole.each()
	leader := make([]int, len(single))
	for n := range leader {
		leader[n] = n
	}
	find := func(i int) int {
		for leader[i] != i {
			leader[i], i = leader[leader[i]], leader[leader[i]]
		}
		return i
	}
	g := d.newGathering()
	g.link = func(a, b int) {
		a, b = find(a), find(b)
		leader[max(a, b)] = min(a, b)
	}
	for n, demands := range single {
		g.gather(demands, n)
	}
	joined := make([]Demands, len(single))
	for n, demands := range single {
		j := &joined[find(n)]
		j.Outputs, j.Requirements = append(j.Outputs, demands.Outputs...), append(j.Requirements, demands.Requirements...)
	}
	var parts []*Part
	for n, demands := range joined {
		if leader[n] == n {
			parts = append(parts, d.Part(demands))
		}
	}
	slices.SortStableFunc(parts, func(a, b *Part) int { return len(a.Vars) - len(b.Vars) })
	return parts
}

// Divisible reports whether a part's game is sure to be no harder than the whole.
//
// Under a slow promise it may not be. A state that forces some other output to be waived
// ends the command, and so excuses a part which alone would have had to carry it out.
// That cannot happen if no assumption reads a state, or if it is always possible to
// waive nothing.
func (d *Designer) Divisible() bool {
	if d.divisible == nil {
		calm, forced := d.All(wiring.Assumption), false
		if d.Asked.Slow() && len(d.FlagOf) > 0 && len(d.Reading(calm, wiring.State)) > 0 {
			for _, when := range d.Waived {
				calm = append(calm, when.Not())
			}
			_, forced = d.StateWithout(calm)
		}
		d.divisible = new(!forced)
	}
	return *d.divisible
}

// channels splits a component into a part for each output, and one for each
// requirement that reads more than inputs and lies in no output's part. They may
// overlap, as on a shared pump. It returns nil if they overlap so much that nothing
// is gained.
func (d *Designer) channels(whole *Part) []*Part {
	single := whole.each()
	if len(single) < 2 || len(whole.Outputs) == 0 || !d.Divisible() {
		return nil
	}
	// An output's part must be clearly smaller than the whole, and all parts together
	// at most so many times its size.
	const mostCopies = 16
	room, largest := mostCopies*len(whole.Vars), max(len(whole.Vars)*3/5, min(len(whole.Vars)-1, anyOrderWillDo))
	var parts []*Part
	holders := map[circuit.Lit][]*Part{}
	for _, demands := range single {
		if len(demands.Requirements) > 0 && d.adopt(demands.Requirements[0], holders) {
			continue
		}
		p := d.Part(demands)
		if room -= len(p.Vars); room < 0 || len(demands.Outputs) > 0 && len(p.Vars) > largest {
			return nil
		}
		for _, v := range p.Vars {
			holders[v] = append(holders[v], p)
		}
		parts = append(parts, p)
	}
	return parts
}

// adopt gives a requirement to a part that has all its variables, and reports whether
// it needs no part of its own. One on inputs alone never does.
func (d *Designer) adopt(r *wiring.Condition, holders map[circuit.Lit][]*Part) bool {
	if len(r.Reads) == 0 {
		return false
	}
	rarest := slices.MinFunc(r.Reads, func(a, b circuit.Lit) int { return len(holders[a]) - len(holders[b]) })
	for _, p := range holders[rarest] {
		if !slices.ContainsFunc(r.Reads, func(v circuit.Lit) bool { return !slices.Contains(p.Vars, v) }) {
			p.Requirements = append(p.Requirements, r)
			p.Conditions[wiring.Requirement] = append(p.Conditions[wiring.Requirement], r.Holds)
			return true
		}
	}
	return d.onInputsAlone(r)
}
