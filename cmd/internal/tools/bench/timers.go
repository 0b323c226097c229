package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"bcnc/internal/testkit/cases"
)

// A machine is a shipped example whose timers can be made finer.
type machine struct {
	name      string
	constants func(fineness int) string
	settle    func(fineness int) int // nil if its promise has no such bound
	real      int                    // the fineness at 100 ticks a second
}

// scaled returns a constant that is so much for each unit of fineness.
func scaled(name string, unit int) func(int) string {
	return func(fineness int) string { return fmt.Sprint(name, "=", unit*fineness) }
}

func linear(slope, offset int) func(int) int {
	return func(fineness int) int { return slope*fineness + offset }
}

var machines = []machine{
	{"lock", scaled("TPS", 1), linear(100, 2), 100},
	{"lift", scaled("TPS", 1), linear(13, 1), 100},
	{"junction", scaled("TPS", 1), linear(15, 2), 100},
	{"mixer", scaled("TPS", 1), linear(390, 7), 100},
	{"door", func(n int) string { return scaled("STROKE", 30)(n) + "," + scaled("DEAD", 3)(n) }, linear(33, 2), 10},
	{"compressors", scaled("HOLD", 30), linear(30, 2), 1000},
	{"press", scaled("WINDOW", 5), nil, 10},
	{"sump", scaled("REST", 10), nil, 100},
}

// A build is the design of a machine, with its proof and its header.
type build struct {
	timing
	gates, regionGates int // of the controller, and of its test of the region; -1 if there is none
}

// timers holds the machines to three targets: a time and a size that follow the bits of
// their timers, ten seconds at a real tick, and a simple controller for many like parts.
func (s *suite) timers() error {
	examples, err := cases.Examples(filepath.Join("testdata", "machines"))
	if err != nil {
		return err
	}
	design := func(name, constants string, want cases.Answer) build {
		e := examples[slices.IndexFunc(examples, func(e cases.Example) bool { return e.Name == name })]
		job := words("decouple", e.Path, "--const", constants, "--json", "--form", "logic", "-o", s.header())
		b := build{s.time(s.runs, command(s.bcnc, job, e.Flags).expecting(answer(want)))[0], -1, -1}
		var report struct {
			Code struct {
				Gates  int `json:"gates"`
				Region int `json:"region_gates"`
			} `json:"code"`
		}
		if b.answered() && json.Unmarshal([]byte(b.output), &report) == nil {
			b.gates, b.regionGates = report.Code.Gates, report.Code.Region
		}
		return b
	}

	heading("Machine", "Constants", "Time", "Gates", "Gates for the region", "Time / ten times coarser", "Gates / ten times coarser", "At 100 ticks a second")
	for _, m := range sampled(machines, s.sample) {
		var coarser build
		for _, fineness := range []int{1, 10, 100, 1000} {
			want := cases.Answer{Decouplable: true}
			if m.settle != nil {
				want.SettleSteps = new(m.settle(fineness))
			}
			b := design(m.name, m.constants(fineness), want)
			row(m.name, m.constants(fineness), b.String(), count(b.gates), count(b.regionGates), b.over(coarser.timing),
				ratio(float64(max(b.gates, 0)), float64(max(coarser.gates, 0))), yesOrNo(fineness == m.real))
			coarser = b
		}
	}

	const hold = 3000
	heading("Compressors", "Time", "Gates", "Gates for the region", "Gates a compressor")
	for _, n := range sampled([]int{8, 16, 32}, s.sample) {
		b := design("compressors", fmt.Sprint("N=", n, ",HOLD=", hold), cases.Answer{Decouplable: true, SettleSteps: new(hold + 2)})
		row(count(n), b.String(), count(b.gates), count(b.regionGates), ratio(float64(max(b.gates, 0)), float64(n)))
	}
	return nil
}
