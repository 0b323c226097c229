package game

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// A stepper takes the steps of one shrinking fixed point. It is Force with what that
// allows: rules that need only be right within the set, and work carried over from
// one round to the next.
type stepper struct {
	*Arena
	duty  Duty
	step  *bdd.Composer // the rules that are shown
	shown []circuit.Lit

	simplifyAt int64 // the effort from which the rules are simplified again

	products, earlier map[product]bdd.Ref // of this round, and of the one before
}

// A product is the conjunction of f and g, with a cube of variables quantified.
type product struct{ f, g, vars bdd.Ref }

const (
	// Simplifying the rules gets one part in simplifyShare of the effort.
	simplifyShare = 8
	// mostUnwrappings is how deep a set is searched for states that decide it. A
	// comparison has one at every depth, and gains nothing by it.
	mostUnwrappings = 4
	// A rule is not shown together with one that it exceeds costlyRule times over, and
	// by cheapRule gates besides. The small ones may be enough.
	costlyRule = 8
	cheapRule  = 200
)

// newStepper returns a stepper that shows the rules which the arena has built.
func (a *Arena) newStepper(duty Duty) *stepper {
	s := &stepper{Arena: a, duty: duty, step: a.NewComposer(), shown: slices.Clone(a.built)}
	for _, x := range s.shown {
		rule, _ := a.step.Image(x)
		s.step.Set(x, rule)
	}
	return s
}

func (s *stepper) isHidden(v circuit.Lit) bool {
	_, isState := s.Rules[v]
	_, shown := s.step.Image(v)
	return isState && !shown
}

// hidden returns the hidden states among the variables of lits.
func (s *stepper) hidden(lits []circuit.Lit) (states []circuit.Lit) {
	for _, l := range lits {
		if s.isHidden(l.Positive()) {
			states = append(states, l.Positive())
		}
	}
	return states
}

// simplest returns states without those whose rules are far larger than the smallest.
func (s *stepper) simplest(states []circuit.Lit) []circuit.Lit {
	least := s.gates(slices.MinFunc(states, func(x, y circuit.Lit) int { return s.gates(x) - s.gates(y) }))
	return slices.DeleteFunc(states, func(x circuit.Lit) bool { return s.gates(x) > costlyRule*least+cheapRule })
}

// show builds the rules of hidden states. Only pinned sets and those in keep outlive it.
func (s *stepper) show(states []circuit.Lit, keep ...bdd.Ref) {
	s.build(states, s.holding(keep))
	for _, x := range states {
		rule, _ := s.Arena.step.Image(x)
		s.step.Set(x, rule)
	}
	s.shown = append(s.shown, states...)
}

// holding adds to keep what the stepper remembers.
func (s *stepper) holding(keep []bdd.Ref) []bdd.Ref {
	for p, result := range s.products {
		keep = append(keep, p.f, p.g, result)
	}
	slices.Sort(keep) // the numbers that a sift gives to nodes depend on the order of its roots
	return keep
}

// simplify changes the rules outside care, where that makes them smaller. No later step
// may start outside it.
func (s *stepper) simplify(care bdd.Ref) {
	start := s.budget.Spent()
	if start < s.simplifyAt {
		return
	}
	rules := make([]bdd.Ref, len(s.shown))
	for i, x := range s.shown {
		rules[i] = s.next(x)
	}
	s.Simplify(rules, care)
	for i, x := range s.shown {
		s.step.Set(x, rules[i])
	}
	s.simplifyAt = start + simplifyShare*(s.budget.Spent()-start)
}

// force returns the states of within that Force gives for target, which must read no
// hidden state. Only pinned sets, its arguments and those in keep outlive it.
func (s *stepper) force(target, within bdd.Ref, keep ...bdd.Ref) bdd.Ref {
	s.Tidy(s.holding(append(keep, target, within))...)
	duty, open, rest := s.unwrap(s.Restrict(target, s.constants()))
	answered := s.AndExists(duty, s.steerable(s.step, duty, rest), s.inputs)
	if open == bdd.True {
		open = within
	}
	return s.And(within, s.AndExists(open, answered.Not(), s.externals).Not())
}

// constants returns the cube of the next values that are constant.
func (s *stepper) constants() bdd.Ref {
	var lits []circuit.Lit
	for _, x := range s.shown {
		if rule, _ := s.step.Image(x); rule == bdd.True || rule == bdd.False {
			lits = append(lits, x.Is(rule == bdd.True))
		}
	}
	return s.Cube(lits...)
}

// unwrap takes off target the states whose value alone decides it, such as flags that
// record a fault of either side. Their rules tend to read everything, and would swell
// every step of the composition. A value that target needs joins the duty. A value that
// is enough for it closes some states and externals, and open holds the others.
func (s *stepper) unwrap(target bdd.Ref) (duty, open, rest bdd.Ref) {
	s.earlier, s.products = s.products, map[product]bdd.Ref{}
	duty, open = bdd.Ref(s.duty), s.possible
	for range mostUnwrappings {
		needed := s.implied(target)
		for _, l := range needed {
			duty = s.product(duty, s.Surely(s.next(l)), bdd.True)
		}
		target = s.Restrict(target, s.Cube(needed...))
		if len(s.Disturbances) > 0 {
			break // which of two ways leads into target may depend on the disturbance
		}
		wanting := s.implied(target.Not())
		for _, l := range wanting {
			open = s.product(open, s.product(duty, s.next(l).Not(), s.inputs).Not(), bdd.True)
		}
		if target = s.Restrict(target, s.Cube(wanting...)); len(wanting) == 0 {
			break
		}
	}
	return s.product(duty, open, bdd.True), open, target // no move is needed where it is closed
}

// implied returns the literals of states that hold throughout set, in a fixed order.
func (s *stepper) implied(set bdd.Ref) []circuit.Lit {
	if set == bdd.False {
		return nil
	}
	lits := slices.DeleteFunc(s.Implied(set), func(l circuit.Lit) bool { _, isState := s.Rules[l.Positive()]; return !isState })
	slices.Sort(lits)
	return lits
}

// next returns the choices after which a literal of a shown state holds.
func (s *stepper) next(l circuit.Lit) bdd.Ref {
	rule, _ := s.step.Image(l.Positive())
	return rule.Is(!l.Negated())
}

// product is AndExists, remembered for one round.
func (s *stepper) product(f, g, vars bdd.Ref) bdd.Ref {
	key := product{f, g, vars}
	result, known := s.earlier[key]
	if !known {
		result = s.AndExists(f, g, vars)
	}
	s.products[key] = result
	return result
}
