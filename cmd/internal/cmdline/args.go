// Package cmdline reads bcnc's command line: flags on either side of a file name,
// values checked with clear errors, help that wraps, completion, and the command
// spelt out again for the user to paste.
package cmdline

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/front/names"
)

// A Command is a first word of the command line, with its flags and its help.
type Command struct {
	Name, Usage, ArgsUsage, Description string

	Flags []*Flag
	Main  []string // the flags that the short help shows; nil for all

	Action func(*Line) error
}

// Find returns the command of a name, or nil.
func Find(commands []*Command, name string) *Command {
	if at := slices.IndexFunc(commands, func(c *Command) bool { return c.Name == name }); at >= 0 {
		return commands[at]
	}
	return nil
}

// AsksForHelp reports whether a help flag is among a command's flags.
func AsksForHelp(words []string) bool {
	if end := slices.Index(words, "--"); end >= 0 {
		words = words[:end]
	}
	return slices.ContainsFunc(words, IsHelpFlag)
}

// IsHelpFlag reports whether word is -h or --help.
func IsHelpFlag(word string) bool { return word == "-h" || word == "--help" || word == "-help" }

// UnknownCommand returns the error for a first word that is no command.
func UnknownCommand(commands []*Command, word string) error {
	if strings.HasPrefix(word, "-") {
		return fmt.Errorf("the command comes before any flag, as in \"bcnc check MODEL %s\"", word)
	}
	known := commandNames(commands)
	return fmt.Errorf("unknown command %q%s\nThe commands are %s", word, didYouMean(word, known), strings.Join(known, ", "))
}

// didYouMean ends a message about a mistyped command or flag.
func didYouMean(typed string, known []string) string {
	nearest := names.Nearest(typed, slices.Values(known))
	if at := slices.IndexFunc(known, func(word string) bool { return strings.HasPrefix(word, typed) }); at >= 0 && len(typed) > 2 {
		nearest = known[at]
	}
	if nearest == "" {
		return ""
	}
	return "; did you mean " + nearest + "?"
}

func commandNames(commands []*Command) (all []string) {
	for _, command := range commands {
		all = append(all, command.Name)
	}
	return all
}

// Parse reads the words that follow the name of a command.
func Parse(command *Command, words []string) (*Line, error) {
	l := &Line{Command: command, values: map[string][]string{}}
	for len(words) > 0 {
		word := words[0]
		words = words[1:]
		if word == "--" {
			l.Operands = append(l.Operands, words...)
			break
		}
		if word == "-" || !strings.HasPrefix(word, "-") {
			l.Operands = append(l.Operands, word)
			continue
		}
		spelled, value, hasValue := strings.Cut(word, "=")
		flag := command.spelled(spelled)
		switch {
		case flag == nil:
			return nil, l.UsageError("%s has no flag %s%s", command.Name, spelled, didYouMean(spelled, Spellings(command)))
		case hasValue:
		case flag.kind == boolean:
			value = "true"
		case len(words) == 0 || strings.HasPrefix(words[0], "--"):
			return nil, l.UsageError("%s needs a value", spelled)
		default:
			value, words = words[0], words[1:]
		}
		value, err := flag.check(value)
		if err != nil {
			return nil, l.UsageError("%s %v", spelled, err)
		}
		if earlier := l.values[flag.Name]; earlier == nil || flag.kind == list {
			l.values[flag.Name] = append(earlier, value)
		} else if earlier[0] != value {
			return nil, l.UsageError("%s is given twice, as %q and %q", spelled, earlier[0], value)
		}
	}
	return l, nil
}

// spelled returns the flag that is typed as word, with one dash or two, or nil.
func (c *Command) spelled(word string) *Flag {
	if name, dashed := strings.CutPrefix(word, "-"); dashed {
		return c.flag(strings.TrimPrefix(name, "-"))
	}
	return nil
}

func (c *Command) flag(name string) *Flag {
	for _, flag := range c.Flags {
		if name == flag.Name || name != "" && name == flag.short {
			return flag
		}
	}
	return nil
}

// Spellings returns every way to type a flag of the command.
func Spellings(command *Command) (all []string) {
	for _, flag := range command.Flags {
		all = append(all, flag.spellings()...)
	}
	return all
}
