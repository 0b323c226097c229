package wave

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/front/diag"
)

// Text draws the trace in bands that fit a terminal of the given width. An
// integer has its value below each change of level. A mean has its last value in each band beside it.
func Text(w io.Writer, tr Trace, screen int, colour bool) error {
	const widestCell, shortestBand = 4, 10
	margin := tr.labelWidth() + 2
	room, narrowest := max(screen-margin-1, shortestBand), tr.valueWidth()
	if tr.Runs > 0 {
		room, narrowest = max(room-narrowest-len("  0.00"), shortestBand), 1
	}
	cell := max(1, narrowest, int(min(widestCell, int64(room)/(tr.Steps+1))))
	length := max(room/cell, 1)
	if tr.Steps >= int64(length) && length > shortestBand {
		length -= length % shortestBand
	}
	labels := make([]string, len(tr.Signals))
	for i, s := range tr.Signals {
		labels[i] = strings.Map(visible, s.Caption()) + strings.Repeat(" ", margin-diag.Width(s.Caption()))
	}
	every := tickEvery(len(strconv.FormatInt(tr.Steps, 10))+1, cell)

	var text []byte
	if tr.Title != "" {
		io.WriteString(w, strings.Map(visible, tr.Title)+"\n\n")
	}
	err := tr.bands(length, func(b band) error {
		if text = text[:0]; b.start > 0 {
			text = append(text, '\n')
		}
		text = appendAxis(text, b, margin, cell, every)
		for i, s := range tr.Signals {
			if tr.gapBefore(i) {
				text = append(text, '\n')
			}
			text = tr.appendLevels(append(text, labels[i]...), b.levels[i], s, cell, colour)
			if tr.Runs > 0 {
				text = fmt.Appendf(text, "  %.2f", tr.mean(b.levels[i][b.length-1]))
			}
			if text = append(text, '\n'); s.Integer && tr.Runs == 0 {
				text = appendValues(text, b.levels[i], margin, cell)
			}
		}
		_, err := w.Write(text)
		return err
	})
	if err != nil || len(tr.Notes) == 0 {
		return err
	}
	text = append(text[:0], '\n')
	for _, note := range tr.Notes {
		text = append(append(text, strings.Join(printer.Wrap(strings.Map(visible, note), screen-1), "\n")...), '\n')
	}
	_, err = w.Write(text)
	return err
}

func appendAxis(text []byte, b band, margin, cell int, every int64) []byte {
	start := len(text)
	text = append(text, 't')
	for k := range b.length {
		t := b.start + int64(k)
		label := strconv.FormatInt(t, 10)
		if t%every != 0 || k > 0 && k*cell+len(label) > b.length*cell+1 {
			continue
		}
		text = append(padTo(text, start+margin+k*cell), label...)
	}
	return append(text, '\n')
}

// glyphs returns the characters for the levels of a kind, the lowest first.
func glyphs(kind Kind) []string {
	switch {
	case kind.IsFault():
		return []string{"·", "x"}
	case kind.IsMark():
		return []string{"·", "~"}
	}
	return []string{"▁", "▂", "▃", "▄", "▅", "▆"} // short of a full block, so that rows stay apart
}

var terminalColours = [...]string{
	Reference: "\x1b[35m", External: "\x1b[36m", Disturbance: "\x1b[36m", Random: "\x1b[36m",
	Input: "\x1b[34m", State: "\x1b[39m", Output: "\x1b[32m",
	Startup: "\x1b[33m", Waiver: "\x1b[33m",
	BrokenRequest: "\x1b[31m", BrokenAssumption: "\x1b[31m", Violation: "\x1b[31m",
}

func (tr Trace) appendLevels(text []byte, levels []int64, s Signal, cell int, colour bool) []byte {
	if colour {
		text = append(text, terminalColours[s.Kind]...)
	}
	glyphs := glyphs(s.Kind)
	for _, level := range levels {
		glyph := glyphs[s.scale(tr.mean(level), len(glyphs)-1)]
		for range cell {
			text = append(text, glyph...)
		}
	}
	if colour {
		text = append(text, "\x1b[0m"...)
	}
	return text
}

func appendValues(text []byte, levels []int64, margin, cell int) []byte {
	line := len(text)
	for start := range runs(levels) {
		text = appendValue(padTo(text, line+margin+start*cell), levels[start])
	}
	return append(text, '\n')
}

func padTo(text []byte, length int) []byte {
	for len(text) < length {
		text = append(text, ' ')
	}
	return text
}
