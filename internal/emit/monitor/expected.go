package monitor

import (
	"context"
	"slices"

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

	// diagramEffort bounds the diagram for such a group to about half a second.
	diagramEffort = 1 << 22
)

// Assumed returns when some disturbances meet the assumptions, over X and E. It adds gates
// to p. The error matches limit.ErrReached.
func Assumed(p *plant.Plant) (circuit.Lit, error) { return ForSome(p, p.Assume) }

// Expected returns when the model allows the step from X and E, under U, to the states in
// next, which lies beside X. The memory in next is not read, and all else must be in
// range. It adds gates to p. The error matches limit.ErrReached.
func Expected(p *plant.Plant, next []circuit.Lit) (circuit.Lit, error) {
	c, rules := p.Circuit, p.Rules()
	isMemory := make([]bool, len(p.X))
	for _, i := range p.Memory {
		isMemory[i] = true
	}
	conditions := slices.Clone(p.Assume)
	// An asynchronous step moves one state at most, and some state takes its rule's value.
	moved, ruled := circuit.False, circuit.False
	for _, state := range p.Variables(p.States) {
		if isMemory[state.First] {
			continue
		}
		follows := equal(c, plant.Bits(state, next), plant.Bits(state, rules))
		if p.Async == nil {
			conditions = append(conditions, follows)
			continue
		}
		moves := equal(c, plant.Bits(state, next), plant.Bits(state, p.X)).Not()
		conditions = append(conditions, c.Implies(moves, c.And(follows, moved.Not())))
		moved, ruled = c.Or(moved, moves), c.Or(ruled, follows)
	}
	if p.Async != nil && len(p.Async.Moves) > 0 {
		conditions = append(conditions, ruled)
	}
	return ForSome(p, conditions)
}

func equal(c *circuit.Circuit, x, y []circuit.Lit) circuit.Lit {
	all := circuit.True
	for k := range x {
		all = c.And(all, c.Iff(x[k], y[k]))
	}
	return all
}

// ForSome returns when some disturbances within their ranges meet all of conditions. It
// adds gates to p. The error matches limit.ErrReached.
func ForSome(p *plant.Plant, conditions []circuit.Lit) (circuit.Lit, error) {
	c := p.Circuit
	if len(p.W) == 0 {
		return c.AndAll(conditions...), nil
	}
	hidden := circuit.Assignment{}.Set(p.W, slices.Repeat([]bool{true}, len(p.W)))
	isHidden := func(v circuit.Lit) bool { return hidden[v] }
	conditions = slices.Concat(conditions, p.InRange(p.Disturbances, p.W))
	grouping := c.Cone(conditions...).GroupRoots(isHidden)
	groups := slices.Repeat([]circuit.Lit{circuit.True}, grouping.Count)
	for i, group := range grouping.OfRoot {
		groups[group] = c.And(groups[group], conditions[i])
	}
	for i, group := range groups {
		var err error
		if groups[i], err = exists(c, c.Cone(group), isHidden); err != nil {
			return circuit.False, err
		}
	}
	return c.AndAll(groups...), nil
}

// exists returns when some value of the hidden leaves makes the root of cone true.
func exists(c *circuit.Circuit, cone *circuit.Cone, isHidden func(circuit.Lit) bool) (some circuit.Lit, err error) {
	vars := slices.DeleteFunc(cone.Support(), func(v circuit.Lit) bool { return !isHidden(v) })
	expansion := len(cone.Gates) << min(len(vars), mostExpanded)
	expands := len(vars) <= alwaysExpanded || len(vars) <= mostExpanded && expansion <= maxExpansion
	if len(vars) > alwaysExpanded {
		effort, found := int64(diagramEffort), false
		if expands {
			effort = min(effort, 16*int64(expansion))
		}
		err = limit.Run(limit.WithEffort(context.Background(), effort), 0, nil, func(budget *limit.Budget) {
			budget.Stage("finding which steps the disturbances allow")
			m := bdd.New(budget, cone.Support())
			if set := m.Exists(m.Build(cone)[0], m.Cube(vars...)); !expands || 3*m.Size(set) < expansion {
				some, found = m.Export(c, set)[0], true
			}
		})
		if found || !expands {
			return some, err
		}
	}
	values := circuit.Substitution{}
	for code := range 1 << len(vars) {
		for k, v := range vars {
			values[v] = circuit.Constant(code>>k&1 != 0)
		}
		some = c.Or(some, cone.Build(c, values.Of)[0])
	}
	return some, nil
}
