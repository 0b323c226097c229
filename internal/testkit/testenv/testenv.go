// Package testenv finds what a test needs beyond Go itself. A test that lacks
// it is skipped, or failed under CI=true, where nothing may go untested.
package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Thorough reports whether the tests run under CI=true, and so have time for their long samples.
func Thorough() bool { return os.Getenv("CI") == "true" }

// Takes reports whether a run takes case i of a long list. A thorough run takes all, and
// any other one in three.
func Takes(i int) bool { return Thorough() || i%3 == 0 }

// Program returns the path of an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "the program "+name)
	}
	return path
}

// BoolNet returns the path of an Rscript that can load the package of that name.
func BoolNet(t testing.TB) string {
	t.Helper()
	rscript := Program(t, "Rscript")
	if exec.Command(rscript, "-e", "library(BoolNet)").Run() != nil {
		Missing(t, "the R package BoolNet")
	}
	return rscript
}

// Shared returns the absolute path of a file or folder in ../shared, the
// collection of published models and cases that lies beside the project.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "../shared/"+name)
	}
	return path
}

// Missing ends a test that cannot run without the thing named.
func Missing(t testing.TB, thing string) {
	t.Helper()
	if err := SkipForbidden(thing); err != nil {
		t.Fatal(err)
	}
	t.Skipf("needs %s", thing)
}

// SkipForbidden returns an error if a test may not skip for want of thing.
func SkipForbidden(thing string) error {
	if Thorough() {
		return fmt.Errorf("%s is missing, and CI=true forbids skipping", thing)
	}
	return nil
}

// start is read before any test can change the working directory.
var start, _ = os.Getwd()

// Root returns the absolute path of the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	for dir := start; ; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			t.Fatalf("no go.mod in or above %s", start)
		}
	}
}
