package page

import (
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"

	"bcnc/analysis"
	"bcnc/cmd/internal/report"
	"bcnc/compile"
	"bcnc/internal/emit/show"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/internal/simulate"
	"bcnc/internal/testkit/browser"
	"bcnc/internal/testkit/families"
	"bcnc/internal/testkit/testenv"
	"bcnc/parser"
)

var (
	follow = analysis.DecoupleOptions{}
	delay  = analysis.DecoupleOptions{Delay: true}
	settle = analysis.DecoupleOptions{Promise: analysis.Settle}
	steady = analysis.DecoupleOptions{Promise: analysis.SteadyState}
)

// stage has integers in every role, some of them below zero.
const stage = `
input Drive: -2..2, Trim: 0..3
external Wind: 0..2
state Position: -2..2, Gain: 0..3
Position' = Position + Drive
Gain' = Wind == 2 ? 0 : Trim
output Position, Gain
waive Gain when Wind == 2
`

// design returns the result for a model: its text, or else the file of that name in testdata.
func design(t *testing.T, name, text string, opts analysis.DecoupleOptions) Result {
	t.Helper()
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	if text == "" {
		content, err := os.ReadFile(filepath.Join(testenv.Root(t), "testdata", name))
		must(err)
		text = string(content)
	}
	file, err := parser.Parse(name, []byte(text), parser.Options{})
	must(err)
	net, err := compile.Compile(file, compile.Options{})
	must(err)
	r := Result{Plant: sealed.Open(net)}
	r.Design, err = analysis.Decouple(t.Context(), net, opts)
	must(err)
	if !r.Design.Decouplable {
		outcome, err := report.NewOutcome(t.Context(), net, opts, r.Design, false)
		must(err)
		r.Reasons = outcome.Reasons()
	}
	return r
}

func render(t *testing.T, r Result) string {
	t.Helper()
	var html strings.Builder
	if err := Write(t.Context(), &html, r); err != nil {
		t.Fatal(err)
	}
	return html.String()
}

func same[T any](t testing.TB, what string, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// agree replays, in simulate, the waves of the named drivers, and compares all the others.
func agree(t *testing.T, s *simulate.System, start []bool, drivers []string, waves map[string]string) {
	t.Helper()
	rows := [][]string{drivers}
	for k, name := range drivers {
		for time, value := range strings.Fields(waves[name]) {
			if k == 0 {
				rows = append(rows, nil)
			}
			rows[time+1] = append(rows[time+1], value)
		}
	}
	var stimulus, trace strings.Builder
	csv.NewWriter(&stimulus).WriteAll(rows)
	opts := simulate.Options{Stimulus: &simulate.File{Open: func() (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(stimulus.String())), nil
	}}}
	for _, v := range s.Plant.Variables(s.Plant.States) {
		opts.Init = append(opts.Init, fmt.Sprint(v.Name, "=", v.Value(start)))
	}
	run, err := s.Plan(t.Context(), opts)
	if err == nil {
		err = run.Write(t.Context(), &trace, simulate.CSV, simulate.Screen{})
	}
	if err == nil {
		rows, err = csv.NewReader(strings.NewReader(trace.String())).ReadAll()
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, mark := range []string{"request_broken", "assumption_broken"} {
		same(t, mark+" is ever set", slices.Contains(rows[0], mark), strings.Contains(waves[mark], "1"))
	}
	for k, name := range rows[0][1:] {
		var want []string
		for _, row := range rows[1:] {
			want = append(want, row[k+1])
		}
		same(t, name, strings.Join(want, " "), waves[name])
	}
}

func (t tab) showAll() {
	t.Helper()
	browser.Eval[bool](t.Tab, `[...document.querySelectorAll(".more")].every((button) => (button.click(), true))`)
}

func TestClicksGiveTheTraceOfSimulate(t *testing.T) {
	for _, c := range []struct {
		name, text string
		opts       analysis.DecoupleOptions
	}{
		{"example2.bcn", "", follow},
		{"theory/latch.bcn", "", analysis.DecoupleOptions{Definition: analysis.Weak}},
		{"plants/hvac.bcn", "", delay},
		{"plants/trim.bcn", "", follow},
		{"plants/power.bcn", "", settle},
		{"plants/relays.bcn", "", steady},
		{"stage.bcn", stage, settle},
		{"safety.bcn", "external E\nX' = U ^ E\nrequire !X\ninitial !X", follow},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := design(t, c.name, c.text, c.opts)
			f, page := sealed.Open(r.Design.Controller), open(t, render(t, r))
			closed, p := simulate.Closed(f), r.Plant
			run, err := closed.Plan(t.Context(), simulate.Options{})
			if err != nil {
				t.Fatal(err)
			}
			outside := show.Variables(p, slices.Concat(p.Externals, p.Disturbances))
			drivers := slices.Concat(plant.NamesOf(p.References()), outside)
			check := func() {
				agree(t, closed, run.Start(), drivers, page.waves(1))
				agree(t, simulate.Open(p), run.Start(), slices.Concat(show.Variables(p, p.Inputs), outside), page.waves(0))
			}
			page.showAll()
			check() // the sample run

			// Each driver in turn is changed, and keeps its new value.
			page.Click("#reset")
			for i, name := range drivers {
				before := page.waves(1)[name]
				if control := fmt.Sprintf("[data-name=%q] :is(button, input)", name); c.text == stage {
					key := map[bool]string{false: kb.ArrowUp, true: kb.ArrowDown}[browser.Eval[bool](page.Tab, fmt.Sprintf("(({value, max}) => value === max)(document.querySelector(%q))", control))]
					page.Do(chromedp.SendKeys(chromedp.CSS(control), key))
				} else {
					page.Click(control)
				}
				page.Click("#step")
				old, got := strings.Fields(before), strings.Fields(page.waves(1)[name])
				if len(got) != i+2 || !slices.Equal(got[:i], old[:i]) || got[i] == old[i] || got[i+1] != got[i] {
					t.Errorf("%s went from %v to %v", name, old, got)
				}
			}
			check()
		})
	}
}

// The other tests read a waveform's label; this one holds the drawing to it.
func TestTheLineShowsTheValues(t *testing.T) {
	page := open(t, render(t, design(t, "example2.bcn", "", follow)))
	drawn := browser.Eval[string](page.Tab, `(() => {
		const svg = document.querySelectorAll("[data-name=Y2] svg")[1], now = svg.querySelector(".now").getBBox();
		const high = (x) => Number(svg.querySelector(".area").isPointInFill(new DOMPoint(x, now.height / 2)));
		return Array.from({ length: Math.round(now.x / now.width) + 1 }, (_, t) => high((t + 0.5) * now.width)).join(" ");
	})()`)
	same(t, "Y2", page.waves(1)["Y2"], drawn)
	missed := browser.Eval[[]bool](page.Tab, `[0, 1].map((k) => [...document.querySelectorAll(".row.outputs")].some(
		(row) => row.querySelectorAll(".target")[k].getAttribute("d") !== ""))`)
	same(t, "whether each loop misses a reference", []bool{true, false}, missed)
}

func TestKeyboardAlone(t *testing.T) {
	page := open(t, render(t, design(t, "example2.bcn", "", follow)))
	for tabs := 0; !browser.Eval[bool](page.Tab, `document.activeElement.matches("[data-name=V1] button")`); tabs++ {
		if page.Do(chromedp.KeyEvent(kb.Tab)); tabs > 20 {
			t.Fatal("Tab does not reach V1")
		}
	}
	page.Do(chromedp.KeyEvent("r" + kb.ArrowRight + " " + kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.ArrowLeft))
	waves := page.waves(1)
	same(t, "V1 and Y1", []string{"1 0 0 0", "1 1 0 0"}, []string{waves["V1"], waves["Y1"]})

	page.Do(chromedp.KeyEvent("p"))
	browser.Get(page.Tab, chromedp.Poll[bool](`!document.getElementById("status").textContent.startsWith("t = 3")`))
	same(t, "the button while playing", "Pause", page.Text("#play"))
	page.Do(chromedp.KeyEvent("p"))
	same(t, "the button after", "Play", page.Text("#play"))
}

func TestAWitnessCanBeStepped(t *testing.T) {
	for _, c := range []struct {
		name, text string
		opts       analysis.DecoupleOptions
		blamed     string
	}{
		{"theory/gated.bcn", "", follow, "X1' = X2 & U"},
		{"plants/stairs.bcn", "", delay, "Lamp' = Relay ^ Wall"},
		{"noise.bcn", "disturbance W\nX' = U ^ W\noutput X", follow, "X' = U ^ W"},
		{"gusts.bcn", "disturbance W\nX' = U | W\noutput X\ninitial !X", steady, "X' = U | W"},
		{"fuse.bcn", "A' = 1\nB' = A\nX' = U & !B\noutput X\ninitial !A & !B", follow, "B' = A"},
		{"trap.bcn", "Dead' = Kill |\n  Dead\noutput Dead", steady, "Dead' = Kill | Dead"},
		{"limit.bcn", "X' = U\noutput X\nrequire !U", follow, "require !U"},
		{"stage.bcn", stage, follow, "Position' = Position + Drive"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := design(t, c.name, c.text, c.opts)
			p, w, page := r.Plant, r.Design.Witness, open(t, render(t, r))
			if text := page.Text("#blame"); !strings.Contains(text, c.blamed) || !strings.Contains(text, filepath.Base(c.name)+":") {
				t.Errorf("the rules to blame are %q, and should hold %q with its place", text, c.blamed)
			}
			if !browser.Eval[bool](page.Tab, `[...document.querySelectorAll(".target")].some((path) => path.getAttribute("d") !== "")`) &&
				!strings.Contains(page.waves(0)["violated"], "1") {
				t.Error("the run shows no failure")
			}

			page.Click("#reset")
			states := [][]bool{w.State}
			if len(w.Run) > 0 {
				states = nil
				for _, step := range w.Run {
					states = append(states, step.State)
				}
			}
			for time, state := range states {
				waves := page.waves(0)
				for _, x := range show.Read(p, p.States, state) {
					same(t, fmt.Sprint(x.Name, " at ", time), fmt.Sprint(x.Number), strings.Fields(waves[x.Name])[time])
				}
				page.Click("#step")
			}
			agree(t, simulate.Open(p), states[0], show.Variables(p, slices.Concat(p.Inputs, p.Externals, p.Disturbances)), page.waves(0))
		})
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{`</script><script>console.log(1)</script>`, `<img src=x onerror=console.log(2)>`, `<!--'&amp;{{.}}\`, "__proto__"}
	const file = `<b id=x>"&lt;.bcn`
	for verdict, operator := range map[string]string{"Decouplable": "^", "Not decouplable": "&"} {
		t.Run(verdict, func(t *testing.T) {
			model := fmt.Sprintf("external %[3]s\n%[2]s' = %[1]s %[5]s %[3]s\n%[4]s = %[2]s", `"`+names[0]+`"`, `"`+names[1]+`"`, `"`+names[2]+`"`, names[3], operator)
			r := design(t, file, model, follow)
			r.Title = "</title><i id=x>"
			r.Advice = []report.Advice{{Text: names[1], Lines: names, Command: names[0]}}
			page := open(t, render(t, r))
			shown := browser.Eval[[]string](page.Tab, `[...document.querySelectorAll("#signals .name bdi")].map((name) => name.textContent)`)
			same(t, "the signals", []string{"V1", names[2], names[3], names[0], names[1]}, shown)
			same(t, "the heading", []string{r.Title, file, verdict}, []string{page.Text("h1"), page.Text(".facts bdi"), page.Text(".verdict strong")})
			same(t, "the scripts, and elements from names", 2, browser.Eval[int](page.Tab, `document.querySelectorAll("script, img, #x").length`))
		})
	}
}

var large = families.Must("chain-128").Text

func TestAThousandStates(t *testing.T) {
	r := design(t, "chain.bcn", large, follow)
	page, last := open(t, render(t, r)), r.Plant.States[len(r.Plant.States)-1]
	if rows := len(page.waves(1)); len(r.Plant.States) < 1000 || rows > 40 {
		t.Errorf("%d rows are drawn for %d states", rows, len(r.Plant.States))
	}
	page.Do(chromedp.SendKeys(chromedp.CSS("#filter"), last))
	if _, ok := page.waves(1)[last]; !ok {
		t.Errorf("the filter does not find %s", last)
	}
}

func TestInfluence(t *testing.T) {
	for _, c := range []struct {
		model string
		opts  analysis.DecoupleOptions
		want  [][][]link
	}{
		{"external E\nA' = U1 & !E\nB' = U2 ^ U1\nD' = B\noutput A, D\nwaive A when E", delay, [][][]link{
			{{moves, apart, moves}, {moves, moves, apart}},
			{{steers, apart, excuses}, {apart, steers, apart}},
		}},
		// U2 reaches Y on two paths that cancel.
		{"A' = U1 ^ U2\nB' = U2\nY = A ^ B", follow, [][][]link{{{moves, wired}}, {{steers}}}},
	} {
		r := design(t, "m.bcn", c.model, c.opts)
		in, err := newInfluence(t.Context(), r.Plant)
		if err != nil {
			t.Fatal(err)
		}
		in.close(sealed.Open(r.Design.Controller))
		same(t, c.model, c.want, [][][]link{in.Matrices[0].Links, in.Matrices[1].Links})
	}
}
