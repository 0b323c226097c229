package interop

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/testkit/testenv"
	"bcnc/parser"
)

// A folder is where a test's files lie and its programs run.
type folder struct {
	*testing.T
	path string
}

func newFolder(t *testing.T) folder { return folder{t, t.TempDir()} }

func (f folder) write(name, text string) {
	f.Helper()
	if err := os.WriteFile(filepath.Join(f.path, name), []byte(text), 0o666); err != nil {
		f.Fatal(err)
	}
}

func (f folder) read(name string) string {
	f.Helper()
	data, err := os.ReadFile(filepath.Join(f.path, name))
	if err != nil {
		f.Fatal(err)
	}
	return string(data)
}

func (f folder) run(program string, args ...string) string {
	f.Helper()
	command := exec.CommandContext(f.Context(), testenv.Program(f, program), args...)
	command.Dir = f.path
	output, err := command.CombinedOutput()
	if err != nil {
		f.Fatalf("%s: %v\n%s", program, err, output[max(0, len(output)-2000):])
	}
	return string(output)
}

// sampleSize returns the number of random cases, which is larger in CI.
func sampleSize(plain int) int {
	if testenv.Thorough() {
		return 4 * plain
	}
	return plain
}

func load(t *testing.T, name, text string) *compile.Network {
	t.Helper()
	file, err := parser.Parse(name, []byte(text), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func decouple(t *testing.T, net *compile.Network) *analysis.Design {
	t.Helper()
	design, err := analysis.Decouple(t.Context(), net, analysis.DecoupleOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return design
}
