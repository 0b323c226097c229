package page

import (
	"strings"
	"testing"

	"bcnc/internal/testkit/browser"
)

// stepOn resets a page, takes some steps, and returns the waves under feedback.
func (t tab) stepOn() map[string]string {
	t.Helper()
	t.Click("#reset")
	browser.Eval[bool](t.Tab, `Array.from({ length: 30 }, () => document.getElementById("step").click()).length > 0`)
	return t.waves(1)
}

// Either check fails by bad luck less than once in 10⁶ runs.
func TestThePageDrawsByTheWeights(t *testing.T) {
	const model = `
random Rare with 0.000000001, Mode: 0..2 with 0.999998, 0.000001, 0.000001, Coin
assume Mode > 0
X' = U
Noise' = Rare ^ Coin ^ Mode == 1
output X`
	waves := open(t, render(t, design(t, "chance.bcn", model, follow))).stepOn()
	if strings.Contains(waves["Rare"], "1") || strings.Contains(waves["Mode"], "0") || !strings.Contains(waves["Coin"], "0") || !strings.Contains(waves["Coin"], "1") {
		t.Errorf("the random signals do not keep to their weights and the assumption: %v", waves)
	}
}

func TestThePageMovesOneStateOfAnAsynchronousPlant(t *testing.T) {
	const model = "asynchronous\ninput U\nA' = !A\nB' = !B\nrequire U"
	waves := open(t, render(t, design(t, "async.bcn", model, follow))).stepOn()
	a, b := strings.Fields(waves["A"]), strings.Fields(waves["B"])
	for k := 1; k < len(a); k++ {
		if (a[k] == a[k-1]) == (b[k] == b[k-1]) {
			t.Errorf("not one state moves at step %d: %v", k, waves)
		}
	}
	if _, shown := waves["Pick"]; shown || !strings.Contains(waves["A"], "1") || !strings.Contains(waves["B"], "1") {
		t.Errorf("each state should move at times, and no row show which: %v", waves)
	}
}

func TestThePageOfANoDoesNotNameThePick(t *testing.T) {
	html := render(t, design(t, "async.bcn", "asynchronous\nA' = A | B\nB' = U\noutput A", steady))
	if text := browser.Eval[string](open(t, html).Tab, "document.body.innerText"); strings.Contains(text, "Pick") || strings.Contains(text, "disturbance") || !strings.Contains(text, "A | B") {
		t.Errorf("the page says:\n%s", text)
	}
}
