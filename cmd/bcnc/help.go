package main

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v3"

	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
)

// commandGroups lists what bcnc can do, in the order of its help.
func commandGroups() []commandGroup {
	return []commandGroup{
		{"Commands", []func() *cli.Command{decoupleCommand, checkCommand, compileCommand, decomposeCommand, simulateCommand}},
		{"More commands", []func() *cli.Command{actuatorsCommand, convertCommand, fmtCommand, completionCommand}},
	}
}

type commandGroup struct {
	title    string
	commands []func() *cli.Command // a run declares no more of them than it must
}

func printHelp(w io.Writer) {
	fmt.Fprint(w, "bcnc: compile a Boolean control network into a verified decoupling controller\n\nUsage:\n  bcnc COMMAND MODEL [flags]\n")
	for _, group := range commandGroups() {
		fmt.Fprintf(w, "\n%s:\n", group.title)
		for _, declare := range group.commands {
			command := declare()
			fmt.Fprintf(w, "  %-10s  %s\n", command.Name, command.Usage)
		}
	}
	fmt.Fprint(w, `
Examples:
  bcnc check plant.bcn
  bcnc decouple plant.bcn -o controller.h
  bcnc decouple model.bnet --outputs Apoptosis,Growth --delay --region
  bcnc simulate plant.bcn --decouple --set V1=1

Exit status: 0 yes or done, 1 no, 2 bad model, usage or file, 3 undecided or too large.
"bcnc COMMAND -h" lists the main flags of a command, and "bcnc help COMMAND" all of them.
"bcnc --version" gives the version.
`)
}

// printShortHelp answers -h with the flags of a command's main job, or with all if it has few.
func printShortHelp(w io.Writer, command *cli.Command) {
	mainFlags := map[string][]string{
		"decouple":  {"o", "emit", "name", "package", "inputs", "outputs", "delay", "settle", "region", "explain", "json", "timeout"},
		"check":     {"definition", "inputs", "outputs", "explain", "json", "timeout"},
		"compile":   {"format", "inputs", "outputs", "json"},
		"decompose": {"o", "inputs", "outputs", "explain", "json"},
		"simulate":  {"init", "steps", "seed", "runs", "set", "stimulus", "show", "o", "format", "decouple", "delay", "settle", "region"},
		"actuators": {"outputs", "request", "max", "first", "candidates", "exclude", "only", "delay", "settle", "steady-state", "doses", "async", "json", "timeout"},
		"convert":   {"output", "to", "from", "inputs", "outputs"},
	}
	if names := mainFlags[command.Name]; names != nil {
		cmdline.ShortHelp(w, command, names)
	} else {
		cmdline.Help(w, command, job.Headings())
	}
}

func decoupleCommand() *cli.Command {
	command := job.DecoupleCommand()
	command.Action = action((*process).Decouple)
	return command
}
