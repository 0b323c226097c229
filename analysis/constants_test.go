package analysis_test

import (
	"fmt"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/internal/limit"
)

// Each step multiplies a matrix of states by one of signals. The rows share every signal, so no
// diagram of a whole step is small, yet one column of ones and one of zeros keep each row mixed.
func TestManyRowsOnSharedInputs(t *testing.T) {
	const rows, columns = 8, 6
	var text strings.Builder
	for k := range columns {
		fmt.Fprintf(&text, "external E%d_0, E%[1]d_1\n", k)
	}
	for r := range rows {
		var row []string
		for j := range columns {
			var terms []string
			for k := range columns {
				terms = append(terms, fmt.Sprintf("X%d_%d & %c%[2]d_%[4]d", r, k, "EU"[min(j/2, 1)], j))
			}
			row = append(row, fmt.Sprintf("X%d_%d", r, j))
			fmt.Fprintf(&text, "%s' = %s\n", row[j], strings.Join(terms, " | "))
		}
		fmt.Fprintf(&text, "require %s\nrequire !(%s)\n", strings.Join(row, " | "), strings.Join(row, " & "))
	}
	d, err := analysis.Decouple(limit.WithEffort(t.Context(), 1<<23), fromText(t, text.String()), analysis.DecoupleOptions{})
	if err != nil {
		t.Fatal(err)
	}
	const mixed = 1<<columns - 2
	if want := int64(mixed * mixed * mixed * mixed * mixed * mixed * mixed * mixed); !d.Decouplable || d.Region.States.Int64() != want {
		t.Errorf("decouplable: %v, on %v states; want %d", d.Decouplable, d.Region.States, want)
	}
}
