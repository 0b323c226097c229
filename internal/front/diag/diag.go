// Package diag collects what is wrong with a model, and hands it to the caller in
// the types of package diagnostic.
package diag

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"bcnc/diagnostic"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/limit"
)

// maxErrors keeps a wrong file from flooding the screen, and bounds the time
// spent on messages.
const maxErrors = 20

// A Fault is a message about one place.
type Fault struct {
	Pos        source.Pos
	Message    string
	Suggestion string // what was likely meant at Pos, or ""
	IsLimit    bool   // the model may be right, but is past a limit
}

// Faultf returns a fault at pos.
func Faultf(pos source.Pos, format string, args ...any) *Fault {
	return &Fault{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// Suggest gives f the known name that typed most likely stands for, if one is
// close. It returns f.
func (f *Fault) Suggest(typed string, known iter.Seq[string]) *Fault {
	if nearest := names.Nearest(typed, known); nearest != "" {
		f.Suggestion = names.Quote(nearest)
	}
	return f
}

// Limitf returns a fault that reports a limit.
func Limitf(pos source.Pos, format string, args ...any) *Fault {
	return &Fault{Pos: pos, Message: fmt.Sprintf(format, args...), IsLimit: true}
}

// A Flag is a formula from the command line. It is appended to a model's text
// on lines of its own, so that one kind of position serves both.
type Flag struct {
	Name  string // such as "--require"
	Start source.Pos
}

// A List holds the errors and the remarks (warnings and notes) on one text.
type List struct {
	Text  *source.Text
	Flags []Flag // in the order of the text

	errors         []*Fault
	remarks        []remark
	remarksLeftOut int
}

// Add records an error.
func (l *List) Add(fault *Fault) {
	if !l.Full() {
		l.errors = append(l.errors, fault)
	}
}

// Errorf records an error at pos.
func (l *List) Errorf(pos source.Pos, format string, args ...any) {
	l.Add(Faultf(pos, format, args...))
}

// Has reports whether there is an error at pos.
func (l *List) Has(pos source.Pos) bool {
	return slices.ContainsFunc(l.errors, func(fault *Fault) bool { return fault.Pos == pos })
}

// Places returns where the errors are.
func (l *List) Places() (places []source.Pos) {
	for _, fault := range l.errors {
		places = append(places, fault.Pos)
	}
	return places
}

// Failed reports whether there is an error.
func (l *List) Failed() bool { return len(l.errors) > 0 }

// Full reports whether the search for errors should stop: there are more than
// will be shown, or a limit was reached.
func (l *List) Full() bool {
	return len(l.errors) > maxErrors || l.Failed() && l.errors[len(l.errors)-1].IsLimit
}

// Err returns the errors in the order of the text as one error, or nil. It
// matches limit.ErrReached if a limit is all that is wrong.
func (l *List) Err() error {
	if !l.Failed() {
		return nil
	}
	sorted := slices.SortedStableFunc(slices.Values(l.errors), func(a, b *Fault) int { return cmp.Compare(a.Pos, b.Pos) })
	list := &diagnostic.List{Truncated: len(sorted) > maxErrors}
	for _, fault := range sorted[:min(len(sorted), maxErrors)] {
		list.Diagnostics = append(list.Diagnostics, l.place(fault))
	}
	if l.errors[0].IsLimit {
		return limit.Errorf("%w", list)
	}
	return list
}

// Count returns "1 name" or "2 names".
func Count[N int | int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
