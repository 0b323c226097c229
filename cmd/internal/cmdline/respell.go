package cmdline

import (
	"cmp"
	"slices"
	"strings"

	"bcnc/cmd/internal/report"
	"bcnc/internal/front/names"
)

// Respell returns the command in hand after an edit, ready to paste. For
// another command, it keeps the flags that the two share.
func (l *Line) Respell(edit report.Edit) string {
	model := l.Operands[0]
	if len(model) > 1 && model[0] == '-' {
		model = "./" + model // or it would pass for a flag
	}
	command := l.Command
	if edit.Command != "" && l.Others != nil {
		command = Find(l.Others(), edit.Command)
	}
	words := []string{"bcnc", cmp.Or(edit.Command, command.Name), ShellWord(model)}
	for _, flag := range command.Flags {
		name := flag.Name
		var values []string
		if !slices.Contains(edit.Drop, name) && (flag.kind != boolean || l.Bool(name)) {
			values = l.StringSlice(name)
		}
		for _, added := range edit.Add {
			if added.Name == name {
				values = append(values, cmp.Or(added.Value, ItemList(added.Items)))
			}
		}
		for _, value := range values {
			if words = append(words, flag.spellings()[0]); flag.kind != boolean {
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
