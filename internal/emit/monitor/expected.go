package monitor

import (
	"slices"

	"bcnc/internal/front/names"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file states what a controller can check of its plant at run time. It cannot
// read the disturbances, so they are quantified out.

const (
	// Disturbances that meet in the rules are tried value by value, if they have up to
	// alwaysExpanded bits. Up to mostExpanded, that is done where a diagram is larger.
	alwaysExpanded = 2
	mostExpanded   = 12

	// maxExpansion is the most gates that this may copy.
	maxExpansion = 1 << 22

	// diagramEffort bounds the diagram for such a group to about half a second. Each
	// failure leaves the next a quarter of that, down to leastEffort.
	diagramEffort = 1 << 22
	leastEffort   = 1 << 14
)

// A Test holds wherever some disturbances meet a list of conditions.
type Test struct {
	Holds circuit.Lit

	// Lenient names the states and assumptions whose disturbances were too entangled to
	// quantify out together. Unless it is empty, the test may hold elsewhere too.
	Lenient []string
}

// Assumed returns when some disturbances meet the assumptions, over X and E. It adds gates to p.
func Assumed(p *plant.Plant) Test { return ForSome(p, p.Assume, assumptions(p)) }

func assumptions(p *plant.Plant) []string {
	return slices.Repeat([]string{"the assumptions"}, len(p.Assume))
}

// Expected returns when the model allows the step from X and E, under U, to the states in
// next, which lies beside X. The memory in next is not read, and all else must be in
// range. It adds gates to p.
func Expected(p *plant.Plant, next []circuit.Lit) Test {
	c, rules := p.Circuit, p.Rules()
	isMemory := make([]bool, len(p.X))
	for _, i := range p.Memory {
		isMemory[i] = true
	}
	conditions, subjects := slices.Clone(p.Assume), assumptions(p)
	// An asynchronous step moves one state at most, and some state takes its rule's value.
	moved, ruled := circuit.False, circuit.False
	for _, state := range p.Variables(p.States) {
		if isMemory[state.First] {
			continue
		}
		follows := equal(c, plant.Bits(state, next), plant.Bits(state, rules))
		subjects = append(subjects, names.Quote(state.Name))
		if p.Async == nil {
			conditions = append(conditions, follows)
			continue
		}
		moves := equal(c, plant.Bits(state, next), plant.Bits(state, p.X)).Not()
		conditions = append(conditions, c.Implies(moves, c.And(follows, moved.Not())))
		moved, ruled = c.Or(moved, moves), c.Or(ruled, follows)
	}
	if p.Async != nil && len(p.Async.Moves) > 0 {
		conditions, subjects = append(conditions, ruled), append(subjects, "which state moves")
	}
	return ForSome(p, conditions, subjects)
}

func equal(c *circuit.Circuit, x, y []circuit.Lit) circuit.Lit {
	all := circuit.True
	for k := range x {
		all = c.And(all, c.Iff(x[k], y[k]))
	}
	return all
}

// ForSome returns when some disturbances within their ranges meet all of conditions, each
// of which is about one of subjects. It adds gates to p.
func ForSome(p *plant.Plant, conditions []circuit.Lit, subjects []string) (test Test) {
	c := p.Circuit
	if len(p.W) == 0 {
		return Test{Holds: c.AndAll(conditions...)}
	}
	q := &quantifier{c: c, effort: diagramEffort, inRange: make(map[circuit.Lit]circuit.Lit)}
	for _, w := range p.Variables(p.Disturbances) {
		bits := plant.Bits(w, p.W)
		for _, bit := range bits {
			q.inRange[bit] = plant.AtMost(c, bits, w.High-w.Low)
		}
	}
	// The ranges link the conditions that read different bits of one disturbance.
	grouping := c.Cone(slices.Concat(conditions, p.InRange(p.Disturbances, p.W))...).GroupRoots(q.isHidden)
	groups := make([][]int, grouping.Count)
	for i := range conditions {
		groups[grouping.OfRoot[i]] = append(groups[grouping.OfRoot[i]], i)
	}
	var terms []circuit.Lit
	for _, group := range groups {
		all := circuit.True
		for _, i := range group {
			all = c.And(all, conditions[i])
		}
		some, found := q.exists(all)
		terms = append(terms, some)
		for k := 0; !found && k < len(group); k++ {
			// What holds of them together holds of each alone.
			if test.Lenient = append(test.Lenient, subjects[group[k]]); len(group) > 1 {
				alone, _ := q.exists(conditions[group[k]])
				terms = append(terms, alone)
			}
		}
	}
	test.Holds = c.AndAll(terms...)
	return test
}

// A quantifier takes the disturbances out of conditions.
type quantifier struct {
	c       *circuit.Circuit
	inRange map[circuit.Lit]circuit.Lit // for each bit of a disturbance, that this is in its range
	effort  int64
}

func (q *quantifier) isHidden(v circuit.Lit) bool {
	_, hidden := q.inRange[v]
	return hidden
}

// exists returns when some disturbances meet a condition, or else true if that is not found.
func (q *quantifier) exists(condition circuit.Lit) (some circuit.Lit, found bool) {
	c, last := q.c, circuit.True
	for _, v := range c.Support(condition) {
		if inRange, hidden := q.inRange[v]; hidden && inRange != last {
			condition, last = c.And(condition, inRange), inRange
		}
	}
	cone := c.Cone(condition)
	vars := slices.DeleteFunc(cone.Support(), func(v circuit.Lit) bool { return !q.isHidden(v) })
	expansion := len(cone.Gates) << min(len(vars), mostExpanded)
	expands := len(vars) <= alwaysExpanded || len(vars) <= mostExpanded && expansion <= maxExpansion
	if len(vars) > alwaysExpanded {
		effort := q.effort
		if expands {
			effort = min(effort, 16*int64(expansion))
		}
		limit.Within(effort, func(budget *limit.Budget) {
			m := bdd.New(budget, cone.Support())
			if set := m.Exists(m.Build(cone)[0], m.Cube(vars...)); !expands || 3*m.Size(set) < expansion {
				some, found = m.Export(c, set)[0], true
			}
		})
		if found {
			return some, true
		} else if !expands {
			q.effort = max(q.effort/4, leastEffort)
			return circuit.True, false
		}
	}
	values := circuit.Substitution{}
	for code := range 1 << len(vars) {
		for k, v := range vars {
			values[v] = circuit.Constant(code>>k&1 != 0)
		}
		some = c.Or(some, cone.Build(c, values.Of)[0])
	}
	return some, true
}
