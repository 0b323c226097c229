package page

import (
	"cmp"
	"slices"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// What fits beside the witness.
const (
	mostBlamed       = 8 // rules of outputs and states
	mostRequirements = 4
	mostValues       = 12  // of one rule
	longestStatement = 400 // bytes
)

// A blamed is a statement of the model that has a part in a no.
type blamed struct {
	Where, Text string
	Values      []liveValue // of the variables that it reads

	reads []string
}

// A liveValue is a place in the page where the script shows a row's present value.
type liveValue struct {
	Name string
	Row  int
}

// blame returns the rules that lie between the inputs and the outputs at fault,
// the nearest to the outputs first, and then the requirements on what they read.
func blame(p *plant.Plant, w *analysis.Witness) (rules []blamed) {
	b := blamer{p, make(map[circuit.Lit]string)}
	leaves := slices.Concat(p.X, p.U, p.E, p.W)
	for _, v := range p.Variables(slices.Concat(p.States, p.Inputs, p.Externals, p.Disturbances)) {
		for _, bit := range plant.Bits(v, leaves) {
			b.owner[bit] = v.Name
		}
	}

	var roots []circuit.Lit
	depth := 0 // a state that is further from the outputs cannot act in time
	for _, y := range outputsAtFault(p, w) {
		bits := plant.Bits(y, p.Y)
		roots, depth = append(roots, bits...), max(depth, delayOf(w, y.First)-1)
		if b.owner[bits[0]] != y.Name && len(rules) < mostBlamed/2 { // else it is a state, and has its rule below
			rules = append(rules, b.statement(p.Origins.Y.At(y.First), names.Quote(y.Name)+" = ", bits))
		}
	}
	causes := w.Trap
	if len(w.Run) > 1 || len(roots) == 0 { // the way into the obstacle is to blame too
		causes = slices.Concat(w.Trap, w.States)
	}
	upstream := newTracer(p).upstream(roots...)
	distance := make(map[string]int)
	for _, x := range p.Variables(p.States) {
		if steps, ok := nearest(upstream, plant.Bits(x, p.X)); ok && (steps <= depth || isSlow(w)) {
			distance[x.Name] = steps
		}
	}
	for _, x := range show.Owners(p, p.States, causes) {
		if steps, ok := distance[x.Name]; !ok || steps > depth {
			distance[x.Name] = depth + 1
		}
	}
	states := slices.DeleteFunc(p.Variables(p.States), func(x plant.Variable) bool { _, ok := distance[x.Name]; return !ok })
	slices.SortStableFunc(states, func(a, b plant.Variable) int { return cmp.Compare(distance[a.Name], distance[b.Name]) })
	for _, x := range states[:min(len(states), mostBlamed-len(rules))] {
		rules = append(rules, b.statement(p.Origins.Next.At(x.First), names.Quote(x.Name)+"' = ", plant.Bits(x, p.Rules())))
	}
	return append(rules, b.requirements(rules)...)
}

type blamer struct {
	*plant.Plant
	owner map[circuit.Lit]string // the variable of each bit
}

// requirements returns those that read a variable that one of rules reads.
func (b blamer) requirements(rules []blamed) (found []blamed) {
	read := make(map[string]bool)
	for _, rule := range rules {
		for _, name := range rule.reads {
			read[name] = true
		}
	}
	cone := b.Circuit.Cone(b.Require...)
	involved := cone.Reading(func(v circuit.Lit) bool { return read[b.owner[v]] })
	for i, root := range cone.Roots {
		if (involved[root.Node()] || len(rules) == 0) && len(found) < mostRequirements {
			found = append(found, b.statement(b.Origins.Require.At(i), "require ", b.Require[i:i+1]))
		}
	}
	return found
}

// statement quotes the line at pos. If that is not the whole statement, as in an
// XML file, it prints head and then the value instead.
func (b blamer) statement(pos source.Pos, head string, value []circuit.Lit) blamed {
	var rule blamed
	if where := b.Origins.Where(pos); where != "" { // a page is passed on, so it names no folder
		rule.Where = printer.Printable(strings.Replace(where, b.Origins.Text.Name+":", b.Source+":", 1))
	}
	for _, v := range b.Circuit.Support(value...) {
		if name := b.owner[v]; len(rule.reads) < mostValues && !slices.Contains(rule.reads, name) {
			rule.reads = append(rule.reads, name)
		}
	}
	if text := b.Origins.Text; text != nil && pos != source.Nowhere && !strings.HasPrefix(text.Content, "aig ") {
		rule.Text = strings.TrimSpace(text.Content[text.LineStart(pos):text.LineEnd(pos)])
	}
	if !isWholeStatement(rule.Text) {
		rule.Text = head + "…"
		if formula, ok := printer.Condition(b.Plant, value[0]); ok && len(value) == 1 && len(formula) <= longestStatement {
			rule.Text = head + formula
		}
	}
	rule.Text = printer.Printable(strings.ReplaceAll(rule.Text, "\t", " "))
	return rule
}

// isWholeStatement guesses whether a line of a model can be read on its own.
func isWholeStatement(line string) bool {
	const dangling = "&|^(=,+-?:{"
	return strings.ContainsFunc(line, names.IsStart) && len(line) <= longestStatement && line[0] != '<' &&
		!strings.Contains(dangling, line[len(line)-1:]) && strings.Count(line, "(") == strings.Count(line, ")")
}
