package main

import (
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"bcnc/internal/testkit/browser"
	"bcnc/internal/testkit/testenv"
)

var inBrowser = flag.Bool("browser", testenv.Thorough(), "build the playground and test it in Chromium, which takes a minute")

func TestMain(m *testing.M) {
	m.Run()
	browser.Close()
}

// A fixture is the built playground, and the command to compare it with.
type fixture struct {
	root, site, bcnc string
}

func TestInBrowser(t *testing.T) {
	if !*inBrowser {
		t.Skip("needs -browser or CI=true")
	}
	testenv.Program(t, "npm")
	f := fixture{testenv.Root(t), t.TempDir(), filepath.Join(t.TempDir(), "bcnc.exe")}
	size, err := build(f.root, f.site)
	if err == nil {
		_, err = output(f.root, nil, "go", "build", "-o", f.bcnc, "./cmd/bcnc")
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("the site has %d bytes", size)
	for _, test := range []struct {
		name string
		run  func(visit)
	}{
		{"FirstResult", firstResult}, {"Examples", examplesMatchTheCommand}, {"Files", filesMatchTheCommand}, {"Formats", otherFormats},
		{"Stop", endlessJobStops}, {"Diagnostics", diagnostics}, {"Advice", advice}, {"Link", link}, {"Keyboard", keyboard}, {"Looks", looks},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(f.open(t)) })
	}
}

// A visit is a tab on the playground, at its first result. Its test fails if the console
// is written to, or if a request is for anything but a file of the site.
type visit struct {
	browser.Tab
	fixture
	downloads string
}

func (f fixture) open(t *testing.T) visit {
	// Below a path, as on a host that many projects share.
	server := httptest.NewServer(http.StripPrefix("/bcnc", http.FileServer(http.Dir(f.site))))
	t.Cleanup(server.Close)
	address := server.URL + "/bcnc/"
	v := visit{fixture: f, downloads: t.TempDir()}
	v.Tab = browser.Open(t, address, func(url string) bool {
		name, ours := strings.CutPrefix(url, address)
		_, err := os.Stat(filepath.Join(f.site, name))
		return ours && err == nil || strings.HasPrefix(url, "blob:"+server.URL+"/")
	})
	_, err := chromedp.CallBrowser(v.Ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{
		Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: v.downloads,
	})
	if err != nil {
		t.Fatal(err)
	}
	v.wantState("yes")
	return v
}

// await waits until a JavaScript condition holds.
func (v visit) await(condition string, args ...any) {
	v.Helper()
	for !browser.Eval[bool](v.Tab, "Boolean("+fmt.Sprintf(condition, args...)+")") {
		time.Sleep(20 * time.Millisecond) // the tab's deadline ends this
	}
}

const state = `document.getElementById("status").dataset.state`

// settled waits until the compiler is idle, and returns the state of the status line.
func (v visit) settled() string {
	v.Helper()
	v.await(`%s && %[1]s !== "busy"`, state)
	return browser.Eval[string](v.Tab, state)
}

func (v visit) wantState(want string) {
	v.Helper()
	if got := v.settled(); got != want {
		v.Fatalf("the state is %s, want %s: %s\n%s", got, want, v.Text("#status"), v.Text("#report"))
	}
}

func (v visit) wantText(selector, want string) {
	v.Helper()
	if got := v.Text(selector); !strings.Contains(got, want) {
		v.Errorf("%s lacks %q:\n%s", selector, want, got)
	}
}

// set gives a menu or a field a value, as the user would.
func (v visit) set(id, value string) {
	v.Helper()
	if got := browser.Eval[string](v.Tab, fmt.Sprintf(`{ const control = document.getElementById(%q); control.value = %q; const got = control.value;
		for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, {bubbles: true})); got }`, id, value)); got != value {
		v.Fatalf("%s does not take %q", id, value)
	}
}

// retype replaces the model by keyboard.
func (v visit) retype(text string) {
	v.Helper()
	v.Click(".cm-content")
	v.Do(chromedp.KeyEvent("a", chromedp.KeyModifiers(chromedp.ModifierCtrl)), chromedp.KeyEvent(strings.ReplaceAll(text, "\n", "\r")))
}

// upload opens a file, and waits until it has been read.
func (v visit) upload(path string) {
	v.Helper()
	v.Do(chromedp.SetUploadFiles(chromedp.CSS("#chooser"), []string{path}))
	v.await(`document.getElementById("name").value === %q`, filepath.Base(path))
}

// download returns a generated file, as the browser saves it.
func (v visit) download(name string) string {
	v.Helper()
	v.set("files", name)
	v.Click("#download")
	for path := filepath.Join(v.downloads, name); v.Ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		if content, _ := os.ReadFile(path); len(content) > 0 { // an empty file holds the place until then
			os.Remove(path)
			return string(content)
		}
		if browser.Eval[string](v.Tab, state) == "error" {
			break
		}
	}
	v.Fatalf("%s did not come: %s", name, v.Text("#status"))
	return ""
}

// command runs bcnc decouple beside a model, and returns the file that it writes, or "" for a no.
func (v visit) command(model, file string, flags ...string) string {
	v.Helper()
	path := filepath.Join(v.TempDir(), file)
	cmd := exec.Command(v.bcnc, append([]string{"decouple", filepath.Base(model), "-o", path}, flags...)...)
	cmd.Dir = filepath.Dir(model)
	if printed, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() == 1 {
		return ""
	} else if err != nil {
		v.Fatalf("%v: %v\n%s", cmd, err, printed)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		v.Fatal(err)
	}
	return string(content)
}

// inFrame returns the text of an element of the result's page, once it is there.
func (v visit) inFrame(selector string) string {
	v.Helper()
	return browser.Get(v.Tab, chromedp.TextContent(chromedp.CSS(selector), v.frame()))
}

func (v visit) frame() chromedp.QueryOption {
	v.Helper()
	return chromedp.FromNode(browser.Get(v.Tab, chromedp.Nodes(chromedp.CSS("#page iframe")))[0])
}
