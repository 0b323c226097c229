package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/cmd/internal/report/page"
	"bcnc/internal/front/syntax"
)

// web is the folder of the page's sources, from the root of the clone.
const web = "cmd/playground/web"

// A site holds the content of each static file, by its name.
type site map[string][]byte

// build writes the playground to a folder, and returns its size in bytes. It
// writes nothing until it has every file, and leaves other files there alone.
func build(root, folder string) (size int, err error) {
	scratch, err := os.MkdirTemp("", "bcnc-playground")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(scratch)
	s := site{}
	for _, add := range []func(root, scratch string) error{s.addScripts, s.addCompiler, s.addPage, s.addLicences} {
		if err := add(root, scratch); err != nil {
			return 0, err
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return 0, err
	}
	for name, content := range s {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o666); err != nil {
			return 0, err
		}
		size += len(content)
	}
	return size, nil
}

// addScripts bundles the page's modules with CodeMirror.
func (s site) addScripts(root, scratch string) error {
	if _, err := exec.LookPath("npm"); err != nil {
		return errors.New("the playground needs npm, to fetch its editor; install Node.js")
	}
	dir := filepath.Join(root, web)
	if !isInstalled(dir) {
		if _, err := output(dir, nil, "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"); err != nil {
			return err
		}
	}
	if _, err := output(dir, nil, "npm", "run", "bundle", "--", "--outdir="+scratch); err != nil {
		return err
	}
	return s.copy(scratch, "main.js", "worker.js")
}

// isInstalled reports whether npm has filled node_modules since the lock file changed.
func isInstalled(dir string) bool {
	lock, err := os.Stat(filepath.Join(dir, "package-lock.json"))
	installed, missing := os.Stat(filepath.Join(dir, "node_modules", ".package-lock.json"))
	return err == nil && missing == nil && !installed.ModTime().Before(lock.ModTime())
}

// addCompiler adds bcnc as WebAssembly, with the script that Go needs to run it. The
// page unpacks it, so the download is small even from a host that compresses nothing.
func (s site) addCompiler(root, scratch string) error {
	path := filepath.Join(scratch, "bcnc.wasm")
	if _, err := output(root, []string{"GOOS=js", "GOARCH=wasm"}, "go", "build", "-ldflags=-s -w", "-trimpath", "-o", path, "./cmd/playground/wasm"); err != nil {
		return err
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	packer.Write(program) // a bytes.Buffer takes everything
	packer.Close()
	s["bcnc.wasm.gz"] = packed.Bytes()
	goRoot, err := output(root, nil, "go", "env", "GOROOT")
	if err != nil {
		return err
	}
	return s.copy(filepath.Join(goRoot, "lib", "wasm"), "wasm_exec.js")
}

// addPage adds the page, and the facts that its script reads from it.
func (s site) addPage(root, _ string) error {
	examples, err := findExamples(root)
	if err != nil {
		return err
	}
	forms := cmdline.Complete([]*cli.Command{job.DecoupleCommand()}, []string{"decouple", "--form", ""}, nil)
	facts, err := json.Marshal(struct { // this escapes "<", so no model can end the script element
		Examples []example `json:"examples"`
		Forms    []string  `json:"forms"` // the default first
		Keywords []string  `json:"keywords"`
	}{examples, forms, slices.Collect(syntax.Keywords())})
	if err == nil {
		err = s.copy(filepath.Join(root, web), "index.html", "style.css")
	}
	// The frame of a result inherits the page's policy, which must thus allow its script.
	s["index.html"] = []byte(strings.NewReplacer("{{facts}}", string(facts), "{{digest}}", page.ScriptDigest()).Replace(string(s["index.html"])))
	return err
}

// addLicences gathers the licence of all that others wrote and the site holds.
func (s site) addLicences(root, _ string) error {
	modules, err := output(root, []string{"GOOS=js", "GOARCH=wasm"}, "go", "list", "-deps", "-f",
		`{{if .Standard}}Go={{.Root}}{{else if not .Module.Main}}{{.Module.Path}}={{.Module.Dir}}{{end}}`, "./cmd/playground/wasm")
	if err != nil {
		return err
	}
	packages, err := output(filepath.Join(root, web), nil, "npm", "ls", "--omit=dev", "--all", "--parseable")
	if err != nil {
		return err
	}
	folders := map[string]string{}
	for line := range strings.Lines(modules) {
		if name, folder, ok := strings.Cut(strings.TrimSpace(line), "="); ok {
			folders[name] = folder
		}
	}
	for line := range strings.Lines(packages) {
		if _, name, ok := strings.Cut(filepath.ToSlash(strings.TrimSpace(line)), "node_modules/"); ok {
			folders[name] = strings.TrimSpace(line)
		}
	}
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		text = fmt.Appendf(text, "==== %s\n\n", name)
		for _, file := range []string{"LICENSE", "LICENSE.md", "LICENSE.txt", "COPYING"} {
			if licence, err := os.ReadFile(filepath.Join(folders[name], file)); err == nil {
				text = fmt.Appendf(text, "%s\n", licence)
			}
		}
	}
	s["licences.txt"] = text
	return nil
}

func (s site) copy(folder string, names ...string) (err error) {
	for _, name := range names {
		if s[name], err = os.ReadFile(filepath.Join(folder, name)); err != nil {
			return err
		}
	}
	return nil
}

// findRoot returns the root of the clone that holds the working directory.
func findRoot() (string, error) {
	module, err := output("", nil, "go", "env", "GOMOD")
	if err != nil {
		return "", err
	}
	root := filepath.Dir(module)
	if _, err := os.Stat(filepath.Join(root, web)); err != nil {
		return "", errors.New("run this in a clone of bcnc")
	}
	return root, nil
}

// output runs a program in a folder, with more in its environment, and returns what it prints.
func output(folder string, env []string, program string, args ...string) (string, error) {
	var complaints strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stderr = folder, &complaints
	cmd.Env = append(cmd.Environ(), env...)
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, &complaints)
	}
	return strings.TrimSpace(string(printed)), nil
}
