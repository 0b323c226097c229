package actuate

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/front/names"
	"bcnc/internal/model/plant"
)

// A candidate is an actuator that may be chosen.
type candidate struct {
	state plant.Variable
	value bool
}

func (c candidate) actuator() Actuator { return Actuator{c.state.Name, c.value} }

// candidates returns the actuators that opts allow, in the order of their names.
func (opts Options) candidates(p *plant.Plant) ([]candidate, error) {
	states := p.Variables(p.States)
	chosen, err := statesNamed(p, states, "Options.Candidates", opts.Candidates)
	if err != nil {
		return nil, err
	}
	excluded, err := statesNamed(p, states, "Options.Exclude", opts.Exclude)
	if err != nil {
		return nil, err
	}
	passedOver := map[string]bool{}
	for _, name := range p.Outputs {
		passedOver[name] = true
	}
	for _, i := range slices.Concat(p.Held, p.Memory) {
		passedOver[p.States[i]] = true
	}
	var candidates []candidate
	for _, x := range states {
		byDefault := len(opts.Candidates) == 0 && !passedOver[p.States[x.First]]
		if (byDefault || chosen[x.Name]) && !excluded[x.Name] {
			for value, barred := range []bool{opts.NoInhibitors, opts.NoActivators} {
				if !barred {
					candidates = append(candidates, candidate{x, value == 1})
				}
			}
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return Compare(a.actuator(), b.actuator()) })
	return candidates, nil
}

// statesNamed returns the states that an option lists, by name, by label, or as an array.
func statesNamed(p *plant.Plant, states []plant.Variable, option string, list []string) (map[string]bool, error) {
	named := map[string]bool{}
	for _, name := range list {
		matches := slices.DeleteFunc(slices.Clone(states), func(x plant.Variable) bool { return x.Name != name })
		if len(matches) == 0 {
			matches = slices.DeleteFunc(slices.Clone(states), func(x plant.Variable) bool {
				return p.Labels[x.Name] != name && !slices.Contains(p.Synonyms[x.Name], name) && !strings.HasPrefix(x.Name, name+"[")
			})
		}
		if len(matches) == 0 || name == "" {
			return nil, fmt.Errorf("%s names %s, which is not a state of the model", option, names.Quote(name))
		}
		for _, x := range matches {
			named[x.Name] = true
		}
	}
	return named, nil
}
