// Package workspacetest runs tests on the workspace of a model.
package workspacetest

import (
	"errors"
	"testing"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/workspace"
	"bcnc/compile"
	"bcnc/internal/bug"
	"bcnc/internal/testkit/modeltest"
)

// Run calls work on a workspace for a .bcn text, and returns the error that ended it.
func Run(t *testing.T, text string, kind engine.Kind, work func(*workspace.Workspace)) error {
	t.Helper()
	p, err := modeltest.Load("test.bcn", text, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return workspace.Run(t.Context(), p, workspace.Options{Engine: kind}, work)
}

// Gated is a plant whose input acts only while X2 holds.
const Gated = "X1' = X2 & U\nX2' = X2\nY = X1"

// Replay fails the test unless work passes if it is right, and else ends in an internal fault.
func Replay(t *testing.T, right bool, work func(*workspace.Workspace)) {
	t.Helper()
	if err := Run(t, Gated, engine.Auto, work); right && err != nil || !right && !errors.Is(err, bug.ErrInternal) {
		t.Errorf("a claim that is %v gives %v", right, err)
	}
}
