package cases

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/sealed"
)

// An Answer is what "bcnc decouple --json" must print under Flags. A key that
// the list leaves out is nil or empty, and may have any value.
type Answer struct {
	Flags        Flags
	Decouplable  bool
	Delays       []int // for each output variable
	Steered      int
	SettleSteps  *int     `json:"settle_steps"`
	StartupSteps *int     `json:"startup_steps"`
	AlmostSurely bool     `json:"almost_surely"`
	RegionStates string   `json:"region_states"`
	RegionLog2   *float64 `json:"region_log2"`

	// Choice is no key. It has the input that the controller must give, or a dash, for each
	// point x + 2ⁿe + 2ⁿ⁺ᵏv, with n states and k externals.
	Choice string
}

// log2Tolerance allows for the nine decimals of RegionLog2, and for the rounding
// in the baseline that computed them.
const log2Tolerance = 1e-6

// Of returns the answer that a design for net gives.
func Of(net *compile.Network, d *analysis.Design) Answer {
	got := Answer{Decouplable: d.Decouplable, Steered: d.Steered, SettleSteps: &d.SettleSteps, StartupSteps: &d.StartupSteps, AlmostSurely: d.AlmostSurely}
	if p := sealed.Open(net); d.Delays != nil {
		for _, output := range p.Variables(p.Outputs) {
			got.Delays = append(got.Delays, d.Delays[output.First])
		}
	}
	if d.Region != nil {
		got.RegionStates = d.Region.States.String()
	}
	return got
}

// Check returns an error that names the first key on which got differs from a.
func (a Answer) Check(got Answer) error {
	differs := func(want, got *int) bool { return want != nil && (got == nil || *got != *want) }
	switch {
	case got.Decouplable != a.Decouplable:
		return fmt.Errorf("decouplable is %v, want %v", got.Decouplable, a.Decouplable)
	case a.Delays != nil && !slices.Equal(got.Delays, a.Delays):
		return fmt.Errorf("delays are %v, want %v", got.Delays, a.Delays)
	case got.AlmostSurely != a.AlmostSurely:
		return fmt.Errorf("almost_surely is %v, want %v", got.AlmostSurely, a.AlmostSurely)
	case got.Steered != a.Steered:
		return fmt.Errorf("steered is %d, want %d", got.Steered, a.Steered)
	case differs(a.SettleSteps, got.SettleSteps):
		return fmt.Errorf("settle_steps is %s, want %d", count(got.SettleSteps), *a.SettleSteps)
	case differs(a.StartupSteps, got.StartupSteps):
		return fmt.Errorf("startup_steps is %s, want %d", count(got.StartupSteps), *a.StartupSteps)
	case a.RegionStates != "" && got.RegionStates != a.RegionStates:
		return fmt.Errorf("region_states is %q, want %q", got.RegionStates, a.RegionStates)
	case a.RegionLog2 != nil && math.Abs(log2(got.RegionStates)-*a.RegionLog2) > log2Tolerance:
		return fmt.Errorf("the region has 2^%v states, want 2^%v", log2(got.RegionStates), *a.RegionLog2)
	}
	return nil
}

func count(n *int) string {
	if n == nil {
		return "missing"
	}
	return fmt.Sprint(*n)
}

// log2 takes a decimal number that may be too large for a float64.
func log2(decimal string) float64 {
	number, ok := new(big.Float).SetString(decimal)
	if !ok {
		return math.Inf(-1)
	}
	exponent := number.MantExp(number)
	mantissa, _ := number.Float64()
	return float64(exponent) + math.Log2(mantissa)
}
