package lower

import (
	"slices"
	"strings"

	"bcnc/internal/front/syntax"
	"bcnc/internal/model/plant"
)

// chance lists the random signals. If the model is asynchronous, it adds one more,
// which picks the state that moves.
func (l *lowerer) chance() {
	p := l.plant
	for i, v := range p.Variables(p.Disturbances)[len(l.Disturbances):] {
		p.Random = append(p.Random, plant.RandomSignal{Variable: v, Weights: l.Weights[l.Random[i]]})
	}
	if !l.Has(syntax.Asynchronous) {
		return
	}
	var moves []plant.Variable
	for i, v := range p.Variables(p.States) {
		if _, isMemory := l.MemoryPos(l.States[i]); !isMemory {
			moves = append(moves, v)
		}
	}
	pick := plant.Variable{Range: plant.Range{Name: l.pickName(), High: max(0, int64(len(moves))-1)}, Integer: true, First: len(p.W)}
	p.Disturbances, p.W = append(p.Disturbances, l.addInteger(pick.Range)...), slices.Concat(p.W, l.gates.NewVars(pick.Width()))
	p.Random, p.Async = append(p.Random, plant.RandomSignal{Variable: pick}), &plant.Async{Pick: pick, Moves: moves}
	p.SetRules(p.Next)
}

// pickName returns a name that the model uses neither for a variable nor for a bit.
func (l *lowerer) pickName() string {
	pick := "Pick"
	for slices.ContainsFunc(l.Names, func(name string) bool { return name == pick || strings.HasPrefix(name, pick+".") }) {
		pick += "_"
	}
	return pick
}
