package cmdline

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/emit/show"
)

// A Flag is an option of a command. The word of its usage that is in backquotes
// stands for its value.
type Flag struct {
	Name string

	kind         kind
	short, usage string
	fallback     string   // the value if the flag is not given
	fallbackText string   // what the help says of that
	choices      []string // which the shell completes
	group        string   // its heading in the long help
}

type kind int

const (
	boolean kind = iota
	text
	number
	list
	choice
	openChoice
)

// Bool is a flag without a value.
func Bool(name, usage string) *Flag { return &Flag{Name: name, kind: boolean, usage: usage} }

// String is a flag with any text for its value.
func String(name, usage string) *Flag { return &Flag{Name: name, kind: text, usage: usage} }

// Int is a flag with a whole number for its value, which is not negative.
func Int(name, usage string) *Flag { return &Flag{Name: name, kind: number, usage: usage} }

// List is a flag that may repeat, read with StringSlice or Items.
func List(name, usage string) *Flag { return &Flag{Name: name, kind: list, usage: usage} }

// Choice is a flag with a fixed set of values. The first is its default, unless that is "".
func Choice(name, usage string, choices ...string) *Flag {
	f := &Flag{Name: name, kind: choice, usage: usage, fallback: choices[0], fallbackText: choices[0], choices: choices}
	if choices[0] == "" {
		f.choices = choices[1:]
	}
	return f
}

// OpenChoice is a choice without a default, whose value the command checks itself.
func OpenChoice(name, usage string, choices ...string) *Flag {
	return &Flag{Name: name, kind: openChoice, usage: usage, choices: choices}
}

// Default gives an Int its value where it is not set.
func (f *Flag) Default(value int) *Flag {
	f.fallback = strconv.Itoa(value)
	return f.Otherwise(f.fallback)
}

// Otherwise tells the help what the command does without the flag.
func (f *Flag) Otherwise(words string) *Flag {
	f.fallbackText = words
	return f
}

// Short gives the flag a second name, of one letter.
func (f *Flag) Short(letter string) *Flag {
	f.short = letter
	return f
}

// Under puts flags below a heading of the long help.
func Under(heading string, flags ...*Flag) []*Flag {
	for _, f := range flags {
		f.group = heading
	}
	return flags
}

// check returns a value in its canonical form.
func (f *Flag) check(value string) (string, error) {
	switch f.kind {
	case choice, openChoice:
		if f.kind == choice && !slices.Contains(f.choices, strings.ToLower(value)) {
			return "", fmt.Errorf("takes %s, not %q", show.List(f.choices, "or"), value)
		}
		return strings.ToLower(value), nil
	case boolean:
		on, err := strconv.ParseBool(value)
		if err != nil {
			return "", fmt.Errorf("takes no value, but was given %q", value)
		}
		return strconv.FormatBool(on), nil
	case number:
		n, err := strconv.ParseInt(value, 10, 64)
		if err != nil || n < 0 {
			return "", fmt.Errorf("takes a whole number from 0 to 2^63 - 1, not %q", value)
		}
		return strconv.FormatInt(n, 10), nil
	}
	return value, nil
}

// spellings returns each way to type the flag.
func (f *Flag) spellings() (all []string) {
	for _, name := range []string{f.Name, f.short} {
		if name != "" {
			all = append(all, strings.Repeat("-", min(len(name), 2))+name)
		}
	}
	return all
}
