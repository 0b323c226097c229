package resolve

import (
	"fmt"
	"slices"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// A roleSet has a bit for each role.
type roleSet uint8

const (
	unseen    roleSet = 1<<Disturbance | 1<<Random // what a controller cannot read
	signals           = 1<<Input | 1<<External | unseen
	states    roleSet = 1<<State | 1<<Held
	variables         = signals | states
)

// A scope says what a kind of formula must not read, even through an alias.
type scope struct {
	forbidden roleSet
	rule      string // for the message

	// references is set if an output's name stands for its reference, so that what
	// the output reads does not count.
	references bool

	allowsRef bool
}

// A reading is where a formula comes to read a name that it must not.
type reading struct {
	found  bool
	node   syntax.Node // that name, or an alias that reads it
	symbol syntax.Symbol
	isRef  bool // what it reads is the reference of symbol
}

// A survey finds the readings of one scope.
type survey struct {
	*resolver
	scope
	ofAlias []reading // by statement; made on first use
}

func (v *survey) first(s syntax.Statement) reading {
	if v.ofAlias == nil {
		v.ofAlias = make([]reading, len(v.Statements))
		for _, i := range v.Aliases {
			v.ofAlias[i] = v.first(v.Statements[i])
		}
	}
	nodes := v.FormulaOf(s)
	for i, n := range nodes {
		if n.Op() != syntax.Name {
			continue
		}
		switch symbol := n.Symbol(); {
		case syntax.IsReferenced(nodes, i):
			if !v.allowsRef {
				return reading{true, nodes[i+1], symbol, true}
			}
		case v.references && v.isOutput[symbol]:
		case v.forbidden>>v.Roles[symbol]&1 != 0:
			return reading{true, n, symbol, false}
		case v.Roles[symbol] == Alias:
			if inner := v.ofAlias[v.definitions[symbol].statement]; inner.found {
				return reading{true, n, inner.symbol, inner.isRef}
			}
		}
	}
	return reading{}
}

// check reports if s reads what it must not. The message calls it subject, and
// then the name of its target, unless that is negative.
func (v *survey) check(s syntax.Statement, subject string, target syntax.Symbol) {
	found := v.first(s)
	if !found.found || !v.shouldReport(found.node.Pos) {
		return
	}
	if target >= 0 {
		subject += " " + v.Show(target)
	}
	message, rule := fmt.Sprintf("%s reads %s %s", subject, v.Roles[found.symbol], v.Show(found.symbol)), v.rule
	if found.isRef {
		message, rule = fmt.Sprintf("%s reads ref(%s)", subject, v.Show(found.symbol)), "only a preference or a requirement may read a reference"
		if v.references {
			rule = "in a request an output's own name stands for its reference"
		}
	}
	if found.node.Op() == syntax.Name && found.node.Symbol() != found.symbol {
		message += " through " + v.Show(found.node.Symbol())
	}
	v.addWithTypo(diag.Faultf(found.node.Pos, "%s%s, but %s", message, v.When(s.Pass), rule), found.symbol)
}

// checkReadings reports each formula that reads what its kind may not.
func (r *resolver) checkReadings() {
	r.checkOutputs()
	memory := survey{resolver: r, scope: scope{forbidden: unseen, rule: "memory lives in the controller, which cannot read a disturbance or a random signal"}}
	for _, state := range r.Memory {
		memory.check(r.Definition(state), "the rule of memory", state)
	}
	preferences := survey{resolver: r, scope: scope{forbidden: unseen, rule: "the controller chooses its move without seeing that", allowsRef: true}}
	for _, s := range r.Statements {
		if s.Kind.IsPreference() {
			preferences.check(s, "this preference", -1)
		}
	}
	if r.HasReferences() {
		r.checkReferences()
	}
	for _, c := range []struct {
		kind    syntax.Kind
		subject string
		scope
	}{
		{syntax.Assume, "this assumption", scope{forbidden: 1 << Input, rule: "an assumption reads only states and outside signals"}},
		{syntax.Initial, "this initial condition", scope{forbidden: signals, rule: "it may read states only"}},
		{syntax.Waive, "this waiver", scope{forbidden: variables &^ (1 << External), rule: "a waiver reads externals only, so that a controller cannot excuse itself"}},
		{syntax.Request, "this request", scope{forbidden: variables, rule: "a request reads outputs only", references: true}},
	} {
		v := survey{resolver: r, scope: c.scope}
		for s := range r.OfKind(c.kind) {
			v.check(s, c.subject, -1)
		}
		if v.references && v.ofAlias != nil {
			r.RequestLets = slices.DeleteFunc(slices.Clone(r.Aliases), func(i int32) bool { return v.ofAlias[i].found })
		}
	}
}

// checkReferences reports a ref of what is no output, and one in the rule of a state.
func (r *resolver) checkReferences() {
	for _, s := range r.Statements {
		nodes := r.FormulaOf(s)
		for i, n := range nodes {
			if syntax.IsReferenced(nodes, i) && !r.isOutput[n.Symbol()] && r.Roles[n.Symbol()] != Unknown && r.shouldReport(n.Pos) {
				r.addWithTypo(diag.Faultf(n.Pos, "%s is no output%s, and only an output has a reference", r.Show(n.Symbol()), r.When(s.Pass)), n.Symbol())
			}
		}
	}
	rules := survey{resolver: r}
	for _, state := range r.States {
		if _, isMemory := r.memoryAt[state]; r.Roles[state] == State && !isMemory {
			rules.check(r.Definition(state), "the rule of", state)
		}
	}
}

func (r *resolver) checkOutputs() {
	v := survey{resolver: r, scope: scope{forbidden: signals, rule: "an output reads states only"}}
	for _, output := range r.Outputs {
		switch role := r.Roles[output]; {
		case r.diags.Full():
		case role.IsSignal():
			pos, listed := r.listedAt[output]
			if !listed {
				pos = source.Nowhere
			}
			r.diags.Errorf(pos, "%s is %s, so it cannot be an output; an output reads states only", r.Show(output), role.withArticle())
		case role == Alias:
			v.check(r.Definition(output), "output", output)
		}
	}
}

// checkWaivers reports a waiver of what is no output. One of a former output,
// which a flag has replaced, merely has no effect.
func (r *resolver) checkWaivers(formerOutputs []syntax.Symbol) {
	var wasOutput []bool
	for s := range r.OfKind(syntax.Waive) {
		if wasOutput == nil {
			wasOutput = make([]bool, len(r.Names))
			for _, output := range formerOutputs {
				wasOutput[output] = true
			}
		}
		for _, t := range r.TargetsOf(s) {
			if !r.isOutput[t.Symbol] && !wasOutput[t.Symbol] && r.Roles[t.Symbol] != Unknown && r.shouldReport(t.Pos) {
				r.addWithTypo(diag.Faultf(t.Pos, "%s is no output, and only an output can be waived", r.Show(t.Symbol)), t.Symbol)
			}
		}
	}
}

// addWithTypo reports a fault about symbol, which may be an input only because it is misspelt.
func (r *resolver) addWithTypo(fault *diag.Fault, symbol syntax.Symbol) {
	if !r.hasInputLine && r.Roles[symbol] == Input {
		fault.Message += " (a name without a rule is an input)"
		r.suggest(fault, r.Names[symbol])
	}
	r.diags.Add(fault)
}
