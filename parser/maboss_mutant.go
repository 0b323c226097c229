package parser

import (
	"maps"
	"slices"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/syntax"
)

// This file decides what a node's rates do to its rule: nothing, or they make it a constant.

// applyRates checks a node's rates against its logic, which the file's nodes hold from start
// on. It replaces that logic where the rates force the node to one value.
func (r *maBoSSReader) applyRates(node bndNode, parameters map[string]rate, rates []bndAttribute, start int) *diag.Fault {
	if parameters["$Low_"+node.name].isTrue() && parameters["$High_"+node.name].isTrue() {
		return diag.Faultf(node.pos, "%s turns on both $Low_%s and $High_%[2]s; set one of them to 0", r.config.name, diag.Clip(node.name))
	}
	values := []bool{false, true} // that the logic can have
	switch body := r.file.Nodes[start:]; {
	case len(body) == 1 && body[0].Op() != syntax.Name:
		values = []bool{body[0].Op() == syntax.True}
	case len(body) == 1 && r.file.Names[body[0].Symbol()] == node.name:
		return r.applyRatesAlone(node, parameters, rates, start)
	}
	fault := checkRatesFollowLogic(node, parameters, values)
	if fault == nil || len(parameters) == 0 {
		return fault
	}
	for _, forced := range []bool{false, true} {
		toward, away := "rate_down", "rate_up"
		if forced {
			toward, away = away, toward
		}
		if !slices.ContainsFunc(values, func(logic bool) bool {
			return !rateOf(node, parameters, toward, logic).isPositive() || !rateOf(node, parameters, away, logic).isZero()
		}) {
			r.force(node, forced, start)
			r.warnOfMutant(node, forced)
			return nil
		}
	}
	// A rate that the .cfg file merely sets to 0 is no logic, so check again with such rates above 0.
	maps.DeleteFunc(parameters, func(name string, value rate) bool { return value.isZero() && !isSwitch(name) })
	if checkRatesFollowLogic(node, parameters, values) != nil {
		return fault
	}
	r.warn(rates[0].pos, "%s sets a rate of %s to 0, so that in MaBoSS it cannot follow its logic; here it does", r.config.name, diag.Clip(node.name))
	return nil
}

func (r *maBoSSReader) force(node bndNode, value bool, start int) {
	r.file.Nodes = r.file.Nodes[:start]
	addConstant(r.file, value, node.pos)
}

func (r *maBoSSReader) warnOfMutant(node bndNode, value bool) {
	r.warn(node.pos, "the parameters in %s make a mutant of %s: it is the constant %d", r.config.name, diag.Clip(node.name), int(truthRate(value).value))
}

// applyRatesAlone is applyRates for a node with no logic beyond keeping its value. That is
// an input, or else a constant as bioLQM writes one: one rate is 0, and the other never is.
func (r *maBoSSReader) applyRatesAlone(node bndNode, parameters map[string]rate, rates []bndAttribute, start int) *diag.Fault {
	rises, falls := rateOf(node, parameters, "rate_up", false), rateOf(node, parameters, "rate_down", true)
	switch {
	case rises.isZero() && falls.isZero():
	case rises.isZero() && falls.isPositive(), rises.isPositive() && falls.isZero():
		r.force(node, rises.isPositive(), start)
		if parameters["$Low_"+node.name].isTrue() || parameters["$High_"+node.name].isTrue() {
			r.warnOfMutant(node, rises.isPositive())
		}
	case rises.isPositive() && falls.isPositive():
		return diag.Faultf(rates[0].pos, "the rates of %s make it flip at random, and only deterministic models can be read; to make it an input, remove them",
			diag.Clip(node.name))
	default:
		return ratesCarryLogic(node, rates[0])
	}
	return nil
}
