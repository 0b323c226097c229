package codegen

import (
	"cmp"
	"fmt"

	"bcnc/internal/emit/simplify"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

const (
	defaultAutoTable   = 4096
	defaultForcedTable = 1 << 20
)

// A plan says how a controller computes each plant input, in any language.
type plan struct {
	logic       *circuit.Cone
	logicInputs []int // the plant input that each root of logic gives
	tables      []*table
	size        Size

	// Each of these is nil if the controller has no such function.
	callable *circuit.Cone // over X: the controller may be called
	ready    *circuit.Cone // over X: the promise holds; the same cone if there is no start-up
	update   *circuit.Cone // over X, E and U: the next value of each bit of memory
}

func newPlan(f *plant.Feedback, opts Options) (*plan, error) {
	if opts.Form < Auto || opts.Form > Structs {
		return nil, fmt.Errorf("there is no form %d", opts.Form)
	}
	c := f.Plant.Circuit
	p := &plan{logic: simplify.Roots(c, f.K...), logicInputs: upTo(len(f.K))}
	p.size = Size{Form: Logic, Gates: p.logic.Size()}
	callable, ready := simplify.Roots(c, f.CallableStates()), simplify.Roots(c, f.Region)
	if testsRegion(f) {
		p.callable = withinRanges(f.Plant, callable)
		p.size.RegionGates = p.callable.Size()
	}
	if testsReady(f) {
		if p.ready = p.callable; ready != callable {
			p.ready = withinRanges(f.Plant, ready)
			p.size.RegionGates += p.ready.Size()
		}
	}
	update := simplify.Roots(c, nextMemory(f.Plant)...)
	if len(update.Roots) > 0 {
		p.update = update
	}

	if opts.Form == Structs {
		p.size.Form = Structs
	} else if opts.Form != Logic {
		room := cmp.Or(opts.MaxTable, defaultAutoTable)
		if opts.Form == Table {
			room = cmp.Or(opts.MaxTable, defaultForcedTable)
		}
		if err := p.tabulate(f, max(room, 0)); err != nil && opts.Form == Table {
			return nil, err
		}
	}
	return p, nil
}

// testsRegion reports whether the code for f has a region test. That depends on the
// model and not on the design, so firmware still compiles when the rules change.
func testsRegion(f *plant.Feedback) bool {
	return f.HasRegion || testsReady(f) || len(f.Plant.Integers) > 0
}

// testsReady reports likewise whether it has a test for the end of the start-up.
func testsReady(f *plant.Feedback) bool { return len(f.Plant.Initial) > 0 }

// withinRanges returns a set of states without the codes beyond a range.
func withinRanges(p *plant.Plant, states *circuit.Cone) *circuit.Cone {
	if len(p.Integers) == 0 {
		return states
	}
	p = p.Fork()
	conditions := append(p.InRange(p.States, p.X), states.Build(p.Circuit, circuit.Substitution{}.Of)...)
	return p.Circuit.Cone(p.Circuit.AndAll(conditions...))
}

func nextMemory(p *plant.Plant) []circuit.Lit {
	next := make([]circuit.Lit, len(p.Memory))
	for i, bit := range p.Memory {
		next[i] = p.Next[bit]
	}
	return next
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
