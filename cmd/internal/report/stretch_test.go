package report

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func rowOf(title string, length int, value func(t int) int) *row {
	r := &row{title: title}
	for t := range length {
		r.values = append(r.values, int64(value(t)))
	}
	return r
}

func TestLikeStepsFoldIntoOneLine(t *testing.T) {
	const length = 1001
	got := folded([]*row{
		rowOf("Motor", length-1, func(t int) int { return t / 600 }),
		rowOf("Blink", length, func(t int) int { return min(t, 600) % 2 }),
		rowOf("Timer", length, func(t int) int { return max(t-599, 0) }),
	}, length)
	want := []string{"t = 0 to 599: Motor = 0, Blink repeats 0 1, Timer = 0", "t = 600 to 999: Motor = 1, Blink = 0, Timer goes from 1 to 400", "t = 1000: Timer = 401"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestARunWithoutLikeStepsKeepsItsEnds(t *testing.T) {
	got := folded([]*row{rowOf("Square", 100, func(t int) int { return t * t })}, 100)
	want := []string{"t = 7: Square = 49", "... 84 steps, which --json gives", "t = 92: Square = 8464"}
	if diff := cmp.Diff(want, got[7:10]); diff != "" || len(got) != mostStretchesShown+1 {
		t.Errorf("%d lines\n%s", len(got), diff)
	}
}
