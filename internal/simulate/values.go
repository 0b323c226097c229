package simulate

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/model/plant"
)

// A setting gives a value to a variable, by its position in some list.
type setting struct {
	variable int
	value    int64
}

// unset returns the variables, from position first up to end, that no setting gives.
func (s *System) unset(first, end int, settings []setting) (rest []plant.Variable) {
	given := make([]bool, len(s.variables))
	for _, set := range settings {
		given[set.variable] = true
	}
	for i := first; i < end; i++ {
		if !given[i] {
			rest = append(rest, s.variables[i])
		}
	}
	return rest
}

// A directory tells which positions of a list a word in a flag stands for.
type directory map[string][]int

// newDirectory lists each name, then the label or a synonym of a node and the name of an
// array, which stands for all its elements, wherever those are no other's name.
func newDirectory(list []string, p *plant.Plant) directory {
	exact, others := directory{}, directory{}
	for i, name := range list {
		exact[name] = append(exact[name], i)
		if label, ok := p.Labels[name]; ok {
			others[label] = append(others[label], i)
		}
		for _, synonym := range p.Synonyms[name] {
			others[synonym] = append(others[synonym], i)
		}
		for _, array := range append([]string{name}, p.Synonyms[name]...) {
			for strings.HasSuffix(array, "]") && strings.Contains(array, "[") {
				array = array[:strings.LastIndexByte(array, '[')]
				others[array] = append(others[array], i)
			}
		}
	}
	for word, positions := range others {
		first, last := list[positions[0]], list[positions[len(positions)-1]]
		if ambiguous := p.Labels[first] == word && first != last; exact[word] == nil && !ambiguous {
			exact[word] = positions
		}
	}
	return exact
}

// split takes an item such as U1=0 apart. A bare name has the value "true".
func (d directory) split(item string) (name, value string) {
	name = source.Clean(item)
	if at := strings.LastIndexByte(name, '='); at >= 0 && d[name] == nil {
		return strings.TrimSpace(name[:at]), name[at+1:]
	}
	return name, "true"
}

// parseSettings reads items such as U1=0. The kind of variable goes into messages.
func parseSettings(items []string, variables []plant.Variable, p *plant.Plant, kind string) ([]setting, error) {
	known := plant.NamesOf(variables)
	directory, given := newDirectory(known, p), make(map[int]int64)
	var settings []setting
	for _, item := range items {
		name, text := directory.split(item)
		if directory[name] == nil {
			return nil, fmt.Errorf("no %s is named %s%s", kind, names.Quote(name), hint(name, known))
		}
		for _, i := range directory[name] {
			v := variables[i]
			value, ok := parseValue(text, v.Range)
			earlier, repeated := given[i]
			switch {
			case !ok && !strings.HasSuffix(item, text):
				return nil, fmt.Errorf("%s needs a value: %s", names.Quote(v.Name), valuesOf(v.Range))
			case !ok:
				return nil, fmt.Errorf("%s must be %s, not %q", names.Quote(v.Name), valuesOf(v.Range), diag.Clip(text))
			case repeated && earlier != value:
				return nil, fmt.Errorf("%s is given both %d and %d", names.Quote(v.Name), min(earlier, value), max(earlier, value))
			case !repeated:
				given[i], settings = value, append(settings, setting{i, value})
			}
		}
	}
	return settings, nil
}

// mostNamesListed fill about a line of a message.
const mostNamesListed = 8

// hint ends a message about an unknown name: with all the known ones if they
// are few, else with the nearest.
func hint(typed string, known []string) string {
	if len(known) > 0 && len(known) <= mostNamesListed {
		return "; choose from " + names.Join(known)
	}
	return names.Suggest(typed, slices.Values(known))
}

func isBoolean(r plant.Range) bool { return r.Low == 0 && r.High == 1 }

// valuesOf tells, in a message, what parseValue takes.
func valuesOf(r plant.Range) string {
	if isBoolean(r) {
		return "0 or 1"
	}
	return fmt.Sprintf("a whole number from %d to %d", r.Low, r.High)
}

// parseValue reads a value within r as people and spreadsheets write it.
func parseValue(text string, r plant.Range) (value int64, ok bool) {
	text = strings.TrimSpace(text)
	if value, err := strconv.ParseInt(text, 10, 64); err == nil {
		return value, r.Low <= value && value <= r.High
	}
	switch strings.ToLower(text) {
	case "true", "high", "on", "yes":
		return 1, isBoolean(r)
	case "false", "low", "off", "no":
		return 0, isBoolean(r)
	}
	const mostExact = 1 << 53 // a float64 holds every whole number up to here
	number, err := parseNumber(text)
	if err != nil || number != math.Trunc(number) || math.Abs(number) > mostExact {
		return 0, false
	}
	// 1,000 and 1.000 are a thousand somewhere.
	thousands := number != 0 && (strings.HasSuffix(text, ",000") || strings.HasSuffix(text, ".000"))
	value = int64(number)
	return value, r.Low <= value && value <= r.High && !thousands
}

// parseNumber takes a decimal point or a decimal comma, and a typeset minus sign.
func parseNumber(text string) (float64, error) {
	return strconv.ParseFloat(strings.Replace(strings.Replace(text, ",", ".", 1), "−", "-", 1), 64)
}
