package wave

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
)

// JSON writes a list with an object for each time. That has an object for each
// kind of signal, and a number for each mark but the waivers.
func JSON(w io.Writer, tr Trace) error {
	// Every sample has the same keys, so the text before each value is fixed.
	before, end := make([]string, len(tr.Signals)), ""
	for i, s := range tr.Signals {
		key, err := json.Marshal(s.Name)
		switch {
		case err != nil:
			return err
		case s.Kind.IsMark() && s.Kind != Waiver:
			before[i], end = fmt.Sprintf("%s,%s:", end, key), ""
		case tr.startsKind(i):
			before[i], end = fmt.Sprintf(`%s,"%s":{%s:`, end, s.Kind, key), "}"
		default:
			before[i] = fmt.Sprintf(",%s:", key)
		}
	}
	text := []byte{'['}
	return tr.Run(func(t int64, values []int64) error {
		text = strconv.AppendInt(append(text, `{"t":`...), t, 10)
		for i, value := range values {
			text = tr.appendNumber(append(text, before[i]...), value)
		}
		text = append(append(text, end...), "},"...)
		if t == tr.Steps {
			text[len(text)-1] = ']'
		}
		_, err := w.Write(text)
		text = text[:0]
		return err
	})
}
