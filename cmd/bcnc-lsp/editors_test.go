package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"bcnc/cmd/bcnc-lsp/internal/index"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/syntax"
	"bcnc/internal/testkit/testenv"
)

// wordsIn returns the words that the first group of pattern finds in a file, split at "|".
func wordsIn(t *testing.T, file, pattern string) (words []string) {
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), file))
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(string(text), -1) {
		words = append(words, strings.Split(match[1], "|")...)
	}
	return slices.Compact(slices.Sorted(slices.Values(words)))
}

func TestEditorsKnowTheWordsOfTheGrammar(t *testing.T) {
	want := wordsIn(t, "grammar/grammar.go", `'([a-z]+)'`)
	completed := slices.AppendSeq(slices.Clone(index.Connectives), syntax.Keywords())
	for _, function := range formula.Functions {
		completed = append(completed, function.Spelling())
	}
	slices.Sort(completed)
	const alternatives = `[*b<]\(([a-z]+(?:\|[a-z]+)+)\)`
	for editor, got := range map[string][]string{
		"VS Code":    wordsIn(t, "editors/vscode/bcn.tmLanguage.json", alternatives),
		"Vim":        wordsIn(t, "editors/vim/syntax/bcn.vim", alternatives),
		"the server": completed,
	} {
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-grammar +editor):\n%s", editor, diff)
		}
	}
}

// TestMain lets the test's own program stand in for the server, which saves building it.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "bcnc-lsp" {
		main()
		return
	}
	os.Exit(m.Run())
}

func TestNeovim(t *testing.T) {
	nvim, folder := testenv.Program(t, "nvim"), t.TempDir()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(self, filepath.Join(folder, "bcnc-lsp")); err != nil {
		testenv.Missing(t, "symbolic links")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute) // only so that a hang ends
	defer cancel()
	command := exec.CommandContext(ctx, nvim, "--headless", "--clean", "-n",
		"--cmd", "lua vim.opt.runtimepath:prepend(vim.env.EDITORS .. '/vim')", "-c", "luafile testdata/neovim.lua")
	command.Env = append(os.Environ(), "PATH="+folder+string(os.PathListSeparator)+os.Getenv("PATH"), "SCRATCH="+folder,
		"EDITORS="+filepath.Join(testenv.Root(t), "editors"), "XDG_CACHE_HOME="+folder, "XDG_STATE_HOME="+folder, "XDG_DATA_HOME="+folder)
	if out, err := command.CombinedOutput(); err != nil || !strings.Contains(string(out), "all steps passed") {
		t.Errorf("%v\n%s", err, out)
	}
}
