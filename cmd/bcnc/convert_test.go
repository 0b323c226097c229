package main

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
)

func TestLargeRingImportsButHasNoMatrices(t *testing.T) {
	const nodes = 3000
	var ring strings.Builder
	for i := range nodes {
		fmt.Fprintf(&ring, "x%d, x%d\n", i, (i+1)%nodes)
	}
	for command, want := range map[string]struct {
		status int
		text   string
	}{"convert": {exitYes, "x2999' = x0\n"}, "compile": {exitUndecided, "2^3000"}} {
		bcnc := exec.Command("bcnc", command, "-")
		bcnc.Stdin = strings.NewReader(ring.String())
		out, err := bcnc.CombinedOutput()
		if status, err := statusOf(err); err != nil || status != want.status || !strings.Contains(string(out), want.text) {
			t.Errorf("%s: status %d, error %v, output %.300s", command, status, err, out)
		}
	}
}
