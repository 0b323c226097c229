package wave

import (
	"fmt"
	"io"
	"math"
	"math/bits"
	"strconv"

	"bcnc/internal/emit/ident"
)

// VCD writes the trace as a value change dump (IEEE 1364), with a scope for
// each kind of signal. A step takes one microsecond.
func VCD(w io.Writer, tr Trace) error {
	codes := declareVCD(w, tr)
	previous := make([]int64, len(tr.Signals))
	var text []byte
	err := tr.Run(func(t int64, values []int64) error {
		text = append(strconv.AppendInt(append(text[:0], '#'), t, 10), '\n')
		if t == 0 {
			text = append(text, "$dumpvars\n"...)
		}
		stamp := len(text)
		for i, value := range values {
			if t == 0 || value != previous[i] {
				text = append(append(appendBits(text, tr.Signals[i], value), codes[i]...), '\n')
			}
		}
		copy(previous, values)
		if t == 0 {
			text = append(text, "$end\n"...)
		}
		if len(text) == stamp {
			return nil
		}
		_, err := w.Write(text)
		return err
	})
	if err == nil { // without a closing time, viewers give the last values no width
		_, err = fmt.Fprintf(w, "#%d\n", tr.Steps+1)
	}
	return err
}

// declareVCD writes the header, and returns the short code of each signal.
func declareVCD(w io.Writer, tr Trace) []string {
	io.WriteString(w, "$version bcnc $end\n")
	for _, note := range tr.Notes {
		fmt.Fprintf(w, "$comment %s $end\n", ident.Readable(note, vcdPunctuation+" .:[]"))
	}
	io.WriteString(w, "$timescale 1 us $end\n")
	codes, names := make([]string, len(tr.Signals)), tr.vcdNames()
	for i, s := range tr.Signals {
		if tr.startsKind(i) {
			fmt.Fprintf(w, "$scope module %s $end\n", s.Kind)
		}
		codes[i] = "s" + strconv.FormatInt(int64(i), 36)
		name, width := names[i], vectorWidth(s)
		switch {
		case s.Low < 0:
			fmt.Fprintf(w, "$var integer %d %s %s $end\n", width, codes[i], name)
		case width > 1:
			fmt.Fprintf(w, "$var wire %d %s %s [%d:0] $end\n", width, codes[i], name, width-1)
		default:
			fmt.Fprintf(w, "$var wire 1 %s %s $end\n", codes[i], name)
		}
		if i+1 == len(tr.Signals) || tr.startsKind(i+1) {
			io.WriteString(w, "$upscope $end\n")
		}
	}
	io.WriteString(w, "$enddefinitions $end\n")
	return codes
}

// vectorWidth returns the bits in which a dump holds the values themselves, not
// their codes. A range below zero is a Verilog integer, which viewers read as signed.
func vectorWidth(s Signal) int {
	switch {
	case s.Low >= 0:
		return max(1, bits.Len64(uint64(s.High)))
	case s.Low >= math.MinInt32 && s.High <= math.MaxInt32:
		return 32
	}
	return 64
}

// appendBits adds a value as it stands before the signal's code.
func appendBits(text []byte, s Signal, value int64) []byte {
	width := vectorWidth(s)
	if width == 1 {
		return appendValue(text, value)
	}
	text = append(text, 'b')
	for k := width - 1; k >= 0; k-- {
		text = appendValue(text, value>>k&1)
	}
	return append(text, ' ')
}

// vcdPunctuation is what a name may hold. Readers take the rest for a keyword ($), a
// scope (.), a bit range ([:]) or an escape.
const vcdPunctuation = "!\"#%&'()*+,-/;<=>?@^`{|}~"

// vcdNames returns the name of each signal, distinct within its scope. They are in
// ASCII, since GTKWave takes any other byte for the end of the file.
func (tr Trace) vcdNames() (names []string) {
	var scope []string
	for i, s := range tr.Signals {
		if scope = append(scope, s.ID()); i+1 == len(tr.Signals) || tr.startsKind(i+1) {
			names, scope = append(names, ident.Distinct(scope, func(name string) string { return ident.Readable(name, vcdPunctuation) })...), nil
		}
	}
	return names
}
