package limit

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"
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
		"time limit":             Run(late, 0, nil, spin),
		"limit on effort":        Run(WithEffort(t.Context(), 500), 0, nil, spin),
		"memory limit of 64 MiB": Run(t.Context(), 64<<20, nil, func(b *Budget) { b.Reserve(1 << 30) }),
		"raise --max-memory":     Run(t.Context(), 0, nil, func(b *Budget) { b.Reserve(1 << 40) }),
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
