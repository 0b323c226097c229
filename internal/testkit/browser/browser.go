// Package browser drives Chromium for the tests of a web page.
package browser

import (
	"context"
	"flag"
	"fmt"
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

// chromium is the one browser of all the tests. The first that needs it starts it.
var chromium struct {
	once sync.Once
	ctx  context.Context
	stop func()
	err  error
}

// Close ends the browser, if a test has started it. Call it from TestMain.
func Close() {
	if chromium.stop != nil {
		chromium.stop()
	}
}

// patience is for a machine that is very busy.
const patience = 2 * time.Minute

func start(path string) {
	allocator, release := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.WSURLReadTimeout(patience), chromedp.DisableGPU, chromedp.NoFirstRun,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-sync", true),
		chromedp.Flag("hide-scrollbars", true), chromedp.Flag("disable-lcd-text", true),
		chromedp.Flag("disable-site-isolation-trials", true), // so that the events of a frame are those of its tab
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),       // Chromium has no sandbox for root
	)...)
	ctx, cancel := chromedp.NewContext(allocator)
	chromium.ctx, chromium.stop = ctx, func() { cancel(); release() }
	chromium.err = chromedp.Do(ctx)
}

// A Tab is the browser's one tab, while it shows a test's page.
// The test fails if the page writes to the console, throws or makes a request that is not allowed.
type Tab struct {
	*testing.T
	Ctx context.Context
}

// Open shows an address. The page may request only that, and what allowed accepts.
func Open(t *testing.T, address string, allowed func(url string) bool) Tab {
	t.Helper()
	programs := []string{"chromium", "chromium-browser", "google-chrome"}
	found := slices.IndexFunc(programs, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	path := testenv.Program(t, programs[max(found, 0)])
	if chromium.once.Do(func() { start(path) }); chromium.err != nil {
		t.Fatal(chromium.err)
	}

	ctx, cancel := context.WithTimeout(chromium.ctx, patience)
	var mutex sync.Mutex
	var events []string
	opened := false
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
			if url := e.Request.URL; url == address {
				opened = true
			} else if !strings.HasPrefix(url, "data:") && !allowed(url) {
				events = append(events, "request for "+e.Request.URL)
			}
		}
	})
	t.Cleanup(func() {
		cancel()
		mutex.Lock()
		defer mutex.Unlock()
		if !opened || events != nil {
			t.Errorf("the browser saw the request for the page: %v; and besides it: %q", opened, events)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	page := Tab{t, ctx}
	page.Do(chromedp.EmulateViewport(1200, 900), chromedp.Navigate(address))
	return page
}

// Do takes some steps.
func (t Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(t.Ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

// Click clicks an element, once it is visible.
func (t Tab) Click(selector string) {
	t.Helper()
	t.Do(chromedp.Click(chromedp.CSS(selector)))
}

// Get returns the result of an action.
func Get[T any](t Tab, action chromedp.Action[T]) T {
	t.Helper()
	value, err := chromedp.Run(t.Ctx, action)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// Eval returns the value of a JavaScript expression.
func Eval[T any](t Tab, expression string) T {
	t.Helper()
	return Get(t, chromedp.Evaluate[T](expression))
}

// Text returns what an element holds.
func (t Tab) Text(selector string) string {
	t.Helper()
	return Eval[string](t, fmt.Sprintf("document.querySelector(%q).textContent", selector))
}

// Look sets the width of the window and its colour scheme, and waits for the page to follow.
func (t Tab) Look(width int64, scheme string) {
	t.Helper()
	_, err := chromedp.Call(t.Ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Do(chromedp.EmulateViewport(width, 900))
	Get(t, chromedp.Evaluate[float64]("new Promise(requestAnimationFrame)", chromedp.EvalAwaitPromise))
}

// WantFit requires the page to be as wide as its window, and of the right shade.
func (t Tab) WantFit(width int64, scheme string) {
	t.Helper()
	if got := Eval[int64](t, "document.documentElement.scrollWidth"); got != width {
		t.Errorf("the content is %d wide, in a window of %d", got, width)
	}
	if red := Eval[int](t, `Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0])`); (red < 128) != (scheme == "dark") {
		t.Errorf("the background has a red of %d in the %s scheme", red, scheme)
	}
}

// Screenshot writes the whole page as NAME.png, if the flag -pictures names a folder.
func (t Tab) Screenshot(name string) {
	t.Helper()
	const lossless = 100
	if *pictures == "" {
		return
	}
	if err := os.WriteFile(filepath.Join(*pictures, name+".png"), Get(t, chromedp.FullScreenshot(lossless)), 0o666); err != nil {
		t.Fatal(err)
	}
}

var pictures = flag.String("pictures", "", "write screenshots to this `folder`")
