// Package dot draws the wiring of a plant for Graphviz: a node for each
// variable, and an arrow from each one that a rule reads.
package dot

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

const head = `digraph wiring {
  graph [rankdir=LR, fontname="Helvetica", labelloc=t, pad=0.2]
  node [fontname="Helvetica", fontsize=11, height=0.35, shape=box]
  edge [color="#5c6670", arrowsize=0.7]
`

// The look of each kind of node. Shapes tell them apart without colour too.
const (
	inputLook       = `class=input, style=filled, color="#1f65b0", fillcolor="#e4eefa"`
	externalLook    = `class=external, shape=hexagon, style=filled, color="#0b7a85", fillcolor="#dff3f5"`
	disturbanceLook = `class=disturbance, shape=hexagon, style=dashed, color="#0b7a85"`
	randomLook      = `class=random, shape=hexagon, style=dotted, color="#0b7a85"`
	stateLook       = `class=state, shape=ellipse, color="#5c6670"`
	heldLook        = `class=held, style=dashed, color="#5c6670"`
	memoryLook      = `class=memory, shape=box3d, color="#1f65b0"`
	outputLook      = `class=output, shape=ellipse, peripheries=2, style=filled, color="#14803c", fillcolor="#e3f4e8"`
)

// arrowLooks follow the habit of regulatory graphs: an arrow raises, a bar lowers.
var arrowLooks = [...]string{
	raises:          `arrowhead=normal`,
	lowers:          `arrowhead=tee, color="#cc2222"`,
	raises | lowers: `arrowhead=odot`,
}

// Write writes the wiring of p, under a title unless that is "".
func Write(w io.Writer, p *plant.Plant, title string) error {
	g := graph{Writer: bufio.NewWriter(w), plant: p, owner: make(map[circuit.Lit]*source)}
	g.WriteString(head)
	if title != "" {
		fmt.Fprintf(g, "  label=%s\n", quote(title))
	}
	g.addSources(p.Inputs, p.U, func(plant.Variable) string { return inputLook })
	g.addSources(p.Externals, p.E, func(plant.Variable) string { return externalLook })
	g.addSources(p.DeclaredDisturbances(), p.W, func(plant.Variable) string { return disturbanceLook })
	g.addSources(p.RandomNames(), p.RandomBits(), func(plant.Variable) string { return randomLook })

	outputs, looks := p.Variables(p.Outputs), make(map[string]string)
	for _, i := range p.Held {
		looks[p.States[i]] = heldLook
	}
	for _, i := range p.Memory {
		looks[p.States[i]] = memoryLook
	}
	for _, name := range p.Outputs {
		looks[name] = outputLook
	}
	isState := make(map[string]bool)
	g.addSources(p.States, p.X, func(v plant.Variable) string {
		isState[v.Name] = true
		return cmp.Or(looks[p.States[v.First]], stateLook)
	})

	for _, v := range p.Variables(p.States) {
		if looks[p.States[v.First]] != heldLook {
			g.addArrows(v, plant.Bits(v, p.Rules()), "")
		}
	}
	for _, v := range outputs {
		if !isState[v.Name] {
			g.addNode(v, outputLook)
			g.addArrows(v, plant.Bits(v, p.Y), ", style=dashed") // within one step
		}
	}
	g.WriteString("}\n")
	return g.Flush()
}

type graph struct {
	*bufio.Writer
	plant *plant.Plant
	owner map[circuit.Lit]*source // by each of its bits
}

// A source is a variable that rules can read.
type source struct {
	plant.Range
	bits []circuit.Lit
}

func (g graph) addSources(bitNames []string, bits []circuit.Lit, look func(plant.Variable) string) {
	for _, v := range g.plant.Variables(bitNames) {
		s := &source{v.Range, plant.Bits(v, bits)}
		for _, bit := range s.bits {
			g.owner[bit] = s
		}
		g.addNode(v, look(v))
	}
}

func (g graph) addNode(v plant.Variable, look string) {
	lines := []string{v.Name}
	if label := printer.Label(g.plant, v.Name); label != "" {
		lines = append(lines, label)
	}
	if v.Integer {
		lines = append(lines, fmt.Sprintf("%d..%d", v.Low, v.High))
	}
	if len(lines) > 1 || strings.HasPrefix(v.Name, "%") { // Graphviz takes such a name for one of its own
		look += ", label=" + quote(lines...)
	}
	fmt.Fprintf(g, "  %s [%s]\n", quote(v.Name), look)
}

func (g graph) addArrows(to plant.Variable, rule []circuit.Lit, style string) {
	for _, e := range effects(g.plant.Circuit.Cone(rule...), g.owner) {
		if e.sign != 0 {
			fmt.Fprintf(g, "  %s -> %s [%s%s]\n", quote(e.from.Name), quote(to.Name), arrowLooks[e.sign], style)
		}
	}
}

// Graphviz reads backslash escapes and HTML entities even in a plain string.
var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// quote returns a string that is drawn as the given lines, whatever they hold.
func quote(lines ...string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escapes.Replace(printer.Printable(line))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}
