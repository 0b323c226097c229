// Package product lists the kinds of file that a design can be written as, and
// writes each.
package product

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"bcnc/cmd/internal/report"
	"bcnc/cmd/internal/report/page"
	"bcnc/codegen"
)

// A Kind is a kind of file. Its value is its name for --emit.
type Kind string

// The kinds.
const (
	CHeader     Kind = "c"
	Go          Kind = "go"
	ClosedLoop  Kind = "bcn"
	CTest       Kind = "c-test"
	GoTest      Kind = "go-test"
	Verilog     Kind = "verilog"
	VerilogTest Kind = "verilog-test"
	AIGER       Kind = "aig"
	TextAIGER   Kind = "aag"
	Proof       Kind = "proof"
	TextProof   Kind = "proof-aag"
	Page        Kind = "html"
)

// endings gives the end of a file name that asks for each kind.
var endings = []struct {
	suffix string
	kind   Kind
}{
	{".h", CHeader}, {".go", Go}, {".bcn", ClosedLoop}, {"_test.c", CTest}, {"_test.go", GoTest},
	{".v", Verilog}, {"_test.v", VerilogTest}, {".aig", AIGER}, {".aag", TextAIGER},
	{"_proof.aig", Proof}, {"_proof.aag", TextProof}, {".html", Page},
}

// Names returns the name of each kind.
func Names() (names []string) {
	for _, e := range endings {
		names = append(names, string(e.kind))
	}
	return names
}

// ForPath returns the kind that a file's name asks for, by the longest ending that fits.
func ForPath(path string) (kind Kind, err error) {
	longest := 0
	for _, e := range endings {
		if len(e.suffix) > longest && strings.HasSuffix(strings.ToLower(path), e.suffix) {
			kind, longest = e.kind, len(e.suffix)
		}
	}
	if kind == "" {
		err = fmt.Errorf("cannot tell what to write to %q: -o takes a name that ends in .h (the controller in C), .go, .v, "+
			"_test.c, _test.go, _test.v, .bcn, .html, .aig or .aag; --emit writes to standard output", path)
	}
	return kind, err
}

// Options shape a product.
type Options struct {
	codegen.Options

	// These are for the page. Rerun is as in report.Text.
	Title string
	Rerun func(report.Edit) string
}

// Write writes an outcome as one kind of file. Only Page can show a no. C and Go
// set o.Size.
func Write(ctx context.Context, w io.Writer, kind Kind, o *report.Outcome, opts Options) (err error) {
	switch k, code := o.Controller, opts.Options; kind {
	case CHeader:
		o.Size, err = codegen.C(w, k, code)
	case Go:
		o.Size, err = codegen.Go(w, k, code)
	case ClosedLoop:
		err = codegen.ClosedLoop(w, k)
	case CTest:
		err = codegen.CTest(w, k, code)
	case GoTest:
		err = codegen.GoTest(w, k, code)
	case Verilog:
		err = codegen.Verilog(w, k, code)
	case VerilogTest:
		err = codegen.VerilogTest(w, k, code)
	case AIGER, TextAIGER:
		err = codegen.AIGER(w, k, kind == AIGER)
	case Proof, TextProof:
		err = codegen.AIGERProof(w, k, kind == Proof)
	case Page:
		err = page.Write(ctx, w, page.Result{Title: opts.Title, Plant: o.Plant(), Design: o.Design, Reasons: o.Reasons(), Advice: o.Advice(opts.Rerun)})
	}
	return cmp.Or(err, ctx.Err())
}
