package codegen

import (
	"io"
	"slices"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/bug"
	"bcnc/internal/emit/aig"
	"bcnc/internal/emit/monitor"
	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/readback"
	"bcnc/internal/model/aiger"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// AIGER writes k as an and-inverter graph, in the binary form (.aig) or the ASCII
// one (.aag). Its inputs are x and then v, and its outputs are u.
//
// For a safety game of the synthesis competition SYNTCOMP, it writes a solution
// instead: the game, with the controller in place of its controllable inputs.
func AIGER(w io.Writer, k *analysis.Controller, binary bool) (err error) {
	defer bug.Catch(&err)
	f, gates, err := openLogic(k)
	if err != nil {
		return err
	}
	build := controllerGraph
	if f.Plant.Game != nil {
		build = solutionGraph
	}
	file, err := build(f, gates)
	if err != nil {
		return err
	}
	return writeGraph(w, file, binary)
}

// AIGERProof writes a model-checking problem in AIGER: the plant in closed loop
// with k and with a monitor of its guarantee. Its one output can never be 1.
func AIGERProof(w io.Writer, k *analysis.Controller, binary bool) (err error) {
	defer bug.Catch(&err)
	f, gates, err := openLogic(k)
	if err != nil {
		return err
	}
	return writeGraph(w, proofGraph(f, gates), binary)
}

// openLogic returns a controller's feedback, and the gates that C and Go get in logic form.
func openLogic(k *analysis.Controller) (*plant.Feedback, *plan, error) {
	f, err := open(k)
	if err != nil {
		return nil, nil, err
	}
	gates, err := newPlan(f, Options{Form: Logic})
	return f, gates, err
}

func writeGraph(w io.Writer, file *aiger.File, binary bool) error {
	encode := file.ASCII
	if binary {
		encode = file.Binary
	}
	data, err := encode()
	if err != nil {
		return bug.Errorf("the generated AIGER file is malformed: %v", err)
	}
	if err := readback.Encoding(file, data); err != nil {
		return err
	}
	_, err = w.Write(data)
	return err
}

func controllerGraph(f *plant.Feedback, gates *plan) (*aiger.File, error) {
	p, g := f.Plant, aig.New(new(aiger.File))
	g.Bind(p.X, g.AddInputs("", p.States))
	g.Bind(p.E, g.AddInputs("", p.Externals))
	g.Bind(f.V, g.AddInputs("", f.References))
	for i, u := range g.AddCone(gates.logic) {
		g.AddOutput(p.Inputs[i], u)
	}
	g.Comment = graphComment(f, "The controller for "+modelName(f)+". The inputs of this graph are the state x and then "+
		"the references v. Its outputs are the inputs u that drive the plant.")
	return g.Named(), proveGraph(f, g, slices.Concat(p.X, p.E, f.V), g.Outputs)
}

// proofGraph gives the controller gates of its own, and simplifies nothing across
// its edge. So all the reasoning is left to the model checker.
func proofGraph(f *plant.Feedback, gates *plan) *aiger.File {
	p, loop, g := f.Plant, monitor.New(f), aig.New(new(aiger.File))
	var symbols []string
	for i, latch := range loop.Latches {
		if symbols = append(symbols, latch.Name); i >= len(p.X) {
			symbols[i] = "monitor:" + latch.Name
		}
	}
	g.Bind(p.E, g.AddInputs("", p.Externals))
	disturbances := g.AddInputs("", p.Disturbances)
	g.Bind(f.V, g.AddInputs("", f.References))
	g.Bind(loop.First, g.AddInputs("first:", p.States))
	var roots, faults []circuit.Lit
	for i, latch := range loop.Latches {
		g.Wires[latch.Var], roots = g.AddLatch(symbols[i]), append(roots, latch.Next)
	}

	g.Bind(p.U, g.AddCone(gates.logic))
	holds := aiger.True // a test that the controller lacks is as good as the one before it
	if gates.callable != nil {
		holds = g.AddCone(gates.callable)[0]
	}
	g.Wires[loop.Callable] = holds
	if gates.ready != nil && gates.ready != gates.callable {
		holds = g.AddCone(gates.ready)[0]
	}
	g.Wires[loop.Ready] = holds

	// The disturbances are wired only now, so the controller cannot have read them.
	g.Bind(p.W, disturbances)
	for _, fault := range loop.Faults {
		faults = append(faults, fault.Lit)
	}
	values := g.AddCone(loop.Circuit.Cone(append(roots, loop.Circuit.OrAll(faults...))...))
	for i := range g.Latches {
		g.Latches[i].Next = values[i]
	}
	g.AddOutput("guarantee_broken", values[len(roots)])
	leftOut := ""
	if p.Chance() && f.StartupSteps+f.SettleSteps > 0 {
		leftOut = " It watches what must hold at every step, and leaves out arrival, which comes with probability 1 and has no deadline."
	}
	g.Comment = graphComment(f, "The plant of "+modelName(f)+" in closed loop with its controller and a monitor. The one output is 1 "+
		"when the guarantee below is broken, so it can never be 1. Step 0 loads the plant's latches from the inputs named first:, "+
		"and the plant runs from step 1 on. The monitor ignores a run that starts where nothing is promised, and a run from "+
		"the step at which it breaks an assumption, a request or a range."+leftOut)
	return g.Named()
}

// solutionGraph follows S. Jacobs, "Extended AIGER Format for Synthesis" (arXiv
// 1405.5793). Every line of the game stays but its controllable inputs. Each of
// those becomes a new gate, and new gates read none of the game's gates.
func solutionGraph(f *plant.Feedback, gates *plan) (*aiger.File, error) {
	game, err := aiger.Read(f.Plant.Game)
	if err != nil {
		return nil, bug.Errorf("the game can no longer be read: %v", err)
	}
	p, g := f.Plant, aig.New(game)
	controls := slices.DeleteFunc(slices.Clone(game.Inputs), func(input aiger.Port) bool { return !input.IsControllable() })
	game.Inputs = slices.DeleteFunc(game.Inputs, aiger.Port.IsControllable)
	if len(controls) != len(p.U) || len(game.Inputs) != len(p.E) || len(game.Latches) != len(p.X) || len(f.V) > 0 {
		return nil, bug.Errorf("the plant is not the game that it was read from")
	}
	for i, input := range game.Inputs {
		g.Wires[p.E[i]] = input.Lit
	}
	for i, latch := range game.Latches {
		g.Wires[p.X[i]] = latch.Lit
	}
	for i, u := range g.AddCone(gates.logic) {
		game.Gates = append(game.Gates, aiger.Gate{Lit: controls[i].Lit, A: u, B: aiger.True})
	}
	// The game's own comment stays, since it credits the game's source.
	game.Comment = strings.TrimLeft(strings.TrimRight(game.Comment, "\n")+"\n", "\n") +
		graphComment(f, "A solution of the safety game "+modelName(f)+": new gates drive its controllable inputs, so its output can never be 1.")
	return game, proveGraph(f, g, slices.Concat(p.E, p.X), controls)
}

// proveGraph proves that ports of g are the inputs that f gives, if its inputs and latches are vars.
func proveGraph(f *plant.Feedback, g *aig.Graph, vars []circuit.Lit, ports []aiger.Port) error {
	roots := make([]aiger.Lit, len(ports))
	for i, port := range ports {
		roots[i] = port.Lit
	}
	return readback.Graph(g.File, vars, roots, proved(f, f.K...), g.Nodes)
}

func graphComment(f *plant.Feedback, about string) string {
	lines := slices.Concat(printer.Wrap("Generated by bcnc. "+about, commentWidth), []string{""}, guarantee(f))
	for i, line := range lines {
		lines[i] = printer.Printable(line)
	}
	return strings.Join(lines, "\n")
}
