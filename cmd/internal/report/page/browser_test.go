package page

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"bcnc/internal/testkit/testenv"
)

// browser is the one Chromium of all the tests. The first that needs it starts it.
var browser struct {
	once sync.Once
	ctx  context.Context
	stop func()
	err  error
}

func TestMain(m *testing.M) {
	m.Run()
	if browser.stop != nil {
		browser.stop()
	}
}

// patience is for a machine that is very busy; nothing here should take a second.
const patience = 2 * time.Minute

func startBrowser(path string) {
	allocator, release := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.WSURLReadTimeout(patience), chromedp.DisableGPU, chromedp.NoFirstRun,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-sync", true),
		chromedp.Flag("hide-scrollbars", true), chromedp.Flag("disable-lcd-text", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium has no sandbox for root
	)...)
	ctx, cancel := chromedp.NewContext(allocator)
	browser.ctx, browser.stop = ctx, func() { cancel(); release() }
	browser.err = chromedp.Do(ctx)
}

// A tab is the browser's one tab, while it shows a test's page.
// The test fails if the page writes to the console, throws or makes a request.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, html string) tab {
	t.Helper()
	programs := []string{"chromium", "chromium-browser", "google-chrome"}
	found := slices.IndexFunc(programs, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	path := testenv.Program(t, programs[max(found, 0)])
	if browser.once.Do(func() { startBrowser(path) }); browser.err != nil {
		t.Fatal(browser.err)
	}
	file := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(file, []byte(html), 0o666); err != nil {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()

	ctx, cancel := context.WithTimeout(browser.ctx, patience)
	var mutex sync.Mutex
	var events []string
	err := chromedp.Listen(ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *runtime.EventConsoleAPICalled:
			events = append(events, fmt.Sprint("console.", e.Type))
		case *runtime.EventExceptionThrown:
			events = append(events, e.ExceptionDetails.Exception.Description)
		case *log.EventEntryAdded:
			events = append(events, e.Entry.Text)
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(e.Request.URL, "data:") {
				events = append(events, "request for "+e.Request.URL)
			}
		}
	})
	t.Cleanup(func() {
		cancel()
		mutex.Lock()
		defer mutex.Unlock()
		if want := []string{"request for " + address}; !slices.Equal(events, want) {
			t.Errorf("the browser saw %q, want only %q", events, want)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	page := tab{t, ctx}
	page.do(chromedp.EmulateViewport(1200, 900), chromedp.Navigate(address))
	return page
}

func (t tab) do(steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(t.ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

func (t tab) click(selector string) {
	t.Helper()
	t.do(chromedp.Click(chromedp.CSS(selector)))
}

func get[T any](t tab, action chromedp.Action[T]) T {
	t.Helper()
	value, err := chromedp.Run(t.ctx, action)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func eval[T any](t tab, expression string) T {
	t.Helper()
	return get(t, chromedp.Evaluate[T](expression))
}

func (t tab) text(selector string) string {
	t.Helper()
	return eval[string](t, fmt.Sprintf("document.querySelector(%q).textContent", selector))
}

// look sets the width of the window and its colour scheme, and waits for the page to follow.
func (t tab) look(width int64, scheme string) {
	t.Helper()
	_, err := chromedp.Call(t.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
	})
	if err != nil {
		t.Fatal(err)
	}
	t.do(chromedp.EmulateViewport(width, 900))
	get(t, chromedp.Evaluate[float64]("new Promise(requestAnimationFrame)", chromedp.EvalAwaitPromise))
}

// waves returns, by the name of each signal on the page, its values in a loop, as
// a screen reader gets them. A waiver is named as in a CSV trace.
func (t tab) waves(loop int) map[string]string {
	t.Helper()
	labels := eval[map[string]string](t, fmt.Sprintf(`Object.fromEntries([...document.querySelectorAll("#signals .row")].map(
		(row) => [row.dataset.name, row.querySelectorAll("svg")[%d].getAttribute("aria-label")]))`, loop))
	waves := make(map[string]string)
	for name, label := range labels {
		if _, values, _ := strings.Cut(label, ": "); values != "does not apply" {
			values, waived, hasWaiver := strings.Cut(values, "; waived: ")
			if waves[name] = values; hasWaiver {
				waves[name+"_waived"] = waived
			}
		}
	}
	return waves
}
