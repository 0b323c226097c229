package cmdline

import (
	"strings"
	"sync"
)

// Reword returns a message of the library with each option called by its flag. The library
// knows no command line, so it speaks of Options.MaxDelay where a user gave --max-delay.
func Reword(message string) string { return flagWords().Replace(message) }

// flagWords lists each phrase before any shorter one that begins it.
var flagWords = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer(
		"Options.Delay with Options.Region", "--delay --region",
		"Options.Engine Auto", "--engine auto",
		"Options.Form Logic", "--form logic",
		"Options.Definition Weak", "--definition weak",
		"Options.Promise Settle", "--settle",
		"Options.Promise SteadyState", "--steady-state",
		"raise the context's deadline", "raise --timeout",
		"give the context a deadline", "give --timeout",
		"Options.Definition", "--definition",
		"Options.MaxDelay", "--max-delay",
		"Options.MaxMemory", "--max-memory",
		"Options.MaxTable", "--max-table",
		"Options.Delay", "--delay",
		"Options.Region", "--region",
		"Options.Format", "--from",
		"Options.Candidates", "--candidates",
		"Options.Exclude", "--exclude",
		"Options.Set", "--set",
		"Options.Externals", "--external",
		"Options.Disturbances", "--disturbances",
		"Options.Random", "--random",
		"Options.Inputs", "--inputs",
		"Options.Outputs", "--outputs",
		"Options.Inhibit", "--inhibit",
		"Options.Activate", "--activate",
		"Options.Const", "--const",
	)
})
