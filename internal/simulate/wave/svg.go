package wave

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/front/diag"
)

// The geometry of a picture, in pixels.
const (
	border       = 16
	titleHeight  = 30
	noteHeight   = 16
	rowGap       = 10
	groupGap     = 10
	booleanSwing = 18 // from low to high
	integerSwing = 35
	valueHeight  = 10 // above an integer's highest level, for its value
	axisHeight   = 34
	glyphWidth   = 8 // of the 13 px fixed-width font, rounded up
	smallWidth   = 7 // of the 11 px one
	widestStep   = 48
	plotWidth    = 1000
	longestBand  = 100 // samples
)

// A run that would take more bands than this is squeezed, down to a pixel a step. It is
// one that waits for timers, and its shape tells more than each value does.
const mostBands = 4

const svgHead = `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" font-family="monospace" font-size="13">
<title>%[3]s</title>
<style>
.references{color:#8e44ad}.externals,.disturbances,.random{color:#0b7a85}.inputs{color:#1f65b0}.states{color:#5c6670}.outputs{color:#14803c}
.startup,.waived{color:#a66300}.requests,.assumptions,.requirements{color:#cc2222}
.name{fill:currentColor;text-anchor:end}.tick,.note{fill:#5c6670;font-size:11px}.tick{text-anchor:middle}.grid{stroke:#dfe3e8}
.line{fill:none;stroke:currentColor;stroke-width:2}.area{fill:currentColor;opacity:.14}.value{fill:currentColor;font-size:11px}
</style>
<rect width="100%%" height="100%%" fill="#fff"/>
<text x="%[4]d" y="%[5]d" font-weight="bold">%[3]s</text>
`

// A picture is the layout that all bands share.
type picture struct {
	Trace
	rows       []row
	left, cell int
	labelRoom  int // the width of the widest value
	plotHeight int
	every      int64
}

// A row is the place of a signal, below the top of a band.
type row struct {
	label      string // escaped
	low, swing int
}

// SVG draws the trace as a picture. A long one continues in bands down the page.
func SVG(w io.Writer, tr Trace) error {
	if tr.Runs > 0 {
		return curves(w, tr)
	}
	length := longestBand
	for length*tr.valueWidth()*smallWidth > plotWidth {
		length /= 2
	}
	length = int(min(tr.Steps+1, max(int64(length), min(tr.Steps/mostBands+1, plotWidth))))
	p := layOut(tr, length)
	width := max(p.left+length*p.cell, border+diag.Width(tr.Title)*glyphWidth) + border
	top := func(band int64) int64 { return border + titleHeight + band*int64(p.plotHeight+axisHeight) }
	var text bytes.Buffer
	return tr.framed(w, width, top(tr.Steps/int64(length)+1), func() error {
		return tr.bands(length, func(b band) error {
			fmt.Fprintf(&text, "<g transform=\"translate(%d %d)\">\n", p.left, top(b.start/int64(length)))
			p.drawAxis(&text, b)
			for i := range tr.Signals {
				p.drawSignal(&text, i, b.levels[i])
			}
			text.WriteString("</g>\n")
			_, err := text.WriteTo(w)
			return err
		})
	})
}

// framed writes a picture's title, then the plot that draw writes, and from foot on the notes.
func (tr Trace) framed(w io.Writer, width int, foot int64, draw func() error) error {
	var notes []string
	for _, note := range tr.Notes {
		notes = append(notes, printer.Wrap(note, (width-2*border)/smallWidth)...)
	}
	fmt.Fprintf(w, svgHead, width, foot+int64(len(notes))*noteHeight, escape(tr.Title), border, border+12)
	if err := draw(); err != nil {
		return err
	}
	for i, note := range notes {
		fmt.Fprintf(w, "<text class=\"note\" x=\"%d\" y=\"%d\">%s</text>\n", border, foot+int64(i)*noteHeight, escape(note))
	}
	_, err := io.WriteString(w, "</svg>\n")
	return err
}

// layOut places the signals in bands of length samples.
func layOut(tr Trace, length int) *picture {
	p := &picture{Trace: tr, left: border + (tr.labelWidth()+1)*glyphWidth, labelRoom: tr.valueWidth() * smallWidth}
	p.cell = min(max(widestStep, p.labelRoom), plotWidth/length)
	p.every = tickEvery((len(strconv.FormatInt(tr.Steps, 10))+1)*glyphWidth, p.cell)
	for i, s := range tr.Signals {
		if tr.gapBefore(i) {
			p.plotHeight += groupGap
		}
		swing := booleanSwing
		if s.Integer {
			swing = integerSwing
			p.plotHeight += valueHeight
		}
		p.plotHeight += swing + rowGap
		p.rows = append(p.rows, row{escape(s.Caption()), p.plotHeight - rowGap/2, swing})
	}
	return p
}

func (p *picture) drawAxis(text *bytes.Buffer, b band) {
	fmt.Fprintf(text, `<text class="tick" x="%d" y="%d">t</text>`, -3*glyphWidth, p.plotHeight+14)
	for k := range b.length {
		if t := b.start + int64(k); t%p.every == 0 {
			p.drawTick(text, k*p.cell, t)
		}
	}
	text.WriteByte('\n')
}

func (p *picture) drawTick(text *bytes.Buffer, x int, t int64) {
	fmt.Fprintf(text, `<path class="grid" d="M%[1]d 0V%[2]d"/><text class="tick" x="%[1]d" y="%[3]d">%[4]d</text>`, x, p.plotHeight, p.plotHeight+14, t)
}

func (p *picture) drawSignal(text *bytes.Buffer, i int, levels []int64) {
	s, r := p.Signals[i], p.rows[i]
	var line, area, values []byte
	free := 0 // from free on, there is room for a value
	for start, end := range runs(levels) {
		level := r.low - s.scale(float64(levels[start]), r.swing)
		if level < r.low {
			shadeTop := level
			if s.Kind.IsMark() && s.Kind != Waiver { // it concerns every signal
				shadeTop = 0
			}
			area = appendPath(area, "MV", start*p.cell, shadeTop, r.low)
			area = append(appendPath(area, "HV", end*p.cell, shadeTop), 'z')
		}
		if start == 0 {
			line = appendPath(line, "MH", 0, level, end*p.cell)
		} else {
			line = appendPath(line, "VH", level, end*p.cell)
		}
		// In a squeezed band, a value that lasts goes before the passing ones on its left.
		if x := start * p.cell; s.Integer && ((end-start)*p.cell >= p.labelRoom || x >= free && !p.lastsSoon(levels[start:])) {
			free = x + 2*p.labelRoom
			values = fmt.Appendf(values, `<text class="value" x="%d" y="%d">%d</text>`, start*p.cell+2, level-4, levels[start])
		}
	}
	fmt.Fprintf(text, `<g class="%s"><text class="name" x="%d" y="%d">%s</text><path class="area" d="%s"/><path class="line" d="%s"/>%s</g>`+"\n",
		s.Kind, -glyphWidth, r.low-r.swing/2+5, r.label, area, line, values)
}

// lastsSoon reports whether, within the width of a label, a value begins that lasts for one.
func (p *picture) lastsSoon(levels []int64) bool {
	for start, end := range runs(levels[:min(len(levels), 2*(p.labelRoom/p.cell+1))]) {
		if start*p.cell < p.labelRoom && (end-start)*p.cell >= p.labelRoom {
			return true
		}
	}
	return false
}

// appendPath adds path commands. M takes two of the numbers, the others one.
func appendPath(path []byte, commands string, numbers ...int) []byte {
	for _, command := range []byte(commands) {
		path = strconv.AppendInt(append(path, command), int64(numbers[0]), 10)
		if numbers = numbers[1:]; command == 'M' {
			path = strconv.AppendInt(append(path, ' '), int64(numbers[0]), 10)
			numbers = numbers[1:]
		}
	}
	return path
}

func escape(name string) string {
	var text strings.Builder
	xml.EscapeText(&text, []byte(strings.Map(visible, name)))
	return text.String()
}
