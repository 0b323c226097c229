package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/model/plant"
	"bcnc/stp"
)

// A Notation is a way to write logical matrices.
type Notation struct {
	comment    string // opens each line of names
	begin, end string
	// brackets returns the text before and after the columns of a matrix.
	brackets      func(name string, m stp.Logical) (string, string)
	subscript     string // the format of the number in Hᵢ
	gap, lineFeed string // between two columns, on one line and across two
	between       string // between two matrices
}

// NotationNamed returns "matlab", "latex", or else plain δ notation.
func NotationNamed(name string) Notation {
	switch name {
	case "matlab":
		return Notation{
			comment: "% ", subscript: "%d", gap: " ", lineFeed: " ...\n    ",
			brackets: func(name string, m stp.Logical) (string, string) {
				return name + " = sparse([", fmt.Sprintf("], 1:%d, 1, %d, %d);", m.Cols(), m.Rows(), m.Cols())
			},
		}
	case "latex":
		return Notation{
			comment: "% ", subscript: "_{%d}", gap: `\ `, lineFeed: " \\\\\n  &", between: ` \\`,
			begin: "\\begin{align*}\n", end: "\\end{align*}\n",
			brackets: func(name string, m stp.Logical) (string, string) {
				return fmt.Sprintf(`%s = \delta_{%d}[&`, name, m.Rows()), "]"
			},
		}
	}
	return Notation{
		subscript: "%d", gap: " ", lineFeed: " ",
		brackets: func(name string, m stp.Logical) (string, string) {
			return fmt.Sprintf("%s = δ%d[", name, m.Rows()), "]"
		},
	}
}

// Structure writes the matrices L and Hᵢ of p, below the names of its variables.
func (n Notation) Structure(w *bufio.Writer, p *plant.Plant, l stp.Logical, h []stp.Logical) {
	n.heading(w, p, nil)
	if p.Async != nil {
		w.WriteString(n.comment + "Updating is asynchronous: chance picks one state, and only that and any memory take the value that L gives.\n")
	}
	w.WriteString("\n" + n.begin)
	n.matrix(w, "L", l)
	for i := range h {
		w.WriteString(n.between + "\n")
		n.matrix(w, "H"+fmt.Sprintf(n.subscript, i+1), h[i])
	}
	w.WriteString("\n" + n.end)
}

// Feedback writes k, the matrix of f, below the names of its variables and its guarantee.
func (n Notation) Feedback(w *bufio.Writer, f *plant.Feedback, k stp.Logical) {
	n.heading(w, f.Plant, f.Plant.References())
	product := "u = K x v"
	if len(f.Plant.E) > 0 {
		product = "u = K x e v"
	}
	for _, line := range append([]string{"The feedback is " + product + "."}, printer.Guarantee(f, mostOutputsShown)...) {
		w.WriteString(n.comment + line + "\n")
	}
	if formula, ok := printer.Region(f); ok && !printer.Everywhere(f) {
		w.WriteString(n.comment + "The region: " + formula + "\n")
	}
	w.WriteString("\n" + n.begin)
	n.matrix(w, "K", k)
	w.WriteString("\n" + n.end)
}

// heading lists the variables of each kind, with the range of each integer.
func (n Notation) heading(w *bufio.Writer, p *plant.Plant, references []plant.Variable) {
	type kind struct {
		title     string
		variables []plant.Variable
	}
	kinds := slices.DeleteFunc([]kind{
		{"disturbances", p.Variables(p.DeclaredDisturbances())}, {"random", p.Variables(p.RandomNames())},
		{"externals", p.Variables(p.Externals)},
		{"inputs", p.Variables(p.Inputs)}, {"states", p.Variables(p.States)}, {"outputs", p.Variables(p.Outputs)},
		{"references", references}, {"held", show.Owners(p, p.States, p.Held)},
	}, func(k kind) bool { return len(k.variables) == 0 })
	width := len("outputs")
	for _, k := range kinds {
		width = max(width, len(k.title))
	}
	for _, k := range kinds {
		list := make([]string, len(k.variables))
		for i, v := range k.variables {
			if list[i] = show.Name(p, v.Name); v.Integer {
				list[i] += fmt.Sprintf(": %d..%d", v.Low, v.High)
			}
		}
		fmt.Fprintf(w, "%s%-*s  %s\n", n.comment, width, k.title, strings.Join(list, ", "))
	}
}

func (n Notation) matrix(w *bufio.Writer, name string, m stp.Logical) {
	const perLine = 16
	before, after := n.brackets(name, m)
	w.WriteString(before)
	for j := range m.Cols() {
		if j%perLine != 0 {
			w.WriteString(n.gap)
		} else if j > 0 {
			w.WriteString(n.lineFeed)
		}
		w.Write(strconv.AppendInt(w.AvailableBuffer(), int64(m.Col(j+1)), 10))
	}
	w.WriteString(after)
}

// StructureJSON writes the matrices L and Hᵢ of p.
func StructureJSON(w io.Writer, p *plant.Plant, l stp.Logical, h []stp.Logical) error {
	return writeJSON(w, struct {
		show.Header
		L *matrixJSON   `json:"L"`
		H []*matrixJSON `json:"H"`
	}{show.NewHeader(p), newMatrixJSON(l), matrixListJSON(h)})
}
