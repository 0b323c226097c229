package plant

import "bcnc/internal/model/circuit"

// CallableStates returns the states at which f may be called.
func (f *Feedback) CallableStates() circuit.Lit {
	if f.StartupSteps == 0 {
		return f.Region
	}
	return f.Callable
}
