package main

import (
	"fmt"
	"io"
	"io/fs"
	"os"

	"bcnc/cmd/bcnc/internal/atomicfile"
	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/job"
	"bcnc/grammar"
	"bcnc/parser"
)

// A host is the job.Host of the command: the file system and the terminal.
type host struct {
	sources []inputFile // the files read, which no output may replace
}

type inputFile struct {
	role string // such as "the model"
	info fs.FileInfo
}

func (*host) Progress(stage string, done float64) { terminal.Stderr.Progress(stage, done) }
func (*host) Remark(text string)                  { terminal.PrintRemark(text) }
func (*host) Warn(text string)                    { terminal.Warn(text) }
func (*host) Aside() io.Writer                    { return terminal.Stderr }

func (*host) Paint(w io.Writer, yes bool, words string) string {
	if w == terminal.Stderr {
		return terminal.PaintVerdict(os.Stderr, yes, words)
	}
	return terminal.PaintVerdict(os.Stdout, yes, words)
}

func (h *host) ReadModel(path string, opts parser.Options) (*grammar.File, error) {
	h.protect("the model", path)
	return parser.ParseFile(path, opts)
}

// protect keeps every output away from a file that the job reads.
func (h *host) protect(role, path string) {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	if err == nil && info.Mode().IsRegular() {
		h.sources = append(h.sources, inputFile{role, info})
	}
}

func (h *host) CheckOutputs(paths ...string) error {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			for _, source := range h.sources {
				if os.SameFile(info, source.info) {
					return fmt.Errorf("cannot write %s: it is %s itself", path, source.role)
				}
			}
		}
	}
	if len(paths) > 0 {
		go watching.Do(watchSignals) // this starts two threads, which need not hold up the work
	}
	return atomicfile.Check(paths...)
}

// files holds the output files in progress, for abandon to remove.
var files atomicfile.Batch

func (h *host) WriteFiles(outputs ...job.File) error {
	if len(outputs) == 0 {
		return nil
	}
	batch := make([]atomicfile.File, len(outputs))
	for i, output := range outputs {
		batch[i] = atomicfile.File(output)
		if err := h.CheckOutputs(output.Path); err != nil {
			return err
		}
	}
	watching.Do(watchSignals) // until now, dying at once has left nothing behind
	err := files.Write(batch...)
	if err == nil {
		terminal.Answering.Store(true)
	}
	return err
}
