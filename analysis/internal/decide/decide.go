// Package decide answers whether a plant can keep a promise. It is the one place where
// the search meets the checker: package design proposes, and package proof holds that
// to the plant and the promise that the caller gave, not to the search's copies of them.
package decide

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/explain"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/bug"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
	"bcnc/internal/proof"
)

// A Verdict is a yes that is proved, or a no that is replayed.
type Verdict struct {
	// Feedback is set on a yes. It has no K if the search was exhaustive and no
	// controller was wanted. The two figures are counted from it.
	Feedback     *plant.Feedback
	RegionStates *big.Int
	Steered      int

	Witness *explain.Witness // set on a no
	Checked bool             // the checker has confirmed the no
}

// Yes reports whether the promise can be kept.
func (v *Verdict) Yes() bool { return v.Feedback != nil }

// Run decides p on a workspace of its own. verdictOnly is as in design.Designer.
func Run(ctx context.Context, p *plant.Plant, asked promise.Spec, opts workspace.Options, verdictOnly bool) (v *Verdict, err error) {
	if asked, err = Admit(p, asked); err != nil {
		return nil, err
	}
	var limited error
	err = workspace.Run(ctx, p, opts, func(w *workspace.Workspace) {
		w.RefuseVacuity()
		v, limited = On(w, p, asked, verdictOnly)
	})
	return v, cmp.Or(err, limited)
}

// On decides p, with a promise that is admitted, in a workspace made for p. An error
// is a limit of the design, such as the longest delay.
func On(w *workspace.Workspace, p *plant.Plant, asked promise.Spec, verdictOnly bool) (*Verdict, error) {
	d := design.New(w, asked)
	d.VerdictOnly = verdictOnly
	f, loss, err := d.Design()
	switch {
	case err != nil:
		return nil, err
	case loss != nil:
		return refute(d, p, asked, loss), nil
	}
	return Prove(w, p, asked, f, verdictOnly), nil
}

// Prove returns the yes of a feedback that was designed in w, once the checker has accepted it.
func Prove(w *workspace.Workspace, p *plant.Plant, asked promise.Spec, f *plant.Feedback, verdictOnly bool) *Verdict {
	// All that follows, generated code included, sees the caller's plant.
	f.Plant = new(*p)
	f.Plant.Circuit = w.Circuit
	if f.K != nil || !verdictOnly {
		w.Budget.Stage("verifying the controller")
		if err := proof.Check(w.Budget, p, asked, f); err != nil {
			w.Budget.Fail(bug.Errorf("the controller failed its proof: %w", err))
		}
	}
	v := &Verdict{Feedback: f}
	if f.HasRegion {
		v.RegionStates = countRegion(w, f)
	}
	if f.Weak {
		v.Steered = steered(w, f)
	}
	return v
}

// steered counts the pairs of an output and a present value from which v steers it.
func steered(w *workspace.Workspace, f *plant.Feedback) (pairs int) {
	given := func(v circuit.Lit) []circuit.Lit {
		return w.Engine.Substitute(circuit.Substitution{}.Bind(f.V, slices.Repeat([]circuit.Lit{v}, len(f.V))), f.Want...)
	}
	low, high := given(circuit.False), given(circuit.True)
	for i, y := range f.Plant.Y {
		steers := w.Circuit.Xor(low[i], high[i])
		pairs += circuit.Bit(w.Possible(steers, y)) + circuit.Bit(w.Possible(steers, y.Not()))
	}
	return pairs
}
