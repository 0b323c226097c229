package printer

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"bcnc/internal/front/names"
	"bcnc/internal/model/plant"
)

// Printable returns text with each line break, control character, invisible
// mark and invalid byte spelled out, so that it stays within one comment line.
func Printable(text string) string {
	hidden := func(r rune) bool { return !unicode.IsPrint(r) || r == utf8.RuneError }
	if !strings.ContainsFunc(text, hidden) {
		return text
	}
	var shown strings.Builder
	for _, r := range text {
		if hidden(r) {
			fmt.Fprintf(&shown, "<%U>", r)
		} else {
			shown.WriteRune(r)
		}
	}
	return shown.String()
}

// Wrap breaks a paragraph at blanks, into lines of at most width characters
// where its words allow.
func Wrap(paragraph string, width int) []string {
	var lines []string
	for _, word := range strings.Split(paragraph, " ") {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last])+1+utf8.RuneCountInString(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// Labelled returns a variable's name, with what its model calls it, if that differs:
// "s12 (Growth)".
func Labelled(p *plant.Plant, name string) string {
	if label := Label(p, name); label != "" {
		return names.Quote(name) + " (" + label + ")"
	}
	return names.Quote(name)
}

// Label returns what a published model calls a variable, or "" if it has only its name.
func Label(p *plant.Plant, name string) string {
	if label := p.Labels[name]; label != name {
		return Printable(label)
	}
	return ""
}

func labelComment(p *plant.Plant, name string) string {
	if label := Label(p, name); label != "" {
		return "  # " + label
	}
	return ""
}
