package resolve

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// applyFlags gives the names in opts their new roles and rules.
func (r *resolver) applyFlags(opts *Options) {
	if !opts.changesRoles() {
		return
	}
	r.namedBy = make(map[syntax.Symbol]string)
	for _, name := range slices.Sorted(maps.Keys(opts.Set)) {
		for _, symbol := range r.claim("Options.Set", []string{name}) {
			r.set(symbol, opts.Set[name])
		}
	}
	r.makeSignals(External, r.claim("Options.Externals", opts.Externals))
	r.makeSignals(Disturbance, r.claim("Options.Disturbances", opts.Disturbances))
	r.makeSignals(Random, r.claim("Options.Random", opts.Random))
	if opts.choosesInputs() {
		r.holdInputs()
		r.makeSignals(Input, r.claim("Options.Inputs", opts.Inputs))
		r.actuate(r.actuated("Options.Inhibit", opts.Inhibit), r.actuated("Options.Activate", opts.Activate))
	}
	if len(opts.Outputs) > 0 { // other rules may still read the former ones
		r.Outputs, r.listedAt = r.find("Options.Outputs", opts.Outputs), nil
	}

	r.Inputs, r.Externals = r.keep(r.Inputs, Input), r.keep(r.Externals, External)
	r.Disturbances, r.States = r.keep(r.Disturbances, Disturbance), r.keep(r.States, State, Held)
	r.Random, r.Memory = r.keep(r.Random, Random), r.keep(r.Memory, State)
}

// keep returns those of symbols that still have one of the roles.
func (r *resolver) keep(symbols []syntax.Symbol, roles ...Role) []syntax.Symbol {
	return slices.DeleteFunc(symbols, func(symbol syntax.Symbol) bool { return !slices.Contains(roles, r.Roles[symbol]) })
}

// makeSignals gives the chosen nodes a role in which they have no rule.
func (r *resolver) makeSignals(role Role, chosen []syntax.Symbol) {
	list := r.signals(role)
	for _, symbol := range chosen {
		if r.Roles[symbol] != role {
			r.Roles[symbol], *list = role, append(*list, symbol)
		}
	}
}

// holdInputs makes the model's own inputs its last states.
func (r *resolver) holdInputs() {
	for _, symbol := range r.keep(r.Inputs, Input) {
		r.Roles[symbol], r.States = Held, append(r.States, symbol)
	}
	r.Inputs, r.hasInputLine = nil, true // the flags do the work of such a line
}

// claim is find for a flag that gives a role. A name can have only one.
func (r *resolver) claim(flag string, list []string) []syntax.Symbol {
	return slices.DeleteFunc(r.find(flag, list), func(symbol syntax.Symbol) bool {
		if r.isClaimed(flag, symbol) {
			return true
		}
		r.namedBy[symbol] = flag
		return false
	})
}

func (r *resolver) isClaimed(flag string, symbol syntax.Symbol) bool {
	switch other := r.namedBy[symbol]; other {
	case "":
		return false
	case flag:
		r.diags.Errorf(source.Nowhere, "%s names %s twice", flag, r.Show(symbol))
	default:
		r.diags.Errorf(source.Nowhere, "%s and %s both name %s, which can have only one role", other, flag, r.Show(symbol))
	}
	return true
}

// actuated is find for a flag that adds to a state's rule.
func (r *resolver) actuated(flag string, list []string) []syntax.Symbol {
	return slices.DeleteFunc(r.find(flag, list), func(symbol syntax.Symbol) bool {
		role := r.Roles[symbol]
		if !r.isClaimed(flag, symbol) && role != State && role != Held {
			r.diags.Errorf(source.Nowhere, "%s names %s, which is %s and no state", flag, r.Show(symbol), role.withArticle())
		}
		return role != State && role != Held
	})
}

// find returns the symbols of the names given to a flag.
func (r *resolver) find(flag string, list []string) []syntax.Symbol {
	var symbols []syntax.Symbol
	seen := make(map[syntax.Symbol]bool)
	for _, name := range list {
		if r.diags.Full() {
			break
		}
		found, fault := r.lookup(flag, source.Clean(name))
		if fault == nil && len(found) == 0 {
			fault = r.unknown(diag.Faultf(source.Nowhere, "%s names %s, which is not in the model", flag, diag.Clip(names.Quote(name))), name)
		}
		if fault != nil {
			r.diags.Add(fault)
		}
		for _, symbol := range found {
			if seen[symbol] {
				r.diags.Errorf(source.Nowhere, "%s names %s twice", flag, r.Show(symbol))
				continue
			}
			symbols, seen[symbol] = append(symbols, symbol), true
		}
	}
	return symbols
}

// mostNamesShown is how many of a model's names fit in a message.
const mostNamesShown = 12

// unknown completes the fault of a name in a flag. It gives the bounds of its array,
// or a near name, or else the first few names: an archive or a binary file shows none.
func (r *resolver) unknown(fault *diag.Fault, name string) *diag.Fault {
	if array, indices := names.SplitElement(name); indices != nil {
		if elements := r.elementsOf(array); len(elements) > 0 {
			fault.Message += fmt.Sprintf("; the array runs from %s to %s", r.Show(elements[0]), r.Show(elements[len(elements)-1]))
			return fault
		}
	}
	if r.suggest(fault, name).Suggestion != "" {
		return fault
	}
	var shown []string
	for symbol, role := range r.Roles {
		if role == Unknown {
			continue
		}
		if len(shown) == mostNamesShown {
			shown = append(shown, "and more")
			break
		}
		shown = append(shown, diag.Clip(names.Quote(cmp.Or(r.Labels[r.Names[symbol]], r.Names[symbol]))))
	}
	if len(shown) > 0 {
		fault.Message += "; it has " + strings.Join(shown, ", ")
	}
	return fault
}

// lookup returns what a name given to a flag stands for: the variable of that name,
// or else the elements of that array, or else the node with that label.
func (r *resolver) lookup(flag, name string) ([]syntax.Symbol, *diag.Fault) {
	if symbol, known := r.Lookup(name); known {
		return []syntax.Symbol{symbol}, nil
	}
	if elements := r.elementsOf(name); elements != nil {
		return elements, nil
	}
	return withLabel(r.File, flag, name)
}

// elementsOf returns the elements of an array, in order.
func (r *resolver) elementsOf(name string) []syntax.Symbol {
	spelling := make(map[syntax.Symbol]string)
	for symbol, own := range r.Names {
		for _, element := range append([]string{own}, r.Synonyms[own]...) {
			if array, indices := names.SplitElement(element); array == name && indices != nil && r.Roles[symbol] != Unknown {
				spelling[syntax.Symbol(symbol)] = element
			}
		}
	}
	return slices.SortedFunc(maps.Keys(spelling), func(a, b syntax.Symbol) int { return names.Compare(spelling[a], spelling[b]) })
}

// withLabel returns the node that has name as its label or as a synonym, if there is one.
func withLabel(file *syntax.File, flag, name string) ([]syntax.Symbol, *diag.Fault) {
	var labelled []syntax.Symbol
	for id, label := range file.Labels {
		if label != name {
			continue
		}
		if symbol, known := file.Lookup(id); known {
			labelled = append(labelled, symbol)
		}
	}
	for id, synonyms := range file.Synonyms {
		if symbol, known := file.Lookup(id); known && slices.Contains(synonyms, name) {
			labelled = append(labelled, symbol)
		}
	}
	if len(labelled) > 1 {
		slices.Sort(labelled)
		return nil, diag.Faultf(source.Nowhere, "%s names %s, but %d nodes are called so; give one of their ids: %s",
			flag, diag.Clip(names.Quote(name)), len(labelled), diag.Clip(names.Join(file.NamesOf(labelled))))
	}
	return labelled, nil
}
