package check

import "bcnc/analysis/internal/workspace"

// DivergesExactly decides Definition 3 for a channel by the exact search alone, which
// induction nearly always forestalls, and replays the runs that it finds.
func DivergesExactly(w *workspace.Workspace, channel int) bool {
	k := &checker{w}
	input := k.Variables(k.Inputs)[channel]
	runs := k.newTwins(k.Y[channel], input).searchBackwards()
	if runs != nil {
		k.closest(k.OutputVars[channel], input, *runs)
	}
	return runs != nil
}

// Replay replays two runs as a counterexample on the first channel.
func Replay(w *workspace.Workspace, runs [2]Run) {
	(&checker{w}).closest(w.OutputVars[0], w.Variables(w.Inputs)[0], runs)
}
