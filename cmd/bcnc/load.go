package main

import (
	"errors"

	"bcnc/cmd/bcnc/internal/cmdline"
	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/report"
	"bcnc/compile"
	"bcnc/grammar"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

// A model is a network, and the plant inside it.
type model struct {
	*plant.Plant
	net *compile.Network
}

// parse reads the job's one argument as --from says. No output may replace it.
func (j *job) parse() (*grammar.File, error) {
	path, err := j.operand()
	if err != nil {
		return nil, err
	}
	j.protect("the model", path)
	if path == "-" { // a line of progress would disturb someone who is typing the model
		j.journal.Enter("reading the model")
	} else {
		j.stage("reading the model")
	}
	return parser.ParseFile(path, parser.Options{Format: parser.Format(j.String("from")), Warn: terminal.PrintRemark})
}

// compileOptions returns what modelFlags ask for. set has an item NAME=VALUE for
// each input or state that is to be a constant.
func (j *job) compileOptions(set []string) (opts compile.Options, err error) {
	opts = compile.Options{
		Request: j.StringSlice("request"), Require: j.StringSlice("require"), Initial: j.StringSlice("initial"),
		HoldInputs: j.Command.Name == "actuators", Warn: terminal.PrintRemark,
	}
	var constants []string
	for _, flag := range []struct {
		name  string
		items *[]string
	}{
		{"inputs", &opts.Inputs}, {"outputs", &opts.Outputs}, {"external", &opts.Externals}, {"disturbances", &opts.Disturbances},
		{"inhibit", &opts.Inhibit}, {"activate", &opts.Activate}, {"const", &constants},
	} {
		if *flag.items, err = j.items(flag.name); err != nil {
			return opts, err
		}
	}
	if opts.Set, err = cmdline.Numbers(j.Context, "set", set); err == nil {
		opts.Const, err = cmdline.Numbers(j.Context, "const", constants)
	}
	return opts, err
}

// read returns the job's model and its options, under loadFlags.
func (j *job) read() (*grammar.File, compile.Options, error) {
	set, err := j.items("set")
	if err != nil {
		return nil, compile.Options{}, err
	}
	opts, err := j.compileOptions(set)
	if err != nil {
		return nil, opts, err
	}
	file, err := j.parse()
	return file, opts, err
}

func (j *job) compile(file *grammar.File, opts compile.Options) (model, error) {
	j.stage("compiling the model")
	net, err := compile.Compile(file, opts)
	if err != nil {
		return model{}, err
	}
	return model{sealed.Open(net), net}, nil
}

// load reads and compiles the job's one argument, under loadFlags.
func (j *job) load() (model, error) {
	file, opts, err := j.read()
	if err != nil {
		return model{}, err
	}
	return j.compile(file, opts)
}

// loadWithOutputs is load for an analysis of the outputs.
func (j *job) loadWithOutputs() (model, error) {
	m, err := j.load()
	if err == nil && len(m.Outputs) == 0 {
		err = j.lacksOutputs(m)
	}
	return m, err
}

// loadDesignable is load for a design.
func (j *job) loadDesignable() (model, error) {
	m, err := j.load()
	if err == nil {
		err = j.checkDesignable(m)
	}
	return m, err
}

// checkDesignable refuses a model that asks nothing of a controller.
func (j *job) checkDesignable(m model) error {
	if len(m.Outputs)+len(m.Require) == 0 {
		return j.lacksOutputs(m)
	}
	return nil
}

// lacksOutputs returns an error that helps to choose some.
func (j *job) lacksOutputs(m model) error {
	text, example := report.NoOutputs(m.Plant, j.Command.Name)
	if example != nil {
		text += "\nName them with a flag such as --outputs " + cmdline.ShellWord(cmdline.ItemList(example))
	}
	return errors.New(text)
}
