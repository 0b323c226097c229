// Package parser reads a model into a syntax tree. It takes .bcn and the
// formats of other tools, in any encoding that people save them in.
//
// The text of an error is ready to print: for each fault, a line
// "file:line:column: message", the source line, and a caret.
package parser

import (
	"bcnc/diagnostic"
	"bcnc/grammar"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
)

// Options adjust how a model is read. The zero value suits most uses.
type Options struct {
	// Format is the format of the model. If it is empty, the file's extension
	// decides, and failing that its content.
	Format Format

	// Warn, if set, is given each warning as text that is ready to print.
	Warn func(message string)

	// Report, if set, is given each warning as data.
	Report func(*diagnostic.Diagnostic)
}

func (o Options) sink() diag.Sink { return diag.Sink{Warn: o.Warn, Report: o.Report} }

// ParseFile reads the model at path, or from standard input if path is "-". A MaBoSS
// model takes its parameters from the .cfg file of the same name, if there is one.
func ParseFile(path string, opts Options) (*grammar.File, error) {
	name, data, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parse(name, data, path != "-", opts)
}

// Parse reads the model in src. Name is its file name, for messages and for
// its extension.
func Parse(name string, src []byte, opts Options) (*grammar.File, error) {
	return parse(name, append(make([]byte, 0, len(src)), src...), false, opts)
}
