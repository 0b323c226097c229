package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bcnc/cmd/internal/cmdline"
	"bcnc/internal/testkit/testenv"
)

// TestDocs runs the console blocks of each page, in order, in a scratch folder
// that holds a copy of testdata. A line "..." stands for any lines.
func TestDocs(t *testing.T) {
	root := testenv.Root(t)
	for _, page := range manualPages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			scratch := t.TempDir()
			if err := errors.Join(err, os.CopyFS(filepath.Join(scratch, "testdata"), os.DirFS(filepath.Join(root, "testdata")))); err != nil {
				t.Fatal(err)
			}
			examples, err := consoleExamples(string(text))
			if err != nil {
				t.Fatal(err)
			}
			shell := docShell{dir: scratch}
			for _, e := range examples {
				if got, err := shell.run(e.command); err != nil {
					t.Errorf("line %d: $ %s\n%v", e.line, e.command, err)
				} else if !matchesLines(e.output, got) {
					t.Errorf("line %d: $ %s\nprints:\n%s\nbut the page shows:\n%s", e.line, e.command, got, strings.Join(e.output, "\n"))
				}
			}
		})
	}
}

// TestEveryFlagIsDocumented holds the reference to the program.
func TestEveryFlagIsDocumented(t *testing.T) {
	var page []byte
	for _, name := range []string{"commands.md", "simulate.md"} {
		text, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", name))
		if err != nil {
			t.Fatal(err)
		}
		page = append(page, text...)
	}
	for _, command := range commands() {
		for _, word := range append(cmdline.Spellings(command), "bcnc "+command.Name) {
			if !regexp.MustCompile("`" + word + "[` ]").Match(page) {
				t.Errorf("the reference lacks %s, of %s", word, command.Name)
			}
		}
	}
}

type consoleExample struct {
	line    int
	command string
	output  []string
}

func consoleExamples(page string) (examples []consoleExample, err error) {
	indent, first := "", -1 // of the open block, and the number of its first example
	for i, line := range strings.Split(strings.ReplaceAll(page, "\r\n", "\n"), "\n") {
		text := strings.TrimPrefix(line, indent)
		switch command, isCommand := strings.CutPrefix(text, "$ "); {
		case strings.TrimSpace(line) == "```console":
			indent, first = line[:strings.Index(line, "`")], len(examples)
		case first < 0:
		case strings.TrimSpace(line) == "```":
			first = -1
		case isCommand:
			examples = append(examples, consoleExample{line: i + 1, command: command})
		case first == len(examples):
			return nil, fmt.Errorf("line %d: a console block must begin with \"$ \"", i+1)
		default:
			last := &examples[len(examples)-1]
			last.output = append(last.output, text)
		}
	}
	return examples, nil
}

func matchesLines(want []string, got string) bool {
	pattern := `\A`
	for line := range strings.Lines(strings.TrimRight(strings.Join(want, "\n"), "\n") + "\n") {
		if line = strings.TrimRight(line, " \n"); strings.TrimSpace(line) == "..." {
			pattern += `(?:.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(line) + ` *\n`
		}
	}
	return regexp.MustCompile(pattern + `\z`).MatchString(strings.TrimRight(got, "\n") + "\n")
}

// A docShell runs bcnc, "go run ./cmd/bcnc", cat and "echo $?", and joins them
// with |. Any other command belongs in an sh block.
type docShell struct {
	dir    string
	status int
}

// run returns what a terminal would show.
func (s *docShell) run(line string) (string, error) {
	var screen strings.Builder
	var input io.Reader
	stages := shellWords(line)
	for i, words := range stages {
		out := &screen
		if i < len(stages)-1 {
			out = new(strings.Builder)
		}
		if err := s.runStage(words, input, out, &screen); err != nil {
			return "", err
		}
		input = strings.NewReader(out.String())
	}
	return screen.String(), nil
}

func (s *docShell) runStage(words []string, input io.Reader, out, screen *strings.Builder) (err error) {
	if len(words) >= 3 && slices.Equal(words[:3], []string{"go", "run", "./cmd/bcnc"}) {
		words = append([]string{"bcnc"}, words[3:]...)
	}
	switch {
	case len(words) > 0 && words[0] == "bcnc":
		cmd := exec.Command("bcnc", words[1:]...)
		cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = s.dir, input, out, screen
		s.status, err = statusOf(cmd.Run())
	case len(words) == 2 && words[0] == "cat":
		var text []byte
		text, err = os.ReadFile(filepath.Join(s.dir, words[1]))
		out.Write(text)
	case slices.Equal(words, []string{"echo", "$?"}):
		fmt.Fprintln(out, s.status)
	default:
		err = errors.New("a console block may only run bcnc, go run ./cmd/bcnc, cat FILE and echo $?; put this in an sh block")
	}
	return err
}

// shellWords splits a line into the words of each stage of a pipeline.
func shellWords(line string) [][]string {
	stages, quoted := [][]string{nil}, regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
	for _, word := range regexp.MustCompile(`(?:'[^']*'|"[^"]*"|\S)+`).FindAllString(line, -1) {
		if word[0] == '#' {
			break
		} else if word == "|" {
			stages = append(stages, nil)
		} else {
			stages[len(stages)-1] = append(stages[len(stages)-1], quoted.ReplaceAllString(word, "$1$2"))
		}
	}
	return stages
}

func TestMatchesLines(t *testing.T) {
	for shown, want := range map[string]bool{
		"a|b|c": true, "a|...": true, "...|c|": true, "a|...|b|c": true, "a|b": false, "b|...": false, "a|...|d": false, "": false,
	} {
		if got := matchesLines(strings.Split(shown, "|"), "a\nb\nc\n"); got != want {
			t.Errorf("%q: got %v", shown, got)
		}
	}
}
