package analysis

import (
	"context"

	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/explain"
	"bcnc/analysis/internal/wiring"
	"bcnc/analysis/internal/workspace"
	"bcnc/compile"
	"bcnc/internal/proof"
	"bcnc/internal/sealed"
)

// DecoupleByRounds is Decouple by the rounds that only large plants get. It returns
// nil if they do not apply, or leave the answer to a game.
func DecoupleByRounds(net *compile.Network, opts DecoupleOptions) (result *Design, err error) {
	p := sealed.Open(net)
	asked, _ := decide.Admit(p, opts.asked())
	err = opts.run(context.Background(), p, func(w *workspace.Workspace) {
		d := design.New(w, asked)
		if len(w.Y) == 0 || len(w.W)+len(w.V)+len(w.Conditions[wiring.Request]) > 0 {
			return
		}
		if asked.AllowsDelays() {
			if loss, err := d.FindDelays(); loss != nil || err != nil {
				return
			}
		}
		if f, loss := d.SolveByRounds(); f != nil {
			result = exportDesign(decide.Prove(w, p, asked, f, false))
		} else if loss != nil {
			result = exportDesign(&decide.Verdict{Witness: explain.Loss(d, loss)})
		}
	})
	return result, err
}

// LoseAbstractly plays a slow promise with only so many states shown, and returns the
// witness if that is lost. It is an error if the checker then disagrees.
func LoseAbstractly(net *compile.Network, opts DecoupleOptions, shown int) (w *Witness, err error) {
	err = opts.run(context.Background(), sealed.Open(net), func(space *workspace.Workspace) {
		d := design.New(space, opts.asked())
		if opts.asked().AllowsDelays() {
			d.FindDelays()
		}
		if g := d.Play(d.Abstract(d.Part(d.AllDemands()), shown)); !g.Won {
			loss := &design.Loss{Reason: design.LostGame, Outputs: g.Part.Outputs, Game: g}
			if err := proof.Refute(space.Budget, sealed.Open(net), opts.asked(), d.Certificate(loss)); err != nil {
				space.Budget.Fail(err)
			}
			w = exportWitness(explain.Loss(d, loss))
		}
	})
	return w, err
}
