// Package simulate runs a plant, alone or under a feedback, and writes its
// signals as a trace.
package simulate

import (
	"slices"

	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/simulate/wave"
)

// A Probe is a signal, and where to read it.
type Probe struct {
	wave.Signal
	Bits []circuit.Lit // of its value less Low, the least significant first
}

// A System is a plant, and every signal that it can show.
//
// One time step of it is a frame: a value for each bit of its inputs, externals,
// disturbances and states, in that order. The first three are its drivers. Random signals
// end the disturbances, and after them comes the pick of an asynchronous plant, which
// is none of the variables, so that no user can name it.
type System struct {
	Plant  *plant.Plant // in a closed loop, its inputs are the references
	Probes []Probe      // in the order of their kinds

	feedback        *plant.Feedback // nil in an open loop
	frame           []circuit.Lit
	variables       []plant.Variable     // with their positions in a frame
	drivers, states []plant.Variable     // the two parts of variables
	chance          []plant.RandomSignal // the random signals and the pick, likewise
	terms           []circuit.Lit        // the requests and assumptions, which drawn drivers keep
}

// Open returns the system that is a plant alone.
func Open(p *plant.Plant) *System {
	s := &System{Plant: p.Fork()}
	s.build(p.Inputs, p.U)
	return s
}

// Closed returns the system that is a plant under its feedback.
func Closed(f *plant.Feedback) *System {
	s := &System{Plant: f.ClosedLoop(), feedback: f}
	s.probe(wave.Reference, f.References, f.V)
	s.build(f.Plant.Inputs, f.K)
	return s
}

// build lays out the frame and adds the probes, given the plant's own inputs.
func (s *System) build(inputs []string, u []circuit.Lit) {
	p := s.Plant
	s.frame = slices.Concat(p.U, p.E, p.W, p.X)
	s.variables = p.Variables(slices.Concat(p.Inputs, p.Externals, p.Disturbances, p.States))
	for _, signal := range p.Random {
		signal.First += len(p.U) + len(p.E)
		s.chance = append(s.chance, signal)
	}
	if p.Async != nil {
		s.variables = slices.DeleteFunc(s.variables, func(v plant.Variable) bool { return v.First == s.chance[len(s.chance)-1].First })
	}
	drivers := len(s.variables) - len(p.Variables(p.States))
	s.drivers, s.states = s.variables[:drivers], s.variables[drivers:]

	s.probe(wave.External, p.Externals, p.E)
	s.probe(wave.Disturbance, p.DeclaredDisturbances(), p.W)
	s.probe(wave.Random, p.RandomNames(), p.RandomBits())
	s.probe(wave.Input, inputs, u)
	s.probe(wave.State, p.States, p.X)
	s.probe(wave.Output, p.Outputs, p.Y)

	var requests []circuit.Lit
	if f := s.feedback; f != nil {
		requests = p.Requested(f.V)
		if f.StartupSteps > 0 {
			s.markUnless(wave.Startup, "starting", f.Region)
		}
	}
	for _, y := range p.Variables(p.Outputs) {
		if waiver := p.Waiver(y.First); waiver != circuit.False {
			s.markUnless(wave.Waiver, y.Name, waiver.Not())
		}
	}
	s.markUnless(wave.BrokenRequest, "request_broken", requests...)
	s.markUnless(wave.BrokenAssumption, "assumption_broken", p.Assume...)
	s.markUnless(wave.Violation, "violated", p.Require...)
	s.terms = slices.Concat(requests, p.Assume)
}

func (s *System) probe(kind wave.Kind, bitNames []string, bits []circuit.Lit) {
	for _, v := range s.Plant.Variables(bitNames) {
		signal := wave.Signal{Name: v.Name, Label: printer.Label(s.Plant, v.Name), Kind: kind, Integer: v.Integer, Low: v.Low, High: v.High}
		s.Probes = append(s.Probes, Probe{signal, plant.Bits(v, bits)})
	}
}

// markUnless adds a mark that is 1 when one of the conditions fails, if there are any.
func (s *System) markUnless(kind wave.Kind, name string, conditions ...circuit.Lit) {
	if len(conditions) > 0 {
		failed := s.Plant.Circuit.AndAll(conditions...).Not()
		s.Probes = append(s.Probes, Probe{wave.Signal{Name: name, Kind: kind, High: 1}, []circuit.Lit{failed}})
	}
}

// driverBits returns the number of bits in a frame that come before the state.
func (s *System) driverBits() int { return len(s.frame) - len(s.Plant.X) }

func signalsOf(probes []Probe) []wave.Signal {
	signals := make([]wave.Signal, len(probes))
	for i, probe := range probes {
		signals[i] = probe.Signal
	}
	return signals
}
