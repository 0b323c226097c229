// Package layout tests the shape of the module: what it exports, and which way
// its imports run.
package layout

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bcnc/internal/testkit/testenv"
)

// pipeline lists the public packages. Each may import only those before it.
var pipeline = []string{"diagnostic", "stp", "grammar", "parser", "compile", "analysis", "codegen"}

func load(t *testing.T, path string) *build.Package {
	pkg, err := build.ImportDir(filepath.Join(testenv.Root(t), path), 0)
	if err != nil {
		t.Fatal(err)
	}
	return pkg
}

func TestImportsRunOneWay(t *testing.T) {
	for stage, name := range pipeline {
		reached := []string{name}
		for i := 0; i < len(reached); i++ {
			for _, path := range load(t, reached[i]).Imports {
				if path, ours := strings.CutPrefix(path, "bcnc/"); ours && !slices.Contains(reached, path) {
					reached = append(reached, path)
				}
			}
		}
		for _, later := range pipeline[stage+1:] {
			if slices.Contains(reached, later) {
				t.Errorf("%s imports %s, which comes after it", name, later)
			}
		}
	}
}

// internal/ holds only what the library stands on. What stands on the library is in cmd/internal.
func TestInternalPackagesImportNoStage(t *testing.T) {
	root := testenv.Root(t)
	err := filepath.WalkDir(filepath.Join(root, "internal"), func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if entry.Name() == "testkit" {
			return fs.SkipDir
		}
		if pkg, err := build.ImportDir(dir, 0); err == nil {
			for _, stage := range pipeline[slices.Index(pipeline, "parser"):] {
				if slices.Contains(pkg.Imports, "bcnc/"+stage) {
					t.Errorf("%s imports %s", dir, stage)
				}
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
