package cmdline

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"

	"bcnc/internal/emit/printer"
)

// ShortHelp writes the help of a command with only some of its flags.
func ShortHelp(w io.Writer, command *cli.Command, names []string) {
	writeHead(w, command)
	fmt.Fprint(w, "\nFlags:\n")
	for _, name := range names {
		writeFlag(w, spelled(command, dashed(name)))
	}
	fmt.Fprintf(w, "\n\"bcnc help %s\" lists all %d flags.\n", command.Name, len(command.Flags))
}

// Help writes the help of a command with all its flags: first those under no heading,
// and then those under each of headings.
func Help(w io.Writer, command *cli.Command, headings []string) {
	writeHead(w, command)
	for _, heading := range append([]string{""}, headings...) {
		var entries strings.Builder
		for _, flag := range command.Flags {
			if flag.(cli.CategorizableFlag).GetCategory() == heading {
				writeFlag(&entries, flag)
			}
		}
		if entries.Len() > 0 {
			fmt.Fprintf(w, "\n%s:\n%s", cmp.Or(heading, "Flags"), &entries)
		}
	}
}

func writeHead(w io.Writer, command *cli.Command) {
	fmt.Fprintf(w, "bcnc %s: %s\n\nUsage:\n  bcnc %[1]s %[3]s [flags]\n\n%s\n", command.Name, command.Usage, command.ArgsUsage, command.Description)
}

// writeFlag writes how a flag is typed, and what it does. The word of its usage that is
// in backquotes stands for its value.
func writeFlag(w io.Writer, flag cli.Flag) {
	const headWidth, usageWidth = 20, 72
	described := flag.(cli.DocGenerationFlag)
	head, usage, fallback := strings.Join(spellings(flag), ", "), described.GetUsage(), described.GetDefaultText()
	if described.TakesValue() {
		parts := strings.Split(usage, "`")
		head, usage = head+" "+cmp.Or(append(parts, "")[1], "VALUE"), strings.Join(parts, "")
	}
	if number, ok := flag.(*cli.Int64Flag); ok && number.Value != 0 {
		fallback = strconv.FormatInt(number.Value, 10)
	}
	if fallback != "" {
		usage += " (default: " + fallback + ")"
	}
	for _, line := range printer.Wrap(usage, usageWidth) {
		fmt.Fprintf(w, "  %-*s  %s\n", headWidth, head, line)
		head = ""
	}
}
