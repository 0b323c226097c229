package decide

import (
	"errors"
	"fmt"

	"bcnc/analysis/internal/design"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// ErrNoOutputs refuses a model that asks for nothing.
var ErrNoOutputs = errors.New("the model has no outputs, so there is nothing to decouple")

// Admit returns asked with what the plant implies, or an error if
// they do not go together.
func Admit(p *plant.Plant, asked promise.Spec) (promise.Spec, error) {
	var err error
	switch {
	case !asked.Definition.Known():
		err = fmt.Errorf("unknown definition %d", asked.Definition)
	case !asked.Kind.Known():
		err = fmt.Errorf("unknown promise %d", int(asked.Kind))
	case asked.MaxDelay < 0:
		err = errors.New("the longest delay is negative")
	case len(p.Y)+len(p.Require) == 0:
		err = ErrNoOutputs
	case asked.Slow() && asked.Delay:
		err = errors.New("Options.Delay, Options.Promise Settle and Options.Promise SteadyState are three promises; choose one")
	case asked.Slow() && asked.Definition != promise.OneStep:
		err = errors.New("Options.Promise Settle and Options.Promise SteadyState are promises of their own, and take no Options.Definition")
	case asked.Doses && asked.Kind != promise.SteadyState:
		err = errors.New("doses are for the promise of a steady state, and no other")
	case asked.Doses && asked.Region:
		err = errors.New("a dose cannot keep the plant in a region, so doses take no region; give initial states instead")
	case asked.Doses && len(p.Y) == 0:
		err = errors.New("the model has no outputs, so there is nothing to give a dose for")
	case asked.Doses && len(p.StatedPreferences()) > 0:
		err = p.Origins.Errorf(p.Prefer[0].Pos, "a dose is not chosen step by step, so doses take no preferences; each sets as few inputs as it can")
	case asked.Doses && p.Rest:
		err = errors.New("doses take no wish to rest; each sets as few inputs as it can")
	case asked.Definition != promise.Weak:
	case len(p.Require) > 0:
		err = errors.New("the weak design cannot enforce a requirement; use another definition, or take the require lines out")
	case asked.Delay || asked.Region:
		err = errors.New("the weak design works in one step on all states, so it takes neither Options.Delay nor Options.Region")
	case design.BeyondWeak(p) != "":
		err = fmt.Errorf("the weak design is for the paper's plants, and this one has %s; use another definition, or try Options.Promise Settle", design.BeyondWeak(p))
	}
	asked.Region = asked.Region || len(p.Require) > 0 && len(p.Initial) == 0 && !asked.Doses
	return asked, err
}
