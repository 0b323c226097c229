package cases

import (
	"slices"
	"strconv"
	"strings"

	"bcnc/analysis"
	"bcnc/compile"
)

// Flags are the words of a command line.
type Flags []string

// Definitions maps each value of --definition to its meaning.
var Definitions = map[string]analysis.Definition{"one-step": analysis.OneStep, "weak": analysis.Weak, "trajectory": analysis.Trajectory}

// Has reports whether the flag is given.
func (f Flags) Has(flag string) bool { return slices.Contains(f, flag) }

// Value returns the word that follows a flag, or "" if the flag is not given.
func (f Flags) Value(flag string) string {
	if i := slices.Index(f, flag); i >= 0 {
		return f[i+1]
	}
	return ""
}

func (f Flags) names(flag string) []string {
	return strings.FieldsFunc(f.Value(flag), func(r rune) bool { return r == ',' })
}

// Decouple returns the flags that choose a design, as options.
func (f Flags) Decouple() analysis.DecoupleOptions {
	opts := analysis.DecoupleOptions{Definition: Definitions[f.Value("--definition")], Delay: f.Has("--delay"), Region: f.Has("--region"), Doses: f.Has("--doses")}
	switch {
	case f.Has("--settle"):
		opts.Promise = analysis.Settle
	case f.Has("--steady-state"):
		opts.Promise = analysis.SteadyState
	}
	return opts
}

// Actuators returns the flags of a search for actuators, as options.
func (f Flags) Actuators() analysis.ActuatorOptions {
	most, _ := strconv.Atoi(f.Value("--max"))
	return analysis.ActuatorOptions{DecoupleOptions: f.Decouple(), Max: most, Candidates: f.names("--candidates")}
}

// Compile returns the flags that change the model, as options.
func (f Flags) Compile() compile.Options {
	opts := compile.Options{Outputs: f.names("--outputs"), Externals: f.names("--external"), Disturbances: f.names("--disturbances")}
	opts.Random, opts.Async, opts.Rest = f.names("--random"), f.Has("--async"), f.Has("--rest")
	if f.Has("--request") {
		opts.Request = []string{f.Value("--request")}
	}
	// Only a search for actuators has --max, and it holds the model's own inputs.
	opts.HoldInputs = f.Has("--max")
	return opts
}
