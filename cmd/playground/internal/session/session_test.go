package session

import (
	"slices"
	"strings"
	"testing"
)

func ask(s *Session, task Task, text string, settings Settings, file string) Reply {
	return s.Answer(Request{task, "m.bcn", []byte(text), settings, file}, func(string, float64) {})
}

const pipe = "input U\nA' = U\nB' = A\noutput B"

func TestAdviceLeadsToEveryFile(t *testing.T) {
	var s Session
	no := ask(&s, Design, pipe, Settings{More: "--name 'p'"}, "")
	if no.Verdict != "no" || len(no.Advice) == 0 || len(no.Files) != 1 || !strings.Contains(string(no.Content), "Not decouplable") {
		t.Fatalf("got %s, %v and %v", no.Report, no.Advice, no.Files)
	}
	advised := no.Advice[0].Settings
	yes := ask(&s, Design, pipe, advised, "")
	if advised != (Settings{Promise: "delay", More: "--name p"}) || yes.Verdict != "yes" || len(yes.Files) < 2 {
		t.Fatalf("%+v gives %s", advised, yes.Report)
	}
	for _, file := range yes.Files {
		kept, fresh := ask(&s, Generate, pipe, advised, file.Name), ask(new(Session), Generate, pipe, advised, file.Name)
		if len(kept.Content) == 0 || !slices.Equal(kept.Content, fresh.Content) {
			t.Errorf("%s depends on whether the design was kept: %s", file.Name, kept.Report)
		}
	}
	if other := ask(&s, Generate, pipe, Settings{}, "m.h"); other.Verdict != "no" || other.Content != nil {
		t.Errorf("the design that was kept has served other flags: %s", other.Content)
	}
}

func TestBadRequestsAreExplained(t *testing.T) {
	for more, want := range map[string]string{
		"--setle": "did you mean --settle?", "'": "unclosed quote", "other.bcn": "surplus argument", "--const N": "a whole number",
	} {
		for _, task := range []Task{Check, Design} {
			if got := ask(new(Session), task, pipe, Settings{More: more}, ""); got.Verdict != "error" || !strings.Contains(got.Report, want) {
				t.Errorf("%s with %s gives %s: %s", task, more, got.Verdict, got.Report)
			}
		}
	}
}

func TestMarksCountAsJavaScriptDoes(t *testing.T) {
	got := ask(new(Session), Check, "input Fill # 𝑥\nFull' = Full | Fil", Settings{}, "").Marks
	if want := (Mark{"error", 31, 34, "unknown name Fil; did you mean Fill?", "Fill"}); !slices.Contains(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSettingsSurviveTheirCommand(t *testing.T) {
	for _, want := range []Settings{
		{}, {Promise: "weak", Form: "logic"}, {Promise: "steady-state", Region: true, Rest: true, More: "--request 'A & !B'"},
	} {
		command := ask(new(Session), Check, pipe, want, "").Command
		if got, err := SettingsOf(command); err != nil || got != want {
			t.Errorf("%s gives %+v and %v, want %+v", command, got, err, want)
		}
	}
}

func TestFilesKeepTheirKind(t *testing.T) {
	for model, want := range map[string]string{"pump.bnet": "pump.h", "pump_test.bcn": "pump_test_controller.h"} {
		if got := filesOf(model)[0].Name; got != want {
			t.Errorf("%s gives %s, want %s", model, got, want)
		}
	}
}
