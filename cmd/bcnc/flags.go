package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/urfave/cli/v2"

	"bcnc/analysis"
)

// modelFlags are the flags that job.load reads.
func modelFlags() []cli.Flag {
	return []cli.Flag{
		listFlag("inputs", "the controls, as `NAMES` in order, separated by commas"),
		listFlag("outputs", "the outputs, as `NAMES` in order, separated by commas"),
		fromFlag(),
	}
}

func fromFlag() cli.Flag {
	return choiceFlag("from", "the model's format", "", "bcn", "bnet", "aeon", "booleannet", "sbml", "assr")
}

// analysisFlags are the flags behind job.ctx and job.options.
func analysisFlags() []cli.Flag {
	return []cli.Flag{
		choiceFlag("engine", "how to search", "auto", "table", "symbolic"),
		timeoutFlag(),
		&cli.StringFlag{Name: "max-memory", Usage: "give up past `SIZE`, such as 500MiB", DefaultText: "2GiB, or half the machine's"},
	}
}

func timeoutFlag() cli.Flag {
	return &cli.StringFlag{Name: "timeout", Usage: "give up after `TIME`, such as 30s or 5m"}
}

// designFlags choose the feedback, for every command that designs one.
func designFlags() []cli.Flag {
	return []cli.Flag{
		definitionFlag(),
		boolFlag("delay", "let each output follow its new input some steps later"),
		&cli.IntFlag{Name: "max-delay", Value: analysis.DefaultMaxDelay, Usage: "the longest delay to try, in `STEPS`"},
		boolFlag("region", "settle for the largest set of states that the feedback can stay in"),
	}
}

// definitionFlag is read with job.definition.
func definitionFlag() cli.Flag {
	return choiceFlag("definition", "what \"decoupled\" means", "one-step", "weak", "trajectory")
}

func jsonFlag() cli.Flag { return boolFlag("json", "print one JSON object instead of the report") }

func explainFlag() cli.Flag {
	return boolFlag("explain", "also give the paper's intermediate matrices")
}

func boolFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// listFlag is a flag that may repeat, read with StringSlice.
func listFlag(name, usage string) cli.Flag {
	return &cli.StringSliceFlag{Name: name, Usage: usage, KeepSpace: true}
}

// A choice is a string flag with a fixed set of values, which arrange enforces
// and the shell completes.
type choice struct {
	*cli.StringFlag
	choices []string
}

// choiceFlag returns a choice whose default is the first of choices. If that
// is "", the flag has no default.
func choiceFlag(name, usage string, choices ...string) cli.Flag {
	flag := &cli.StringFlag{Name: name, Value: choices[0], DefaultText: choices[0]}
	if choices[0] == "" {
		choices = choices[1:]
	}
	flag.Usage = usage + "; `NAME` is " + list(choices, "or")
	return &choice{flag, choices}
}

// chosen returns the position of a choice's value among its choices.
func (j *job) chosen(name string) int {
	if flag, ok := findFlag(j.Command, "--"+name).(*choice); ok {
		return slices.Index(flag.choices, j.String(name))
	}
	return 0
}

func (j *job) definition() analysis.Definition {
	return [...]analysis.Definition{analysis.OneStep, analysis.Weak, analysis.Trajectory}[j.chosen("definition")]
}

func (j *job) engine() analysis.Engine {
	return [...]analysis.Engine{analysis.Auto, analysis.Table, analysis.Symbolic}[j.chosen("engine")]
}

// items returns the comma-separated items of every use of a list flag, or nil
// if there was none. Double quotes protect commas and blanks.
func (j *job) items(name string) ([]string, error) {
	var items []string
	for _, value := range j.StringSlice(name) {
		if strings.Count(value, `"`)%2 != 0 {
			return nil, j.usageError("--%s has an unclosed quote in %s", name, value)
		}
		quoted := false
		found := len(items)
		for _, item := range strings.FieldsFunc(value, func(r rune) bool {
			quoted = quoted != (r == '"')
			return r == ',' && !quoted
		}) {
			if item = strings.TrimSpace(item); item != "" {
				items = append(items, strings.NewReplacer(`""`, `"`, `"`, "").Replace(item))
			}
		}
		if len(items) == found {
			return nil, j.usageError("--%s is empty", name)
		}
	}
	return items, nil
}

// parseTimeout reads 30s or 1m30s. A bare number is seconds, and 0 is no limit.
func parseTimeout(text string) (time.Duration, error) {
	timeout, err := time.ParseDuration(text)
	if err != nil && strings.Trim(text, "0123456789.") == "" {
		timeout, err = time.ParseDuration(text + "s")
	}
	if err != nil || timeout < 0 {
		return 0, fmt.Errorf("--timeout takes a time such as 500ms, 30s or 5m, not %q", text)
	}
	return timeout, nil
}

// parseSize reads 2GiB or 1.5GB. As in sort and dd, 2G means 2GiB.
func parseSize(text string) (int64, error) {
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	size, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	unit := strings.ToLower(text[len(digits):])
	known := unit == "" || unit == "b"
	for i, prefix := range []string{"k", "m", "g", "t"} {
		switch unit {
		case prefix, prefix + "ib":
			size, known = size*math.Pow(1024, float64(i+1)), true
		case prefix + "b":
			size, known = size*math.Pow(1000, float64(i+1)), true
		}
	}
	if err != nil || !known || !(1 <= size && size < math.MaxInt64) {
		return 0, fmt.Errorf("--max-memory takes a size such as 500MiB or 2GiB, not %q", text)
	}
	return int64(size), nil
}
