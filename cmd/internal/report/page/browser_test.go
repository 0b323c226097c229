package page

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"bcnc/internal/testkit/browser"
)

func TestMain(m *testing.M) {
	m.Run()
	browser.Close()
}

// A tab shows a page, which may make no request.
type tab struct{ browser.Tab }

func open(t *testing.T, html string) tab {
	t.Helper()
	file := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(file, []byte(html), 0o666); err != nil {
		t.Fatal(err)
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(file)}
	return tab{browser.Open(t, address.String(), func(string) bool { return false })}
}

// waves returns, by the name of each signal on the page, its values in a loop, as
// a screen reader gets them. A waiver is named as in a CSV trace.
func (t tab) waves(loop int) map[string]string {
	t.Helper()
	labels := browser.Eval[map[string]string](t.Tab, fmt.Sprintf(`Object.fromEntries([...document.querySelectorAll("#signals .row")].map(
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
