package simulate

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"bcnc/internal/emit/show"
	"bcnc/internal/front/names"
	"bcnc/internal/model/plant"
	"bcnc/internal/simulate/wave"
)

// A reason tells why a column of a stimulus drives nothing.
type reason int

const (
	unknown reason = iota
	outspelled
	secondClock
	nameless
	empty // nameless, and no value has been seen in it
	held
	computed
)

// isClock reports whether a column of this name counts the steps. A trace adds
// underscores to t if a signal has that name.
func isClock(name string) bool {
	return slices.Contains([]string{"t", "time", "step"}, strings.TrimRight(name, "_"))
}

// assignColumns gives each column its use. Exact names come first, those of the
// other signals and of the clock too, so that a trace plays back whatever its names.
func (s *stimulus) assignColumns(drivers nameIndex) error {
	others := s.system.undriven()
	var inexact []int
	for at, name := range s.header {
		driver, isDriver := drivers.exact[name]
		why, isOther := others[name]
		switch first, repeated := s.columnOf[driver]; {
		case isDriver && repeated:
			return s.errorAt(s.headerRow, at, "column %d is for the same input", first+1)
		case isDriver:
			s.drive(at, driver)
		case isOther:
			s.dropped[at] = why
		case isClock(name):
			s.setClock(at)
		default:
			inexact = append(inexact, at)
		}
	}
	for _, at := range inexact {
		driver := drivers.find(s.header[at])
		switch first, repeated := s.columnOf[driver]; {
		case driver >= 0 && !repeated:
			s.drive(at, driver)
		case isClock(strings.ToLower(s.header[at])):
			s.setClock(at)
		case driver < 0:
			s.dropped[at] = unknown
		case s.header[first] == s.system.drivers[driver].Name:
			s.dropped[at] = outspelled
		default:
			return s.errorAt(s.headerRow, at, "column %d is for the same input", first+1)
		}
	}
	for _, at := range inexact {
		// While an input has no column, this one may be its misspelling.
		if why, ok := s.dropped[at]; ok && why == unknown && len(s.columns) < len(s.system.drivers) {
			return s.errorAt(s.headerRow, at, "no input has this name%s", hint(s.header[at], plant.NamesOf(s.system.drivers)))
		}
	}
	return nil
}

// undriven returns the names that a column may have without being for a driver.
func (s *System) undriven() map[string]reason {
	reasons := map[string]reason{"": empty}
	header, _ := wave.Columns(signalsOf(s.Probes))
	for _, name := range header[1:] {
		reasons[name] = computed
	}
	for _, v := range show.Owners(s.Plant, s.Plant.States, s.Plant.Held) {
		reasons[v.Name] = held
	}
	return reasons
}

func (s *stimulus) drive(at, driver int) {
	s.columnOf[driver], s.columns = at, append(s.columns, column{at, driver})
}

func (s *stimulus) setClock(at int) {
	if s.clock >= 0 {
		s.dropped[min(at, s.clock)] = secondClock
	}
	s.clock = max(at, s.clock)
}

// warnings accounts for every column that has values and is not used.
func (s *stimulus) warnings() (warnings []string) {
	groups := make(map[reason][]string)
	for _, at := range slices.Sorted(maps.Keys(s.dropped)) {
		why := s.dropped[at]
		groups[why] = append(groups[why], s.header[at])
		if why < empty && len(groups[why]) <= mostNamesListed {
			warnings = append(warnings, s.errorAt(s.headerRow, at, "%s, so the column is ignored", [...]string{
				unknown:     "no input has this name",
				outspelled:  "another column has the exact name of this input",
				secondClock: "a later column counts the steps",
				nameless:    "it has no name",
			}[why]).Error())
		}
	}
	more := 0
	for why := range empty {
		more += max(0, len(groups[why])-mostNamesListed)
	}
	if more > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: %d more columns are ignored likewise", s.Name, more))
	}
	if list := groups[held]; len(list) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: these columns are ignored, since their inputs are held: %s; name them in --external to drive them",
			s.Name, show.SomeNames(list, mostNamesListed)))
	}
	if list := groups[computed]; len(list) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: these columns are ignored, since the run computes them: %s",
			s.Name, show.SomeNames(list, mostNamesListed)))
	}
	return warnings
}

// clockHint ends a message about the clock, if its column may be meant for an input.
func (s *stimulus) clockHint() string {
	for i, v := range s.system.drivers {
		if _, given := s.columnOf[i]; !given && strings.EqualFold(v.Name, s.header[s.clock]) {
			return "; if it is meant for the input " + names.Quote(v.Name) + ", spell it so"
		}
	}
	return ""
}
