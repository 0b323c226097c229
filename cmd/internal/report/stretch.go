package report

import (
	"fmt"
	"slices"
	"strings"
)

// This file tells a long run in a few lines. Such a run mostly waits for a timer, so
// its steps fall into stretches in which each signal is constant, counts or repeats.

const (
	// longestPeriod covers a signal that blinks, or a timer behind a small divider.
	longestPeriod = 16

	// Fewer repeats than this are chance.
	fewestRepeats = 3

	// mostStretchesShown lines fit a screen. The middle of a longer list is left out.
	mostStretchesShown = 16
)

// A stretch is the steps from first to last. Over each period in it, each signal
// changes by an amount of its own, which is mostly 0.
type stretch struct{ first, last, period int }

// folded returns a line for each stretch of a run of so many steps. After the first, a
// line names only the signals that have changed.
func folded(rows []*row, length int) (lines []string) {
	var all []stretch
	for first := 0; first < length; first = all[len(all)-1].last + 1 {
		all = append(all, longestStretch(rows, first, length))
	}
	if len(all) <= mostStretchesShown {
		return tell(all, rows)
	}
	head, tail := all[:mostStretchesShown/2], all[len(all)-mostStretchesShown/2:]
	gap := fmt.Sprintf("... %s, which --json gives", steps(tail[0].first-head[len(head)-1].last-1))
	return slices.Concat(tell(head, rows), []string{gap}, tell(tail, rows))
}

// longestStretch returns the longest one that starts at a step. The last step of the run
// stands alone, as that is where it fails or repeats.
func longestStretch(rows []*row, first, length int) stretch {
	best := stretch{first, first, 1}
	for period := 1; period <= longestPeriod && best.last < length-2; period++ {
		last := first + period
		for last < length-2 && !slices.ContainsFunc(rows, func(r *row) bool {
			return r.values[last+1]-r.values[last+1-period] != r.values[first+period]-r.values[first]
		}) {
			last++
		}
		if last-first+1 >= fewestRepeats*period && last > best.last+period {
			best = stretch{first, last, period}
		}
	}
	return best
}

func tell(stretches []stretch, rows []*row) (lines []string) {
	for k, s := range stretches {
		var words []string
		for _, r := range rows {
			if s.last >= len(r.values) {
				continue
			}
			switch values := r.values[s.first : s.last+1]; {
			case (&row{values: values}).changes():
				words = append(words, r.title+" "+s.course(values))
			case k == 0 || values[0] != r.values[s.first-1]:
				words = append(words, fmt.Sprintf("%s = %d", r.title, values[0]))
			}
		}
		when := fmt.Sprintf("t = %d", s.first)
		if s.last > s.first {
			when += fmt.Sprintf(" to %d", s.last)
		}
		if words == nil {
			words = []string{"no change"}
		}
		lines = append(lines, when+": "+strings.Join(words, ", "))
	}
	return lines
}

// course words the values of a signal that is not constant in the stretch.
func (s stretch) course(values []int64) string {
	if values[s.period] == values[0] {
		return "repeats " + strings.Trim(fmt.Sprint(values[:s.period]), "[]")
	}
	return fmt.Sprintf("goes from %d to %d", values[0], values[len(values)-1])
}
