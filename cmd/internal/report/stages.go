package report

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"bcnc/internal/limit"
)

// Stages writes a line for each entry of a journal: its time, and the methods that
// answered in it, each with how often.
func Stages(w io.Writer, entries []limit.Entry) {
	for _, e := range entries {
		var methods []string
		for _, method := range slices.Sorted(maps.Keys(e.Answers)) {
			methods = append(methods, fmt.Sprintf("%s ×%d", method, e.Answers[method]))
		}
		line := fmt.Sprintf("%9.1f ms  %s", e.Took.Seconds()*1000, e.Stage)
		if methods != nil {
			line += ", answered by " + strings.Join(methods, ", ")
		}
		fmt.Fprintln(w, line)
	}
}
