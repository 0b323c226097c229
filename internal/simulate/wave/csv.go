package wave

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"bcnc/internal/emit/ident"
)

// CSV writes a header and one row for each time.
func CSV(w io.Writer, tr Trace) error {
	header, shown := Columns(tr.Signals)
	for i, name := range header {
		header[i] = asText(name)
	}
	if err := csv.NewWriter(w).WriteAll([][]string{header}); err != nil {
		return err
	}
	var row []byte
	return tr.Run(func(t int64, values []int64) error {
		row = strconv.AppendInt(row[:0], t, 10)
		for _, i := range shown {
			row = tr.appendNumber(append(row, ','), values[i])
		}
		row = append(row, '\n')
		_, err := w.Write(row)
		return err
	})
}

// Columns returns the header of a CSV trace, the clock first, and the position
// of the signal in each later column. A state that is also an output has one.
func Columns(signals []Signal) (header []string, shown []int) {
	var names []string
	taken := make(map[string]bool)
	for i, s := range signals {
		if s.Kind != Output || !taken[s.Name] {
			names, shown, taken[s.ID()] = append(names, s.ID()), append(shown, i), true
		}
	}
	clock := "t"
	for taken[clock] {
		clock += "_"
	}
	return append([]string{clock}, ident.Distinct(names, func(name string) string { return name })...), shown
}

// asText puts an apostrophe before a name that a spreadsheet would run as a
// formula.
func asText(name string) string {
	if strings.IndexAny(strings.TrimLeft(name, " "), "=+-@\t\r'") == 0 {
		return "'" + name
	}
	return name
}
