package cmdline

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"bcnc/internal/testkit/testenv"
)

// No text that the library can return names a flag, and the command has a flag for each
// option that one names.
func TestTheLibrarySpeaksOfOptions(t *testing.T) {
	flag, texts := regexp.MustCompile(`(^|[ (])--[a-z]`), 0
	for _, folder := range []string{"analysis", "compile", "grammar", "parser", "stp", "codegen", "internal/front", "internal/limit", "internal/model", "internal/proof"} {
		err := filepath.WalkDir(filepath.Join(testenv.Root(t), folder), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			source, err := os.ReadFile(path)
			var s scanner.Scanner
			s.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
			for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
				if kind != token.STRING || strings.Contains(text, "bcnc ") { // a generated file may quote a command
					continue
				}
				if texts++; flag.MatchString(text[1:]) || strings.Contains(Reword(text), "Options.") {
					t.Errorf("%s has the text %s", path, text)
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if texts == 0 {
		t.Error("no text was found")
	}
}
