package codegen

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/emit/ident"
	"bcnc/internal/emit/printer"
	"bcnc/internal/front/names"
	"bcnc/internal/model/plant"
)

// An accessor is a pair of functions that get and set one variable, or any
// element of one array.
type accessor struct {
	Role, Suffix string // the parts of its name, as in get_state_Level
	Vector       string
	About        string
	Indices      []index
	Bit          string // where the variable starts, as an expression of the indices
	reach        int    // no index, and no sum of multiples of them in Bit, is greater

	Integer   bool
	Width     int
	Low, High int64
}

// An index is one dimension of an array.
type index struct {
	Name       string
	Ordinal    string // tells the constant for its End from those of earlier dimensions
	First, End int
}

// Length returns how many values the index takes.
func (i index) Length() int { return i.End - i.First }

// GoBit returns Bit as gofmt spaces it.
func (a accessor) GoBit() string {
	if strings.Contains(a.Bit, " ") {
		return a.Bit
	}
	return strings.ReplaceAll(a.Bit, "*", " * ")
}

// OffsetType returns the C type of an accessor's indices, and of the bit offsets
// that are computed from them. C promises an unsigned only 16 bits.
func (page *controllerPage) OffsetType() string {
	most := max(page.X.Count, page.V.Count, page.U.Count)
	for _, a := range page.Accessors {
		most = max(most, a.reach)
	}
	if most > math.MaxInt16 {
		return "uint32_t"
	}
	return "unsigned"
}

// Kind returns Role as Go names have it.
func (a accessor) Kind() string { return strings.ToUpper(a.Role[:1]) + a.Role[1:] }

// Macro returns Role as C macros have it.
func (a accessor) Macro() string { return strings.ToUpper(a.Role) }

// within reports whether a signed type whose greatest value is most holds all that
// the getter can return, for codes beyond the range too, and every code.
func (a accessor) within(most int64) bool {
	codes := int64(1)<<a.Width - 1
	return -most <= a.Low && codes <= most && a.Low+codes <= most
}

// CType returns the C type of the variable's values. C promises an int only 16 bits.
func (a accessor) CType() string {
	switch {
	case a.within(math.MaxInt16):
		return "int"
	case a.within(math.MaxInt32):
		return "int32_t"
	}
	return "int64_t"
}

// GoType returns the Go type of an integer's values. Go promises an int only 32 bits.
func (a accessor) GoType() string {
	if a.within(math.MaxInt32) {
		return "int"
	}
	return "int64"
}

// PlusLow and MinusLow return what turns a code into a value, and the reverse.
func (a accessor) PlusLow() string  { return plus(a.Low) }
func (a accessor) MinusLow() string { return plus(-a.Low) }

func plus(constant int64) string {
	switch {
	case constant > 0:
		return fmt.Sprint(" + ", constant)
	case constant < 0:
		return fmt.Sprint(" - ", -constant)
	}
	return ""
}

// wantsAccessors reports whether p has more than the Booleans of the paper's plant.
func wantsAccessors(p *plant.Plant) bool {
	return len(p.Integers)+len(p.E)+len(p.Memory) > 0 || slices.ContainsFunc(slices.Concat(p.States, p.Inputs, p.Outputs), func(name string) bool {
		_, indices := names.SplitElement(name)
		return len(indices) > 0
	})
}

// An element is a variable, and its place in an array, if it is in one.
type element struct {
	plant.Variable
	indices []int
}

// accessors returns one for each array of s, and one for each other variable.
func (s *section) accessors() []accessor {
	type key struct {
		name       string
		dimensions int
	}
	var order []key
	arrays := make(map[key][]element)
	for _, v := range s.variables {
		name, wide := names.SplitElement(v.Name)
		k, indices := key{name, len(wide)}, make([]int, len(wide))
		for d, i := range wide {
			indices[d] = int(i)
		}
		if arrays[k] == nil {
			order = append(order, k)
		}
		arrays[k] = append(arrays[k], element{v, indices})
	}

	var all []accessor
	var list []string
	for _, k := range order {
		if a, ok := s.arrayAccessor(k.name, arrays[k]); ok {
			all, list = append(all, a), append(list, k.name)
			continue
		}
		for _, e := range arrays[k] {
			a := s.accessor(e.Variable, printer.Labelled(s.plant, e.Name))
			all, list = append(all, a), append(list, e.Name)
		}
	}
	for i, suffix := range ident.Suffixes(list) {
		all[i].Suffix = suffix
	}
	return all
}

func (s *section) accessor(v plant.Variable, about string) accessor {
	if v.Integer {
		about += fmt.Sprintf(", in %d..%d", v.Low, v.High)
	}
	return accessor{Role: s.role, Vector: s.param, About: inert(about), Bit: strconv.Itoa(s.first + v.First),
		Integer: v.Integer, Width: v.Width(), Low: v.Low, High: v.High}
}

// arrayAccessor returns an accessor that takes indices, if the elements are alike,
// leave no gap, and lie at even strides.
func (s *section) arrayAccessor(name string, elements []element) (accessor, bool) {
	slices.SortFunc(elements, func(a, b element) int { return slices.Compare(a.indices, b.indices) })
	first, last := elements[0], elements[len(elements)-1]
	if len(first.indices) == 0 {
		return accessor{}, false
	}
	// In that order, neighbours along dimension d are gaps[d] elements apart.
	strides, gaps, count := make([]int, len(first.indices)), make([]int, len(first.indices)), 1
	for d := len(strides) - 1; d >= 0; d-- {
		length := last.indices[d] - first.indices[d] + 1
		if length < 1 || length > len(elements)/count {
			return accessor{}, false
		}
		if length > 1 {
			strides[d] = elements[count].First - first.First
		}
		gaps[d], count = count, count*length
	}
	for position, e := range elements {
		bit := first.First
		for d, i := range e.indices {
			bit, position = bit+strides[d]*(i-first.indices[d]), position-gaps[d]*(i-first.indices[d])
			if i < first.indices[d] || i > last.indices[d] {
				return accessor{}, false
			}
		}
		if position != 0 || bit != e.First || e.Integer != first.Integer || e.Low != first.Low || e.High != first.High {
			return accessor{}, false
		}
	}

	about, start, terms := names.Quote(name), s.first+first.First, ""
	var indices []index
	reach := 0
	for d, stride := range strides {
		i := index{Name: "i", First: first.indices[d], End: last.indices[d] + 1}
		if d > 0 {
			i.Ordinal = strconv.Itoa(d + 1)
			i.Name += i.Ordinal
		}
		about, start = about+fmt.Sprintf("[%d..%d]", i.First, i.End-1), start-stride*i.First
		if stride != 0 {
			terms += plus(int64(stride)) + "*" + i.Name
		}
		indices, reach = append(indices, i), reach+max(stride, -stride, 1)*i.End
	}
	a := s.accessor(first.Variable, about)
	// C warns of a sum that begins with a negative number and goes on unsigned.
	bit := strconv.Itoa(max(start, 0)) + strings.ReplaceAll(terms, " 1*", " ") + plus(int64(min(start, 0)))
	a.Indices, a.reach, a.Bit = indices, reach, strings.TrimPrefix(bit, "0 + ")
	return a, true
}
