// Package aig copies cones of and and xor gates into an and-inverter graph.
package aig

import (
	"strings"

	"bcnc/internal/emit/ident"
	"bcnc/internal/emit/printer"
	"bcnc/internal/model/aiger"
	"bcnc/internal/model/circuit"
)

// A Graph is an AIGER file that cones are copied into.
type Graph struct {
	*aiger.File
	Wires map[circuit.Lit]aiger.Lit // what stands for each variable of the cones
	Nodes []aiger.Lit               // what stands for each node of the last cone
}

// New returns a graph that adds to file.
func New(file *aiger.File) *Graph {
	return &Graph{File: file, Wires: map[circuit.Lit]aiger.Lit{}}
}

// Named returns the file, once all its symbols are distinct and fit for Yosys and ABC.
func (g *Graph) Named() *aiger.File {
	var ports []*aiger.Port
	for i := range g.Latches {
		ports = append(ports, &g.Latches[i].Port)
	}
	for _, list := range [][]aiger.Port{g.Inputs, g.Outputs} {
		for i := range list {
			ports = append(ports, &list[i])
		}
	}
	names := make([]string, len(ports))
	for i, port := range ports {
		names[i] = port.Name
	}
	// ABC calls the next value of a latch NAME_in, and refuses a file that has that symbol too.
	var reserved []string
	for clashes := true; clashes; {
		symbols, taken := ident.Distinct(names, symbol, reserved...), make(map[string]bool, len(names))
		for i, port := range ports {
			port.Name, taken[symbols[i]] = symbols[i], true
		}
		clashes = false
		for _, latch := range symbols[:len(g.Latches)] {
			if taken[latch+"_in"] {
				reserved, clashes = append(reserved, latch+"_in"), true
			}
		}
	}
	return g.File
}

// symbol returns a name as one word, since Yosys cuts it at a blank. A first \ or $ is
// the mark of a name's kind there, and no part of it.
func symbol(name string) string {
	name = strings.ReplaceAll(printer.Printable(name), " ", "_")
	if strings.IndexAny(name, `\$`) == 0 {
		return "_" + name[1:]
	}
	return name
}

// AddInputs adds an input for each name, with prefix before it.
func (g *Graph) AddInputs(prefix string, names []string) []aiger.Lit {
	inputs := make([]aiger.Lit, len(names))
	for i, name := range names {
		inputs[i] = g.AddInput(prefix + name)
	}
	return inputs
}

// Bind makes each of values stand for the matching variable in later cones.
func (g *Graph) Bind(vars []circuit.Lit, values []aiger.Lit) {
	for i, value := range values {
		g.Wires[vars[i]] = value
	}
}

// AddCone adds gates for k, and returns its roots.
func (g *Graph) AddCone(k *circuit.Cone) []aiger.Lit {
	type operands [2]aiger.Lit
	made := make(map[operands]aiger.Lit, len(k.Gates))
	and := func(a, b aiger.Lit) aiger.Lit {
		key := operands{max(a, b), min(a, b)}
		if _, ok := made[key]; !ok {
			made[key] = g.AddGate(key[0], key[1])
		}
		return made[key]
	}
	ands := make(map[[2]circuit.Lit]bool, len(k.Gates))
	for _, gate := range k.Gates {
		if gate.Op == circuit.And {
			ands[[2]circuit.Lit{gate.A, gate.B}], ands[[2]circuit.Lit{gate.B, gate.A}] = true, true
		}
	}

	image := make([]aiger.Lit, len(k.Gates))
	g.Nodes = image
	of := func(l circuit.Lit) aiger.Lit { return image[l.Node()] ^ aiger.Lit(l&1) }
	for n, gate := range k.Gates {
		switch a, b := of(gate.A), of(gate.B); gate.Op {
		case circuit.Var:
			image[n] = g.Wires[k.Source[n].Lit()]
		case circuit.And:
			image[n] = and(a, b)
		case circuit.Xor:
			// An xor takes three ands, in one of two ways. Take the one that can share a gate.
			if ands[[2]circuit.Lit{gate.A, gate.B.Not()}] || ands[[2]circuit.Lit{gate.A.Not(), gate.B}] {
				image[n] = and(and(a, b.Not()).Not(), and(a.Not(), b).Not()).Not()
			} else {
				image[n] = and(and(a, b).Not(), and(a.Not(), b.Not()).Not())
			}
		}
	}
	roots := make([]aiger.Lit, len(k.Roots))
	for i, root := range k.Roots {
		roots[i] = of(root)
	}
	return roots
}
