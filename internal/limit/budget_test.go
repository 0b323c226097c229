package limit

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"bcnc/internal/bug"
)

func spin(b *Budget) {
	for {
		b.Spend(100)
	}
}

func TestInnerTryEndsFirst(t *testing.T) {
	var inner, outer Outcome
	reached := false
	err := Run(t.Context(), 0, nil, func(b *Budget) {
		outer = b.Try(1000, func() {
			inner = b.Try(300, func() { spin(b) })
			b.Try(Unbounded, func() { spin(b) })
			reached = true
		})
	})
	if err != nil || inner != OutOfEffort || outer != OutOfEffort || reached {
		t.Errorf("got %v; inner %v, outer %v; went on past the outer limit: %v", err, inner, outer, reached)
	}
}

func TestLimitsAreNamed(t *testing.T) {
	late, cancel := context.WithDeadline(t.Context(), time.Time{}.Add(time.Hour))
	defer cancel()
	for want, err := range map[string]error{
		"time limit":              Run(late, 0, nil, spin),
		"limit on effort":         Run(WithEffort(t.Context(), 500), 0, nil, spin),
		"memory limit of 64 MiB":  Run(t.Context(), 64<<20, nil, func(b *Budget) { b.Reserve(1 << 30) }),
		"raise Options.MaxMemory": Run(t.Context(), 0, nil, func(b *Budget) { b.Reserve(1 << 40) }),
	} {
		if !errors.Is(err, ErrReached) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a limit that says %q", err, want)
		}
	}
}

func TestCancellationIsNoLimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := Run(ctx, 0, nil, func(b *Budget) {
		cancel()
		b.Try(Unbounded, func() { spin(b) })
	})
	if !errors.Is(err, context.Canceled) || errors.Is(err, ErrReached) {
		t.Errorf("got %v", err)
	}
}

func TestPanicIsAnInternalError(t *testing.T) {
	err := Run(t.Context(), 0, nil, func(b *Budget) { b.Try(100, func() { panic("a wrong proof") }) })
	if !errors.Is(err, bug.ErrInternal) || errors.Is(err, ErrReached) || !strings.Contains(err.Error(), "a wrong proof") {
		t.Errorf("got %v", err)
	}
}

func TestJournalChargesAnswersToTheirStage(t *testing.T) {
	var journal Journal
	var spent int64
	err := Run(WithMeter(WithJournal(t.Context(), &journal), &spent), 0, nil, func(b *Budget) {
		b.Stage("outer")
		b.Answered("first")
		b.Try(100, func() {
			b.Stage("inner")
			b.Answered("second")
			b.Spend(7)
		})
		b.Answered("first")
	})
	var got []string
	for _, e := range journal.Entries()[1:] {
		got = append(got, fmt.Sprint(e.Stage, e.Answers))
	}
	if want := "[outermap[first:2] innermap[second:1]]"; err != nil || fmt.Sprint(got) != want || spent != 7 {
		t.Errorf("got %v, %d steps and %v, want %s", got, spent, err, want)
	}
}
