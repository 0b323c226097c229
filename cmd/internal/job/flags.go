package job

import (
	"github.com/urfave/cli/v3"

	"bcnc/analysis"
	"bcnc/cmd/internal/cmdline"
	"bcnc/parser"
)

// The headings of the long help set aside what the paper's job does not need.
const (
	promisesHeading = "Looser promises"
	filesHeading    = "Generated files"
	changesHeading  = "Changes to the model"
	limitsHeading   = "Limits and speed"
)

// Headings returns those headings in the order of the help.
func Headings() []string {
	return []string{promisesHeading, filesHeading, changesHeading, limitsHeading}
}

// ModelFlags are the flags that Job.CompileOptions and Job.Parse read.
func ModelFlags() []cli.Flag {
	return append([]cli.Flag{
		cmdline.List("inputs", "the controls, as `NAMES` in order, separated by commas"),
		cmdline.List("outputs", "the outputs, as `NAMES` in order, separated by commas"),
		FromFlag(),
	}, cmdline.Under(changesHeading,
		cmdline.List("const", "other `VALUES` for the model's constants, such as N=30"),
		cmdline.List("external", "`NAMES` that the outside world drives, and the controller reads"),
		cmdline.List("disturbances", "`NAMES` that the outside world drives, and the controller cannot read"),
		cmdline.List("random", "`NAMES` that chance draws at each step, and the controller cannot read"),
		cmdline.Bool("async", "update asynchronously: at each step, chance picks the one state that moves"),
		cmdline.List("inhibit", "`NAMES` of states that each get a control to force them off"),
		cmdline.List("activate", "`NAMES` of states that each get a control to force them on"),
		cmdline.List("request", "only references that meet this `FORMULA` over the outputs are given"),
		cmdline.List("require", "the controller must keep this `FORMULA` true"),
		cmdline.List("initial", "the plant starts in a state that meets this `FORMULA`"),
		cmdline.List("prefer", "make this `FORMULA` true whenever a move that keeps the promise does"),
		cmdline.Bool("rest", "keep each input as near 0 as the promise and the preferences allow"),
	)...)
}

// LoadFlags are the flags that Job.Load reads.
func LoadFlags() []cli.Flag {
	return append(ModelFlags(), cmdline.Under(changesHeading, cmdline.List("set", "make constants of inputs or states, with `VALUES` such as A=1,B=0"))...)
}

// FromFlag is read by Job.Parse.
func FromFlag() cli.Flag {
	var formats []string
	for _, format := range parser.Formats() {
		formats = append(formats, string(format))
	}
	return cmdline.OpenChoice("from", "the model's format", formats...)
}

// AnalysisFlags are the flags behind Job.Ctx and Job.Options.
func AnalysisFlags() []cli.Flag {
	return append(cmdline.Under(limitsHeading, cmdline.Choice("engine", "how to search", "auto", "table", "symbolic")), LimitFlags()...)
}

// LimitFlags bound a job and watch it. New reads them.
func LimitFlags() []cli.Flag {
	return cmdline.Under(limitsHeading,
		&cli.StringFlag{Name: "timeout", Usage: "give up after `TIME`, such as 30s or 5m"},
		&cli.StringFlag{Name: "max-memory", Usage: "give up past `SIZE`, such as 500MiB", DefaultText: "2GiB, or half of what the system allows"},
		cmdline.Bool("verbose", "show the time of each stage, and which methods answered"),
	)
}

// DesignFlags choose the feedback, for every command that designs one.
func DesignFlags() []cli.Flag {
	return append([]cli.Flag{DefinitionFlag()}, PromiseFlags()...)
}

// PromiseFlags loosen the one-step design.
func PromiseFlags() []cli.Flag {
	return cmdline.Under(promisesHeading,
		cmdline.Bool("delay", "let each output follow its new input some steps later"),
		&cli.Int64Flag{Name: "max-delay", Usage: "the longest delay to try, in `STEPS`", Value: analysis.DefaultMaxDelay},
		cmdline.Bool("settle", "let each output take time to reach a held reference; one that has arrived stays put"),
		cmdline.Bool("steady-state", "the same, but an output may swing while another is moved"),
		cmdline.Bool("doses", "with --steady-state: read no sensor, so that the inputs depend on the references alone"),
		cmdline.Bool("region", "make do with the largest set of states that the feedback can stay in"),
	)
}

// TitleFlag names a figure or a page.
func TitleFlag() cli.Flag {
	return &cli.StringFlag{Name: "title", Usage: "the `TEXT` at the top of a figure or a page"}
}

// DefinitionFlag is read with Job.Definition.
func DefinitionFlag() cli.Flag {
	return cmdline.Choice("definition", "what \"decoupled\" means", "one-step", "weak", "trajectory")
}

// JSONFlag asks for a result that programs can read.
func JSONFlag() cli.Flag {
	return cmdline.Bool("json", "print one JSON object instead of the report")
}

// ExplainFlag is read by Job.Text.
func ExplainFlag() cli.Flag {
	return cmdline.Bool("explain", "also give the paper's intermediate matrices")
}

// Definition returns what DefinitionFlag asks for.
func (j *Job) Definition() analysis.Definition {
	return [...]analysis.Definition{analysis.OneStep, analysis.Weak, analysis.Trajectory}[j.Chosen("definition")]
}

func (j *Job) engine() analysis.Engine {
	return [...]analysis.Engine{analysis.Auto, analysis.Table, analysis.Symbolic}[j.Chosen("engine")]
}
