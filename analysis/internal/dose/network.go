// Package dose decides whether constant inputs bring a plant from every state to a goal,
// and keep it there.
//
// The cheap tests come first. Constants spread from the inputs, and often settle the
// goal. If not, short runs lead to trap spaces (Klarner, Bockmayr and Siebert, 2015), and
// one that misses the goal refutes the dose. Only what is left goes to a solver, cut down
// to the states that can still change and that the goal still reads.
package dose

import (
	"math/rand/v2"
	"slices"

	"bcnc/analysis/internal/game"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// fewStates are best left to diagrams and truth tables.
const fewStates = 24

// Suits reports whether this package can decide doses for p. It must have no statement
// that limits a run. Without chance it must have no outside signal either, as the fewest
// steps are then found from single runs.
func Suits(p *plant.Plant) bool {
	return len(p.Assume)+len(p.Require)+len(p.Initial)+len(p.Waived) == 0 && (p.Chance() || len(p.E)+len(p.W) == 0)
}

// A Network is a plant that suits, with a goal. It adds gates to the plant's circuit.
type Network struct {
	*plant.Plant
	goal   circuit.Lit
	budget *limit.Budget
	solver *portfolio.Solver
	random *rand.PCG
	async  *game.Async

	cone    *circuit.Cone       // of the goal, then the rule of each of states
	states  []state             // those that the goal reads, now or later
	inputs  []circuit.Lit       // the leaf of each input in cone
	index   map[circuit.Lit]int // of each of states, by its variable
	stateAt map[circuit.Node]int
	ranges  []*circuit.Cone

	words circuit.Words
	may   circuit.Ternary
	known circuit.Ternary // may, once the constants of the dose have spread

	pool    []uint64 // for each of states, its values in attractors that only a solver found
	pooled  int
	decided map[string]*outcome // by the rules of a reduced network
	order   portfolio.Ordering
}

// A state is one bit of the plant's state. Its leaf and its rule are local to the cone.
type state struct {
	position   int // in X
	leaf, rule circuit.Lit
	first, end int // the bits of its variable, among the states
}

// New returns the network of p, for a goal over its states.
func New(budget *limit.Budget, p *plant.Plant, kind portfolio.Kind, goal circuit.Lit) *Network {
	n := &Network{
		Plant: p, goal: goal, budget: budget, solver: portfolio.New(p.Circuit, kind, budget), random: rand.NewPCG(5, 5), async: game.AsyncOf(p),
		index: map[circuit.Lit]int{}, stateAt: map[circuit.Node]int{}, decided: map[string]*outcome{},
	}
	variables := p.Variables(p.States)
	owner := map[circuit.Lit]int{}
	for k, x := range variables {
		for _, bit := range plant.Bits(x, p.X) {
			owner[bit] = k
		}
	}
	rules := TernaryRules(p)
	roots, taken := []circuit.Lit{goal}, make([]bool, len(variables))
	for followed := 0; followed < len(roots); {
		read := n.solver.Support(roots[followed:]...)
		followed = len(roots)
		for _, v := range read {
			if k, isState := owner[v]; isState && !taken[k] {
				x := variables[k]
				taken[k], roots = true, append(roots, plant.Bits(x, rules)...)
				first := len(n.states)
				for i := range x.Width() {
					n.index[p.X[x.First+i]] = len(n.states)
					n.states = append(n.states, state{position: x.First + i, first: first, end: first + x.Width()})
				}
				if inRange := p.InRange(plant.Bits(x, p.States), plant.Bits(x, p.X)); inRange != nil {
					n.ranges = append(n.ranges, p.Circuit.Cone(inRange...))
				}
			}
		}
	}
	for _, s := range n.states {
		roots = append(roots, p.X[s.position])
	}
	n.cone = n.solver.Cone(append(roots, p.U...)...)
	local, count := n.cone.Roots[1:], len(n.states)
	for i := range n.states {
		n.states[i].rule, n.states[i].leaf = local[i], local[count+i]
		n.stateAt[local[count+i].Node()] = i
	}
	n.inputs = local[2*count:]
	n.words, n.may, n.pool = n.cone.NewWords(), n.cone.NewTernary(), make([]uint64, count)
	return n
}

// TernaryRules returns the rules of p in the form that suits ternary simulation. A state of a
// probabilistic network is fixed where all the rules that it draws from agree.
func TernaryRules(p *plant.Plant) []circuit.Lit {
	if len(p.DeclaredRandom()) == 0 {
		return p.Rules()
	}
	return p.Circuit.WithConsensus(p.Rules()...)
}

// A Failure tells why a dose does not work.
type Failure struct {
	// Every dose fails so that has the inputs in On set, and those in Off clear.
	// Both hold positions in U.
	On, Off []int

	// State is over X. From it, the goal is missed again and again.
	State circuit.Assignment
}

// A Success is what a dose that works needs for its proof.
type Success struct {
	Steps  int // without chance, the most that any state needs
	Stages plant.Stages
	Order  []circuit.Lit
}

// Try decides the dose that sets some inputs, given by their positions in U, and clears
// the others. Just one result is not nil.
func (n *Network) Try(on []int) (*Success, *Failure) {
	for a, u := range n.inputs {
		n.words[u.Node()] = 0
		if slices.Contains(on, a) {
			n.words[u.Node()] = all
		}
		n.may[u], n.may[u.Not()] = n.words.Of(u), n.words.Of(u.Not())
	}
	whole := n.everywhere()
	rounds := n.spread(whole)
	n.known = append(n.known[:0], n.may...)
	if n.may[n.cone.Roots[0]] == 0 {
		n.budget.Answered("spreading of constants")
		return nil, n.failure(whole, 0, nil)
	}
	var traps spaces
	if n.may[n.cone.Roots[0].Not()] != 0 {
		traps = n.trapsAround(n.wander(n.draw(whole)))
		if missed := ^n.may[n.cone.Roots[0]]; missed != 0 {
			n.budget.Answered("trap spaces")
			return nil, n.widestFailure(traps, missed)
		}
	}
	if !n.Chance() {
		return n.byRuns()
	}
	largest := n.reduce(whole, 0)
	if n.Async != nil && len(largest.states) > fewStates && largest.closed {
		s := n.newSchedule(largest, whole, rounds)
		if success, failure := s.decide(); success != nil || failure != nil {
			return success, failure
		}
		traps = n.trapsAround(s.runs)
	}
	return n.byGames(largest, whole, rounds, traps)
}
