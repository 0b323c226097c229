// Package diagnostic holds what is wrong with a model as data. An error about a
// model's text, from any stage, matches both types under errors.As:
// *Diagnostic gives the first fault, and *List all of them. Warnings and notes go
// to the function Report in the options of parser and of compile.
package diagnostic

import (
	"fmt"
	"strings"

	"bcnc/internal/front/excerpt"
)

// A Severity tells how much a diagnostic matters.
type Severity int

const (
	// Error: the model cannot be used.
	Error Severity = iota
	// Warning: the model can be used, but may not mean what its author thinks.
	Warning
	// Note: a fact about the model that its author may want to know.
	Note
)

// String returns "error", "warning" or "note".
func (s Severity) String() string {
	switch s {
	case Warning:
		return "warning"
	case Note:
		return "note"
	}
	return "error"
}

// A Diagnostic is one error, warning or note on a model, or on a formula given as
// an option.
type Diagnostic struct {
	File string // the model's name, or a flag such as "--request"

	// Line and Column count from 1, and Column and Length in characters. All are 0
	// for a fault of the model as a whole, and the last two for one of a whole line.
	Line, Column, Length int

	Source     string // the line that holds the fault
	Message    string
	Suggestion string // what was likely meant in place of the faulty text, or ""

	Severity Severity
}

// Error returns "file:line:column: message", the source line, and a caret. The
// message of a warning or a note starts by saying which it is.
func (d *Diagnostic) Error() string {
	message := d.Message
	if d.Severity != Error {
		message = d.Severity.String() + ": " + message
	}
	if d.Suggestion != "" {
		message += "; did you mean " + d.Suggestion + "?"
	}
	if message = excerpt.Printable(message); d.Line == 0 {
		return d.File + ": " + message
	}
	if d.Column == 0 {
		return fmt.Sprintf("%s:%d: %s", d.File, d.Line, message)
	}
	return fmt.Sprintf("%s:%d:%d: %s\n%s", d.File, d.Line, d.Column, message, excerpt.WithCaret(d.Source, d.Column))
}

// A List holds the faults that one stage found, in the order of the text.
type List struct {
	Diagnostics []*Diagnostic
	Truncated   bool // the search stopped after these
}

// Error returns the text of each fault in turn.
func (l *List) Error() string {
	texts := make([]string, len(l.Diagnostics))
	for i, d := range l.Diagnostics {
		texts[i] = d.Error()
	}
	if l.Truncated && len(texts) > 0 {
		texts = append(texts, fmt.Sprintf("%s: stopped after %d errors", l.Diagnostics[0].File, len(texts)))
	}
	return strings.Join(texts, "\n")
}

// Unwrap returns the faults.
func (l *List) Unwrap() []error {
	faults := make([]error, len(l.Diagnostics))
	for i, d := range l.Diagnostics {
		faults[i] = d
	}
	return faults
}
