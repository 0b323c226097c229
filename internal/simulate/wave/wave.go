// Package wave writes waveforms for the terminal, and as SVG, VCD, CSV and
// JSON. Every writer streams: its memory does not grow with the trace.
package wave

import (
	"iter"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"

	"bcnc/internal/front/diag"
)

// A Trace is the values of some signals at t = 0, 1, … Steps.
type Trace struct {
	Title   string
	Notes   []string // what the run assumes, for the formats that have room for words
	Signals []Signal
	Steps   int64
	Runs    int64 // if above 0, each value is a sum over so many runs, and is written as their mean

	// Run calls visit with the values at each time, until it returns an error.
	// The slice is reused. Every call of Run gives the same values.
	Run func(visit func(t int64, values []int64) error) error
}

func (tr Trace) mean(value int64) float64 { return float64(value) / float64(max(1, tr.Runs)) }

// appendNumber adds a value, or a mean to six decimal places at most.
func (tr Trace) appendNumber(text []byte, value int64) []byte {
	if tr.Runs == 0 {
		return appendValue(text, value)
	}
	return strconv.AppendFloat(text, math.Round(tr.mean(value)*1e6)/1e6, 'f', -1, 64)
}

// A band is a stretch of a trace that fits across a screen or a picture.
type band struct {
	start  int64
	levels [][]int64 // by signal, then by time
	length int
}

// bands cuts the trace into bands of at most length samples.
func (tr Trace) bands(length int, visit func(band) error) error {
	b := band{levels: make([][]int64, len(tr.Signals))}
	return tr.Run(func(t int64, values []int64) error {
		for i, value := range values {
			b.levels[i] = append(b.levels[i][:b.length], value)
		}
		if b.length++; b.length < length && t < tr.Steps {
			return nil
		}
		err := visit(b)
		b.start, b.length = t+1, 0
		return err
	})
}

// runs yields the start and the end of each stretch of equal levels.
func runs(levels []int64) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for start, end := 0, 1; end <= len(levels); end++ {
			if end == len(levels) || levels[end] != levels[start] {
				if !yield(start, end) {
					return
				}
				start = end
			}
		}
	}
}

// startsKind reports whether signal i is the first of its kind.
func (tr Trace) startsKind(i int) bool { return i == 0 || tr.Signals[i].Kind != tr.Signals[i-1].Kind }

// gapBefore reports whether a figure leaves room above signal i. The marks stay together.
func (tr Trace) gapBefore(i int) bool {
	return i > 0 && tr.startsKind(i) && !tr.Signals[i-1].Kind.IsMark()
}

// valueWidth returns the characters that a step needs so that the values of an
// integer can be read, and 0 if there is no integer. Single digits may touch.
func (tr Trace) valueWidth() int {
	widest := 0
	for _, s := range tr.Signals {
		if s.Integer {
			widest = max(widest, len(appendValue(nil, s.Low)), len(appendValue(nil, s.High)))
		}
	}
	if widest > 1 {
		widest++
	}
	return widest
}

// tickEvery returns the least of 1, 2, 5, 10, 20… that spans room, if one step
// spans cell.
func tickEvery(room, cell int) int64 {
	for scale := 1; ; scale *= 10 {
		for _, every := range []int{scale, 2 * scale, 5 * scale} {
			if every*cell >= room {
				return int64(every)
			}
		}
	}
}

// labelWidth returns the columns of the widest name, and 1 at least.
func (tr Trace) labelWidth() int {
	widest := 1
	for _, s := range tr.Signals {
		widest = max(widest, diag.Width(s.Caption()))
	}
	return widest
}

// visible is a mapping for strings.Map that replaces control characters, which
// would move a terminal's cursor or spoil an XML file.
func visible(r rune) rune {
	if !unicode.IsGraphic(r) {
		return utf8.RuneError
	}
	return r
}

func appendValue(text []byte, value int64) []byte {
	if 0 <= value && value <= 9 { // nearly always, and much the quicker
		return append(text, '0'+byte(value))
	}
	return strconv.AppendInt(text, value, 10)
}
