package simulate

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/bug"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/sample"
)

// chooseStart sets the first state from the items of --init. The states that
// neither it nor --set gives are chosen to make an initial state, if they can.
func (r *Run) chooseStart(ctx context.Context, items []string) (err error) {
	if r.start, err = r.defaultStart(ctx); err != nil {
		return err
	}
	base := slices.Clone(r.start)

	var given []setting
	r.drawsStart = slices.Equal(items, []string{"random"}) && !slices.Contains(r.Plant.States, "random")
	if r.drawsStart {
		err = r.drawStart(ctx, r.start, r.startSampler(nil), r.stream(0, startStream))
	} else {
		if len(items) > 0 {
			if given, err = parseStart(items, r.states, r.Plant); err != nil {
				return fmt.Errorf("--init: %w", err)
			}
		}
		for i := range given {
			given[i].variable += len(r.drivers)
		}
		r.store(r.start, slices.Concat(given, r.set))
		err = r.startSampler(given).Meet(ctx, r.start, nil, nil)
	}

	switch {
	case err != nil:
		return err
	case !r.holdsAtStart(r.callable()) && len(given)+len(r.set) == 0:
		return bug.Errorf("no first state was found at which the feedback works")
	case !r.holdsAtStart(r.callable()):
		return fmt.Errorf("--init: that state is outside the region in which the feedback works\n"+
			"Without --init, the run starts inside it, at --init %s", r.spell(base))
	case !r.holdsAtStart(r.Plant.Initial...):
		r.warnf("the run starts at a state that is not an initial one")
	}
	return nil
}

// callable returns the states at which a run may start.
func (s *System) callable() circuit.Lit {
	if s.feedback == nil {
		return circuit.True
	}
	return s.feedback.CallableStates()
}

// startSampler makes an initial state by changing the states that nothing gives.
func (r *Run) startSampler(given []setting) sample.Sampler {
	conditions := slices.Clone(r.Plant.Initial)
	if r.drawsStart {
		conditions = append(conditions, r.callable())
	}
	return sample.Even(r.Plant, r.frame, conditions, r.unset(len(r.drivers), len(r.variables), slices.Concat(given, r.set)))
}

func (r *Run) drawStart(ctx context.Context, frame []bool, starts sample.Sampler, random *rand.Rand) error {
	fill(frame[r.driverBits():], random)
	bringInRange(frame, r.states, random)
	r.store(frame, r.set)
	return starts.Meet(ctx, frame, nil, random)
}

func (s *System) store(frame []bool, settings []setting) {
	for _, set := range settings {
		s.variables[set.variable].Store(frame, set.value)
	}
}

// defaultStart returns a frame with the initial state that is nearest to all
// zeros, or else with a state of the region.
func (s *System) defaultStart(ctx context.Context) ([]bool, error) {
	frame := make([]bool, len(s.frame))
	for _, v := range s.states {
		v.Store(frame, v.Off())
	}
	if f := s.feedback; f != nil && f.HasRegion && len(s.Plant.Initial) == 0 {
		copy(frame[s.driverBits():], f.Example)
	}
	return frame, sample.Even(s.Plant, s.frame, s.Plant.Initial, s.states).Meet(ctx, frame, nil, nil)
}

func (r *Run) holdsAtStart(conditions ...circuit.Lit) bool {
	return !slices.Contains(r.Plant.Circuit.Eval(circuit.Assignment{}.Set(r.frame, r.start), conditions...), false)
}

// spell writes the state of a frame as --init reads it.
func (s *System) spell(frame []bool) string {
	values := make([]string, len(s.states))
	for i, v := range s.states {
		values[i] = strconv.FormatInt(v.Value(frame), 10)
	}
	if allBoolean(s.states) {
		return strings.Join(values, "")
	}
	return strings.Join(values, ",")
}

func allBoolean(variables []plant.Variable) bool {
	return !slices.ContainsFunc(variables, func(v plant.Variable) bool { return !isBoolean(v.Range) })
}

// parseStart reads a state, or a part of one, given as a list of items:
//
//	X1=1, X3     values by name; a bare name is true
//	0110         one bit for each state
//	3, 0, -1     one value for each state
//	δ16^6        the paper's vector; also delta16^6, δ16[6], or 6
func parseStart(items []string, states []plant.Variable, p *plant.Plant) ([]setting, error) {
	known := plant.NamesOf(states)
	text := strings.ReplaceAll(strings.Join(items, ""), " ", "")
	if newDirectory(known, p)[items[0]] != nil || strings.Contains(text, "=") {
		return parseSettings(items, states, p, "state")
	}
	values := items
	switch boolean := allBoolean(states); {
	case boolean && strings.Trim(text, "01") == "":
		if values = strings.Split(text, ""); len(values) != len(states) {
			return nil, fmt.Errorf("%s has %d of the %d bits that the states need; for an index, write %s",
				text, len(values), len(states), deltaHint(stateCount(states)))
		}
	case !boolean && strings.Trim(text, "-0123456789") == "":
		if len(values) != len(states) {
			return nil, fmt.Errorf("give a value for each of the %d states, with commas between them; for an index, write %s",
				len(states), deltaHint(stateCount(states)))
		}
	default:
		if rows, index, ok := splitDelta(text); ok && len(items) == 1 {
			return fromIndex(rows, index, states)
		}
		return parseSettings(items, states, p, "state")
	}
	named := make([]string, len(values))
	for i, value := range values {
		named[i] = known[i] + "=" + value
	}
	return parseSettings(named, states, p, "state")
}

func valueCount(v plant.Variable) *big.Int { return new(big.Int).SetUint64(uint64(v.High-v.Low) + 1) }

func stateCount(states []plant.Variable) *big.Int {
	count := big.NewInt(1)
	for _, v := range states {
		count.Mul(count, valueCount(v))
	}
	return count
}

func deltaHint(count *big.Int) string {
	if count.BitLen() > 33 {
		return "delta^INDEX"
	}
	return fmt.Sprintf("delta%v^INDEX", count)
}

// subscripts turns δ₁₆ and δ_16 into δ16.
var subscripts = strings.NewReplacer("_", "", "₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9")

// splitDelta returns the numbers in δ16^6. The first may be left out, and is
// then nil.
func splitDelta(text string) (rows, index *big.Int, ok bool) {
	for _, prefix := range []string{"δ", "delta"} {
		if rest, found := strings.CutPrefix(text, prefix); found {
			if at := strings.IndexAny(rest, "^["); at >= 0 {
				text = strings.TrimSuffix(rest[at+1:], "]")
				if rows, ok = new(big.Int).SetString(subscripts.Replace(rest[:at]), 10); !ok && at > 0 {
					return nil, nil, false
				}
			}
		}
	}
	index, ok = new(big.Int).SetString(text, 10)
	return rows, index, ok
}

// fromIndex returns the state δ_rows^index. At index 1 every variable has its
// highest value, and the first is the most significant.
func fromIndex(rows, index *big.Int, states []plant.Variable) ([]setting, error) {
	total := stateCount(states)
	shown := total.String()
	if allBoolean(states) {
		shown = fmt.Sprintf("2^%d", len(states))
	}
	if rows != nil && rows.Cmp(total) != 0 {
		return nil, fmt.Errorf("δ%v does not fit a model with %s states; write %s", rows, shown, deltaHint(total))
	}
	if index.Sign() <= 0 || index.Cmp(total) > 0 {
		return nil, fmt.Errorf("the index %v is outside 1 to %s", index, shown)
	}
	rest, digit := total.Sub(total, index), new(big.Int)
	settings := make([]setting, len(states))
	for i, v := range slices.Backward(states) {
		rest.DivMod(rest, valueCount(v), digit)
		settings[i] = setting{i, v.Low + digit.Int64()}
	}
	return settings, nil
}
