package session

import (
	"errors"
	"slices"
	"strings"

	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/cmd/internal/report"
)

// Settings are the flags of decouple, as the controls of the playground show them.
type Settings struct {
	Promise string `json:"promise"` // one of promiseFlags, weak, or "" for the next step
	Region  bool   `json:"region"`
	Rest    bool   `json:"rest"`
	Form    string `json:"form"` // "" for auto
	More    string `json:"more"` // any other flags, as typed in a shell
}

var promiseFlags = []string{"delay", "settle", "steady-state"}

const weak = "weak"

// Flags returns the words that ask the command for s.
func (s Settings) Flags() (words []string, err error) {
	if s.Promise == weak {
		words = append(words, "--definition", weak)
	} else if s.Promise != "" {
		words = append(words, "--"+s.Promise)
	}
	if s.Region {
		words = append(words, "--region")
	}
	if s.Rest {
		words = append(words, "--rest")
	}
	if s.Form != "" {
		words = append(words, "--form", s.Form)
	}
	more, err := cmdline.ShellWords(s.More)
	return append(words, more...), err
}

// SettingsOf reads a command that starts with "bcnc decouple MODEL". It leaves out
// the flags that choose what is written, since the playground offers every file.
func SettingsOf(command string) (s Settings, err error) {
	words, err := cmdline.ShellWords(command)
	if err != nil {
		return s, err
	}
	if len(words) < 3 || words[0] != "bcnc" || words[1] != "decouple" {
		return s, errors.New("not a decouple command: " + command)
	}
	line, err := cmdline.Parse(job.DecoupleCommand(), words[2:])
	if err == nil {
		_, err = line.Operand()
	}
	if err != nil {
		return s, err
	}
	shown := []string{"region", "rest", "form", "o", "emit", "json"}
	if at := slices.IndexFunc(promiseFlags, line.Bool); at >= 0 {
		s.Promise, shown = promiseFlags[at], append(shown, promiseFlags[at])
	} else if line.String("definition") == weak {
		s.Promise, shown = weak, append(shown, "definition")
	}
	if s.Region, s.Rest = line.Bool("region"), line.Bool("rest"); line.Given("form") {
		s.Form = line.String("form")
	}
	s.More = strings.Join(line.RespellFlags(report.Edit{Drop: shown}), " ")
	return s, nil
}
