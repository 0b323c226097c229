package limit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"bcnc/internal/bug"
)

// Unbounded is an effort that is never used up.
const Unbounded = math.MaxInt64 / 16

// pollEvery is the effort between looks at the context: a few milliseconds.
const pollEvery = 1 << 15

// defaultPatience ends an analysis that has no time limit, after some minutes.
const defaultPatience = 1 << 31

// A Budget meters one analysis. Effort is counted in steps of roughly 100 ns,
// not read off a clock, so that choices made by it are the same on every run.
//
// The searches are deeply recursive, so a budget stops them by a panic, which
// Try or Run turns back into a value. A budget belongs to one goroutine.
type Budget struct {
	ctx      context.Context
	progress func(stage string, done float64)
	stage    string
	memory   memory
	journal  *Journal
	lane     *lane // nil outside a race

	meter
	patience int64 // where the whole analysis ends
}

// A meter counts the effort of the analysis, or of a Task within it.
type meter struct {
	spent    int64
	ceiling  int64 // where the innermost Try ends
	nextPoll int64

	pause   func() // ends the turn of a Task; nil outside one
	pauseAt int64
}

// The panics that unwind a search.
type (
	outOfEffort struct{}
	outOfMemory struct{}
	failure     struct{ err error }
)

type effortKey struct{}

// WithEffort returns a context under which Run gives up past the given effort.
func WithEffort(ctx context.Context, effort int64) context.Context {
	return context.WithValue(ctx, effortKey{}, effort)
}

type meterKey struct{}

// WithMeter returns a context under which each Run adds its effort to spent, so
// that a caller can bound many analyses together. They must run one at a time.
func WithMeter(ctx context.Context, spent *int64) context.Context {
	return context.WithValue(ctx, meterKey{}, spent)
}

// Run calls work under a new budget, and returns the error that stopped it, if
// any. A panic in work comes back as an internal error. A maxMemory of zero
// picks a safe default; progress may be nil.
func Run(ctx context.Context, maxMemory int64, progress func(string, float64), work func(*Budget)) (err error) {
	b := &Budget{ctx: ctx, progress: progress, memory: memory{most: maxMemory}, meter: meter{ceiling: math.MaxInt64}, patience: math.MaxInt64}
	if _, timed := ctx.Deadline(); !timed {
		b.patience = defaultPatience
	}
	if effort, ok := ctx.Value(effortKey{}).(int64); ok {
		b.ceiling = effort
	}
	b.journal, _ = ctx.Value(journalKey{}).(*Journal)
	defer func() {
		if total, ok := ctx.Value(meterKey{}).(*int64); ok {
			*total += b.spent
		}
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		case outOfEffort:
			err = Errorf("the limit on effort was reached while %s", b.stage)
		case outOfMemory:
			err = fmt.Errorf("%w, or choose fewer outputs", outOfMemoryError(cmp.Or(b.memory.most, defaultMemory), b.stage))
		default:
			err = bug.Recovered(cause)
		}
	}()
	b.Stage("setting up the search")
	work(b)
	return nil
}

// Within calls work under a budget of its own, and reports whether it ended within the
// effort and the memory. It suits work that its caller can do without.
func Within(effort int64, work func(*Budget)) bool {
	err := Run(WithEffort(context.Background(), effort), 0, nil, work)
	if err != nil && !errors.Is(err, ErrReached) {
		panic(err)
	}
	return err == nil
}

// Fail ends the analysis with err.
func (b *Budget) Fail(err error) { panic(failure{err}) }

// Context returns the context of the analysis, for worker goroutines to watch.
func (b *Budget) Context() context.Context { return b.ctx }

// Stage names what the analysis does next, as a phrase that can follow "while".
func (b *Budget) Stage(stage string) {
	b.enter(stage)
	b.Poll()
}

func (b *Budget) enter(stage string) {
	if b.stage != stage {
		b.stage = stage
		b.journal.Enter(stage)
	}
}

// Answered records the name of the method that settled a question.
func (b *Budget) Answered(method string) { b.journal.answered(method) }

// Report passes on the fraction of the stage that is done. Any goroutine may call it.
func (b *Budget) Report(done float64) {
	if b.progress != nil {
		b.progress(b.stage, done)
	}
}

// Poll ends the analysis if its context has ended.
func (b *Budget) Poll() {
	switch err := b.ctx.Err(); {
	case errors.Is(err, context.DeadlineExceeded):
		b.Fail(Errorf("the time limit was reached while %s; raise the context's deadline, or choose fewer outputs (%w)", b.stage, err))
	case err != nil:
		b.Fail(err)
	}
}

// Spent returns the effort used so far.
func (b *Budget) Spent() int64 { return b.spent }

// Left returns the effort that the innermost Try still allows.
func (b *Budget) Left() int64 { return min(b.ceiling-b.spent, Unbounded) }

// Spend records effort, and unwinds the search if a limit is reached.
func (b *Budget) Spend(steps int64) {
	b.spent += steps
	if b.spent > b.nextPoll {
		b.review()
	}
}

// Commit is Spend for work that is sure to end, and so is exempt from the
// default limit on effort.
func (b *Budget) Commit(steps int64) {
	if steps <= b.Left() && !b.Patient() {
		b.patience += steps
	}
	b.Spend(steps)
}

// Patient reports whether a time limit has replaced the default limit on effort.
func (b *Budget) Patient() bool { return b.patience == math.MaxInt64 }

// GiveUp ends the analysis at the default limit on effort.
func (b *Budget) GiveUp() {
	b.Fail(Errorf("the default limit on effort was reached while %s; give the context a deadline to search for longer, or choose fewer outputs", b.stage))
}

func (b *Budget) review() {
	if b.spent > b.ceiling {
		b.spent = b.ceiling + 1 // a step too large was refused, not taken
		panic(outOfEffort{})
	}
	if b.spent > b.patience {
		b.GiveUp()
	}
	b.lane.check(b.spent)
	b.Poll()
	b.Report(-1)
	if b.pause != nil && b.spent > b.pauseAt {
		b.pause()
	}
	if b.nextPoll = min(b.spent+pollEvery, b.ceiling); b.pause != nil {
		b.nextPoll = min(b.nextPoll, b.pauseAt)
	}
}

// Reserve unwinds the search unless the process can take so many more bytes.
func (b *Budget) Reserve(bytes int64) {
	if !b.memory.fits(bytes) {
		b.ExhaustMemory()
	}
}

// ExhaustMemory unwinds the search as Reserve does.
func (b *Budget) ExhaustMemory() { panic(outOfMemory{}) }

// An Outcome tells how a Try ended.
type Outcome int

// The outcomes.
const (
	Done Outcome = iota
	OutOfEffort
	OutOfMemory
)

// Try calls work, and cuts it short past the given effort or the memory limit.
// Calls may nest.
func (b *Budget) Try(effort int64, work func()) (outcome Outcome) {
	outer, stage := b.ceiling, b.stage
	b.ceiling = b.spent + min(effort, b.Left())
	b.nextPoll = min(b.nextPoll, b.ceiling)
	defer func() {
		b.ceiling = outer
		b.enter(stage)
		switch cause := recover().(type) {
		case nil:
		case outOfEffort:
			outcome = OutOfEffort
			b.review() // the outer Try may be over too
		case outOfMemory:
			outcome = OutOfMemory
		default:
			panic(cause)
		}
	}()
	work()
	return Done
}
