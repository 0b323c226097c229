package analysis_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/internal/limit"
)

// machine returns a shipped machine, with each of some pairs of texts replaced.
func machine(t *testing.T, name string, changes ...string) string {
	text, err := os.ReadFile(filepath.Join("..", "testdata", "machines", name+".bcn"))
	if err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(changes...).Replace(string(text))
}

// The effort is far less than a step of any kind for each tick.
func TestLongTimers(t *testing.T) {
	settle := analysis.DecoupleOptions{Promise: analysis.Settle, Region: true}
	const tank = "input Fill%\nstate Level%: 0..#\nLevel%' = Fill% ? Level% + 1 : 0\nFull% = Level% == #\n"
	tankOf := func(suffix, size string) string { return strings.NewReplacer("%", suffix, "#", size).Replace(tank) }
	compressors := func(count, hold string) string {
		return machine(t, "compressors", "N = 2", "N = "+count, "HOLD = 30", "HOLD = "+hold)
	}
	for name, c := range map[string]struct {
		model           string
		opts            analysis.DecoupleOptions
		settle, startup int
	}{
		"lock":     {model: machine(t, "lock", "TPS = 1", "TPS = 100"), opts: settle, settle: 100*100 + 2},
		"lift":     {model: machine(t, "lift", "TPS = 1", "TPS = 100"), opts: settle, settle: 13*100 + 1},
		"junction": {model: machine(t, "junction", "TPS = 1", "TPS = 100"), opts: settle, settle: 15*100 + 2},
		"door":     {model: machine(t, "door", "STROKE = 300", "STROKE = 30000"), opts: settle, settle: 30000 + 32},
		"mixer": {
			model: machine(t, "mixer", "TPS = 1", "TPS = 100"), settle: 390*100 + 7,
			opts: analysis.DecoupleOptions{Promise: analysis.SteadyState, Region: true},
		},
		"compressors":                     {model: compressors("12", "3000"), opts: settle, settle: 3000 + 2},
		"compressors that may be excused": {model: compressors("4", "3000") + "external Off\nwaive Cool[1] when Off\n", opts: settle, settle: 3000 + 2},
		"a queue as long as the timer":    {model: compressors("4", "3"), opts: settle, settle: 3 + 2},
		"a queue longer than the timer":   {model: compressors("14", "6"), opts: settle, settle: 14 + 1},
		"a long timer beside a short one": {model: tankOf("A", "1000000") + tankOf("B", "9"), opts: settle, settle: 1000000},
		"a pump that rests at every other step": {
			model: "input Pump, Dump\nstate Level: 0..50000\nLevel' = Dump ? 0 : Level + Pump\nRan' = Pump\nrequire !(Pump & Ran)\nFull = Level == 50000",
			opts:  settle, settle: 2 * 50000,
		},
		"a level that rises while the pump rests": {
			model: "input Pump\nexternal Rain\nstate Level: 0..9000\nmemory Rest: 0..3000, On\nOn' = Pump\nRest' = On & !Pump ? 3000 : Rest - 1\n" +
				"Level' = Level + Rain - 2 * Pump\nrequire Pump -> Rest == 0 & Level > 1\nrequire Level < 9000\ninitial Level == 0",
		},
		"a long start-up": {
			model:   "input Glow, Go\nstate Heat: 0..90000\nHeat' = Heat + 3 * Glow - 1\nOn' = Go & Heat >= 80000\noutput On\ninitial Heat == 0",
			startup: 80000 / 2,
		},
	} {
		d, err := analysis.Decouple(limit.WithEffort(t.Context(), 1<<23), fromText(t, c.model), c.opts)
		if err != nil || !d.Decouplable || d.SettleSteps != c.settle || d.StartupSteps != c.startup {
			t.Errorf("%s: got %+v, %v", name, d, err)
		}
	}
}
