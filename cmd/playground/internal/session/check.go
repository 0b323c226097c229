package session

import (
	"bcnc/cmd/internal/diagnose"
	"bcnc/cmd/internal/job"
	"bcnc/parser"
)

// A Mark is an error, a warning or a note, for the editor to show at its place.
type Mark struct {
	Severity string `json:"severity"`
	From     int    `json:"from"` // an index into the text as a JavaScript string, as To is
	To       int    `json:"to"`
	Message  string `json:"message"`
	Fix      string `json:"fix"`
}

// check returns what the language server would say of a model, under the job's flags.
func check(j *job.Job, model string) (marks []Mark, err error) {
	name, err := j.Operand()
	if err != nil {
		return nil, err
	}
	opts, err := j.LoadOptions()
	if err != nil {
		return nil, err
	}
	findings, err := diagnose.Model(j.Ctx, name, diagnose.NewText(model), parser.Format(j.String("from")), opts)
	for _, f := range findings {
		marks = append(marks, Mark{f.Severity.String(), diagnose.Units(model[:f.From]), diagnose.Units(model[:f.To]), f.Message, f.Fix})
	}
	return marks, err
}
