package main

import (
	"encoding/csv"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"bcnc/internal/testkit/testenv"
)

// replayInBoolNet counts the rows of a trace whose state BoolNet derives from
// the row before, and those whose state it does not.
const replayInBoolNet = `
library(BoolNet)
args <- commandArgs(TRUE)
invisible(capture.output(net <- suppressWarnings(loadNetwork(args[1]))))
trace <- as.matrix(read.csv(args[2], check.names = FALSE)[net$genes])
states <- args[-(1:2)]
same <- sapply(2:nrow(trace), function(t) all(stateTransition(net, trace[t - 1, ])[states] == trace[t, states]))
cat(sum(same), sum(!same))
`

func TestSimulateAgreesWithBoolNet(t *testing.T) {
	rscript := testenv.BoolNet(t)
	const steps = 200
	for _, name := range []string{"023", "007", "063"} {
		model, trace := testenv.Shared(t, "models/bbm/"+name+".bnet"), filepath.Join(t.TempDir(), "trace.csv")
		out, err := exec.Command("bcnc", "simulate", model, "--init", "random", "--steps", strconv.Itoa(steps), "-o", trace).CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		out, _ = exec.Command("bcnc", "simulate", model, "--show", "states", "--steps", "0", "--format", "csv").Output()
		header, err := csv.NewReader(strings.NewReader(string(out))).Read()
		if err != nil || len(header) < 2 {
			t.Fatalf("no states in %q: %v", out, err)
		}
		out, err = exec.Command(rscript, append([]string{"-e", replayInBoolNet, model, trace}, header[1:]...)...).CombinedOutput()
		if want := strconv.Itoa(steps) + " 0"; err != nil || string(out) != want {
			t.Errorf("model %s: steps that agree and differ: %s (%v), want %s", name, out, err, want)
		}
	}
}
