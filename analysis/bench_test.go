package analysis_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/compile"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/families"
)

// These time the library alone. cmd/internal/tools/bench times whole processes.

func BenchmarkDecouple(b *testing.B) {
	onTable := analysis.DecoupleOptions{Options: analysis.Options{Engine: analysis.Table}, VerdictOnly: true}
	for _, c := range []struct {
		plant, design string
		opts          analysis.DecoupleOptions
	}{
		{"chain-128", "plain", analysis.DecoupleOptions{}},
		{"chain-128", "delay-region", analysis.DecoupleOptions{Delay: true, Region: true}},
		{"chain-128", "weak", analysis.DecoupleOptions{Definition: analysis.Weak}},
		{"chain-1280", "plain", analysis.DecoupleOptions{}},
		{"dense-28", "table", onTable},
		{"dense-28-needle", "table", onTable},
	} {
		b.Run(c.plant+"/"+c.design, func(b *testing.B) {
			net := fromText(b, families.Must(c.plant).Text)
			b.ReportAllocs()
			for b.Loop() {
				if d, err := analysis.Decouple(b.Context(), net, c.opts); err != nil || d.Decouplable == strings.HasSuffix(c.plant, "needle") {
					b.Fatalf("got %+v, %v", d, err)
				}
			}
		})
	}
}

func BenchmarkCheck(b *testing.B) {
	open := fromText(b, families.Must("chain-16").Text)
	d, err := analysis.Decouple(b.Context(), open, analysis.DecoupleOptions{})
	var text strings.Builder
	if err != nil || codegen.ClosedLoop(&text, d.Controller) != nil {
		b.Fatal("no closed loop: ", err)
	}
	for loop, net := range map[string]*compile.Network{"open": open, "closed": fromText(b, text.String())} {
		for name, definition := range cases.Definitions {
			b.Run("chain-16/"+loop+"/"+name, func(b *testing.B) {
				for b.Loop() {
					if v, err := analysis.Check(b.Context(), net, analysis.CheckOptions{Definition: definition}); err != nil || v.Decoupled != (loop == "closed") {
						b.Fatalf("got %+v, %v", v, err)
					}
				}
			})
		}
	}
}

// BenchmarkOpenTasks tries the published tasks that have no known answer.
func BenchmarkOpenTasks(b *testing.B) {
	tasks, models := cases.Tasks(b, "bbm")
	for _, task := range tasks {
		if !task.Undecided {
			continue
		}
		b.Run(task.Model, func(b *testing.B) {
			net := fromFile(b, task.Path(models), task.Outputs...)
			for b.Loop() {
				ctx, cancel := context.WithTimeout(b.Context(), 3*time.Minute)
				d, err := analysis.Decouple(ctx, net, task.Flags.Decouple())
				cancel()
				if errors.Is(err, analysis.ErrUndecided) {
					b.ReportMetric(1, "undecided")
				} else if err != nil {
					b.Fatal(err)
				} else {
					b.ReportMetric(1, map[bool]string{true: "yes", false: "no"}[d.Decouplable])
				}
			}
		})
	}
}
