package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/internal/limit"
)

// line returns a plant with so many channels. In each channel's rules, # stands
// for its number, < for the one before and > for the one after. The two ends are
// wired to constants.
func line(channels int, rules string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "let U0 = 0\nlet U%d = 0\nlet S%[1]d = 0\n", channels+1)
	for i := 1; i <= channels; i++ {
		text.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "<", fmt.Sprint(i-1), ">", fmt.Sprint(i+1)).Replace(rules))
		fmt.Fprintf(&text, "\nS%d' = S%[1]d\noutput X%[1]d\n", i)
	}
	return text.String()
}

// These run under a bound on effort, not on time, so they fail on any machine if
// a cost turns exponential.
func TestLargePlants(t *testing.T) {
	const channels = 64
	for name, c := range map[string]struct {
		rules   string
		opts    analysis.DecoupleOptions
		yes     bool
		steered int
		region  uint // its base-2 logarithm
	}{
		"leaks forward":   {rules: "X#' = U# ^ X# ^ (U< & S#)", yes: true},
		"leaks both ways": {rules: "X#' = U# ^ (U< & S#) ^ (U> & !S>)", yes: true},
		"stuck pairs":     {rules: "X#' = U# ^ (U< & S#) ^ (U> & S>)"},
		"lag":             {rules: "A#' = U# ^ (U< & S#)\nX#' = A# ^ S#", opts: analysis.DecoupleOptions{Delay: true}, yes: true},
		"dead actuators":  {rules: "X#' = (U# ^ U<) & S#", opts: analysis.DecoupleOptions{Region: true}, yes: true, region: channels},
		"interlocks":      {rules: "X#' = (U# | W#) ^ (U< & S#)\nrequire !(U# & W#) & !(W# & X#)", yes: true, region: 2 * channels},
		"latches":         {rules: "X#' = X# | (U# ^ U<)", opts: analysis.DecoupleOptions{Definition: analysis.Weak}, yes: true, steered: channels},
	} {
		d, err := analysis.Decouple(limit.WithEffort(t.Context(), 1<<25), fromText(t, line(channels, c.rules)), c.opts)
		if err != nil || d.Decouplable != c.yes || d.Steered != c.steered ||
			c.region > 0 && d.Region.States.Cmp(new(big.Int).Lsh(big.NewInt(1), c.region)) != 0 {
			t.Errorf("%s: got %+v, %v", name, d, err)
		}
	}
}

// Each output is the sum of about half the inputs, by a matrix that row additions
// keep invertible.
func TestDenseLinearMixing(t *testing.T) {
	const channels = 48
	random, rows := rand.New(rand.NewPCG(1, 1)), make([]uint64, channels)
	for i := range rows {
		rows[i] = 1 << i
	}
	for range 20 * channels {
		if i, j := random.IntN(channels), random.IntN(channels); i != j {
			rows[i] ^= rows[j]
		}
	}
	for _, invertible := range []bool{true, false} {
		var text strings.Builder
		for i, row := range rows {
			fmt.Fprintf(&text, "output X%d\nX%[1]d' = (X%d & X%d)", i, random.IntN(channels), random.IntN(channels))
			for ; row != 0; row &= row - 1 {
				fmt.Fprintf(&text, " ^ U%d", bits.TrailingZeros64(row))
			}
			text.WriteString("\n")
		}
		d, err := analysis.Decouple(limit.WithEffort(t.Context(), 1<<25), fromText(t, text.String()), analysis.DecoupleOptions{})
		if err != nil || d.Decouplable != invertible || !invertible && !slices.Equal(d.Witness.Conflict, []int{0, 7, 30}) {
			t.Errorf("invertible %v: got %+v, %v", invertible, d, err)
		}
		rows[0] = rows[7] ^ rows[30]
	}
}

// product returns a plant whose outputs are the low bits of the product of two
// input words. No diagram of that is small, and no table holds it.
func product(width int) string {
	var text strings.Builder
	sum := strings.Split(strings.Repeat("0", width), "")
	for i := range width {
		carry := "0"
		for j := i; j < width; j++ {
			fmt.Fprintf(&text, "let p%[1]s = U%[2]d & W%[3]d\nlet s%[1]s = %[4]s ^ p%[1]s ^ %[5]s\nlet c%[1]s = %[4]s & p%[1]s | %[5]s & (%[4]s ^ p%[1]s)\n",
				fmt.Sprint(i, "_", j), i, j-i, sum[j], carry)
			sum[j], carry = fmt.Sprint("s", i, "_", j), fmt.Sprint("c", i, "_", j)
		}
		fmt.Fprintf(&text, "X%d' = %s\noutput X%[1]d\n", i, sum[i])
	}
	return text.String()
}

func TestLimitsGiveUndecided(t *testing.T) {
	net := fromText(t, product(32))
	for want, opts := range map[string]analysis.Options{
		"memory limit of 1 MiB":   {MaxMemory: 1 << 20},
		"use Options.Engine Auto": {Engine: analysis.Table},
	} {
		if d, err := analysis.Decouple(t.Context(), net, analysis.DecoupleOptions{Options: opts}); d != nil || !errors.Is(err, analysis.ErrUndecided) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %+v, %v; want %q", d, err, want)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	opts := analysis.DecoupleOptions{Options: analysis.Options{Progress: func(string, float64) { cancel() }}}
	if _, err := analysis.Decouple(ctx, net, opts); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancellation, got %v", err)
	}
}

// Bits of a product pick what the inputs do. No diagram holds them and nothing peels, but the
// answer does not depend on how they are computed.
func TestHardTermsThatDoNotPeel(t *testing.T) {
	net := fromText(t, `input U1, U2; state A: 0..1048575, B: 0..1048575; A' = A; B' = B
		let p = A * B / 524288 % 2 == 1; let q = A * B / 1048576 % 2 == 1; let r = A * B / 2097152 % 2 == 1
		Y' = U1 ? (U2 ? p : q) : (U2 ? r : !(p & q & r)); output Y`)
	if d, err := analysis.Decouple(limit.WithEffort(t.Context(), 1<<20), net, analysis.DecoupleOptions{}); err != nil || !d.Decouplable {
		t.Errorf("got %+v, %v", d, err)
	}
}
