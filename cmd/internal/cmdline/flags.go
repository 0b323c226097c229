package cmdline

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"bcnc/internal/emit/show"
)

// Bool is a flag without a value.
func Bool(name, usage string) cli.Flag { return &cli.BoolFlag{Name: name, Usage: usage} }

// List is a flag that may repeat, read with StringSlice or Items.
func List(name, usage string) cli.Flag { return &cli.StringSliceFlag{Name: name, Usage: usage} }

// A choice is a flag with a fixed set of values, in any case, which the shell completes.
type choice struct {
	*cli.StringFlag
	choices []string
	open    bool // other values pass too
}

// Choice returns a choice whose default is the first of choices, unless that is "".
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

func (c *choice) Set(name, value string) error {
	if value = strings.ToLower(value); !c.open && !slices.Contains(c.choices, value) {
		return errNotAccepted
	}
	return c.StringFlag.Set(name, value)
}

// Under puts flags below a heading of the long help.
func Under(heading string, flags ...cli.Flag) []cli.Flag {
	for _, flag := range flags {
		flag.(cli.CategorizableFlag).SetCategory(heading)
	}
	return flags
}

// errNotAccepted refuses a value. The user is told what accepted returns.
var errNotAccepted = errors.New("not accepted")

// accepted words the values that a flag takes, if it does not take all.
func accepted(flag cli.Flag) string {
	switch flag := flag.(type) {
	case *choice:
		return show.List(flag.choices, "or")
	case *cli.Int64Flag:
		return "a whole number from 0 to 2^63 - 1"
	}
	return "no value but true or false"
}

// makeStrict has a flag refuse what the library would let pass: a second value in place
// of the first, and a number that is negative or not decimal.
func makeStrict(flag cli.Flag) {
	switch flag := flag.(type) {
	case *cli.BoolFlag:
		flag.Validator = oneValue[bool]()
	case *cli.StringFlag:
		flag.Validator = oneValue[string]()
	case *choice:
		flag.Validator = oneValue[string]()
	case *cli.Int64Flag:
		same := oneValue[int64]()
		flag.Config.Base, flag.Validator = 10, func(n int64) error {
			if n < 0 {
				return errNotAccepted
			}
			return same(n)
		}
	}
}

const givenTwice = "is given twice"

// oneValue returns a validator that lets a flag repeat only with the same value.
func oneValue[T comparable]() func(T) error {
	var first *T
	return func(value T) error {
		if first != nil && *first != value {
			return fmt.Errorf("%s, as %q and %q", givenTwice, fmt.Sprint(*first), fmt.Sprint(value))
		}
		first = &value
		return nil
	}
}

func takesValue(flag cli.Flag) bool { return flag.(cli.DocGenerationFlag).TakesValue() }

// spelled returns the flag that is typed as word, with one dash or two, or nil.
func spelled(command *cli.Command, word string) cli.Flag {
	name, isFlag := strings.CutPrefix(word, "-")
	for _, flag := range command.Flags {
		if isFlag && slices.Contains(flag.Names(), strings.TrimPrefix(name, "-")) {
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
		all = append(all, dashed(name))
	}
	return all
}

func dashed(name string) string { return strings.Repeat("-", min(len(name), 2)) + name }
