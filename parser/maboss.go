package parser

import (
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
)

// readMaBoSS reads a .bnd file. A node's rule is its logic, provided that its
// rates only say how fast it follows that.
func readMaBoSS(diags *diag.List) *syntax.File { return bndConfig{}.readMaBoSS(diags) }

// readMaBoSS reads a .bnd file with the parameters in config.
func (config bndConfig) readMaBoSS(diags *diag.List) *syntax.File {
	nodes, fault := parseMaBoSS(diags.Text.Content)
	if fault != nil {
		diags.Add(fault)
		return nil
	}
	r := &maBoSSReader{network: network{file: syntax.NewFile(diags.Text), diags: diags}, config: config}
	for _, node := range nodes {
		r.file.Intern(node.name, node.pos)
		for _, key := range node.repeated {
			r.warn(key.pos, "%s has a second %s; as in MaBoSS, the last counts", diag.Clip(node.name), diag.Clip(key.text))
		}
	}
	r.declared = len(r.file.Names)
	for _, node := range nodes {
		if fault := r.rule(node.name, node.pos, func() *diag.Fault { return r.addRule(node) }); fault != nil {
			diags.Add(fault)
		}
		if diags.Full() {
			break
		}
	}
	for i, name := range r.file.Names[r.declared:] {
		diags.Warn(r.file.FirstUse[r.declared+i], func() string {
			return diag.Clip(name) + " has no Node block, which MaBoSS refuses; here it is an input" +
				names.Suggest(name, slices.Values(r.file.Names[:r.declared]))
		})
	}
	return r.finish()
}

type maBoSSReader struct {
	network
	config        bndConfig
	declared      int // the symbols below this have a block
	expanded      int // the terms that have been spelt out
	warnedOfRates bool
}

func (r *maBoSSReader) addRule(node bndNode) *diag.Fault {
	if fault := checkAliases(node); fault != nil {
		return fault
	}
	start, parameters := len(r.file.Nodes), r.parameters(node)
	logic, hasLogic := node.attributes["logic"]
	if !hasLogic {
		r.file.AddName(node.name, node.pos)
	} else if fault := r.addLogic(node, parameters, logic); fault != nil {
		return fault
	}
	rates := ratesOf(node)
	if len(rates) == 0 {
		return nil
	}
	fault := r.applyRates(node, parameters, rates, start)
	if !r.warnedOfRates {
		r.warnedOfRates = true
		r.warn(rates[0].pos, "rates are ignored, and their parameters taken to be above 0; every node follows its logic at each step")
	}
	return fault
}

// checkAliases requires each "@name" to be an attribute that does not lead back to itself.
func checkAliases(node bndNode) *diag.Fault {
	isDone, depth := make(map[string]bool), 0
	var visit func(alias bndTerm) *diag.Fault
	visit = func(alias bndTerm) *diag.Fault {
		attribute, exists := node.attributes[alias.text]
		switch done, seen := isDone[alias.text]; {
		case !exists:
			return diag.Faultf(alias.pos, "%s has no attribute %s", diag.Clip(node.name), diag.Clip(alias.text))
		case done:
			return nil
		case seen:
			return diag.Faultf(alias.pos, "the attribute %s is defined in terms of itself", diag.Clip(alias.text))
		case depth > syntax.MaxNesting:
			return bndTooDeep(alias.pos)
		}
		isDone[alias.text], depth = false, depth+1
		for _, t := range attribute.terms {
			if t.kind == bndAlias {
				if fault := visit(t); fault != nil {
					return fault
				}
			}
		}
		isDone[alias.text], depth = true, depth-1
		return nil
	}
	for _, name := range []string{"logic", "rate_up", "rate_down"} {
		if _, exists := node.attributes[name]; exists {
			if fault := visit(bndTerm{text: name}); fault != nil {
				return fault
			}
		}
	}
	return nil
}

var bndBooleanOps = map[string]syntax.Op{"!": syntax.Not, "&": syntax.And, "|": syntax.Or, "^": syntax.Xor, "!=": syntax.Xor, "==": syntax.Iff, "?": syntax.Choose}

// addLogic adds an attribute as a formula, with the attributes that it reads spelt out.
func (r *maBoSSReader) addLogic(node bndNode, parameters map[string]rate, attribute bndAttribute) *diag.Fault {
	for _, t := range attribute.terms {
		if r.expanded++; r.expanded > maxExpansion {
			return tooLargeExpansion(attribute.pos)
		}
		op, isBoolean := bndBooleanOps[t.text]
		switch {
		case t.kind == bndAlias:
			if fault := r.addLogic(node, parameters, node.attributes[t.text]); fault != nil {
				return fault
			}
		case t.kind == bndName:
			r.addName(t)
		case t.kind == bndOperator && isBoolean:
			r.file.Add(op, 0, t.pos)
			r.file.Group()
		case t.kind == bndNumber && (numberOf(t) == 0 || numberOf(t) == 1):
			addConstant(r.file, numberOf(t) == 1, t.pos)
		case t.kind == bndParameter && (parameters[t.text] == truthRate(false) || parameters[t.text] == truthRate(true)):
			addConstant(r.file, parameters[t.text].isTrue(), t.pos)
		case t.kind == bndParameter:
			return diag.Faultf(t.pos, "the logic of %s reads the parameter %s, which no .cfg file of the model's name sets to 0 or 1; put 0, 1 or a node in its place",
				diag.Clip(node.name), diag.Clip(t.text))
		default:
			return diag.Faultf(t.pos, `the logic of %s has %s, and only Boolean logic can be read: nodes, 0, 1, ! & | ^ == != and "? :"`,
				diag.Clip(node.name), strconv.Quote(diag.Clip(t.text)))
		}
	}
	return nil
}

// addName reads true and false as pyMaBoSS does, unless the file has a node of that name.
func (r *maBoSSReader) addName(t bndTerm) {
	_, isNode := r.file.Lookup(t.text)
	if word := strings.ToLower(t.text); !isNode && (word == "true" || word == "false") {
		addConstant(r.file, word == "true", t.pos)
	} else {
		r.file.AddName(t.text, t.pos)
	}
}

// numberOf returns the value of a number. One that is too large is infinite.
func numberOf(t bndTerm) float64 {
	value, _ := strconv.ParseFloat(t.text, 64)
	return value
}
