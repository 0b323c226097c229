package report

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"bcnc/analysis"
	"bcnc/cmd/internal/report/paper"
	"bcnc/internal/emit/show"
	"bcnc/internal/limit"
	"bcnc/internal/model/matrices"
	"bcnc/internal/model/plant"
	"bcnc/stp"
)

// An explanation is what --explain adds to decouple: the paper's way to a
// feedback. As JSON it belongs under the key "explain".
type explanation struct {
	Omitted      string        `json:"omitted,omitempty"` // why there are no matrices
	Aux          []*matrixJSON `json:"K_hat_i,omitempty"`
	Hat          *booleanJSON  `json:"K_hat,omitempty"`
	Bar          *booleanJSON  `json:"K_bar,omitempty"`
	Proposition2 string        `json:"proposition_2,omitempty"`

	plant    *plant.Plant
	matrices *paper.Matrices
}

// A booleanJSON lists, for each column, the rows that hold a 1.
type booleanJSON struct {
	Rows int     `json:"rows"`
	Ones [][]int `json:"ones"`
}

func newBooleanJSON(blocks []stp.Dense) *booleanJSON {
	return &booleanJSON{blocks[0].Rows(), paper.Ones(blocks...)}
}

// How Proposition 2 fares on a plant.
const (
	propositionSilent = "does not apply"
	propositionHolds  = "holds"
	propositionFails  = "fails"
)

// explain returns the explanation of p. A plant that is too large for it, or
// unlike the paper's, is no error: the explanation then says so.
func explain(ctx context.Context, p *plant.Plant) (*explanation, error) {
	if len(p.E)+len(p.W)+len(p.Integers) > 0 || len(p.Y) == 0 {
		return &explanation{Omitted: "they are for a plant with outputs, and without outside signals or integers"}, nil
	}
	m, err := paper.Compute(ctx, p)
	if errors.Is(err, limit.ErrReached) {
		return &explanation{Omitted: err.Error()}, nil
	} else if err != nil {
		return nil, err
	}
	e := &explanation{plant: p, matrices: m, Aux: matrixListJSON(m.Aux), Hat: newBooleanJSON(m.Hat), Bar: newBooleanJSON(m.Bar)}
	switch {
	case paper.HasZeroColumn(m.Bar):
		e.Proposition2 = propositionSilent
	case m.Clash == nil:
		e.Proposition2 = propositionHolds
	default:
		e.Proposition2 = propositionFails
	}
	return e, nil
}

// explanation adds e, which may be nil, to the end of a report.
func (t *Text) explanation(e *explanation, definition analysis.Definition) {
	if e == nil {
		return
	}
	if e.Omitted != "" {
		t.printf("\nThe paper's matrices are left out: %s.\n", e.Omitted)
		return
	}
	m := e.matrices
	t.printf("\nThe paper's matrices, with each state x by its δ index. Column u of K̂ᵢ x is the next yᵢ:\n")
	for i, aux := range m.Aux {
		columns, inputs := aux.Columns(), m.Hat[0].Rows()
		t.blocks(fmt.Sprintf("K̂%d", i+1), len(m.Hat), func(x int) string {
			return "δ2" + fmt.Sprint(columns[x*inputs:(x+1)*inputs])
		})
	}
	t.printf("Column v of K̂ x holds the inputs that give the next outputs v (0: none, {…}: several):\n")
	t.blocks("K̂", len(m.Hat), func(x int) string { return booleanText(m.Hat[x]) })
	if paper.HasZeroColumn(m.Hat) {
		t.printf("K̂ has a zero column, so by Theorem 3 no one-step feedback works at every state.\n")
	} else {
		t.printf("K̂ has no zero column, so Algorithm 1 draws K from it.\n")
	}
	if definition != analysis.OneStep {
		t.printf("K̄ is K̂, but ignores vᵢ at a state where no input moves output i:\n")
		t.blocks("K̄", len(m.Bar), func(x int) string { return booleanText(m.Bar[x]) })
		t.proposition2(e)
	}
}

func (t *Text) proposition2(e *explanation) {
	switch e.Proposition2 {
	case propositionSilent:
		t.printf("K̄ has a zero column, so Proposition 2 does not apply.\n")
	case propositionHolds:
		t.printf("Proposition 2 holds here: K̄ has no zero column, and every K drawn from it is weakly decoupling.\n")
	default:
		clash := e.matrices.Clash
		t.printf("Proposition 2 fails here: K̄ has no zero column, yet no K drawn from it is weakly decoupling.\n")
		t.printf("These states agree on %s, but its next value answers to v differently:\n", show.Name(e.plant, e.plant.Outputs[clash.Output]))
		for _, x := range clash.States {
			t.printf("  x = %d: %v\n", x, show.Read(e.plant, e.plant.States, matrices.Values(x, len(e.plant.States))))
		}
	}
}

// blocks prints each distinct block once, with the states that have it.
func (t *Text) blocks(name string, states int, block func(x int) string) {
	var order []string
	having := make(map[string][]int)
	for x := range states {
		text := block(x)
		if having[text] == nil {
			order = append(order, text)
		}
		having[text] = append(having[text], x+1)
	}
	for _, text := range order {
		t.printf("  %s x = %s  for x = %s\n", name, text, spans(having[text]))
	}
}

// spans writes ascending numbers as "1..8, 11".
func spans(numbers []int) string {
	var parts []string
	for start, end := 0, 1; end <= len(numbers); end++ {
		if end < len(numbers) && numbers[end] == numbers[end-1]+1 {
			continue
		}
		part := strconv.Itoa(numbers[start])
		if end-start > 1 {
			part += ".." + strconv.Itoa(numbers[end-1])
		}
		parts, start = append(parts, part), end
	}
	return strings.Join(parts, ", ")
}

// booleanText extends δ notation to columns with no 1, or with several.
func booleanText(m stp.Dense) string {
	var columns []string
	for _, rows := range paper.Ones(m) {
		switch text := strings.Trim(fmt.Sprint(rows), "[]"); len(rows) {
		case 0:
			columns = append(columns, "0")
		case 1:
			columns = append(columns, text)
		default:
			columns = append(columns, "{"+text+"}")
		}
	}
	return fmt.Sprintf("δ%d%v", m.Rows(), columns)
}
