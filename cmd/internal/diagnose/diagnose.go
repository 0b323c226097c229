// Package diagnose runs the compiler's front end on a text in an editor, and
// places its errors, warnings and notes in that text.
package diagnose

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"bcnc/cmd/internal/cmdline"
	"bcnc/compile"
	"bcnc/diagnostic"
	"bcnc/parser"
)

// A Finding is an error, a warning or a note.
type Finding struct {
	Severity diagnostic.Severity
	Message  string
	From, To int    // offsets into the text; both 0 if it is about the whole model
	Fix      string // what was likely meant in place of the text between them, or ""
}

// Model returns the findings on a model, in the order of its text. Name is the file's
// name, whose extension decides if format is empty. The only error is the cause of ctx.
func Model(ctx context.Context, name string, text *Text, format parser.Format, opts compile.Options) ([]Finding, error) {
	var findings []Finding
	opts.Warn, opts.Report = nil, func(d *diagnostic.Diagnostic) { findings = append(findings, text.place(name, d)) }
	err := frontEnd(ctx, name, text, format, opts)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if list, ok := errors.AsType[*diagnostic.List](err); ok {
		for _, d := range list.Diagnostics {
			opts.Report(d)
		}
	} else if err != nil {
		findings = append(findings, Finding{Message: strings.TrimLeft(strings.TrimPrefix(err.Error(), name+":"), " ")})
	}
	for i, f := range findings {
		findings[i].Message = cmdline.Reword(f.Message)
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.From, b.From) })
	return findings, nil
}

// frontEnd turns even a fault of the compiler into an error, since an editor must go on.
func frontEnd(ctx context.Context, name string, text *Text, format parser.Format, opts compile.Options) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error, which is a bug in bcnc: %v", cause)
		}
	}()
	file, err := parser.Parse(name, []byte(text.Content), parser.Options{Format: format, Report: opts.Report})
	if err == nil {
		_, err = compile.CompileContext(ctx, file, opts)
	}
	return err
}

func (t *Text) place(name string, d *diagnostic.Diagnostic) Finding {
	f := Finding{Severity: d.Severity, Message: d.Message}
	if d.Suggestion != "" {
		f.Message += "; did you mean " + d.Suggestion + "?"
	}
	if d.File != name { // it is in a flag
		f.Message = d.File + ": " + f.Message
	} else if d.Line > 0 {
		f.From, f.To = t.atColumn(d.Line, d.Column), t.atColumn(d.Line, d.Column+d.Length)
		// A fault marks a name without its indices or its time, which a suggestion may include.
		if rest := strings.TrimLeft(t.Content[f.To:], " \t"); !strings.HasPrefix(rest, "[") && (!strings.HasPrefix(rest, "(") || !strings.HasSuffix(d.Suggestion, "'")) {
			f.Fix = d.Suggestion
		}
	}
	return f
}
