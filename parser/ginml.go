package parser

import (
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// readGINML reads GINsim's regulatory graph, with the meaning that GINsim gives it.
func readGINML(diags *diag.List) *syntax.File {
	r := &ginmlReader{
		network:      network{file: syntax.NewFile(diags.Text), diags: diags},
		interactions: make(map[string]interaction),
		byEnds:       make(map[[2]syntax.Symbol]*regulator),
	}
	graph, fault := regulatoryGraph(diags.Text.Content)
	if fault != nil {
		diags.Add(fault)
		return nil
	}
	if r.each(graph.find("node"), r.declare); diags.Failed() {
		return nil
	}
	r.regulators = make([][]*regulator, len(r.elements))
	if r.each(graph.find("edge"), r.edge); diags.Failed() {
		return nil
	}
	r.each(slices.Values(r.inOrder(graph.attr("nodeorder"))), r.addRule)
	return r.finish()
}

type ginmlReader struct {
	network
	elements     []*element     // of the nodes, by symbol
	regulators   [][]*regulator // by the symbol of their target
	byEnds       map[[2]syntax.Symbol]*regulator
	interactions map[string]interaction // by id
}

// A regulator acts on its target through an interaction for each threshold.
type regulator struct {
	source, target syntax.Symbol
	thresholds     []int // ascending
}

// An interaction is active from its threshold up to below its regulator's next one.
// The threshold 0 stands for the levels at which none is active.
type interaction struct {
	*regulator
	threshold int
}

func (i interaction) lastLevel() int {
	if next, _ := slices.BinarySearch(i.thresholds, i.threshold+1); next < len(i.thresholds) {
		return i.thresholds[next] - 1
	}
	return maxLevel
}

func regulatoryGraph(content string) (*element, *diag.Fault) {
	root, fault := readXML(content, func(name string) bool { return name == "annotation" || strings.HasSuffix(name, "visualsetting") })
	if fault != nil {
		return nil, fault
	}
	switch graphs := slices.Collect(root.find("graph")); {
	case root.name != "gxl":
		return nil, diag.Faultf(root.pos, "this is XML but not GINML: its root is <%s>, and not <gxl>", diag.Clip(root.name))
	case len(graphs) != 1:
		return nil, diag.Faultf(root.pos, "a model has one <graph>, but this file has %d", len(graphs))
	case graphs[0].attr("class") != "regulatory":
		return nil, diag.Faultf(graphs[0].pos, "this graph is of the class %q, and only a regulatory graph is a model", diag.Clip(graphs[0].attr("class")))
	default:
		return graphs[0], nil
	}
}

func (r *ginmlReader) declare(node *element) *diag.Fault {
	symbol, fault := r.declareElement(node, "node")
	if fault != nil {
		return fault
	}
	r.elements = append(r.elements, node)
	highest, fault := node.level("maxvalue", 1, 1, maxLevel)
	r.setHighest(symbol, highest, node.pos)
	return fault
}

// inOrder returns the nodes as the graph lists them, unless that list is faulty.
func (r *ginmlReader) inOrder(order string) []*element {
	var ordered []*element
	listed := make([]bool, len(r.elements))
	for id := range strings.FieldsSeq(order) {
		if symbol, known := r.file.Lookup(id); known && !listed[symbol] {
			ordered, listed[symbol] = append(ordered, r.elements[symbol]), true
		}
	}
	if len(ordered) != len(r.elements) {
		return r.elements
	}
	return ordered
}

func (r *ginmlReader) edge(e *element) *diag.Fault {
	var ends [2]syntax.Symbol
	for i, attr := range []string{"from", "to"} {
		var known bool
		if ends[i], known = r.file.Lookup(e.attr(attr)); !known {
			return r.unknown(e, "node", e.attr(attr))
		}
	}
	if r.byEnds[ends] == nil {
		r.byEnds[ends] = &regulator{source: ends[0], target: ends[1]}
		r.regulators[ends[1]] = append(r.regulators[ends[1]], r.byEnds[ends])
	}
	effects := strings.Fields(e.attr("effects"))
	if len(effects) == 0 {
		threshold, fault := e.level("minvalue", 1, 1, r.highest(ends[0]))
		r.addInteraction(e.attr("id"), r.byEnds[ends], threshold)
		return fault
	}
	for _, effect := range effects {
		level, _, _ := strings.Cut(effect, ":")
		threshold, err := strconv.Atoi(level)
		if err != nil || threshold < 1 || threshold > r.highest(ends[0]) {
			return diag.Faultf(e.pos, "an effect of %s needs a threshold from 1 to %d, but has %q", r.file.Show(ends[0]), r.highest(ends[0]), diag.Clip(level))
		}
		r.addInteraction(e.attr("id")+":"+strconv.Itoa(threshold), r.byEnds[ends], threshold)
	}
	return nil
}

func (r *ginmlReader) addInteraction(id string, from *regulator, threshold int) {
	if i, found := slices.BinarySearch(from.thresholds, threshold); !found {
		from.thresholds = slices.Insert(from.thresholds, i, threshold)
	}
	r.interactions[id] = interaction{from, threshold}
}

// addRule gives a node the level of the parameter for its active interactions, or
// else that of the formulas that hold, or else 0.
func (r *ginmlReader) addRule(node *element) *diag.Fault {
	symbol, _ := r.file.Lookup(node.attr("id"))
	if isTrue(node.attr("input")) {
		if len(r.regulators[symbol]) > 0 {
			r.warn(node.pos, "%s is marked as an input, so as in GINsim its regulators are ignored", r.file.Show(symbol))
		}
		return nil
	}
	parameters, fault := r.parameters(symbol, node)
	if fault != nil {
		return fault
	}
	formulas, fault := r.formulas(symbol, node)
	if fault != nil {
		return fault
	}
	return r.rule(r.file.Names[symbol], node.pos, func() *diag.Fault {
		return r.addCases(symbol, append(parameters, formulas...), 0, node.pos)
	})
}

// A parameter gives a level for exactly one set of active interactions.
type parameter struct {
	pos    source.Pos
	active map[*regulator]int // the threshold of each
}

// parameters returns a case for each level that some logical parameter gives.
// Of two for the same interactions, the first counts.
func (r *ginmlReader) parameters(symbol syntax.Symbol, node *element) (cases []levelCase, fault *diag.Fault) {
	byLevel, seen := make([][]parameter, r.highest(symbol)+1), make(map[string]bool)
	basal, fault := node.level("basevalue", 0, 0, r.highest(symbol))
	if basal > 0 {
		byLevel[basal], seen[""] = []parameter{{pos: node.pos}}, true
	}
	if fault != nil {
		return nil, fault
	}
	for e := range node.find("parameter") {
		level, fault := e.level("val", 0, 0, r.highest(symbol))
		if fault != nil {
			return nil, fault
		}
		p, key, fault := r.parameter(symbol, e)
		if fault != nil {
			return nil, fault
		}
		if p.active != nil && !seen[key] {
			byLevel[level], seen[key] = append(byLevel[level], p), true
		}
	}
	for level, parameters := range slices.Backward(byLevel) {
		if len(parameters) > 0 {
			cases = append(cases, levelCase{level, parameters[0].pos, func() *diag.Fault { return r.addParameters(symbol, parameters) }})
		}
	}
	return cases, nil
}

// parameter also returns a key for the set of interactions. That set is nil if it
// has two of one regulator, which are never active together.
func (r *ginmlReader) parameter(target syntax.Symbol, e *element) (p parameter, key string, fault *diag.Fault) {
	p = parameter{e.pos, make(map[*regulator]int)}
	var parts []string
	for id := range strings.FieldsSeq(e.attr("idActiveInteractions")) {
		i, known := r.interactions[id]
		if end := strings.LastIndexAny(id, ":#"); !known && end > 0 {
			i, known = r.interactions[id[:end]]
		}
		if !known || i.target != target {
			return p, "", diag.Faultf(e.pos, "this parameter names %s, but no edge with that id leads to %s", diag.Clip(id), r.file.Show(target))
		}
		if earlier, again := p.active[i.regulator]; !again {
			p.active[i.regulator], parts = i.threshold, append(parts, strconv.Itoa(int(i.source))+":"+strconv.Itoa(i.threshold))
		} else if earlier != i.threshold {
			return parameter{}, "", nil
		}
	}
	slices.Sort(parts)
	return p, strings.Join(parts, " "), nil
}

func (r *ginmlReader) addParameters(target syntax.Symbol, parameters []parameter) (fault *diag.Fault) {
	regulators := r.regulators[target]
	addChain(r.file, syntax.Or, len(parameters), parameters[0].pos, func(i int) {
		p := parameters[i]
		if fault = checkExpansion(r.file, p.pos); fault != nil {
			return
		}
		addChain(r.file, syntax.And, len(regulators), p.pos, func(k int) {
			active := interaction{regulators[k], p.active[regulators[k]]}
			r.addWithin(active.source, active.threshold, active.lastLevel(), p.pos)
		})
	})
	return fault
}
