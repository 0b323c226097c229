package limit

import (
	"iter"
	"math"

	"bcnc/internal/bug"
)

// A Task is work that takes turns with other work, and goes on where its last turn ended.
// It runs only within Turn, so the two may share whatever is consistent when they Spend.
type Task struct {
	budget  *Budget
	meter   meter // the task's own, so that no effort of other work shows in it
	resume  func() (struct{}, bool)
	stop    func()
	outcome Outcome
}

// abandoned is the panic that unwinds a task which gets no more turns.
type abandoned struct{}

// NewTask returns a task that has not begun. The caller must Abandon it in the end.
func (b *Budget) NewTask(work func()) *Task {
	t := &Task{budget: b, meter: meter{spent: b.spent, ceiling: math.MaxInt64}, outcome: OutOfEffort}
	t.resume, t.stop = iter.Pull(func(yield func(struct{}) bool) {
		defer func() {
			switch cause := recover(); cause.(type) {
			case nil, abandoned:
			case failure, overtaken:
				panic(cause)
			default:
				panic(bug.Recovered(cause)) // the caller's stack would not show where it happened
			}
		}()
		b.pause = func() {
			if !yield(struct{}{}) {
				panic(abandoned{})
			}
		}
		t.outcome = b.Try(Unbounded, work)
	})
	return t
}

// Turn gives the task about so much more effort. OutOfEffort means that it is still under way.
func (t *Task) Turn(effort int64) Outcome {
	b, before := t.budget, t.meter.spent
	t.meter.pauseAt = before + min(effort, b.Left())
	t.within(func() { t.resume() })
	b.Spend(t.meter.spent - before)
	return t.outcome
}

// Abandon unwinds the task, unless it has ended.
func (t *Task) Abandon() { t.within(t.stop) }

func (t *Task) within(run func()) {
	b := t.budget
	outer, stage := b.meter, b.stage
	defer func() {
		t.meter, b.meter = b.meter, outer
		b.enter(stage)
	}()
	b.meter, b.nextPoll = t.meter, 0
	run()
}
