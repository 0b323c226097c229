package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"bcnc/cmd/internal/cmdline"
	"bcnc/internal/testkit/browser"
)

func firstResult(v visit) {
	v.Logf("the first result came within %.0f ms of the request for the page", browser.Eval[float64](v.Tab, "performance.now()"))
	v.wantText("#report", "Decouplable: the feedback is verified.")
	if got := v.inFrame("#status b"); !strings.HasPrefix(got, "t = ") { // the page's own script writes this
		v.Errorf("the run on the page shows %q", got)
	}
}

// examplesMatchTheCommand takes each example's flags from its text, not from the menu.
func examplesMatchTheCommand(v visit) {
	examples, err := findExamples(v.root)
	if err != nil {
		v.Fatal(err)
	}
	headers := 0
	for _, e := range examples {
		var flags []string
		if stated := regexp.MustCompile(`(?m)^#\s+bcnc decouple \S+(.*)`).FindStringSubmatch(e.Text); stated != nil {
			flags, _ = cmdline.ShellWords(stated[1]) // findExamples has read them too
		}
		model := filepath.Join(v.root, "testdata", e.Path)
		header := strings.TrimSuffix(filepath.Base(model), filepath.Ext(model)) + ".h"
		started := time.Now()
		v.set("examples", e.Path)
		got := v.settled()
		v.Logf("%s: %s in %v", e.Path, got, time.Since(started).Round(time.Millisecond))
		want := v.command(model, header, flags...)
		if want == "" {
			v.wantState("no")
			continue
		}
		if v.wantState("yes"); v.download(header) != want {
			v.Errorf("%s: the header differs from the command's", e.Path)
		}
		headers++
	}
	if headers < len(examples)/2 {
		v.Errorf("only %d of %d examples gave a header", headers, len(examples))
	}
}

func filesMatchTheCommand(v visit) {
	v.set("examples", "plants/tanks.bcn")
	v.set("form", "logic")
	v.Click("#rest")
	v.wantState("yes")
	files := browser.Eval[[]string](v.Tab, `[...document.getElementById("files").options].map((option) => option.value)`)
	for _, file := range files {
		if v.download(file) != v.command(filepath.Join(v.root, "testdata", "plants", "tanks.bcn"), file, "--settle", "--rest", "--form", "logic") {
			v.Errorf("%s differs from the command's", file)
		}
	}
	v.set("files", "tanks.go")
	v.Click("#views [value=code]")
	v.await(`document.getElementById("code").textContent.includes("package tanks")`)
}

func otherFormats(v visit) {
	for name, content := range map[string]string{
		"game.aig":  "aig 3 2 0 1 1\n6\n\x02\x02i0 wind\ni1 controllable_sail\n",
		"wide.bcn":  "\xff\xfeX\x00'\x00=\x00U\x00;\x00Y\x00=\x00X\x00",
		"plain.bcn": "X' = U\r\nY = X\r\n",
	} {
		model := filepath.Join(v.TempDir(), name)
		if err := os.WriteFile(model, []byte(content), 0o666); err != nil {
			v.Fatal(err)
		}
		v.upload(model)
		v.wantState("yes")
		if header := strings.TrimSuffix(name, filepath.Ext(name)) + ".h"; v.download(header) != v.command(model, header) {
			v.Errorf("%s: the header differs from the command's", name)
		}
		if editable := browser.Eval[bool](v.Tab, `!document.getElementById("editor").hidden`); editable != (name == "plain.bcn") {
			v.Errorf("%s: editable is %v", name, editable)
		}
	}
	v.upload(filepath.Join(v.root, "parser", "testdata", "imports", "opaque-ids.sbml"))
	v.wantState("error")
	v.wantText("#report", "--outputs")
}

// factoring is decouplable only because its number is prime, which is beyond any search.
const factoring = `input U
state A: 0..1073741823, B: 0..1073741823
A' = A
B' = B
X' = U & A * B != 576460752303423433
output X
`

func endlessJobStops(v visit) {
	model := filepath.Join(v.TempDir(), "endless.bcn")
	if err := os.WriteFile(model, []byte(factoring), 0o666); err != nil {
		v.Fatal(err)
	}
	v.upload(model)
	v.await(`parseFloat(document.getElementById("clock").textContent) > 1.5 || %s !== "busy"`, state)
	if got := browser.Eval[string](v.Tab, state); got != "busy" {
		v.Fatalf("the job has ended by itself: %s", v.Text("#report"))
	}
	v.Screenshot("busy")
	v.Click("#stop")
	v.wantState("stopped")
	v.download("example2.h")
	v.wantState("stale") // the earlier yes must not pass for this model's
	v.set("more", "--timeout 300ms")
	v.Click("#design")
	v.wantState("undecided")
	v.set("examples", "mixer.bcn")
	v.wantState("yes")
}

func diagnostics(v visit) {
	v.retype("input Fill\n\"𝑥\"' = \"𝑥\" ^ Fil\nY = \"𝑥\"")
	v.wantState("stale")
	v.await(`document.querySelector(".cm-lintRange-error")?.textContent === "Fil"`)
	v.Do(chromedp.KeyEvent("M", chromedp.KeyModifiers(chromedp.ModifierCtrl, chromedp.ModifierShift)))
	v.wantText(".cm-diagnosticText", "unknown name Fil; did you mean Fill?")
	v.Screenshot("diagnostic")
	v.Click(".cm-panel .cm-diagnosticAction")
	v.await(`!document.querySelector(".cm-lintRange-error")`)
	v.Click("#design")
	v.wantState("yes")

	v.retype("input U, Idle; X' = U; Y = X")
	v.await(`document.querySelector(".cm-lintRange-info")?.textContent === "Idle"`)
}

func advice(v visit) {
	v.set("examples", "conveyor.bcn")
	v.set("promise", "")
	v.wantState("no")
	v.wantText("#advice", "It works with delays")
	v.inFrame("#status b")
	v.Screenshot("no")
	v.Click("#advice button")
	v.wantState("yes")
	v.wantText("#report", "$ bcnc decouple conveyor.bcn --delay")
}

func link(v visit) {
	const name = `</script><img src=x onerror=console.log(1)>`
	v.retype(fmt.Sprintf("%q' = Mid\nMid' = U\noutput %[1]q", name))
	v.set("name", "<b>.bcn")
	v.set("promise", "delay")
	v.wantState("yes")
	v.await(`location.hash.includes("promise=delay")`)
	address, report := browser.Get(v.Tab, chromedp.Location()), v.Text("#report")

	v.Do(chromedp.Navigate("about:blank"), chromedp.Navigate(address))
	v.wantState("yes")
	v.wantText("#report", report)
	v.wantText(".cm-content", name)
	if got := v.inFrame(".row.outputs bdi"); got != name {
		v.Errorf("the page names the output %q", got)
	}
	if browser.Eval[bool](v.Tab, `document.querySelector("img[src], main b") !== null`) {
		v.Error("text from the link has become an element")
	}

	browser.Eval[string](v.Tab, `location.hash = location.hash.slice(0, -12)`)
	v.await(`%s === "error"`, state)
	v.wantText("#status", "cut short")
}

func keyboard(v visit) {
	var stops []string
	for range 20 {
		v.Do(chromedp.KeyEvent(kb.Tab))
		stops = append(stops, browser.Eval[string](v.Tab, `document.activeElement.id || document.activeElement.ariaLabel || document.activeElement.textContent`))
		if stops[len(stops)-1] == "download" {
			break
		}
	}
	for _, want := range []string{"examples", "open", "share", "The model", "promise", "form", "more", "rest", "design", "Report", "files", "download"} {
		if !slices.Contains(stops, want) {
			v.Errorf("Tab never reaches %s: %q", want, stops)
		}
	}
	v.retype("X' = U\nY = X")
	v.Do(chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	v.wantState("yes")
	v.wantText("#report", "U = V1")
}

func looks(v visit) {
	v.set("examples", "machines/sump.bcn")
	v.wantState("yes")
	v.inFrame("#status b")
	v.Do(chromedp.Click(chromedp.CSS(`a[href="#terms"]`), v.frame()))
	v.inFrame("#terms:target")
	v.Click("#design")
	v.wantState("yes")
	for _, look := range []struct {
		name, scheme, view string
		width              int64
	}{{"playground", "light", "page", 1400}, {"dark", "dark", "code", 1400}, {"narrow", "light", "page", 360}, {"tablet", "dark", "report", 760}} {
		v.Look(look.width, look.scheme)
		v.Click("#views [value=" + look.view + "]")
		v.wantState("yes")
		v.Do(chromedp.ScrollIntoView(chromedp.CSS("#result"))) // a frame out of sight is not drawn
		v.inFrame("#status b")
		v.WantFit(look.width, look.scheme)
		v.Screenshot(look.name)
	}
}
