// Package codegen writes a verified controller as a C header, as Go source, or
// as the model of its closed loop. It also writes tests that run the generated
// code against the plant. The same controller always gives the same bytes.
//
// Each controller is read back and proved before it is written. No function here takes
// a context: each such proof is bounded by a number of steps, worth about a second and
// more for a longer text, past which the error matches [analysis.ErrUndecided].
//
// In table and logic form, the variables of a vector lie side by side: bit i is bit i%8
// of byte i/8, or bit i of an integer. A Boolean takes one bit, and 1 is true. An
// integer is its value less its lowest, in the fewest bits, the least significant
// first. The externals follow the states in x.
package codegen

import (
	"cmp"
	"embed"
	"errors"
	"io"
	"text/template"

	"bcnc/analysis"
	"bcnc/internal/bug"
	"bcnc/internal/emit/ident"
	"bcnc/internal/emit/printer"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// A Form is a way to compute a controller.
type Form int

const (
	// Auto is Table if the tables fit in Options.MaxTable, and else Logic.
	Auto Form = iota
	// Table looks the inputs up in constant tables.
	Table
	// Logic is straight-line code, with no branch that depends on data.
	Logic
	// Structs is code for people to review: a struct for each kind of variable, whose
	// fields hold whole values, and one call for each step. It is never chosen by Auto.
	Structs
)

// Options shape the generated code. The zero value is ready for use.
type Options struct {
	// Name is the prefix of the C names. The default is the model's file name,
	// made an identifier.
	Name string

	// Package is the Go package. The default is Name in lower case.
	Package string

	// Header is the file that the C test includes. The default is Name + ".h".
	Header string

	Form Form

	// MaxTable is the most bytes that all tables may take. Past it, Auto gives
	// logic, and Table an error that matches [analysis.ErrUndecided]. Zero means
	// 4096 for Auto and 1 MiB for Table. A negative value allows no table.
	MaxTable int
}

// A Size says what a generated controller costs.
type Size struct {
	Form       Form // Table, Logic or Structs
	TableBytes int  // in table form
	Gates      int  // in logic form, and what that would take in structs form: ands, ors and xors of two operands

	// RegionGates counts the gates that test the region and the end of the start-up,
	// which are always logic.
	RegionGates int
}

// String returns a phrase such as "table form, 8 bytes".
func (s Size) String() string {
	if s.Form == Structs {
		return "structs form"
	}
	text := "logic form, " + diag.Count(s.Gates, "gate", "gates")
	if s.Form == Table && s.TableBytes == 0 {
		text = "wires only, 0 table bytes"
	} else if s.Form == Table {
		text = "table form, " + diag.Count(s.TableBytes, "byte", "bytes")
	}
	if s.RegionGates > 0 {
		text += ", and " + diag.Count(s.RegionGates, "gate", "gates") + " to test the region"
	}
	return text
}

// C writes k as a header for C99 and C++11. It includes only <stdint.h>, and in
// structs form <stdbool.h>. It uses no heap, recursion or writable global.
func C(w io.Writer, k *analysis.Controller, opts Options) (Size, error) {
	return writeController(w, k, opts, cLanguage())
}

// Go writes k as a Go file that imports nothing and never allocates.
func Go(w io.Writer, k *analysis.Controller, opts Options) (Size, error) {
	return writeController(w, k, opts, goLanguage())
}

// Measure returns the size that [C] and [Go] would, without writing any code.
func Measure(k *analysis.Controller, opts Options) (size Size, err error) {
	defer bug.Catch(&err)
	f, err := open(k)
	if err != nil {
		return Size{}, err
	}
	plan, err := newPlan(f, opts)
	if err != nil {
		return Size{}, err
	}
	return plan.size, nil
}

// CTest writes a C program that runs the header from [C] against the plant.
func CTest(w io.Writer, k *analysis.Controller, opts Options) error {
	return writeTest(w, k, opts, cLanguage())
}

// GoTest writes a test that runs the file from [Go] against the plant.
func GoTest(w io.Writer, k *analysis.Controller, opts Options) error {
	return writeTest(w, k, opts, goLanguage())
}

// ClosedLoop writes the plant under k as a .bcn model, whose inputs are the
// references V1, V2 and so on.
func ClosedLoop(w io.Writer, k *analysis.Controller) (err error) {
	defer bug.Catch(&err)
	f, err := open(k)
	if err != nil {
		return err
	}
	return printer.WriteClosedLoop(w, f, aboutClosedLoop(f)...)
}

func open(k *analysis.Controller) (*plant.Feedback, error) {
	if k == nil || sealed.Open(k) == nil {
		return nil, errors.New("there is no controller to write: only a design that says yes has one")
	}
	return sealed.Open(k), nil
}

// complete returns opts with its names filled in and checked.
func (opts Options) complete(source string) (Options, error) {
	opts.Name = cmp.Or(opts.Name, ident.FromFile(source))
	opts.Package = cmp.Or(opts.Package, ident.Package(opts.Name))
	opts.Header = cmp.Or(opts.Header, opts.Name+".h")
	return opts, cmp.Or(ident.CheckPrefix(opts.Name), ident.CheckPackage(opts.Package), ident.CheckInclude(opts.Header))
}

//go:embed templates
var templates embed.FS

func render[Page any](w io.Writer, name string, data *Page) error {
	t, err := template.ParseFS(templates, "templates/"+name+".tmpl")
	if err != nil {
		return err
	}
	return t.Execute(w, data)
}
