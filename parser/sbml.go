package parser

import (
	"slices"
	"strconv"

	"bcnc/diagnostic"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/syntax"
)

// readSBML reads a logical model in SBML with the qual package.
func readSBML(diags *diag.List) *syntax.File {
	r := &sbmlReader{network: network{file: syntax.NewFile(diags.Text), diags: diags}, species: make(map[string]*species)}
	root, fault := readXML(diags.Text.Content, func(name string) bool {
		return name == "notes" || name == "annotation" || name == "annotation-xml" || name == "listOfLayouts"
	})
	if fault == nil && root.name != "sbml" {
		fault = diag.Faultf(root.pos, "this is XML but not SBML: its root is <%s>; export the model as SBML-qual", diag.Clip(root.name))
	}
	if fault != nil {
		diags.Add(fault)
		return nil
	}
	if r.each(root.find("model", "listOfQualitativeSpecies", "qualitativeSpecies"), r.declare); len(r.species) == 0 && !diags.Failed() {
		diags.Errorf(root.pos, "this is SBML without qual: it has no qualitative species; export a logical model as SBML-qual")
	}
	if diags.Failed() {
		return nil
	}
	transitions := root.find("model", "listOfTransitions", "transition")
	for t := range transitions {
		r.inferLevels(t)
	}
	for _, id := range r.file.Names {
		r.setHighest(r.species[id].symbol, r.species[id].top, r.species[id].pos)
	}
	r.each(transitions, r.transition)
	for _, id := range r.file.Names {
		r.settle(r.species[id])
	}
	return r.finish()
}

type sbmlReader struct {
	network
	species map[string]*species
	ends    map[string]*element // the inputs and outputs of the transition being read, by their own ids

	warnedOfApply bool
}

type species struct {
	*element
	symbol syntax.Symbol
	top    int  // its highest level; 0 for a knock-out, as BoolNet writes one
	hasMax bool // else top is the highest level that the file gives it, as in bioLQM

	hasTransition bool
}

func (s *species) isConstant() bool { return isTrue(s.attr("constant")) }

func (r *sbmlReader) declare(e *element) *diag.Fault {
	symbol, fault := r.declareElement(e, "species")
	if fault != nil {
		return fault
	}
	s := &species{element: e, symbol: symbol, hasMax: e.attr("maxLevel") != ""}
	r.species[e.attr("id")] = s
	if s.top, fault = e.level("maxLevel", maxLevel, 0, maxLevel); fault != nil {
		return fault
	}
	initial, fault := e.level("initialLevel", 0, 0, s.top)
	if !s.hasMax {
		s.top = max(1, initial)
	}
	return fault
}

// inferLevels raises each output of t that has no maxLevel to the levels that t gives.
func (r *sbmlReader) inferLevels(t *element) {
	highest := 0
	for terms := range t.find("listOfFunctionTerms") {
		for _, term := range terms.children {
			level, _ := term.level("resultLevel", 0, 0, maxLevel) // a fault shows when the term is read
			highest = max(highest, level)
		}
	}
	for output := range t.find("listOfOutputs", "output") {
		if s := r.species[output.attr("qualitativeSpecies")]; s != nil && !s.hasMax {
			s.top = max(s.top, highest)
		}
	}
}

// settle deals with a species that no transition gave a rule.
func (r *sbmlReader) settle(s *species) {
	switch node := r.node(s.symbol); {
	case s.top == 0 && !node.hasRule:
		r.rule(r.file.Names[s.symbol], s.pos, func() *diag.Fault { return r.addCases(s.symbol, nil, 0, s.pos) })
	case !node.isState && s.attr("initialLevel") != "" && (s.isConstant() || !node.hasRule):
		level, _ := s.level("initialLevel", 0, 0, s.top)
		r.ifControl(diagnostic.Warning, s.symbol, s.pos, "the file keeps %s constant at its initialLevel, "+strconv.Itoa(level)+
			", but here it is a control; to keep it so, fix it with Options.Set")
	case !s.hasTransition && s.attr("constant") != "" && !s.isConstant():
		r.ifControl(diagnostic.Warning, s.symbol, s.pos, "%s is not marked constant, yet has no transition, so its rule may be missing; here it is a control")
	}
}

// speciesOf returns the species that an input or output of a transition names.
func (r *sbmlReader) speciesOf(e *element, effect string) (*species, *diag.Fault) {
	id := e.attr("qualitativeSpecies")
	if r.species[id] == nil {
		return nil, r.unknown(e, "species", id)
	}
	if has := e.attr("transitionEffect"); has != "" && has != effect {
		return nil, diag.Faultf(e.pos, "%s has the effect %s, as in a Petri net; only logical models can be read", diag.Clip(id), diag.Clip(has))
	}
	return r.species[id], nil
}

func (r *sbmlReader) transition(t *element) *diag.Fault {
	r.ends = make(map[string]*element)
	for input := range t.find("listOfInputs", "input") {
		if _, fault := r.speciesOf(input, "none"); fault != nil {
			return fault
		}
		r.ends[input.attr("id")] = input
	}
	for output := range t.find("listOfOutputs", "output") {
		if id := output.attr("id"); r.ends[id] == nil {
			r.ends[id] = output
		}
	}
	delete(r.ends, "")
	for output := range t.find("listOfOutputs", "output") {
		s, fault := r.speciesOf(output, "assignmentLevel")
		if fault == nil {
			s.hasTransition, fault = true, r.output(t, output, s)
		}
		if fault != nil {
			return fault
		}
	}
	return nil
}

func (r *sbmlReader) output(t, output *element, s *species) *diag.Fault {
	id := s.attr("id")
	defaults := slices.Collect(t.find("listOfFunctionTerms", "defaultTerm"))
	terms := slices.Collect(t.find("listOfFunctionTerms", "functionTerm"))
	switch {
	case s.top == 0:
		if len(terms) > 0 {
			r.warn(t.pos, "species %s has maxLevel 0, so it is the constant 0 and this transition is ignored", diag.Clip(id))
		}
		return nil
	case s.isConstant():
		if len(terms) > 0 {
			r.warn(t.pos, "species %s is constant, so it is an input and this transition is ignored", diag.Clip(id))
		}
		return nil
	case len(defaults)+len(terms) == 0, len(terms) == 1 && isEmptyTerm(terms[0]):
		for input := range t.find("listOfInputs", "input") {
			if input.attr("qualitativeSpecies") != id {
				return diag.Faultf(t.pos, "%s is regulated but has no rule: its transition has no function terms, or an empty one", diag.Clip(id))
			}
		}
		if len(terms) > 0 {
			r.warn(terms[0].pos, "the formula of %s is empty, as CellNOptR writes that of an input; it is read as an input", diag.Clip(id))
		}
		return nil
	case len(defaults) != 1:
		return diag.Faultf(t.pos, "the transition of %s needs one <defaultTerm>, but has %d", diag.Clip(id), len(defaults))
	}
	if fault := checkExpansion(r.file, t.pos); fault != nil {
		return fault
	}
	return r.rule(id, output.pos, func() *diag.Fault { return r.terms(s, defaults[0], terms) })
}

// isEmptyTerm reports whether a function term's <math> holds nothing, or only empty <apply>s.
func isEmptyTerm(term *element) bool {
	if len(term.children) != 1 || term.children[0].name != "math" {
		return false
	}
	e := term.children[0]
	for len(e.children) == 1 && (e.children[0].name == "apply" || e.children[0].name == "semantics") {
		e = e.children[0]
	}
	return len(e.children) == 0 && e.text == ""
}

// terms adds the level of the first term that holds, or else of the default.
func (r *sbmlReader) terms(s *species, defaultTerm *element, terms []*element) *diag.Fault {
	highest := s.top
	if !s.hasMax {
		highest = maxLevel
	}
	otherwise, fault := defaultTerm.level("resultLevel", required, 0, highest)
	cases := make([]levelCase, len(terms))
	for i := 0; i < len(terms) && fault == nil; i++ {
		cases[i] = levelCase{pos: terms[i].pos, add: func() *diag.Fault { return r.term(terms[i]) }}
		cases[i].level, fault = terms[i].level("resultLevel", required, 0, highest)
	}
	if fault != nil {
		return fault
	}
	overlaps, _, fault := r.findOverlap(cases)
	if fault != nil {
		return fault
	}
	if overlaps {
		r.warn(terms[0].pos, "terms for two levels of %s can hold at once, which SBML forbids; here the first counts, but other tools may take another", r.file.Show(s.symbol))
	}
	return r.addCases(s.symbol, cases, otherwise, defaultTerm.pos)
}

func (r *sbmlReader) term(term *element) *diag.Fault {
	math := slices.Collect(term.find("math"))
	if len(math) != 1 {
		return diag.Faultf(term.pos, "a <functionTerm> needs one <math>, but this has %d", len(math))
	}
	return r.condition(r.unwrap(math[0]))
}
