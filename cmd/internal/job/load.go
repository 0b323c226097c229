package job

import (
	"errors"

	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/report"
	"bcnc/compile"
	"bcnc/grammar"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

// A Model is a network, and the plant inside it.
type Model struct {
	*plant.Plant
	Net *compile.Network
}

// Parse reads the job's one argument as --from says.
func (j *Job) Parse() (*grammar.File, error) {
	path, err := j.Operand()
	if err != nil {
		return nil, err
	}
	if path == "-" { // a line of progress would disturb someone who is typing the model
		j.Journal.Enter("reading the model")
	} else {
		j.Stage("reading the model")
	}
	return j.ReadModel(path, parser.Options{Format: parser.Format(j.String("from")), Warn: j.Remark})
}

// CompileOptions returns what ModelFlags ask for. set has an item NAME=VALUE for
// each input or state that is to be a constant.
func (j *Job) CompileOptions(set []string) (opts compile.Options, err error) {
	opts = compile.Options{
		Request: j.StringSlice("request"), Require: j.StringSlice("require"), Initial: j.StringSlice("initial"),
		Prefer: j.StringSlice("prefer"), Rest: j.Bool("rest"), Async: j.Bool("async"),
		HoldInputs: j.Name == "actuators", Warn: j.Remark,
	}
	var constants []string
	for _, flag := range []struct {
		name  string
		items *[]string
	}{
		{"inputs", &opts.Inputs}, {"outputs", &opts.Outputs}, {"external", &opts.Externals}, {"disturbances", &opts.Disturbances},
		{"random", &opts.Random}, {"inhibit", &opts.Inhibit}, {"activate", &opts.Activate}, {"const", &constants},
	} {
		if *flag.items, err = j.Items(flag.name); err != nil {
			return opts, err
		}
	}
	if opts.Set, err = j.Numbers("set", set); err == nil {
		opts.Const, err = j.Numbers("const", constants)
	}
	return opts, err
}

// LoadOptions returns what LoadFlags ask for.
func (j *Job) LoadOptions() (compile.Options, error) {
	set, err := j.Items("set")
	if err != nil {
		return compile.Options{}, err
	}
	return j.CompileOptions(set)
}

// Read returns the job's model and its options, under LoadFlags.
func (j *Job) Read() (*grammar.File, compile.Options, error) {
	opts, err := j.LoadOptions()
	if err != nil {
		return nil, opts, err
	}
	file, err := j.Parse()
	return file, opts, err
}

// Compile turns what Read has returned into a network.
func (j *Job) Compile(file *grammar.File, opts compile.Options) (Model, error) {
	j.Stage("compiling the model")
	net, err := compile.Compile(file, opts)
	if err != nil {
		return Model{}, err
	}
	return Model{sealed.Open(net), net}, nil
}

// Load reads and compiles the job's one argument, under LoadFlags.
func (j *Job) Load() (Model, error) {
	file, opts, err := j.Read()
	if err != nil {
		return Model{}, err
	}
	return j.Compile(file, opts)
}

// LoadWithOutputs is Load for an analysis of the outputs.
func (j *Job) LoadWithOutputs() (Model, error) {
	m, err := j.Load()
	if err == nil && len(m.Outputs) == 0 {
		err = j.lacksOutputs(m)
	}
	return m, err
}

// LoadDesignable is Load for a design.
func (j *Job) LoadDesignable() (Model, error) {
	m, err := j.Load()
	if err == nil {
		err = j.checkDesignable(m)
	}
	return m, err
}

// checkDesignable refuses a model that asks nothing of a controller.
func (j *Job) checkDesignable(m Model) error {
	if len(m.Outputs)+len(m.Require) == 0 {
		return j.lacksOutputs(m)
	}
	return nil
}

// lacksOutputs returns an error that helps to choose some.
func (j *Job) lacksOutputs(m Model) error {
	text, example := report.NoOutputs(m.Plant, j.Name)
	if example != nil {
		text += "\nName them with a flag such as --outputs " + cmdline.ShellWord(cmdline.ItemList(example))
	}
	return errors.New(text)
}
