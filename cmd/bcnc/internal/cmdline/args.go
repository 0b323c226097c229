// Package cmdline adds to urfave/cli what bcnc's command line needs: flags on
// either side of a file name, values checked with clear errors, help that wraps,
// completion, and the command spelt out again for the user to paste.
package cmdline

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"bcnc/internal/emit/show"
	"bcnc/internal/front/names"
)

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
func UnknownCommand(app *cli.App, word string) error {
	if strings.HasPrefix(word, "-") {
		return fmt.Errorf("the command comes before any flag, as in \"bcnc check MODEL %s\"", word)
	}
	known := commandNames(app)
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

func commandNames(app *cli.App) (all []string) {
	for _, command := range app.Commands {
		all = append(all, command.Name)
	}
	return all
}

// Separate returns each flag as --name=value, and the other words. The flags
// must go first: urfave/cli stops reading them at the first word that is none.
func Separate(command *cli.Command, words []string) (flags, operands []string, err error) {
	given := make(map[cli.Flag]string)
	for len(words) > 0 {
		word := words[0]
		words = words[1:]
		if word == "--" {
			return flags, append(operands, words...), nil
		}
		if word == "-" || !strings.HasPrefix(word, "-") {
			operands = append(operands, word)
			continue
		}
		spelled, value, hasValue := strings.Cut(word, "=")
		flag := findFlag(command, spelled)
		switch {
		case flag == nil:
			return nil, nil, fmt.Errorf("%s has no flag %s%s", command.Name, spelled, didYouMean(spelled, Spellings(command)))
		case hasValue:
		case !takesValue(flag):
			value = "true"
		case len(words) == 0 || strings.HasPrefix(words[0], "--"):
			return nil, nil, fmt.Errorf("%s needs a value", spelled)
		default:
			value, words = words[0], words[1:]
		}
		if value, err = checkValue(flag, value); err != nil {
			return nil, nil, fmt.Errorf("%s %w", spelled, err)
		}
		if earlier, repeated := given[flag]; repeated && earlier != value && !repeats(flag) {
			return nil, nil, fmt.Errorf("%s is given twice, as %q and %q", spelled, earlier, value)
		}
		given[flag] = value
		flags = append(flags, "--"+flag.Names()[0]+"="+value)
	}
	return flags, operands, nil
}

// checkValue returns value in the form that urfave/cli should see.
func checkValue(flag cli.Flag, value string) (string, error) {
	switch flag := flag.(type) {
	case *choice:
		if !flag.open && !slices.Contains(flag.choices, strings.ToLower(value)) {
			return "", fmt.Errorf("takes %s, not %q", show.List(flag.choices, "or"), value)
		}
		return strings.ToLower(value), nil
	case *cli.BoolFlag:
		if _, err := strconv.ParseBool(value); err != nil {
			return "", fmt.Errorf("takes no value, but was given %q", value)
		}
	case *cli.IntFlag, *cli.Int64Flag:
		// Left alone, 010 would be read as octal.
		number, err := strconv.ParseInt(value, 10, 64)
		if err != nil || number < 0 {
			return "", fmt.Errorf("takes a whole number from 0 to 2^63 - 1, not %q", value)
		}
		return strconv.FormatInt(number, 10), nil
	}
	return value, nil
}

// findFlag returns the flag spelled -name or --name, or nil.
func findFlag(command *cli.Command, spelled string) cli.Flag {
	name, dashed := strings.CutPrefix(spelled, "-")
	for _, flag := range command.Flags {
		if dashed && slices.Contains(flag.Names(), strings.TrimPrefix(name, "-")) {
			return flag
		}
	}
	return nil
}

// Spellings returns every way to type a flag of the command.
func Spellings(command *cli.Command) (all []string) {
	for _, flag := range command.Flags {
		all = append(all, spellings(flag)...)
	}
	return all
}

func spellings(flag cli.Flag) (all []string) {
	for _, name := range flag.Names() {
		all = append(all, strings.Repeat("-", min(len(name), 2))+name)
	}
	return all
}

func takesValue(flag cli.Flag) bool {
	described, ok := flag.(cli.DocGenerationFlag)
	return ok && described.TakesValue()
}

func repeats(flag cli.Flag) bool {
	_, ok := flag.(*cli.StringSliceFlag)
	return ok
}
