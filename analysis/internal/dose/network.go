// Package dose decides whether constant inputs bring a plant from every state to a goal,
// and keep it there.
//
// The cheap tests come first. Constants spread from the inputs, and often settle the
// goal. If not, short runs lead to trap spaces, and one that misses the goal refutes the
// dose. Only what is left goes to a solver, cut down to the states that can still change
// and that the goal still reads.
package dose

import (
	"math/rand/v2"
	"slices"

	"bcnc/analysis/internal/game"
	"bcnc/analysis/internal/lanes"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// fewStates are best left to diagrams and truth tables.
const fewStates = 24

// Suits reports whether this package can decide doses for p. It must have no statement
// that limits a run, but for initial states if it is asynchronous and has no memory. Without
// chance it must have no outside signal either, as the fewest steps are then found from single runs.
func Suits(p *plant.Plant) bool {
	starts := len(p.Initial) == 0 || p.Async != nil && len(p.Memory) == 0
	return starts && len(p.Assume)+len(p.Require)+len(p.Waived) == 0 && (p.Chance() || len(p.E)+len(p.W) == 0)
}

// A Network is a plant for which Suits holds, with a goal. It adds gates to the plant's circuit.
type Network struct {
	*plant.Plant
	budget *limit.Budget
	solver *portfolio.Solver
	random *rand.PCG
	async  *game.Async

	states []circuit.Lit       // those that the goal reads, now or later
	spans  []span              // beside them
	index  map[circuit.Lit]int // the position of each
	ranges []*circuit.Cone
	start  *start // nil if every state is initial

	sim     *lanes.Simulator     // of those states, with the goal as its one condition
	stateAt map[circuit.Node]int // the position of each, by its leaf in sim
	known   circuit.Ternary      // the gates of sim, once the constants of the dose have spread

	decided map[string]*outcome // by the rules of a reduced network
	order   portfolio.Ordering
}

// A span holds the positions of the bits of one variable, among the states of a network.
type span struct{ first, end int }

// New returns the network of p, for a goal over its states.
func New(budget *limit.Budget, p *plant.Plant, kind portfolio.Kind, goal circuit.Lit) *Network {
	n := &Network{
		Plant: p, budget: budget, solver: portfolio.New(p.Circuit, p.X, kind, budget), random: rand.NewPCG(5, 5), async: game.AsyncOf(p),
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
					n.states, n.spans = append(n.states, p.X[x.First+i]), append(n.spans, span{first, first + x.Width()})
				}
				if inRange := p.InRange(plant.Bits(x, p.States), plant.Bits(x, p.X)); inRange != nil {
					n.ranges = append(n.ranges, p.Circuit.Cone(inRange...))
				}
			}
		}
	}
	n.sim = lanes.New(budget, p.Circuit, roots[:1], roots[1:], n.states, p.U)
	for i, leaf := range n.sim.States {
		n.stateAt[leaf.Node()] = i
	}
	if len(p.Initial) > 0 {
		n.start = n.newStart(roots[1:])
	}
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
	// Every dose that sets the inputs in On, and clears those in Off, fails in the same way.
	// Both hold positions in U.
	On, Off []int

	// State is over X, and is initial. Some run from it misses the goal again and again. That run
	// never enters Safe, and passes through Later if that is set.
	State, Later circuit.Assignment
	Safe         circuit.Lit
}

// A Success is what a dose that works needs for its proof.
type Success struct {
	Steps  int // without chance, the most that any state needs
	Stages plant.Stages
	Order  []circuit.Lit
	Unsafe circuit.Lit // the states from which it may fail, to which no run leads from an initial one
}

// Try decides the dose that sets some inputs, given by their positions in U, and clears
// the others. Just one result is not nil.
func (n *Network) Try(on []int) (*Success, *Failure) {
	for a, u := range n.sim.Inputs {
		word := -uint64(circuit.Bit(slices.Contains(on, a)))
		n.sim.Words[u.Node()], n.sim.May[u], n.sim.May[u.Not()] = word, word, ^word
	}
	whole := n.everywhere()
	rounds := n.spread(whole)
	n.known = append(n.known[:0], n.sim.May...)
	if n.start != nil {
		return n.fromStart(whole, rounds)
	}
	return n.fromAnywhere(whole, rounds)
}

// fromAnywhere decides a dose whose constants have spread, in the given rounds, to the subspace
// whole, which is evaluated.
func (n *Network) fromAnywhere(whole lanes.Spaces, rounds [][]int) (*Success, *Failure) {
	if n.missing() == lanes.All {
		n.budget.Answered("spreading of constants")
		return nil, n.failure(whole, 0, nil)
	}
	var traps lanes.Spaces
	if n.meeting() != lanes.All {
		traps = n.trapsAround(n.wander(n.draw(whole)))
		if n.missing() != 0 {
			n.budget.Answered("trap spaces")
			return nil, n.widestFailure(traps)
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
