package structs

import (
	"slices"

	"bcnc/internal/bug"
	"bcnc/internal/emit/readback"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
	"bcnc/internal/proof"
)

// prove reads the text of a function back, and proves that it does what c wants of it,
// that it changes no other field, and that none of its arithmetic overflows.
func (g *generator) prove(c *claim, text string) error {
	r := &readback.Routine{Language: readback.Go, Circuit: g.Circuit, Gates: g.Gates, Cells: make(map[string]readback.Cell), Consts: g.consts, Helpers: g.helpers}
	if g.isC {
		r.Language = readback.C
	}
	settings := make(map[*expr.Var]setting, len(c.sets))
	for _, s := range c.sets {
		settings[s.Var] = s
	}
	structs := [...]*Struct{g.Layout.Memory, g.Layout.Sensors, g.Layout.References, g.Layout.Inputs, g.Layout.next}
	care, before := slices.Clone(c.care), make(map[*expr.Var]*expr.Expr)
	for _, s := range structs {
		for _, cell := range s.Cells {
			if raw := c.raw[cell.Var]; raw != nil {
				before[cell.Var] = raw.Read()
			} else if _, isSet := settings[cell.Var]; !isSet || c.simultaneous {
				before[cell.Var], care = cell.Read(), append(care, g.WithinRanges(cell.Var)...)
			}
			r.Cells[s.Param+"."+cell.Path] = readback.Cell{Type: cell.Type, Value: before[cell.Var]}
		}
	}
	if err := r.Run(text); err != nil {
		return err
	}

	wanted, got := []circuit.Lit{circuit.False}, []circuit.Lit{r.Overflow}
	if (c.result == nil) != (r.Result == nil) {
		return bug.Errorf("a generated function has the wrong kind of result")
	} else if c.result != nil {
		wanted, got = append(wanted, c.wanted), append(got, g.Gates.Holds(r.Result))
	}
	for _, s := range structs {
		for _, cell := range s.Cells {
			value := r.Cells[s.Param+"."+cell.Path].Value
			set, isSet := settings[cell.Var]
			if !isSet && value == before[cell.Var] {
				continue
			} else if !isSet || value == nil {
				return bug.Errorf("a generated function sets the wrong fields")
			}
			inRange := expr.And(expr.Make(syntax.AtLeast, value, expr.Number(cell.Low)), expr.Make(syntax.AtMost, value, expr.Number(cell.High)))
			wanted = append(append(wanted, circuit.True), set.wanted...)
			got = append(append(got, g.Gates.Holds(inRange)), g.Gates.Code(value, cell.Low, len(set.wanted))...)
		}
	}
	return proof.Equal(g.Circuit.Cone(wanted...), g.Circuit.Cone(got...), proof.Aids{Care: g.Circuit.Cone(care...)})
}
