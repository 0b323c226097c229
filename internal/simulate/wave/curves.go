package wave

import (
	"bytes"
	"fmt"
	"io"
	"strconv"

	"bcnc/internal/front/diag"
)

// The geometry of a picture of means, in pixels.
const (
	curveSwing = 48
	curveGap   = 18
	curveWidth = 720
)

// curves draws each mean as a curve on axes of its own, with its last value beside it.
// All of the time lies on one axis, with at most a point for each pixel.
func curves(w io.Writer, tr Trace) error {
	scaleWidth := (max(1, tr.valueWidth()) + 1) * smallWidth
	p := &picture{Trace: tr, left: border + (tr.labelWidth()+1)*glyphWidth + scaleWidth}
	for i, s := range tr.Signals {
		if tr.gapBefore(i) {
			p.plotHeight += groupGap
		}
		p.plotHeight += curveSwing + curveGap
		p.rows = append(p.rows, row{escape(s.Caption()), p.plotHeight - curveGap/2, curveSwing})
	}
	x := func(t int64) float64 { return curveWidth * float64(t) / float64(max(1, tr.Steps)) }
	y := func(i int, sum int64) float64 {
		return float64(p.rows[i].low) - curveSwing*tr.Signals[i].share(tr.mean(sum))
	}

	points, last := make([][]byte, len(tr.Signals)), make([]int64, len(tr.Signals))
	err := tr.Run(func(t int64, sums []int64) error {
		if copy(last, sums); t%(tr.Steps/curveWidth+1) == 0 || t == tr.Steps {
			for i, sum := range sums {
				points[i] = fmt.Appendf(points[i], " %.1f %.1f", x(t), y(i, sum))
			}
		}
		return nil
	})
	if err != nil {
		return err
	}

	var text bytes.Buffer
	fmt.Fprintf(&text, `<g transform="translate(%d %d)"><text class="tick" x="%d" y="%d">t</text>`, p.left, border+titleHeight, -3*glyphWidth, p.plotHeight+14)
	room := int64(len(strconv.FormatInt(tr.Steps, 10))+5) * glyphWidth
	for t, every := int64(0), tickEvery(int(room*tr.Steps), curveWidth); t <= tr.Steps; t += every {
		p.drawTick(&text, int(x(t)), t)
	}
	for i, s := range tr.Signals {
		r, low, high := p.rows[i], s.Low, s.High
		if !s.Integer {
			low, high = 0, 1
		}
		fmt.Fprintf(&text, "\n"+`<g class="%s"><text class="name" x="%d" y="%d">%s</text>`, s.Kind, -glyphWidth-scaleWidth, r.low-r.swing/2+5, r.label)
		for k, level := range []int64{low, high} {
			fmt.Fprintf(&text, `<path class="grid" d="M0 %dH%d"/><text class="note" text-anchor="end" x="-5" y="%d">%d</text>`, r.low-k*r.swing, curveWidth, r.low-k*r.swing+4, level)
		}
		fmt.Fprintf(&text, `<path class="area" d="M0 %[1]d%[2]sV%[1]dz"/><path class="line" d="M%[2]s"/><text class="value" x="%[3]d" y="%.0[4]f">%.2[5]f</text></g>`,
			r.low, points[i], curveWidth+6, y(i, last[i])+4, tr.mean(last[i]))
	}
	text.WriteString("\n</g>\n")

	width := max(p.left+curveWidth+scaleWidth+4*smallWidth, border+diag.Width(tr.Title)*glyphWidth) + border
	return tr.framed(w, width, int64(border+titleHeight+p.plotHeight+axisHeight), func() error {
		_, err := text.WriteTo(w)
		return err
	})
}
