// Command release builds an archive of the programs for each platform, and a file of
// their checksums. Run it from the root of the repository:
//
//	go run ./cmd/internal/tools/release -version v1.0.0
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

func main() {
	version := flag.String("version", "devel", "what `bcnc --version` is to print")
	folder := flag.String("o", "dist", "the `folder` for the archives")
	flag.Parse()
	if flag.NArg() > 0 || !regexp.MustCompile(`^[\w.+-]+$`).MatchString(*version) {
		fmt.Fprintln(os.Stderr, "release: takes no arguments, and a version of letters, digits and . + - _")
		os.Exit(2)
	}
	if err := release(*version, *folder); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// programs are the packages whose programs every archive holds.
var programs = []string{"./cmd/bcnc", "./cmd/bcnc-lsp"}

func release(version, folder string) error {
	manual, err := readAll("README.md", "docs", "editors", "testdata")
	if err != nil {
		return err
	}
	notices, err := licences()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			built, err := build(version, system, processor)
			if err != nil {
				return err
			}
			name, pack, extension := strings.Join([]string{"bcnc", version, system, processor}, "_"), packTarGz, ".tar.gz"
			if system == "windows" {
				pack, extension = packZip, ".zip"
			}
			var archive bytes.Buffer
			path := filepath.Join(folder, name+extension)
			if err := pack(&archive, name, slices.Concat(built, []entry{notices}, manual)); err != nil {
				return err
			}
			if err := os.WriteFile(path, archive.Bytes(), 0o666); err != nil {
				return err
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive.Bytes()), name+extension)
			fmt.Println(path)
		}
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums, 0o666)
}

func build(version, system, processor string) (built []entry, err error) {
	scratch, err := os.MkdirTemp("", "bcnc-release")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	command := exec.Command("go", append([]string{"build", "-trimpath", "-ldflags=-s -w -X main.version=" + version, "-o", scratch}, programs...)...)
	command.Env, command.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
	if err := command.Run(); err != nil {
		return nil, fmt.Errorf("building for %s/%s: %w", system, processor, err)
	}
	built, err = readAll(scratch)
	for i, program := range built {
		built[i].name, built[i].mode = filepath.Base(program.name), 0o755
	}
	return built, err
}

// readAll returns every file at or below the paths, but what npm has fetched or built.
func readAll(paths ...string) (entries []entry, err error) {
	for _, root := range paths {
		err = errors.Join(err, filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
			if err == nil && d.Name() == "node_modules" {
				return fs.SkipDir
			}
			if err != nil || d.IsDir() || filepath.Ext(path) == ".vsix" {
				return err
			}
			data, err := os.ReadFile(path)
			entries = append(entries, entry{filepath.ToSlash(path), 0o644, data})
			return err
		}))
	}
	return entries, err
}

// licences returns those of Go and of the modules in the programs, which ask to go with them.
func licences() (entry, error) {
	notices := entry{name: "THIRD_PARTY.txt", mode: 0o644}
	const format = `{{if .Standard}}Go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}`
	listing, err := exec.Command("go", append([]string{"list", "-deps", "-f", format}, programs...)...).Output()
	if err != nil {
		return notices, fmt.Errorf("listing the modules: %w", err)
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(listing)))) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		found := false
		for _, name := range []string{"LICENSE", "COPYING", "License"} {
			if text, err := os.ReadFile(filepath.Join(dir, name)); err == nil && !found {
				notices.data, found = fmt.Appendf(notices.data, "== %s ==\n\n%s\n", module, text), true
			}
		}
		if !found {
			return notices, fmt.Errorf("found no licence for %s in %s", module, dir)
		}
	}
	return notices, nil
}
