package diag

import (
	"fmt"

	"bcnc/diagnostic"
	"bcnc/internal/front/source"
)

// A terminal has room for a few remarks. An editor marks each in its place, so it can take more.
const (
	maxPrinted = 5
	maxRemarks = 100
)

// A remark is a warning or a note.
type remark struct {
	Fault
	severity diagnostic.Severity
}

// Warn records a warning. It calls message only if the warning will be kept.
func (l *List) Warn(pos source.Pos, message func() string) {
	l.Remark(diagnostic.Warning, pos, message)
}

// Remark is Warn for a warning or a note.
func (l *List) Remark(severity diagnostic.Severity, pos source.Pos, message func() string) {
	if len(l.remarks) == maxRemarks {
		l.remarksLeftOut++
		return
	}
	l.remarks = append(l.remarks, remark{Fault{Pos: pos, Message: message()}, severity})
}

// A Sink takes remarks as text that is ready to print, and as data. Either may be nil.
type Sink struct {
	Warn   func(string)
	Report func(*diagnostic.Diagnostic)
}

// Listens reports whether anyone takes what is sent to s.
func (s Sink) Listens() bool { return s.Warn != nil || s.Report != nil }

// Send hands one remark to s.
func (s Sink) Send(d *diagnostic.Diagnostic) {
	if s.Warn != nil {
		s.Warn(d.Error())
	}
	if s.Report != nil {
		s.Report(d)
	}
}

// Deliver hands the remarks of l to s.
func (l *List) Deliver(s Sink) {
	if s.Warn != nil {
		l.deliver(maxPrinted, Sink{Warn: s.Warn})
	}
	if s.Report != nil {
		l.deliver(maxRemarks, Sink{Report: s.Report})
	}
}

// deliver reports the first remarks, and then how many more there are.
func (l *List) deliver(most int, to Sink) {
	first := l.remarks[:min(most, len(l.remarks))]
	for _, r := range first {
		d := l.place(&r.Fault)
		d.Severity = r.severity
		to.Send(d)
	}
	if more := len(l.remarks) - len(first) + l.remarksLeftOut; more > 0 {
		to.Send(&diagnostic.Diagnostic{File: l.Text.Name, Severity: diagnostic.Note, Message: fmt.Sprintf("and %d more like these", more)})
	}
}
