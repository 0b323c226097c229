package cmdline

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"bcnc/internal/emit/show"
)

// Bool is a flag without a value.
func Bool(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// List is a flag that may repeat, read with StringSlice.
func List(name, usage string) cli.Flag {
	return &cli.StringSliceFlag{Name: name, Usage: usage, KeepSpace: true}
}

// A choice is a string flag with a fixed set of values, which Separate enforces
// and the shell completes.
type choice struct {
	*cli.StringFlag
	choices []string
	open    bool // other values pass too
}

// Choice returns a choice whose default is the first of choices. If that
// is "", the flag has no default.
func Choice(name, usage string, choices ...string) cli.Flag {
	flag := &cli.StringFlag{Name: name, Value: choices[0], DefaultText: choices[0]}
	if choices[0] == "" {
		choices = choices[1:]
	}
	flag.Usage = usage + "; `NAME` is " + show.List(choices, "or")
	return &choice{StringFlag: flag, choices: choices}
}

// OpenChoice returns a choice without a default, whose value the command checks itself.
func OpenChoice(name, usage string, choices ...string) cli.Flag {
	flag := Choice(name, usage, append([]string{""}, choices...)...)
	flag.(*choice).open = true
	return flag
}

// Chosen returns the position of a choice's value among its choices, or 0 if the
// command lacks that flag.
func Chosen(c *cli.Context, name string) int {
	if flag, ok := findFlag(c.Command, "--"+name).(*choice); ok {
		return slices.Index(flag.choices, c.String(name))
	}
	return 0
}

// Given reports whether a flag is set, and not just to its default.
func Given(c *cli.Context, name string) bool {
	switch flag := findFlag(c.Command, "--"+name).(type) {
	case *cli.BoolFlag:
		return c.Bool(name)
	case *choice:
		return c.String(name) != flag.DefaultText
	}
	return c.IsSet(name)
}

// Exclusive returns an error if more than one of some flags is given.
func Exclusive(c *cli.Context, names ...string) error {
	if given := slices.DeleteFunc(names, func(name string) bool { return !Given(c, name) }); len(given) > 1 {
		return Errorf(c.Command, "--%s and --%s exclude each other", given[0], given[1])
	}
	return nil
}

// Errorf returns an error in the command line, with a pointer to the help.
func Errorf(command *cli.Command, format string, args ...any) error {
	return fmt.Errorf("%s\n\"bcnc help %s\" shows the usage", fmt.Sprintf(format, args...), command.Name)
}
