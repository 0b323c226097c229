package session

import (
	"bytes"
	"io"
	"strings"

	"bcnc/cmd/internal/job"
	"bcnc/grammar"
	"bcnc/parser"
)

// A host is the job.Host of a browser. It has one file to read, and keeps what is written.
type host struct {
	model    []byte
	progress func(stage string, done float64)

	screen strings.Builder // what a terminal would show
	files  map[string][]byte
}

func (h *host) ReadModel(path string, opts parser.Options) (*grammar.File, error) {
	return parser.Parse(path, h.model, opts)
}

func (*host) CheckOutputs(...string) error { return nil }

func (h *host) WriteFiles(files ...job.File) error {
	for _, file := range files {
		var content bytes.Buffer
		if err := file.Write(&content); err != nil {
			return err
		}
		h.files[file.Path] = content.Bytes()
	}
	return nil
}

func (h *host) Progress(stage string, done float64) { h.progress(stage, done) }
func (h *host) Remark(text string)                  { h.screen.WriteString(text + "\n") }
func (h *host) Warn(text string)                    { h.Remark("bcnc: warning: " + text) }
func (h *host) Aside() io.Writer                    { return &h.screen }

func (*host) Paint(_ io.Writer, _ bool, words string) string { return words }
