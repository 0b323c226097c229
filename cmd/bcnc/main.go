// Command bcnc compiles a Boolean control network into a verified decoupling
// controller. Run "bcnc help" for its commands.
package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"github.com/urfave/cli/v2"
)

// commands lists what bcnc can do, in the order of its help.
func commands() []*cli.Command {
	return []*cli.Command{
		decoupleCommand(),
		checkCommand(),
		compileCommand(),
		decomposeCommand(),
		simulateCommand(),
		convertCommand(),
		fmtCommand(),
		completionCommand(),
	}
}

func main() {
	// Watching costs two threads, which a short run can do without: until a file
	// is being written, the default of dying at once leaves nothing behind.
	time.AfterFunc(25*time.Millisecond, watchSignals)
	os.Exit(conclude(func() error { return dispatch(newApp(), os.Args[1:]) }))
}

func dispatch(app *cli.App, args []string) error {
	if len(args) == 0 {
		app.Writer = os.Stderr
		app.Run([]string{app.Name, "--help"})
		return exitStatus(exitBad)
	}
	if args[0] == completeWord {
		printCompletions(app, args[1:])
		return nil
	}
	args, err := arrange(app, args)
	if err != nil {
		return err
	}
	return app.Run(append([]string{app.Name}, args...))
}

func newApp() *cli.App {
	cli.HelpFlag = &cli.BoolFlag{Name: "help", Aliases: []string{"h"}, Usage: "show this help", DisableDefaultText: true}
	cli.FlagStringer = flagHelp
	cli.VersionFlag = boolFlag("version", "show the version")
	cli.VersionPrinter = func(*cli.Context) { fmt.Fprintln(stdout, "bcnc", buildVersion()) }
	app := &cli.App{
		Name:                      "bcnc",
		Usage:                     "compile a Boolean control network into a verified decoupling controller",
		Version:                   "on request", // any text enables --version
		Commands:                  commands(),
		Writer:                    stdout,
		CustomAppHelpTemplate:     appHelp,
		DisableSliceFlagSeparator: true, // a file name may hold a comma
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	for _, command := range app.Commands {
		command.HideHelpCommand = true // a model may be called "help"
		command.CustomHelpTemplate = commandHelp
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return usageError(command, "%v", err) }
	}
	return app
}

// version is set in a release build, with -ldflags "-X main.version=…".
var version string

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
