package cmdline

import (
	"slices"
	"testing"
	"time"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"2GiB": 2 << 30, "2g": 2 << 30, "1.5 MB": 1500000, "64kib": 65536, "4096": 4096, "10B": 10,
		"": 0, "0": 0, "-1GiB": 0, "GiB": 0, "2 gallons": 0, "NaN": 0, "NaN b": 0, "1e30TiB": 0, "1,5GB": 0,
	} {
		if got, err := ParseSize(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: got %d and %v, want %d", text, got, err, want)
		}
	}
}

func TestParseTimeout(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"1m30s": 90 * time.Second, "2.5": 2500 * time.Millisecond, "": 0, "-1s": 0, "1d": 0,
	} {
		if got, err := ParseTimeout(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: got %v and %v, want %v", text, got, err, want)
		}
	}
}

func TestShellWords(t *testing.T) {
	words := []string{"--request", "A & !B", "", `it's "so"`, `back\slash`, "δ"}
	var line string
	for _, word := range words {
		line += " " + ShellWord(word)
	}
	for _, line := range []string{line, `--request A\ \&" !B" "" "it's \"so\"" "back\slash"	δ`} {
		if got, err := ShellWords(line); err != nil || !slices.Equal(got, words) {
			t.Errorf("%s gives %q and %v", line, got, err)
		}
	}
	for _, line := range []string{`a '`, `"a`, `a \`} {
		if got, err := ShellWords(line); err == nil {
			t.Errorf("%s gives %q", line, got)
		}
	}
}
