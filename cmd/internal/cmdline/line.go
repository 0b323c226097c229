package cmdline

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v3"
)

// A Line is a command that has read its words. A flag that it lacks reads as one that
// is not given and has no default.
type Line struct {
	*cli.Command

	// Others, if set, returns the program's commands, for Respell to name one.
	Others func() []*cli.Command

	// The library scans all flags at each look-up, which adds up to a twentieth of a short run.
	byName map[string]cli.Flag
}

// NewLine returns the line of a command.
func NewLine(command *cli.Command) *Line {
	l := &Line{Command: command, byName: make(map[string]cli.Flag, len(command.Flags))}
	for _, flag := range command.Flags {
		for _, name := range flag.Names() {
			l.byName[name] = flag
		}
	}
	return l
}

// IsSet reports whether a flag is on the line.
func (l *Line) IsSet(name string) bool { return l.byName[name] != nil && l.byName[name].IsSet() }

// Bool returns the value of a Bool.
func (l *Line) Bool(name string) bool { return valueOf[bool](l.byName[name]) }

// String returns the value of a flag that takes one text.
func (l *Line) String(name string) string { return valueOf[string](l.byName[name]) }

// StringSlice returns the values of a List.
func (l *Line) StringSlice(name string) []string { return valueOf[[]string](l.byName[name]) }

func valueOf[T bool | string | []string](flag cli.Flag) (value T) {
	if flag != nil {
		value, _ = flag.Get().(T)
	}
	return value
}

// Chosen returns the position of a Choice's value among its choices, or 0 if the
// command lacks that flag.
func (l *Line) Chosen(name string) int {
	if flag, ok := l.byName[name].(*choice); ok {
		return slices.Index(flag.choices, l.String(name))
	}
	return 0
}

// Given reports whether a flag is set; and for a Bool or a Choice, not just to its default.
func (l *Line) Given(name string) bool {
	switch flag := l.byName[name].(type) {
	case *cli.BoolFlag:
		return l.Bool(name)
	case *choice:
		return l.String(name) != flag.Value
	}
	return l.IsSet(name)
}

// Exclusive returns an error if more than one of some flags is given.
func (l *Line) Exclusive(names ...string) error {
	if given := slices.DeleteFunc(names, func(name string) bool { return !l.Given(name) }); len(given) > 1 {
		return l.UsageError("--%s and --%s exclude each other", given[0], given[1])
	}
	return nil
}

// Operand returns the one argument that the command takes.
func (l *Line) Operand() (string, error) {
	switch l.NArg() {
	case 0:
		return "", l.UsageError("%s needs a %s", l.Name, l.ArgsUsage)
	case 1:
		return l.Args().First(), nil
	}
	return "", l.UsageError("surplus argument %q: %s takes one %s", l.Args().Get(1), l.Name, l.ArgsUsage)
}

// UsageError returns an error in the command line, with a pointer to the help.
func (l *Line) UsageError(format string, args ...any) error {
	return fmt.Errorf("%s\n\"bcnc help %s\" shows the usage", fmt.Sprintf(format, args...), l.Name)
}
