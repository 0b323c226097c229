package cmdline

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A Line is a command line that has been read. A flag that its command lacks reads
// as one that is not given and has no default.
type Line struct {
	Command  *Command
	Operands []string

	// Others, if set, returns the program's commands, for Respell to name one.
	Others func() []*Command

	values map[string][]string
}

// IsSet reports whether a flag is on the line.
func (l *Line) IsSet(name string) bool { return l.values[name] != nil }

// String returns the value of a flag, or its default.
func (l *Line) String(name string) string {
	if l.IsSet(name) {
		return l.values[name][0]
	}
	return l.fallback(name)
}

func (l *Line) fallback(name string) string {
	if flag := l.Command.flag(name); flag != nil {
		return flag.fallback
	}
	return ""
}

// StringSlice returns the value of each use of a List.
func (l *Line) StringSlice(name string) []string { return slices.Clone(l.values[name]) }

// Bool reports whether a Bool is on.
func (l *Line) Bool(name string) bool { return l.IsSet(name) && l.String(name) == "true" }

// Int64 returns the value of an Int, or its default, or 0.
func (l *Line) Int64(name string) int64 {
	n, _ := strconv.ParseInt(l.String(name), 10, 64) // Parse has checked it
	return n
}

// Int is Int64, cut down to what an int holds.
func (l *Line) Int(name string) int { return int(min(l.Int64(name), math.MaxInt)) }

// Chosen returns the position of a Choice's value among its choices, or 0 if the
// command lacks that flag.
func (l *Line) Chosen(name string) int {
	if flag := l.Command.flag(name); flag != nil {
		return slices.Index(flag.choices, l.String(name))
	}
	return 0
}

// Given reports whether a flag is set; and for a Bool or a Choice, not just to its default.
func (l *Line) Given(name string) bool {
	if !l.IsSet(name) {
		return false
	}
	switch l.Command.flag(name).kind {
	case boolean:
		return l.Bool(name)
	case choice:
		return l.String(name) != l.fallback(name)
	}
	return true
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
	switch len(l.Operands) {
	case 0:
		return "", l.UsageError("%s needs a %s", l.Command.Name, l.Command.ArgsUsage)
	case 1:
		return l.Operands[0], nil
	}
	return "", l.UsageError("surplus argument %q: %s takes one %s", l.Operands[1], l.Command.Name, l.Command.ArgsUsage)
}

// UsageError returns an error in the command line, with a pointer to the help.
func (l *Line) UsageError(format string, args ...any) error {
	return fmt.Errorf("%s\n\"bcnc help %s\" shows the usage", fmt.Sprintf(format, args...), l.Command.Name)
}
