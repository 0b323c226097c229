package main

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// row prints one row of a table.
func row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func heading(cells ...string) {
	fmt.Println()
	row(cells...)
	fmt.Println(strings.Repeat("| --- ", len(cells)) + "|")
}

func (t timing) String() string {
	text := ratio(t.time.Seconds(), 0.001) + " ms"
	if t.time >= time.Second-time.Millisecond {
		text = ratio(t.time.Seconds(), 1) + " s"
	}
	switch {
	case t.wrong:
		return "WRONG"
	case t.time == 0:
		return "not run"
	case t.stopped:
		return "over " + text
	}
	return text
}

// over returns how many times as long t took as other.
func (t timing) over(other timing) string {
	if t.time == 0 || t.wrong || !other.answered() {
		return "none"
	}
	text := ratio(t.time.Seconds(), other.time.Seconds())
	if t.stopped {
		return "over " + text
	}
	return text
}

func ratio(a, b float64) string {
	switch {
	case a == 0 || b == 0:
		return "none"
	case a/b >= 100:
		return fmt.Sprintf("%.0f", a/b)
	}
	return fmt.Sprintf("%.3g", a/b)
}

func megabytes(size float64) string {
	if size == 0 {
		return "not measured"
	}
	return fmt.Sprintf("%.0f MB", size/1e6)
}

func count(n int) string {
	if n < 0 {
		return "not measured"
	}
	return fmt.Sprint(n)
}

func yesOrNo(yes bool) string { return map[bool]string{true: "yes", false: "no"}[yes] }

// A geometricMean gathers ratios.
type geometricMean struct {
	logs  float64
	count int
}

func (m *geometricMean) add(a, b float64) { m.logs, m.count = m.logs+math.Log(a/b), m.count+1 }

func (m geometricMean) String() string {
	if m.count == 0 {
		return "none"
	}
	return ratio(math.Exp(m.logs/float64(m.count)), 1)
}

// A total sums timings, and keeps the longest.
type total struct {
	sum, longest timing
	slowest      string
}

func (t *total) add(label string, result timing) {
	t.sum.time += result.time
	t.sum.stopped, t.sum.wrong = t.sum.stopped || result.stopped, t.sum.wrong || result.wrong
	if result.time > t.longest.time {
		t.longest, t.slowest = result, "`"+label+"`"
	}
}

// print prints the total as a row, with its ratio to each of others.
func (t total) print(title string, others ...total) {
	cells := words(title, t.sum.String())
	for _, other := range others {
		cells = append(cells, t.sum.over(other.sum))
	}
	row(append(cells, t.longest.String(), t.slowest)...)
}
