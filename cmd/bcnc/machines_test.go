package main

import (
	"os/exec"
	"path/filepath"
	"testing"

	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/testenv"
)

// TestMachinesBehave runs the generated C of each shipped machine in a closed loop. The
// file of the same name in testdata/machines says what its owner expects.
func TestMachinesBehave(t *testing.T) {
	cc := testenv.Program(t, "cc")
	machines, err := cases.Examples(filepath.Join(testenv.Root(t), "testdata", "machines"))
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range machines {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			program := filepath.Join(dir, m.Name+".exe")
			for _, command := range [][]string{
				append([]string{"bcnc", "decouple", m.Path, "-o", filepath.Join(dir, m.Name+".h")}, m.Flags...),
				{cc, "-std=c99", "-I", dir, "-o", program, filepath.Join("testdata", "machines", m.Name+".c")},
				{program},
			} {
				if output, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
					t.Fatalf("%v: %v\n%s", command, err, output)
				}
			}
		})
	}
}
