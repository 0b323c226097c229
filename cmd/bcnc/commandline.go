package main

import (
	"strings"

	"github.com/urfave/cli/v2"
)

// The values in a commandLine's changes that stand for a flag without a value.
const (
	flagOn  = "\x00on"
	flagOff = "\x00off"
)

// commandLine returns the job's own command with some flags changed, ready to paste.
func (j *job) commandLine(changes map[string]string) string {
	model := j.Args().First()
	if len(model) > 1 && model[0] == '-' {
		model = "./" + model // or it would pass for a flag
	}
	words := []string{"bcnc", j.Command.Name, shellWord(model)}
	for _, flag := range j.Command.Flags {
		name := flag.Names()[0]
		var values []string
		if value, changed := changes[name]; changed {
			values = []string{value}
		} else if j.IsSet(name) {
			values = j.valuesOf(flag)
		}
		for _, value := range values {
			if value == flagOff {
				continue
			}
			words = append(words, spellings(flag)[0])
			if value != flagOn {
				words = append(words, shellWord(value))
			}
		}
	}
	return strings.Join(words, " ")
}

func (j *job) valuesOf(flag cli.Flag) []string {
	name := flag.Names()[0]
	switch flag.(type) {
	case *cli.StringSliceFlag:
		return j.StringSlice(name)
	case *cli.BoolFlag:
		if j.Bool(name) {
			return []string{flagOn}
		}
		return nil
	}
	return []string{j.String(name)}
}
