// Package families generates benchmark plants of any size, with their answers.
// A family and a size always give the same text.
package families

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// A Plant is a model with its answer.
type Plant struct {
	Name        string // family-size, as in chain-128, and then -needle if it has one
	Text        string // in .bcn
	Flags       []string
	Channels    int // how many outputs it has
	Decouplable bool
	Region      *big.Int // how many states its largest region holds; nil if none is asked for
}

// Peeling names the benchmark's plants that are built from invertible layers.
var Peeling = []string{
	"chain-16", "chain-128", "chain-1280", "spare-128", "crossbar-8", "crossbar-16", "multiplier-12", "multiplier-32",
	"dense-16", "dense-22", "dense-28", "chain-128-needle", "multiplier-32-needle", "dense-28-needle",
}

// Tangled names the benchmark's plants that have no such layers.
var Tangled = []string{
	"twoway-16", "twoway-128", "twoway-1280", "shared-16", "shared-128", "shared-1280",
	"ring-16", "ring-128", "ring-1280", "grid-4", "grid-8", "grid-16",
}

// families holds each generator, the least size that it takes, and whether it can hide a needle.
var families = map[string]struct {
	write  func(m *model, size int)
	least  int
	needle bool
}{
	"chain":      {chain, 1, true},
	"spare":      {spare, 1, true},
	"crossbar":   {crossbar, 2, false},
	"multiplier": {multiplier, 8, true},
	"dense":      {dense, 4, true},
	"mixing":     {mixing, 3, false},
	"twoway":     {twoway, 1, true},
	"shared":     {shared, 1, false},
	"ring":       {ring, 2, false},
	"grid":       {grid, 1, false},
	"wear":       {wear, 1, false},
	"requires":   {requires, 2, false},
	"tanks":      {tanks, 1, false},
	"levels":     {levels, 1, false},
}

// Named generates the plant with a name such as "ring-128" or "chain-16-needle".
// A needle spoils one output on a tiny set of states, so the answer is no.
func Named(name string) (Plant, error) {
	rest, needle := strings.CutSuffix(name, "-needle")
	kind, digits, _ := strings.Cut(rest, "-")
	family, known := families[kind]
	size, err := strconv.Atoi(digits)
	switch {
	case !known || err != nil:
		return Plant{}, fmt.Errorf("%q is not a family and a size", name)
	case size < family.least:
		return Plant{}, fmt.Errorf("%s: the least size of this family is %d", name, family.least)
	case needle && !family.needle:
		return Plant{}, fmt.Errorf("%s: this family has no needle", name)
	}
	m := newModel(name, size, needle)
	family.write(m, size)
	m.Text = m.text.String()
	return m.Plant, nil
}

// Must is Named for a name that is known to be good.
func Must(name string) Plant {
	p, err := Named(name)
	if err != nil {
		panic(err)
	}
	return p
}
