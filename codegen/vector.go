package codegen

import (
	"cmp"
	"fmt"

	"bcnc/internal/emit/ident"
	"bcnc/internal/model/circuit"
)

// A vector is a row of bits, as generated code stores it.
type vector struct {
	param    string // the parameter that holds it
	vars     []circuit.Lit
	labels   []string // what rules call the bits
	suffixes []string // their names, as identifiers end with them

	Count, Bytes int
	Room         int // Bytes, but at least 1, as C demands of an array
	PadMask      int // the unused bits of the last byte

	Type           string // the narrowest C integer that holds it
	Unpack, Repack string // C for the bytes of that integer, and for the reverse
}

func newVector(param string, vars []circuit.Lit, list []string) *vector {
	v := &vector{param: param, vars: vars, labels: list, suffixes: localSuffixes(list), Count: len(list)}
	v.Bytes = (v.Count + 7) / 8
	v.Room = max(v.Bytes, 1)
	if v.Count%8 != 0 {
		v.PadMask = 0xff << (v.Count % 8) & 0xff
	}
	if v.Count <= 64 {
		v.describeInteger()
	}
	return v
}

// localSuffixes returns distinct endings that can follow an underscore: C++ reserves
// every name that has two in a row.
func localSuffixes(list []string) []string {
	return ident.Distinct(list, func(name string) string { return cmp.Or(ident.Bare(name), "bit") })
}

func (v *vector) describeInteger() {
	width := 8
	for width < v.Count {
		width *= 2
	}
	v.Type = fmt.Sprintf("uint%d_t", width)
	v.Unpack, v.Repack = "(uint8_t)"+v.param, v.param+"_bytes[0]"
	for i := 1; i < v.Bytes; i++ {
		v.Unpack += fmt.Sprintf(", (uint8_t)(%s >> %d)", v.param, 8*i)
		v.Repack += fmt.Sprintf(" | (%s)%s_bytes[%d] << %d", v.Type, v.param, i, 8*i)
	}
}

// local returns the name of the local that holds bit i.
func (v *vector) local(i int) string { return v.param + "_" + v.suffixes[i] }

// pack returns a value for each bit as the bytes of v.
func (v *vector) pack(values []bool) []byte {
	bytes := make([]byte, v.Room)
	for i, value := range values {
		if value {
			bytes[i/8] |= 1 << (i % 8)
		}
	}
	return bytes
}

// flag returns a vector of one bit.
func flag(param, name string) *vector { return newVector(param, nil, []string{name}) }
