package cmdline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"bcnc/cmd/internal/report"
	"bcnc/internal/front/names"
)

// Respell returns the command in hand after an edit, ready to paste. For
// another command, it keeps the flags that the two share.
func (l *Line) Respell(edit report.Edit) string {
	model := l.Args().First()
	if len(model) > 1 && model[0] == '-' {
		model = "./" + model // or it would pass for a flag
	}
	return strings.Join(append([]string{"bcnc", cmp.Or(edit.Command, l.Name), ShellWord(model)}, l.RespellFlags(edit)...), " ")
}

// RespellFlags returns the words of Respell that follow the model.
func (l *Line) RespellFlags(edit report.Edit) (words []string) {
	command := l.Command
	if edit.Command != "" && l.Others != nil {
		command = Find(slices.Values(l.Others()), edit.Command)
	}
	for _, flag := range command.Flags {
		name := flag.Names()[0]
		var values []string
		if l.IsSet(name) && !slices.Contains(edit.Drop, name) && (takesValue(flag) || l.Bool(name)) {
			if values = slices.Clone(l.StringSlice(name)); len(values) == 0 { // it is no List
				values = []string{fmt.Sprint(l.Value(name))}
			}
		}
		for _, added := range edit.Add {
			if added.Name == name {
				values = append(values, cmp.Or(added.Value, ItemList(added.Items)))
			}
		}
		for _, value := range values {
			if words = append(words, dashed(name)); takesValue(flag) {
				words = append(words, ShellWord(value))
			}
		}
	}
	return words
}

// ShellWord quotes text, if need be, for a command that the user can paste.
func ShellWord(text string) string {
	if text != "" && !strings.ContainsFunc(text, func(r rune) bool { return !names.IsPart(r) && !strings.ContainsRune("+,-./:=@", r) }) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// ShellWords splits a line as a shell would, and so undoes ShellWord. It knows both
// kinds of quote and the backslash, and expands nothing.
func ShellWords(line string) (words []string, err error) {
	var word []rune // nil between words
	var quote rune
	escaped := false
	for _, r := range line + " " {
		switch {
		case escaped:
			if quote != 0 && r != '"' && r != '\\' {
				word = append(word, '\\')
			}
			word, escaped = append(word, r), false
		case r == '\\' && quote != '\'':
			escaped = true
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '\'' || r == '"'):
			word, quote = append([]rune{}, word...), r
		case quote != 0 || !unicode.IsSpace(r):
			word = append(word, r)
		case word != nil:
			words, word = append(words, string(word)), nil
		}
	}
	if word != nil {
		return nil, fmt.Errorf("an unclosed quote or a last backslash in %s", line)
	}
	return words, nil
}
