// Command bcnc-lsp is a language server for .bcn models. An editor starts it, and
// speaks the Language Server Protocol on its standard input and output.
//
// It is a program of its own so that the protocol's code does not slow the start of bcnc.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
)

// version is set in a release build, with -ldflags "-X main.version=…".
var version string

func main() {
	version = cmp.Or(version, "(devel)")
	showVersion := flag.Bool("version", false, "print the version, and exit")
	flag.Bool("stdio", true, "speak on standard input and output, which is the only way")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "bcnc-lsp is a language server for .bcn models. An editor starts it; see docs/editors.md.")
		flag.PrintDefaults()
	}
	switch flag.Parse(); {
	case flag.NArg() > 0:
		flag.Usage()
		os.Exit(2)
	case *showVersion:
		fmt.Println("bcnc-lsp", version)
	case !serve(context.Background(), stdio{}):
		os.Exit(1) // as the protocol asks of an exit without a shutdown
	}
}

type stdio struct{}

func (stdio) Read(p []byte) (int, error)  { return os.Stdin.Read(p) }
func (stdio) Write(p []byte) (int, error) { return os.Stdout.Write(p) }
func (stdio) Close() error                { return nil }
