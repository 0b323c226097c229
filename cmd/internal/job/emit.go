package job

import (
	"bytes"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v3"

	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/report"
	"bcnc/cmd/internal/report/product"
	"bcnc/codegen"
	"bcnc/internal/emit/ident"
)

// emitFlags are the flags that Job.emission reads.
func emitFlags() []cli.Flag {
	return append([]cli.Flag{
		cmdline.List("o", "write the controller to `FILE`.h or .go, a test of it to FILE_test.c or _test.go, or the closed loop to FILE.bcn; "+
			"also .v and _test.v for Verilog, .aig or .aag for AIGER, _proof.aig for a model checker, and .html for a page to play with"),
		cmdline.Choice("emit", "write one of those to standard output instead of the report", append([]string{""}, product.Names()...)...),
	}, cmdline.Under(filesHeading,
		&cli.StringFlag{Name: "name", Usage: "the `PREFIX` of the C names, and the Verilog module", DefaultText: "the model's file name"},
		&cli.StringFlag{Name: "package", Usage: "the Go `PACKAGE`", DefaultText: "$GOPACKAGE, or the prefix in lower case"},
		cmdline.Choice("form", "lookup tables, straight-line logic, or structs and rules for people to review", "auto", "table", "logic", "structs"),
		&cli.Int64Flag{Name: "max-table", Usage: "the most `BYTES` for all tables", DefaultText: "4096, or 1048576 with --form table"},
		TitleFlag(),
	)...)
}

// An emission is what the command line asks to have generated.
type emission struct {
	outputs []output
	options codegen.Options
}

type output struct {
	kind product.Kind
	path string // "" for standard output
}

func (e *emission) wanted() bool { return len(e.outputs) > 0 }

// toStdout reports whether standard output is for code, so that the report must stay off it.
func (e *emission) toStdout() bool {
	return slices.ContainsFunc(e.outputs, func(o output) bool { return o.path == "" })
}

func (e *emission) paths() (paths []string) {
	for _, o := range e.outputs {
		if o.path != "" {
			paths = append(paths, o.path)
		}
	}
	return paths
}

// ofNo returns the part of e that needs no controller.
func (e *emission) ofNo() *emission {
	return &emission{slices.DeleteFunc(slices.Clone(e.outputs), func(o output) bool { return o.kind != product.Page }), e.options}
}

// emission reads and checks emitFlags. Call it between loading the model and
// the analysis, so that no long design ends in an error that was plain before.
func (j *Job) emission() (*emission, error) {
	e := &emission{}
	for _, path := range j.StringSlice("o") {
		kind, err := product.ForPath(path)
		if err != nil {
			return nil, j.UsageError("%v", err)
		}
		e.outputs = append(e.outputs, output{kind, path})
	}
	if j.IsSet("emit") {
		if j.Bool("json") || j.Bool("explain") {
			return nil, j.UsageError("--emit needs standard output to itself; with --json or --explain, use -o FILE")
		}
		e.outputs = append(e.outputs, output{kind: product.Kind(j.String("emit"))})
	}
	if err := e.readOptions(j); err != nil {
		return nil, j.UsageError("%v", err)
	}
	return e, j.CheckOutputs(e.paths()...)
}

func (e *emission) readOptions(j *Job) error {
	e.options = codegen.Options{
		Name:    j.String("name"),
		Package: cmp.Or(j.String("package"), e.generatingPackage()),
		Form:    [...]codegen.Form{codegen.Auto, codegen.Table, codegen.Logic, codegen.Structs}[j.Chosen("form")],
	}
	if j.IsSet("max-table") {
		e.options.MaxTable = cmp.Or(int(j.Int64("max-table")), -1) // to codegen, 0 is the default and -1 is no table
	}
	var errs []error
	if j.IsSet("name") {
		errs = append(errs, ident.CheckPrefix(j.String("name")))
	}
	if j.IsSet("package") {
		errs = append(errs, ident.CheckPackage(j.String("package")))
	}
	for _, o := range e.outputs {
		if o.kind == product.CTest && o.path != "" {
			errs = append(errs, ident.CheckInclude(e.headerFor(o.path)))
		}
	}
	return cmp.Or(errs...)
}

// generatingPackage returns the package in which go generate runs this command,
// if the Go files go there too.
func (e *emission) generatingPackage() string {
	for _, o := range e.outputs {
		if (o.kind == product.Go || o.kind == product.GoTest) && filepath.Dir(o.path) != "." {
			return ""
		}
	}
	return os.Getenv("GOPACKAGE")
}

// headerFor returns what the C test at a path includes: the header written with
// it, or else the one of its own name. "" leaves the choice to codegen.
func (e *emission) headerFor(test string) string {
	at := slices.IndexFunc(e.outputs, func(o output) bool { return o.kind == product.CHeader && o.path != "" })
	switch {
	case at < 0 && test == "":
		return ""
	case at < 0:
		return filepath.Base(test[:len(test)-len("_test.c")] + ".h")
	}
	// An absolute path would make the file differ from one machine to the next.
	folder, _ := filepath.Abs(filepath.Dir(test))
	header, _ := filepath.Abs(e.outputs[at].path)
	if relative, err := filepath.Rel(folder, header); err == nil {
		return filepath.ToSlash(relative)
	}
	return filepath.Base(header)
}

// Generate writes the files that the flags ask for, from the yes of an earlier job
// on the same model and under the same flags.
func (j *Job) Generate(o *report.Outcome) error {
	e, err := j.emission()
	if err != nil {
		return err
	}
	return j.emit(e, o)
}

// emit generates all of e in memory, and then writes all of it.
func (j *Job) emit(e *emission, o *report.Outcome) error {
	write, err := j.generate(e, o)
	if err != nil {
		return err
	}
	return write()
}

// generate makes all of e in memory, and returns the function that writes it. It also
// measures the controller for the report, even if no code was asked for.
func (j *Job) generate(e *emission, o *report.Outcome) (write func() error, err error) {
	j.Stage("generating code")
	var files []File
	var printed bytes.Buffer
	for _, out := range e.outputs {
		text := &printed
		if out.path != "" {
			text = new(bytes.Buffer)
			files = append(files, File{Path: out.path, Write: func(w io.Writer) error {
				_, err := text.WriteTo(w)
				return err
			}})
		}
		opts := product.Options{Options: e.options, Title: j.String("title"), Rerun: j.Respell}
		if out.kind == product.CTest {
			opts.Header = e.headerFor(out.path)
		}
		if err = product.Write(j.Ctx, text, out.kind, o, opts); err != nil {
			return nil, err
		}
	}
	if measured := o.Size.Form != codegen.Auto; o.Controller != nil && !measured {
		o.Size, err = codegen.Measure(o.Controller, e.options)
	}
	return func() error {
		err := j.WriteFiles(files...)
		if err == nil {
			_, err = printed.WriteTo(j.Out)
		}
		return err
	}, cmp.Or(err, j.Ctx.Err())
}
