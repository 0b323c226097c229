package terminal

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"sync"

	"bcnc/cmd/internal/cmdline"
	"bcnc/diagnostic"
)

// place matches the start of a diagnostic, "file:line:column: ".
var place = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^.*?:\d+:\d+: `) })

// PrintError prints a diagnostic as it is, and any other error after "bcnc: ".
func PrintError(err error) {
	text := cmdline.Reword(err.Error())
	if d, ok := errors.AsType[*diagnostic.Diagnostic](err); ok && d.Line > 0 && strings.HasPrefix(text, d.File) {
		printDiagnostic(text, red)
	} else {
		Stderr.Printf("%s %s\n", paint(os.Stderr, red, "bcnc:"), text)
	}
}

// Warn prints a warning.
func Warn(text string) {
	Stderr.Printf("bcnc: %s %s\n", paint(os.Stderr, yellow, "warning:"), cmdline.Reword(text))
}

// PrintRemark prints a warning or a note from the parser or the compiler.
func PrintRemark(text string) { printDiagnostic(cmdline.Reword(text), yellow) }

// printDiagnostic colours the places and the carets.
func printDiagnostic(text string, c colour) {
	if HasColour(os.Stderr) {
		lines := strings.Split(text, "\n")
		for i, line := range lines {
			mark := place().FindString(line)
			if strings.TrimSpace(line) == "^" {
				mark = line
			}
			if mark != "" {
				lines[i] = paint(os.Stderr, c, mark) + line[len(mark):]
			}
		}
		text = strings.Join(lines, "\n")
	}
	Stderr.Printf("%s\n", text)
}
