package codegen

import (
	"strings"

	"bcnc/codegen/internal/structs"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A structsAdapter lets a generated test, which models the plant in bytes, call the structs form.
type structsAdapter struct {
	Loaders        []*packedStruct
	Inputs, Memory *packedStruct
}

type packedStruct struct {
	Role, Type string
	Cells      []packedCell
}

// A packedCell is a field, and the bit of a vector at which its variable starts.
type packedCell struct {
	structs.Cell
	Bit int
}

// PlusLow and MinusLow return what turns a code into a value, and the reverse.
// TightMinusLow is MinusLow as gofmt spaces it among arguments.
func (c packedCell) PlusLow() string       { return plus(c.Low) }
func (c packedCell) MinusLow() string      { return plus(-c.Low) }
func (c packedCell) TightMinusLow() string { return strings.ReplaceAll(c.MinusLow(), " ", "") }

func newAdapter(page *page, f *plant.Feedback, l *language) *structsAdapter {
	bits := make(map[circuit.Lit]int)
	for _, v := range [...]*vector{page.X, page.V, page.U} {
		for i, bit := range v.vars {
			bits[bit] = i
		}
	}
	a := new(structsAdapter)
	pack := func(role string, s *structs.Struct) *packedStruct {
		packed := &packedStruct{Role: role, Type: s.Type}
		for _, cell := range s.Cells {
			packed.Cells = append(packed.Cells, packedCell{cell, bits[cell.Bits[0]]})
		}
		a.Loaders = append(a.Loaders, packed)
		return packed
	}
	layout := structs.NewLayout(f, l.reader, page.Name)
	pack("sensors", layout.Sensors)
	pack("references", layout.References)
	a.Inputs, a.Memory = pack("inputs", layout.Inputs), pack("memory", layout.Memory)
	return a
}
