// Package cmdline adds to urfave/cli what bcnc's command line needs: errors that name
// their cause, a short and a long help, completion, and the command spelt out again
// for the user to paste.
package cmdline

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"bcnc/internal/front/names"
)

// Run reads the words that follow the name of a command, and calls its Action.
// Flags keep their values, so a command runs only once.
func Run(command *cli.Command, words []string) error {
	line := NewLine(command)
	if word := lacksValue(command, words); word != "" {
		return line.UsageError("%s needs a value", word)
	}
	for _, flag := range command.Flags {
		makeStrict(flag)
		flag.(cli.CategorizableFlag).SetCategory("") // or the library words each flag, for a help of its own
	}
	command.HideHelp = true                  // a model may be called "help"
	command.DisableSliceFlagSeparator = true // a file name may hold a comma
	command.ExitErrHandler = func(context.Context, *cli.Command, error) {}
	command.OnUsageError = func(_ context.Context, _ *cli.Command, err error, _ bool) error {
		return line.UsageError("%s", explain(command, err.Error()))
	}
	return command.Run(context.Background(), append([]string{command.Name}, words...))
}

// Parse is Run without the Action.
func Parse(command *cli.Command, words []string) (*Line, error) {
	command.Action = func(context.Context, *cli.Command) error { return nil }
	return NewLine(command), Run(command, words)
}

// lacksValue returns a flag whose value is left out, or "". The library would take the next
// flag for the value, and would read --settle= as --settle.
func lacksValue(command *cli.Command, words []string) string {
	for i := 0; i < len(words) && words[i] != "--"; i++ {
		name, empty := strings.CutSuffix(words[i], "=")
		switch flag := spelled(command, name); {
		case flag == nil:
		case empty && !takesValue(flag):
			return words[i]
		case !empty && takesValue(flag):
			if i++; i == len(words) || strings.HasPrefix(words[i], "--") {
				return name
			}
		}
	}
	return ""
}

// explain rewords a complaint of the library, which has no types for them.
func explain(command *cli.Command, complaint string) string {
	if name, unknown := strings.CutPrefix(complaint, "flag provided but not defined: -"); unknown {
		return fmt.Sprintf("%s has no flag %s%s", command.Name, dashed(name), didYouMean(dashed(name), Spellings(command)))
	}
	var value, name string
	if _, err := fmt.Sscanf(complaint, "invalid value %q for flag -%s", &value, &name); err != nil {
		return complaint
	}
	cause := strings.TrimPrefix(complaint, fmt.Sprintf("invalid value %q for flag -%s ", value, name))
	name = dashed(strings.TrimSuffix(name, ":"))
	if !strings.HasPrefix(cause, givenTwice) {
		cause = fmt.Sprintf("takes %s, not %q", accepted(spelled(command, name)), value)
	}
	return name + " " + cause
}

// Find returns the command of a name, or nil. It takes no more of commands than it must.
func Find(commands iter.Seq[*cli.Command], name string) *cli.Command {
	for command := range commands {
		if command.HasName(name) {
			return command
		}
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
func UnknownCommand(commands []*cli.Command, word string) error {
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

func commandNames(commands []*cli.Command) (all []string) {
	for _, command := range commands {
		all = append(all, command.Name)
	}
	return all
}
