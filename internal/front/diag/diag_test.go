package diag

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/diagnostic"
	"bcnc/internal/front/source"
)

func TestCaretStandsUnderThePlace(t *testing.T) {
	long := strings.Repeat("a", 500)
	for content, want := range map[string]string{
		"one\n\tä ∧ @ b\nthree": "m:2:6: fault\n   ä ∧ @ b\n       ^",
		"温度 @":                  "m:1:4: fault\n  温度 @\n       ^",
		"\x1b[2J@":              "m:1:5: fault\n  �[2J@\n      ^",
		long + "@" + long:       "m:1:501: fault\n  ..." + long[:70] + "@" + long[:36] + "...\n" + strings.Repeat(" ", 75) + "^",
	} {
		list := List{Text: &source.Text{Name: "m", Content: content}}
		list.Errorf(source.Pos(strings.Index(content, "@")), "fault")
		if diff := cmp.Diff(want, list.Err().Error()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestCaps(t *testing.T) {
	list := List{Text: &source.Text{Name: "m"}}
	for range 120 {
		list.Errorf(source.Nowhere, "fault")
		list.Warn(source.Nowhere, func() string { return "remark" })
	}
	if got, want := list.Err().Error(), strings.Repeat("m: fault\n", 20)+"m: stopped after 20 errors"; got != want {
		t.Errorf("got\n%s", got)
	}
	remarks := ""
	list.Deliver(Sink{Warn: func(remark string) { remarks += remark + "\n" }})
	if remarks != strings.Repeat("m: warning: remark\n", 5)+"m: note: and 115 more like these\n" {
		t.Errorf("got\n%s", remarks)
	}
	var data []*diagnostic.Diagnostic
	list.Deliver(Sink{Report: func(d *diagnostic.Diagnostic) { data = append(data, d) }})
	if len(data) != 101 || data[0].Severity != diagnostic.Warning || data[0].Message != "remark" || data[100].Message != "and 20 more like these" {
		t.Errorf("got %v", data)
	}
}
