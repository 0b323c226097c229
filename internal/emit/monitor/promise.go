package monitor

import (
	"math/bits"
	"strconv"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// This file observes the three promises. It speaks only of the values that the
// outputs take in a run, so it needs none of the functions that predict them.

func (b *builder) watchOutputs() {
	if len(b.p.Y) == 0 {
		return
	}
	switch b.f.Promise {
	case promise.Follow:
		b.fault("an output does not follow its reference", circuit.True, b.arriveAfterDelay(false))
	case promise.Settle:
		b.fault("an output that has arrived moves away", circuit.True, b.arriveAfterDelay(true))
		fallthrough
	case promise.SteadyState:
		b.watchHeldCommand()
	}
}

// arriveAfterDelay returns that each output has the value that was wanted d steps
// ago, where d is its delay, unless it was waived in one of those steps. With
// ifArrived, that is asked only if it had that value one step earlier too.
func (b *builder) arriveAfterDelay(ifArrived bool) circuit.Lit {
	c, all := b.Circuit, circuit.True
	for _, output := range b.p.Variables(b.p.Outputs) {
		y, delay := plant.Bits(output, b.p.Y), b.f.Delays[output.First]
		due, want := b.promised(), b.wanted(output)
		for step := 1; step <= delay; step++ {
			due = c.AndAll(due, b.Counted, b.p.Waiver(output.First).Not())
			if ifArrived && step == delay {
				due = c.And(due, equal(c, y, want))
			}
			due, want = b.previous(numbered("due:"+output.Name, step), due), b.previousAll("wanted:", output, step, want)
		}
		all = c.And(all, c.Implies(due, equal(c, y, want)))
	}
	return all
}

// wanted returns what the feedback promises for an output. It is rebuilt over that
// output and its reference alone, so that it cannot hide a coupling.
func (b *builder) wanted(output plant.Variable) []circuit.Lit {
	want := make([]circuit.Lit, output.Width())
	for k := range want {
		i := output.First + k
		if want[k] = b.f.V[i]; b.f.Weak {
			y := b.p.Y[i].Positive()
			own := circuit.Substitution{y: y, b.f.V[i]: b.f.V[i]}
			cone := b.Circuit.ConeAbove(func(n circuit.Node) bool { return n == y.Node() }, b.f.Want[i])
			want[k] = cone.Build(b.Circuit, func(leaf circuit.Lit) circuit.Lit { return own[leaf] })[0]
		}
	}
	return want
}

// watchHeldCommand asks that y = v once the references and the set of waived
// outputs have been the same in each of the last SettleSteps steps.
func (b *builder) watchHeldCommand() {
	if b.p.Chance() { // no number of steps is sure to be enough
		return
	}
	c, same, met := b.Circuit, circuit.True, circuit.True
	for _, output := range b.p.Variables(b.p.Outputs) {
		v, waived := plant.Bits(output, b.f.V), b.p.Waiver(output.First)
		lastV, lastWaived := b.previousAll("wanted:", output, 1, v), b.previous("waived:"+output.Name, waived)
		same = c.AndAll(same, equal(c, v, lastV), c.Iff(waived, lastWaived))
		met = c.And(met, c.Or(lastWaived, equal(c, plant.Bits(output, b.p.Y), lastV)))
	}
	begun := b.previous("promised", b.promised())
	b.fault("an output has not settled in time", b.lasted("held", begun, c.And(b.Counted, same), b.f.SettleSteps-1), met)
}

// maxUnary is the most steps that are counted in unary, which gives a model checker
// shorter invariants than binary does, but takes a latch for each.
const maxUnary = 64

// lasted returns that start held so many steps ago, and kept held in that step and
// in each one since, up to the last. Once start holds, it must go on while kept does.
func (b *builder) lasted(name string, start, kept circuit.Lit, steps int) circuit.Lit {
	c := b.Circuit
	if steps <= maxUnary {
		for step := range steps {
			start = b.previous(numbered(name, step+1), c.And(start, kept))
		}
		return start
	}
	// The count stops at steps, and returns to 0 when the run is broken.
	count := c.NewVars(bits.Len(uint(steps)))
	full := plant.AtMost(c, count, int64(steps-1)).Not()
	counting, carry := c.And(start, kept), full.Not()
	for k, bit := range count {
		b.Latches = append(b.Latches, Latch{name + "." + strconv.Itoa(k), bit, c.And(counting, c.Xor(bit, carry))})
		carry = c.And(carry, bit)
	}
	return full
}

func (b *builder) previousAll(prefix string, output plant.Variable, step int, values []circuit.Lit) []circuit.Lit {
	latches := make([]circuit.Lit, len(values))
	for k, bit := range values {
		latches[k] = b.previous(numbered(prefix+b.p.Outputs[output.First+k], step), bit)
	}
	return latches
}

func numbered(name string, step int) string { return name + ":" + strconv.Itoa(step) }
