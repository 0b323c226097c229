package cmdline

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v3"
)

// Complete returns what the last of words may become. None means a file name.
// operands has the choices of each command whose argument is no file.
func Complete(commands []*cli.Command, words []string, operands map[string][]string) []string {
	if len(words) == 0 {
		return nil
	}
	last := words[len(words)-1]
	return slices.DeleteFunc(candidates(commands, words[:len(words)-1], last, operands), func(word string) bool { return !strings.HasPrefix(word, last) })
}

func candidates(commands []*cli.Command, before []string, last string, operands map[string][]string) []string {
	if len(before) == 0 {
		return append(commandNames(commands), "help", "--help", "--version")
	}
	command := Find(slices.Values(commands), before[0])
	switch {
	case before[0] == "help":
		return commandNames(commands)
	case operands[before[0]] != nil:
		return slices.Clone(operands[before[0]])
	case command == nil:
		return nil
	}
	if flag, ok := spelled(command, before[len(before)-1]).(*choice); ok {
		return slices.Clone(flag.choices)
	}
	if strings.HasPrefix(last, "-") {
		return append(Spellings(command), "--help")
	}
	return nil
}
