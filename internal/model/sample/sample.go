// Package sample draws values that meet conditions. A Sampler draws them one step at a
// time; Gates is the same job as a circuit, for programs that must draw without a solver.
package sample

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/sat"
)

// A Sampler changes some variables of a frame so that conditions hold. A frame has a
// value for each of a list of circuit variables. Each of a sampler's parts has variables
// of its own, so many easy conditions stay easy together.
type Sampler []*part

// A part is a conjunction, and the leaves of its cone.
type part struct {
	cone        *circuit.Cone
	words       circuit.Words
	free, fixed []leaf
	signals     []plant.RandomSignal // those of free, if they are drawn by weights
	solver      *sat.Search
}

// A leaf is a variable of a cone, and its position in a frame.
type leaf struct {
	local  circuit.Lit
	at     int
	signal int // its place in the part's signals
}

// Even returns a sampler that may change the free variables within their ranges, and
// gives each solution the same chance. Their positions are those in frame. It adds gates.
func Even(p *plant.Plant, frame, conditions []circuit.Lit, free []plant.Variable) Sampler {
	isFree, groups := groupsOf(p, frame, conditions, free)
	return newSampler(p.Circuit, frame, isFree, groups)
}

// Weighted is Even for random signals: the chance of a solution goes by their weights.
func Weighted(p *plant.Plant, frame, conditions []circuit.Lit, signals []plant.RandomSignal) Sampler {
	free, signalAt := make([]plant.Variable, len(signals)), make(map[circuit.Lit]int)
	for i, s := range signals {
		free[i] = s.Variable
		for _, v := range plant.Bits(s.Variable, frame) {
			signalAt[v] = i
		}
	}
	isFree, groups := groupsOf(p, frame, conditions, free)

	// The bits of one signal are not independent, so all that reads them is one part.
	groupOf := make(map[int]int)
	for g := range groups {
		for _, v := range p.Circuit.Support(groups[g]...) {
			if !isFree[v] {
				continue
			}
			if other, seen := groupOf[signalAt[v]]; seen && other != g {
				groups[g], groups[other] = append(groups[g], groups[other]...), nil
				for signal, owner := range groupOf {
					if owner == other {
						groupOf[signal] = g
					}
				}
			}
			groupOf[signalAt[v]] = g
		}
	}
	parts := newSampler(p.Circuit, frame, isFree, groups)
	for _, part := range parts {
		for i, l := range part.free { // the bits of a signal lie together
			if s := signals[signalAt[frame[l.at]]]; i == 0 || s.First != part.signals[len(part.signals)-1].First {
				part.signals = append(part.signals, s)
			}
			part.free[i].signal = len(part.signals) - 1
		}
	}
	return slices.DeleteFunc(parts, func(p *part) bool { return p.free == nil })
}

// groupsOf splits the conditions, with the ranges of free, into groups that share no free bit.
func groupsOf(p *plant.Plant, frame, conditions []circuit.Lit, free []plant.Variable) (isFree map[circuit.Lit]bool, groups [][]circuit.Lit) {
	if len(conditions) == 0 {
		return nil, nil
	}
	isFree = make(map[circuit.Lit]bool)
	var freeBits []circuit.Lit
	for _, v := range free {
		freeBits = append(freeBits, plant.Bits(v, frame)...)
	}
	for _, v := range freeBits {
		isFree[v] = true
	}
	conditions = slices.Concat(conditions, p.InRange(plant.BitNames(free), freeBits))
	return isFree, p.Circuit.Components(conditions, func(v circuit.Lit) bool { return isFree[v] })
}

func newSampler(c *circuit.Circuit, frame []circuit.Lit, isFree map[circuit.Lit]bool, groups [][]circuit.Lit) (parts Sampler) {
	if len(groups) == 0 {
		return nil
	}
	position := make(map[circuit.Lit]int, len(frame))
	for at, v := range frame {
		position[v] = at
	}
	for _, group := range groups {
		p := &part{cone: c.Cone(c.AndAll(group...))}
		p.words, p.solver = p.cone.NewWords(), sat.New(p.cone)
		for _, n := range p.cone.Leaves {
			if v := p.cone.Source[n].Lit(); isFree[v] {
				p.free = append(p.free, leaf{local: n.Lit(), at: position[v]})
			} else {
				p.fixed = append(p.fixed, leaf{local: n.Lit(), at: position[v]})
			}
		}
		slices.SortFunc(p.free, func(a, b leaf) int { return b.at - a.at })
		parts = append(parts, p)
	}
	return parts
}

// Meet makes each part hold in frame, or leaves it alone if nothing can. It changes a
// bit that held marks only if it must; held may be nil. With random, frame must hold a
// first draw, and the solution is a random one. Without it, the solution is the nearest.
func (s Sampler) Meet(ctx context.Context, frame, held []bool, random *rand.Rand) error {
	for _, p := range s {
		switch {
		case p.holds(frame):
			continue
		case random == nil:
		case p.signals == nil && p.reject(frame, held, random), p.signals != nil && p.redraw(frame, random):
			continue
		}
		loose, kept := slices.Clone(p.free), 0
		if random != nil {
			random.Shuffle(len(loose), func(i, j int) { loose[i], loose[j] = loose[j], loose[i] })
		}
		for i, l := range loose {
			if held != nil && held[l.at] {
				loose[i], loose[kept], kept = loose[kept], l, kept+1
			}
		}
		if err := limit.Run(ctx, 0, nil, func(budget *limit.Budget) { p.nearest(budget, frame, loose) }); err != nil {
			return err
		}
	}
	return nil
}

func (p *part) holds(frame []bool) bool {
	for _, leaves := range [...][]leaf{p.free, p.fixed} {
		for _, l := range leaves {
			var word uint64
			if frame[l.at] {
				word = ^word
			}
			p.words[l.local.Node()] = word
		}
	}
	p.cone.Eval(p.words)
	return p.words.Of(p.cone.Roots[0]) != 0
}

// rejectionRounds of 64 draws each nearly always find a solution if one draw in
// a hundred is one. Past that, the solver is quicker.
const rejectionRounds = 8

// reject is rejection sampling, which gives every solution the same chance. It
// follows holds, whose words it keeps for the bits that it does not draw.
func (p *part) reject(frame, held []bool, random *rand.Rand) bool {
	for range rejectionRounds {
		for _, l := range p.free {
			if held == nil || !held[l.at] {
				p.words[l.local.Node()] = random.Uint64()
			}
		}
		p.cone.Eval(p.words)
		if solutions := p.words.Of(p.cone.Roots[0]); solutions != 0 {
			for _, l := range p.free {
				frame[l.at] = p.words.Of(l.local)>>bits.TrailingZeros64(solutions)&1 != 0
			}
			return true
		}
	}
	return false
}

// nearest takes the free bits in order, and flips one only if no solution is
// left otherwise. The result does not depend on the solver's own choices, so a
// seed gives the same run on every machine.
func (p *part) nearest(budget *limit.Budget, frame []bool, order []leaf) {
	budget.Stage("drawing values that the model allows")
	var chosen []circuit.Lit
	for _, l := range p.fixed {
		chosen = append(chosen, l.local.Is(frame[l.at]))
	}
	solution := make([]bool, len(order)) // one that agrees with all that is chosen
	solve := func(assumed []circuit.Lit) bool {
		if !p.solver.Solve(budget, assumed...) {
			return false
		}
		for i, l := range order {
			solution[i] = p.solver.Value(l.local)
		}
		return true
	}
	if !solve(chosen) {
		return
	}
	for i, l := range order {
		with := append(chosen, l.local.Is(frame[l.at]))
		if solution[i] == frame[l.at] || solve(with) {
			chosen = with
		} else {
			frame[l.at] = solution[i]
		}
	}
}
