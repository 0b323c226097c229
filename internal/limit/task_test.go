package limit

import (
	"errors"
	"testing"
)

func TestATaskGoesOnWhereItsTurnEnded(t *testing.T) {
	err := Run(t.Context(), 0, nil, func(b *Budget) {
		steps, seen := 0, int64(0)
		task := b.NewTask(func() {
			start := b.Spent()
			b.Try(1000, func() {
				for ; ; steps++ {
					b.Spend(10)
				}
			})
			seen = b.Spent() - start
		})
		defer task.Abandon()
		turns := int64(1)
		for ; task.Turn(95) == OutOfEffort; turns++ {
			b.Spend(5000)
		}
		if steps != 100 || seen != 1001 || turns != 11 || b.Spent() != seen+5000*(turns-1) {
			t.Errorf("%d steps in %d turns; the task saw an effort of %d, of %d in all", steps, turns, seen, b.Spent())
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestATaskKeepsToTheLimitsAroundIt(t *testing.T) {
	failed, unwound := errors.New("failed"), false
	err := Run(t.Context(), 0, nil, func(b *Budget) {
		outcome := b.Try(500, func() {
			task := b.NewTask(func() {
				defer func() { unwound = true }()
				spin(b)
			})
			defer task.Abandon()
			task.Turn(Unbounded)
		})
		if outcome != OutOfEffort || !unwound || b.Spent() != 501 {
			t.Errorf("outcome %d at an effort of %d; unwound: %v", outcome, b.Spent(), unwound)
		}
		if b.NewTask(b.ExhaustMemory).Turn(1) != OutOfMemory {
			t.Error("a task had all the memory that it wanted")
		}
		b.NewTask(func() { b.Fail(failed) }).Turn(1)
	})
	if !errors.Is(err, failed) {
		t.Errorf("got %v, want the task's failure", err)
	}
}
