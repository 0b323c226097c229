package plant

import (
	"fmt"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
)

// Origins tells where the parts of a plant were written. Each list runs beside
// the plant's list of the same name, or is shorter: At then finds no place.
type Origins struct {
	Text  *source.Text // nil if the plant was not read from a file
	Flags []diag.Flag  // the formulas of flags, which follow the file in Text

	// Imported tells that the model came in a format of systems biology. Its inputs are
	// then just the nodes that lack a rule, and controls only by default, unless
	// InputsChosen tells that an option has named the controls.
	Imported, InputsChosen bool

	Next, Y, Require, Assume, Request, Initial, Waived Places
}

// Places are positions in Origins.Text.
type Places []source.Pos

// At returns place i, or source.Nowhere.
func (p Places) At(i int) source.Pos {
	if i < 0 || i >= len(p) {
		return source.Nowhere
	}
	return p[i]
}

// Errorf returns an error that shows the statement at pos.
func (o *Origins) Errorf(pos source.Pos, format string, args ...any) error {
	if o.Text == nil {
		return fmt.Errorf(format, args...)
	}
	faults := diag.List{Text: o.Text, Flags: o.Flags}
	faults.Errorf(pos, format, args...)
	return faults.Err()
}

// Where returns a position as "plant.bcn:3", or as the flag that holds it.
func (o *Origins) Where(pos source.Pos) string {
	if o.Text == nil || pos == source.Nowhere {
		return ""
	}
	text, pos := (&diag.List{Text: o.Text, Flags: o.Flags}).Locate(pos)
	if text != o.Text {
		return text.Name
	}
	return fmt.Sprintf("%s:%d", text.Name, text.Line(pos))
}
