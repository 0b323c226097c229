package codegen

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"bcnc/internal/front/names"
)

func (f *function) tableName(i int) string { return f.helperName("table" + strconv.Itoa(i+1)) }

// declare returns the tables, each under a comment on its layout.
func (f *function) declare(tables []*table) string {
	var text []byte
	for i, t := range tables {
		var index, entry []string
		for _, v := range t.vars {
			from := f.placeOf(v.Node())
			index = append(index, from.labels[from.bit])
		}
		for _, c := range t.columns {
			entry = append(entry, f.out.labels[c.input])
		}
		about := []string{"Index, lowest bit first: " + names.Join(index), "Entry, lowest bit first: " + names.Join(entry)}
		if t.width < 8 {
			about = append(about, fmt.Sprintf("A byte holds %d entries, the first in its lowest bits.", 8/t.width))
		}
		for _, line := range about {
			text = fmt.Appendf(text, f.lineComment+"\n", inert(line))
		}
		text = fmt.Appendf(text, f.table, strings.ToUpper(f.prefix), f.tableName(i), len(t.data), f.arrayLines(t.data))
	}
	return string(text)
}

// lookUp writes the statements that read table number i.
func (f *function) lookUp(t *table, i int) {
	var moves []move
	for k, v := range t.vars {
		from := f.placeOf(v.Node())
		f.use(from.param)
		moves = extend(moves, from.byte(), from.bit%8, k)
	}
	index, entry := "index"+strconv.Itoa(i+1), "entry"+strconv.Itoa(i+1)
	if len(t.vars) <= 16 {
		f.statement(f.index, index, f.gather(moves, f.maskIndex, 0))
	} else {
		f.statement(f.wideIndex, index, f.gather(moves, f.maskWide, 0))
	}

	read := func(at string) string { return fmt.Sprintf(f.read, strings.ToUpper(f.prefix), f.tableName(i), at) }
	if perByte := 8 / t.width; perByte == 1 {
		f.assign(f.define, entry, read(index))
	} else {
		shift := fmt.Sprintf("(%s & %d)", index, perByte-1)
		if t.width > 1 {
			shift = fmt.Sprintf("(%s * %d)", shift, t.width)
		}
		f.assign(f.define, entry, read(fmt.Sprintf(f.halve, index, bits.Len(uint(perByte-1))))+" >> "+shift)
	}
	for bit, c := range t.columns {
		f.put(c.input, entry, bit)
	}
}
