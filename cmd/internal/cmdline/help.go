package cmdline

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
)

// ShortHelp writes the help of a command with only the flags of its main job.
func ShortHelp(w io.Writer, command *Command) {
	if command.Main == nil {
		Help(w, command, nil)
		return
	}
	writeHead(w, command)
	fmt.Fprint(w, "\nFlags:\n")
	for _, name := range command.Main {
		command.flag(name).writeHelp(w)
	}
	fmt.Fprintf(w, "\n\"bcnc help %s\" lists all %d flags.\n", command.Name, len(command.Flags))
}

// Help writes the help of a command with all its flags. Those under no heading come
// first, and those under the headings in last come last, in that order.
func Help(w io.Writer, command *Command, last []string) {
	writeHead(w, command)
	var headings []string
	for _, flag := range command.Flags {
		if flag.group != "" && !slices.Contains(headings, flag.group) && !slices.Contains(last, flag.group) {
			headings = append(headings, flag.group)
		}
	}
	for _, heading := range slices.Concat([]string{""}, headings, last) {
		var entries strings.Builder
		for _, flag := range command.Flags {
			if flag.group == heading {
				flag.writeHelp(&entries)
			}
		}
		if entries.Len() > 0 {
			fmt.Fprintf(w, "\n%s:\n%s", cmp.Or(heading, "Flags"), &entries)
		}
	}
}

func writeHead(w io.Writer, command *Command) {
	fmt.Fprintf(w, "bcnc %s: %s\n\nUsage:\n  bcnc %[1]s %[3]s [flags]\n\n%s\n", command.Name, command.Usage, command.ArgsUsage, command.Description)
}

// writeHelp writes how the flag is typed, and what it does.
func (f *Flag) writeHelp(w io.Writer) {
	const headWidth, usageWidth = 20, 72
	head, usage := strings.Join(f.spellings(), ", "), f.usage
	if f.choices != nil {
		usage += "; `NAME` is " + show.List(f.choices, "or")
	}
	if f.kind != boolean {
		parts := strings.Split(usage, "`")
		head, usage = head+" "+cmp.Or(append(parts, "")[1], "VALUE"), strings.Join(parts, "")
	}
	if f.fallbackText != "" {
		usage += " (default: " + f.fallbackText + ")"
	}
	for _, line := range printer.Wrap(usage, usageWidth) {
		fmt.Fprintf(w, "  %-*s  %s\n", headWidth, head, line)
		head = ""
	}
}
