package cmdline

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"bcnc/cmd/internal/report"
	"bcnc/internal/front/names"
)

// Respell returns the command in hand after an edit, ready to paste. For
// another command, it keeps the flags that the two share.
func Respell(c *cli.Context, edit report.Edit) string {
	model := c.Args().First()
	if len(model) > 1 && model[0] == '-' {
		model = "./" + model // or it would pass for a flag
	}
	command := c.App.Command(cmp.Or(edit.Command, c.Command.Name))
	words := []string{"bcnc", command.Name, ShellWord(model)}
	for _, flag := range command.Flags {
		name := flag.Names()[0]
		var values []string
		if c.IsSet(name) && !slices.Contains(edit.Drop, name) {
			if repeats(flag) {
				values = slices.Clone(c.StringSlice(name))
			} else if takesValue(flag) || c.Bool(name) {
				values = []string{c.String(name)}
			}
		}
		for _, added := range edit.Add {
			if added.Name == name {
				values = append(values, cmp.Or(added.Value, ItemList(added.Items)))
			}
		}
		for _, value := range values {
			if words = append(words, spellings(flag)[0]); takesValue(flag) {
				words = append(words, ShellWord(value))
			}
		}
	}
	return strings.Join(words, " ")
}

// ShellWord quotes text, if need be, for a command that the user can paste.
func ShellWord(text string) string {
	if text != "" && !strings.ContainsFunc(text, func(r rune) bool { return !names.IsPart(r) && !strings.ContainsRune("+,-./:=@", r) }) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
