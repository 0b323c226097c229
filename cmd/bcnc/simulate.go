package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/source"
	"bcnc/internal/simulate"
)

func simulateCommand() *cli.Command {
	return &cli.Command{
		Name:      "simulate",
		Usage:     "run a model, alone or under its feedback, and draw the waveforms",
		ArgsUsage: "MODEL",
		Description: `An input or outside signal that neither --set nor --stimulus gives is random.
With --decouple the inputs to give are the new ones, V1, V2 and so on.

Examples:
  bcnc simulate plant.bcn --init X1=1,X3=1 --set U1=1
  bcnc simulate plant.bcn --stimulus inputs.csv -o run.vcd -o run.csv
  bcnc simulate plant.bcn --decouple --init delta16^6 --set V1=1 -o run.svg
  bcnc simulate cell.bnet --async --init random --runs 1000 -o means.svg`,
		Flags: slices.Concat([]cli.Flag{
			cmdline.List("init", "the first `STATE`: X1=1,X2=0 or 10 or delta4^2 or random (default: all 0, or an initial state)"),
			&cli.Int64Flag{Name: "steps", Usage: "run from t = 0 to t = `N`", DefaultText: "10, or the last row of the stimulus"},
			&cli.Int64Flag{Name: "seed", Usage: "the `NUMBER` that fixes every random choice", Value: 1},
			&cli.Int64Flag{Name: "runs", Usage: "show each signal's mean over `N` runs"},
			cmdline.List("set", "hold inputs, outside signals or states at `VALUES` such as U1=1,U2=0"),
			&cli.StringFlag{Name: "stimulus", Usage: "read the inputs from a CSV `FILE`, one row a step"},
			cmdline.List("show", "the `SIGNALS` to show: names, or references, externals, disturbances, random, inputs, states, outputs or all"),
			cmdline.List("o", "write a `FILE` ending in .svg, .vcd, .csv or .txt"),
			cmdline.Choice("format", "what to print", "text", "csv", "svg", "vcd"),
			job.JSONFlag(), job.TitleFlag(),
			cmdline.Bool("decouple", "close the loop with a decoupling feedback first"),
		}, job.DesignFlags(), job.ModelFlags(), job.AnalysisFlags()),
		Action: action(runSimulate),
	}
}

func runSimulate(j *process) error {
	opts, err := simulateOptions(j)
	if err != nil {
		return err
	}
	m, err := loadForRun(j, &opts)
	if err != nil {
		return err
	}
	j.host.protect("the stimulus", j.String("stimulus"))
	if err := j.CheckOutputs(j.StringSlice("o")...); err != nil {
		return err
	}

	var system *simulate.System
	if j.Bool("decouple") {
		feedback, err := j.DesignFeedback(m)
		if err != nil {
			return err
		}
		system = simulate.Closed(feedback)
	} else {
		system = simulate.Open(m.Plant)
	}
	if j.IsSet("stimulus") {
		opts.Stimulus = stimulusFile(j.String("stimulus"))
	}
	run, err := system.Plan(j.Ctx, opts)
	if err != nil {
		return err
	}
	return writeRun(j, run)
}

// loadForRun compiles the model. Under --decouple, the inputs and states in
// opts.Set become constants, as they do for decouple, and leave that list.
func loadForRun(j *process, opts *simulate.Options) (job.Model, error) {
	changes, err := j.CompileOptions(nil)
	if err != nil {
		return job.Model{}, err
	}
	file, err := j.Parse()
	if err != nil {
		return job.Model{}, err
	}
	m, err := j.Compile(file, changes)
	if err != nil || !j.Bool("decouple") {
		return m, err
	}
	if err := checkNoOutputIsSet(m, opts.Set); err != nil {
		return m, err
	}
	if changes.Set, opts.Set, err = simulate.Constants(m.Plant, opts.Set); err != nil || len(changes.Set) == 0 {
		return m, err
	}
	changes.Warn = nil // the model's warnings have been given
	return j.Compile(file, changes)
}

// checkNoOutputIsSet refuses an item of --set that names an output of a closed loop.
func checkNoOutputIsSet(m job.Model, items []string) error {
	for _, item := range items {
		name, _, _ := strings.Cut(item, "=")
		name = strings.TrimSpace(name)
		isNamed := func(output string) bool {
			return output == name || name != "" && m.Labels[output] == name || slices.Contains(m.Synonyms[output], name)
		}
		if i := slices.IndexFunc(show.Variables(m.Plant, m.Outputs), isNamed); i >= 0 {
			return fmt.Errorf("--set: %s is an output, which the feedback steers; set its reference, %s", name, m.References()[i].Name)
		}
	}
	return nil
}

// mostSteps keeps every coordinate of a picture within an int64.
const mostSteps int64 = 1 << 48

// simulateOptions checks the flags, and reads all that needs no file.
func simulateOptions(j *process) (opts simulate.Options, err error) {
	for _, flag := range job.DesignFlags() {
		if name := flag.Names()[0]; j.IsSet(name) && !j.Bool("decouple") {
			return opts, j.UsageError("--%s chooses a feedback, so it needs --decouple", name)
		}
	}
	for _, path := range j.StringSlice("o") {
		if traceFormatOf(path) == "" {
			return opts, j.UsageError("-o %s: the name must end in .svg, .vcd, .csv or .txt; --format writes to standard output", path)
		}
	}
	switch {
	case j.Bool("json") && j.IsSet("format"):
		return opts, j.UsageError("--json and --format exclude each other")
	case j.IsSet("runs") && (j.Int64("runs") < 1 || j.Int64("runs") > simulate.MostRuns):
		return opts, j.UsageError("--runs must be from 1 to %d", simulate.MostRuns)
	case j.IsSet("runs") && (j.String("format") == "vcd" || slices.ContainsFunc(j.StringSlice("o"), func(path string) bool { return traceFormatOf(path) == simulate.VCD })):
		return opts, j.UsageError("--runs gives means, and a VCD file holds one run; write .csv or .svg")
	case j.Int64("steps") > mostSteps:
		return opts, j.UsageError("--steps is at most %d", mostSteps)
	case j.String("stimulus") == "-" && slices.Contains(j.Args().Slice(), "-"):
		return opts, j.UsageError("standard input cannot hold both the model and the stimulus")
	}
	opts = simulate.Options{
		Seed: uint64(j.Int64("seed")), Runs: j.Int64("runs"), Title: j.String("title"),
		Warn: func(text string) { j.Warnf("%s", text) }, Progress: j.Options.Progress,
	}
	if j.IsSet("steps") {
		opts.Steps = new(j.Int64("steps"))
	}
	var errs [3]error
	opts.Init, errs[0] = j.Items("init")
	opts.Set, errs[1] = j.Items("set")
	opts.Show, errs[2] = j.Items("show")
	return opts, errors.Join(errs[:]...)
}

// stimulusFile keeps in memory what cannot be opened twice, such as a pipe.
func stimulusFile(path string) *simulate.File {
	if info, err := os.Stat(path); path != "-" && (err != nil || info.Mode().IsRegular()) {
		return &simulate.File{Name: path, Open: func() (io.ReadCloser, error) {
			f, err := os.Open(path)
			if err != nil {
				return nil, fmt.Errorf("%s: cannot read the stimulus: %w", path, errors.Unwrap(err))
			}
			return f, nil
		}}
	}
	name, data, err := source.ReadFile(path)
	if len(data) > source.MaxSize {
		err = fmt.Errorf("%s: a stimulus this long must be a file, not a pipe", name)
	}
	return &simulate.File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), err }}
}

// traceFormatOf returns the format that a file's name asks for, or "".
func traceFormatOf(path string) simulate.Format {
	formats := map[string]simulate.Format{".svg": simulate.SVG, ".vcd": simulate.VCD, ".csv": simulate.CSV, ".txt": simulate.Text}
	return formats[strings.ToLower(filepath.Ext(path))]
}

func writeRun(j *process, run *simulate.Run) error {
	var outputs []job.File
	for _, path := range j.StringSlice("o") {
		outputs = append(outputs, job.File{Path: path, Write: func(w io.Writer) error {
			return run.Write(j.Ctx, w, traceFormatOf(path), simulate.Screen{})
		}})
	}
	if err := j.WriteFiles(outputs...); err != nil {
		return err
	}

	format := simulate.Format(j.String("format"))
	if j.Bool("json") {
		format = simulate.JSON
	}
	filesOnly := len(outputs) > 0 && !j.Bool("json") && !j.IsSet("format")
	if filesOnly {
		fmt.Fprintf(j.Out, "Wrote %s: t = 0 to %d.\n", show.List(j.StringSlice("o"), "and"), run.Steps)
	} else if err := run.Write(j.Ctx, j.Out, format, simulate.Screen{Width: terminal.Width(os.Stdout), Colour: terminal.HasColour(os.Stdout)}); err != nil {
		return err
	}
	j.Out.Flush()
	if filesOnly || format != simulate.Text { // else they stand below the waveforms
		for _, note := range run.Notes() {
			terminal.Stderr.Printf("bcnc: note: %s\n", note)
		}
	}
	for _, fault := range run.Faults() {
		j.Warnf("%s", fault)
	}
	return nil
}
