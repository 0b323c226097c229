package main

import (
	"fmt"
	"slices"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/compile"
	"bcnc/internal/limit"
	"bcnc/internal/sealed"
)

// relaxation tries looser designs after a no, and tells the command for the
// first that works.
func (o *outcome) relaxation(j *job, asked analysis.DecoupleOptions, code codegen.Options) string {
	// Some 30 ms for each design, and enough to read a large plant a few times.
	ctx := limit.WithEffort(j.ctx, 1<<18+128*int64(o.Circuit.Len()))
	try := func(net *compile.Network, opts analysis.DecoupleOptions) *analysis.Design {
		design, err := analysis.Decouple(ctx, net, opts)
		if err == nil && design.Decouplable && code.Form == codegen.Table {
			_, err = codegen.Measure(design.Controller, code) // the tables may be too large
		}
		if err != nil {
			return &analysis.Design{}
		}
		return design
	}
	suggest := func(what string, changes map[string]string) string {
		return fmt.Sprintf("\n%s:\n  %s\n", what, j.commandLine(changes))
	}

	asked.Definition, asked.VerdictOnly = analysis.OneStep, false
	asked.Region = asked.Region || len(o.Require) > 0
	delayHelps := !asked.Delay
	for _, add := range []struct{ delay, region bool }{{true, false}, {false, true}, {true, true}} {
		if add.delay && !delayHelps || add.region && asked.Region {
			continue
		}
		opts, changes := asked, map[string]string{"definition": flagOff}
		if add.delay {
			opts.Delay, changes["delay"] = true, flagOn
		}
		if add.region {
			opts.Region, changes["region"] = true, flagOn
		}
		design := try(o.net, opts)
		if design.Decouplable {
			return suggest(looser(design), changes)
		}
		if w := design.Witness; add.delay && w != nil && slices.Max(w.Delays) == 1 {
			delayHelps = false
		}
	}

	if !o.Weak && len(o.Require) == 0 {
		if design := try(o.net, analysis.DecoupleOptions{Options: asked.Options, Definition: analysis.Weak}); design.Steered > 0 {
			return suggest("A weak design works, in which a new input does not always steer its output",
				map[string]string{"definition": "weak", "delay": flagOff, "region": flagOff})
		}
	}

	if kept := o.fewerOutputs(func(net *compile.Network) *analysis.Design { return try(net, asked) }); kept != nil {
		return suggest("It works for fewer outputs", map[string]string{"definition": flagOff, "outputs": itemList(kept)})
	}
	return "\nA short search found no looser design that works.\n"
}

func looser(design *analysis.Design) string {
	delayed := slices.Max(design.Delays) > 1
	switch {
	case delayed && design.Region != nil:
		return "It works with delays, on a region of the states"
	case delayed:
		return "It works with delays"
	}
	return "It works on a region of the states"
}

// fewerOutputs drops one output of each conflict in turn, and returns the rest
// once they can be decoupled, or nil.
func (o *outcome) fewerOutputs(try func(*compile.Network) *analysis.Design) []string {
	const mostDropped = 4
	fewer, witness := *o.Plant, o.Witness
	for range mostDropped {
		if witness == nil || len(witness.Conflict) == 0 || len(fewer.Y) == 1 {
			break
		}
		i := slices.Max(witness.Conflict)
		fewer.Outputs = slices.Delete(slices.Clone(fewer.Outputs), i, i+1)
		fewer.Y = slices.Delete(slices.Clone(fewer.Y), i, i+1)
		net := compile.Network(sealed.New(&fewer))
		design := try(&net)
		if design.Decouplable {
			return fewer.Outputs
		}
		witness = design.Witness
	}
	return nil
}
