package main

import (
	"fmt"
	"io"

	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
)

// commandGroups lists what bcnc can do, in the order of its help.
func commandGroups() []commandGroup {
	return []commandGroup{
		{"Commands", []*cmdline.Command{decoupleCommand(), checkCommand(), compileCommand(), decomposeCommand(), simulateCommand()}},
		{"More commands", []*cmdline.Command{actuatorsCommand(), convertCommand(), fmtCommand(), completionCommand()}},
	}
}

type commandGroup struct {
	title    string
	commands []*cmdline.Command
}

func printHelp(w io.Writer) {
	fmt.Fprint(w, "bcnc: compile a Boolean control network into a verified decoupling controller\n\nUsage:\n  bcnc COMMAND MODEL [flags]\n")
	for _, group := range commandGroups() {
		fmt.Fprintf(w, "\n%s:\n", group.title)
		for _, command := range group.commands {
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

func decoupleCommand() *cmdline.Command {
	command := job.DecoupleCommand()
	command.Action = action((*process).Decouple)
	return command
}
