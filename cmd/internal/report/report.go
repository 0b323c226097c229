// Package report words the result of an analysis, as text for people and as
// JSON for programs. It touches neither files nor the terminal.
package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/plant"
	"bcnc/stp"
)

// What a report shows without Explain: about a screenful of each.
const (
	mostCountsShown  = 16
	mostRulesShown   = 24
	mostColumnsShown = 64
)

// A Text writes reports for people. It leaves errors to Out, which should keep
// its first, as a bufio.Writer does.
type Text struct {
	Out io.Writer

	// Explain adds the paper's matrices, and what would be shortened.
	Explain bool

	// Paint, if set, colours the opening words of a yes or a no.
	Paint func(yes bool, words string) string

	// Rerun returns the user's command line after an edit, ready to paste.
	Rerun func(Edit) string
}

// An Edit is a change to a command line.
type Edit struct {
	Command string   // another command, or ""
	Drop    []string // the names of flags that go
	Add     []Flag
}

// A Flag is a name without dashes. It has a value, the items of a list, or neither.
type Flag struct {
	Name, Value string
	Items       []string
}

func (t *Text) printf(format string, args ...any) { fmt.Fprintf(t.Out, format, args...) }

func (t *Text) verdict(yes bool, words string) string {
	if t.Paint == nil {
		return words
	}
	return t.Paint(yes, words)
}

// paragraph wraps words to the page. If they open with blanks, they are an item
// of a list, and its later lines are indented twice as far.
func (t *Text) paragraph(words string) {
	body := strings.TrimLeft(words, " ")
	indent := words[:len(words)-len(body)]
	t.printf("%s%s\n", indent, strings.Join(wrap(body), "\n"+indent+indent))
}

// wrap breaks words into lines that leave room for an indent.
func wrap(words string) []string {
	const glued = "\x00=\x00" // keeps "X = 1" on one line; no name holds a NUL
	lines := printer.Wrap(strings.ReplaceAll(words, " = ", glued), show.PageWidth-4)
	for i, line := range lines {
		lines[i] = strings.ReplaceAll(line, glued, " = ")
	}
	return lines
}

// indented prints lines as they are, set off from the text.
func (t *Text) indented(lines ...string) {
	for _, line := range lines {
		t.printf("  %s\n", line)
	}
}

// held ends a report with the assumption that the held inputs make, if any.
func (t *Text) held(p *plant.Plant) {
	if len(p.Held) > 0 {
		t.printf("\n")
		t.paragraph(printer.Held(p))
	}
}

// wrote names the files that a command has written, if any.
func (t *Text) wrote(paths []string) {
	if len(paths) > 0 {
		t.printf("\nWrote %s.\n", show.List(paths, "and"))
	}
}

func steps(count int) string { return diag.Count(count, "step", "steps") }

// mostBitsInFull is the size of the largest count that is easier read as digits
// than as a power of two.
const mostBitsInFull = 21

// stateCount writes a count exactly, and a large power of two as one.
func stateCount(count *big.Int) string {
	switch {
	case count.BitLen() > mostBitsInFull && isPowerOfTwo(count):
		return magnitude(count) + " states"
	case count.IsInt64():
		return diag.Count(count.Int64(), "state", "states")
	}
	return count.String() + " states"
}

func isPowerOfTwo(count *big.Int) bool { return count.TrailingZeroBits() == uint(count.BitLen()-1) }

// magnitude writes a count in full while that is short.
func magnitude(count *big.Int) string {
	if count.BitLen() <= mostBitsInFull {
		return count.String()
	}
	shift := max(count.BitLen()-53, 0) // a float64 holds 53 bits
	power := math.Log2(float64(new(big.Int).Rsh(count, uint(shift)).Int64())) + float64(shift)
	switch {
	case isPowerOfTwo(count):
		return fmt.Sprintf("2^%.0f", power)
	case math.Ceil(power)-power < 0.005:
		return fmt.Sprintf("just under 2^%.0f", power)
	}
	return fmt.Sprintf("about 2^%.2f", power)
}

// A matrixJSON is a logical matrix in δ notation.
type matrixJSON struct {
	Rows    int   `json:"rows"`
	Columns []int `json:"columns"`
}

// newMatrixJSON returns nil for the zero matrix, so that omitempty drops it.
func newMatrixJSON(m stp.Logical) *matrixJSON {
	if m.Cols() == 0 {
		return nil
	}
	return &matrixJSON{m.Rows(), m.Columns()}
}

func matrixListJSON(matrices []stp.Logical) []*matrixJSON {
	list := make([]*matrixJSON, len(matrices))
	for i, m := range matrices {
		list[i] = newMatrixJSON(m)
	}
	return list
}

// writeJSON writes result, a struct that embeds show.Header, on one line.
func writeJSON[T any](w io.Writer, result T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}
