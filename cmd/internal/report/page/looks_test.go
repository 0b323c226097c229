package page

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"bcnc/analysis"
)

var pictures = flag.String("pictures", "", "write screenshots of TestLooks to this `folder`")

// TestLooks opens pages in windows of each kind. The first is the manual's picture.
func TestLooks(t *testing.T) {
	long := strings.Repeat("Long", 30)
	for _, c := range []struct {
		picture, name, text string
		opts                analysis.DecoupleOptions
		width               int
		scheme              string
	}{
		{"page", "example2.bcn", "", follow, 1200, "light"},
		{"dark", "plants/tanks.bcn", "", settle, 1200, "dark"},
		{"narrow", "plants/power.bcn", "", steady, 360, "light"},
		{"no", "plants/relays.bcn", "", delay, 1200, "light"},
		{"narrow-no", long + ".bcn", long + "' = U & " + long + "\noutput " + long, follow, 360, "dark"},
		{"integers", "stage.bcn", stage, settle, 1200, "light"},
		{"large", "chain.bcn", large, follow, 1200, "light"},
	} {
		t.Run(c.picture, func(t *testing.T) {
			page := open(t, render(t, design(t, c.name, c.text, c.opts)))
			page.look(int64(c.width), c.scheme)
			same(t, "the width of the content", c.width, eval[int](page, "document.documentElement.scrollWidth"))
			red := eval[int](page, `Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0])`)
			same(t, "whether the background is dark", c.scheme == "dark", red < 128)
			if *pictures == "" {
				return
			}
			const lossless = 100
			if err := os.WriteFile(filepath.Join(*pictures, c.picture+".png"), get(page, chromedp.FullScreenshot(lossless)), 0o666); err != nil {
				t.Fatal(err)
			}
		})
	}
}
