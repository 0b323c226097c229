package page

import (
	"strings"
	"testing"

	"bcnc/analysis"
)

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
			page.Look(int64(c.width), c.scheme)
			page.WantFit(int64(c.width), c.scheme)
			page.Screenshot(c.picture)
		})
	}
}
