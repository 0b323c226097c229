package limit

import "testing"

func TestOnlyASmallHeapIsCollectedLessOften(t *testing.T) {
	for live, want := range map[uint64]int{0: mostPercent, leastGrowth / 2: 200, leastGrowth: usualPercent, 1 << 40: usualPercent} {
		if got := percentFor(live); got != want {
			t.Errorf("%d live bytes: got %d%%, want %d%%", live, got, want)
		}
	}
}
