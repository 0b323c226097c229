// Package session answers the requests of the playground's page by running the
// command's own job on a model in memory. It is plain Go, so that it can be tested
// outside a browser; web/src/protocol.js gives its types to the page.
package session

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/cmd/internal/report"
	"bcnc/cmd/internal/report/product"
	"bcnc/internal/bug"
	"bcnc/internal/limit"
)

// A Task is what a request asks for.
type Task string

// The tasks.
const (
	Check    Task = "check"    // the faults of the model
	Design   Task = "design"   // the report and the page
	Generate Task = "generate" // one of the files that a yes offers
)

// A Request is a task on a model.
type Request struct {
	Task     Task     `json:"task"`
	Name     string   `json:"name"` // of the model's file
	Model    []byte   `json:"-"`
	Settings Settings `json:"settings"`
	File     string   `json:"file"` // the name to generate
}

// A Reply is the answer to a request.
type Reply struct {
	Verdict string   `json:"verdict"` // yes, no, undecided or error
	Report  string   `json:"report"`  // what the command prints
	Command string   `json:"command"` // which does the same in a shell
	Content []byte   `json:"content"` // the page, or the file that was asked for
	Files   []File   `json:"files"`
	Advice  []Advice `json:"advice"`
	Marks   []Mark   `json:"marks"`
}

// A File is one that can be generated.
type File struct {
	Name  string `json:"name"`
	Title string `json:"title"`
}

// An Advice is a way to turn a no into a yes.
type Advice struct {
	Text     string   `json:"text"`
	Lines    []string `json:"lines"` // to add to the model
	Settings Settings `json:"settings"`
}

// A Session remembers its last yes, so that each further file needs no new design.
type Session struct {
	asked Request
	yes   *report.Outcome
}

// Answer carries out a request. progress is as in analysis.Options.
func (s *Session) Answer(r Request, progress func(stage string, done float64)) (reply Reply) {
	h := &host{model: r.Model, progress: progress, files: map[string][]byte{}}
	switch err := s.run(r, h, &reply); {
	case err == nil:
		reply.Verdict = "yes"
	case errors.Is(err, job.ErrNo):
		reply.Verdict = "no"
	case errors.Is(err, limit.ErrReached):
		reply.Verdict = "undecided"
		h.Remark(err.Error())
	default:
		reply.Verdict = "error"
		h.Remark(err.Error())
	}
	reply.Report = cmdline.Reword(h.screen.String())
	return reply
}

func (s *Session) run(r Request, h *host, reply *Reply) (err error) {
	defer bug.Catch(&err)
	files := filesOf(r.Name)
	output := cmp.Or(r.File, files[len(files)-1].Name)
	flags, err := r.Settings.Flags()
	if err != nil {
		return err
	}
	line, err := cmdline.Parse(job.DecoupleCommand(), slices.Concat(flags, []string{"-o", output, "--", r.Name}))
	if err != nil {
		return err
	}
	out := bufio.NewWriter(&h.screen)
	j, err := job.New(line, h, out)
	if err != nil {
		return err
	}
	defer func() {
		out.Flush()
		report.Stages(&h.screen, j.Journal.Entries())
		reply.Content = h.files[output]
	}()
	reply.Command = j.Respell(report.Edit{})

	switch {
	case r.Task == Check:
		reply.Marks, err = check(j, string(r.Model))
		return err
	case r.Task == Generate && s.yes != nil && r.Name == s.asked.Name && r.Settings == s.asked.Settings && bytes.Equal(r.Model, s.asked.Model):
		return j.Run(func() error { return j.Generate(s.yes) })
	case r.Task != Generate && r.Task != Design:
		return fmt.Errorf("unknown task %q", r.Task)
	}
	s.yes = nil // its memory is needed now
	switch err = j.Run(j.Decouple); {
	case err == nil:
		s.asked, s.yes, reply.Files = r, j.Outcome, files
	case errors.Is(err, job.ErrNo):
		reply.Files = files[len(files)-1:]
		for _, a := range j.Outcome.Advice(j.Respell) {
			if settings, err := SettingsOf(a.Command); err == nil { // else it is for another command
				reply.Advice = append(reply.Advice, Advice{a.Text, a.Lines, settings})
			}
		}
	}
	return err
}

// filesOf names the files that a model can give. The last is the page, which a no has too.
func filesOf(model string) []File {
	stem := strings.TrimSuffix(model, path.Ext(model))
	code, _ := product.ForPath(stem + ".go")
	circuit, _ := product.ForPath(stem + ".aig")
	if stem == "" || code != product.Go || circuit != product.AIGER { // as for a model called pump_test.bcn
		stem += "_controller"
	}
	return []File{
		{stem + ".h", "C header"}, {stem + "_test.c", "C test"},
		{stem + ".go", "Go source"}, {stem + "_test.go", "Go test"},
		{stem + ".v", "Verilog module"}, {stem + "_test.v", "Verilog test bench"},
		{stem + "_closed.bcn", "Closed loop"},
		{stem + ".aig", "AIGER circuit"}, {stem + "_proof.aig", "Proof for a model checker"},
		{stem + ".html", "Page"},
	}
}
