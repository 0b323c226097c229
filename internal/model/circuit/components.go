package circuit

import "slices"

// Conjuncts splits conditions at their outermost And gates.
func (c *Circuit) Conjuncts(conditions []Lit) (found []Lit) {
	seen := make(map[Lit]bool)
	for queue := slices.Clone(conditions); len(queue) > 0; queue = queue[1:] {
		switch l, g := queue[0], c.Gate(queue[0].Node()); {
		case seen[l]:
		case g.Op == And && !l.Negated():
			queue = append(queue, g.A, g.B)
		default:
			found = append(found, l)
		}
		seen[queue[0]] = true
	}
	return found
}

// A Grouping numbers the groups of roots that share no linking variable, in
// the order of their first roots.
type Grouping struct {
	Count  int
	OfRoot []int
	OfLeaf map[Lit]int // for the linking variables
}

// GroupRoots groups the roots of k by the variables that links accepts.
func (k *Cone) GroupRoots(links func(Lit) bool) Grouping {
	// Union-find over the nodes that read a linking variable.
	linked := k.Reading(links)
	parent := make([]Node, len(k.Gates))
	find := func(n Node) Node {
		for parent[n] != n {
			parent[n], n = parent[parent[n]], parent[parent[n]]
		}
		return n
	}
	for n, g := range k.Gates {
		parent[n] = Node(n)
		for _, operand := range [2]Node{g.A.Node(), g.B.Node()} {
			if linked[operand] {
				a, b := find(operand), find(Node(n))
				parent[max(a, b)] = min(a, b)
			}
		}
	}

	g := Grouping{OfRoot: make([]int, len(k.Roots)), OfLeaf: map[Lit]int{}}
	numbers := map[Node]int{}
	for i, root := range k.Roots {
		leader := find(root.Node())
		if _, known := numbers[leader]; !known || !linked[leader] {
			numbers[leader] = g.Count
			g.Count++
		}
		g.OfRoot[i] = numbers[leader]
	}
	for _, n := range k.Leaves {
		if linked[n] {
			g.OfLeaf[k.Source[n].Lit()] = numbers[find(n)]
		}
	}
	return g
}

// Components splits a conjunction into groups that share no free variable, and
// leaves out the conjuncts that read none.
func (c *Circuit) Components(conditions []Lit, isFree func(v Lit) bool) [][]Lit {
	conditions = c.Conjuncts(conditions)
	cone := c.Cone(conditions...)
	grouping, reads := cone.GroupRoots(isFree), cone.Reading(isFree)
	groups := make([][]Lit, grouping.Count)
	for i, g := range grouping.OfRoot {
		if reads[cone.Roots[i].Node()] {
			groups[g] = append(groups[g], conditions[i])
		}
	}
	return slices.DeleteFunc(groups, func(group []Lit) bool { return group == nil })
}
