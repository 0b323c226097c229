package analysis

import (
	"context"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/explain"
	"bcnc/analysis/internal/workspace"
	"bcnc/compile"
	"bcnc/internal/sealed"
)

// LoseAbstractly plays a slow promise with only so many states shown, and returns the
// witness if that is lost.
func LoseAbstractly(net *compile.Network, opts DecoupleOptions, shown int) (w *Witness, err error) {
	err = opts.run(context.Background(), sealed.Open(net), func(space *workspace.Workspace) {
		d := design.New(space, opts.asked())
		if opts.asked().AllowsDelays() {
			d.FindDelays()
		}
		if g := d.Play(d.Abstract(d.Part(d.AllDemands()), shown)); !g.Won {
			w = exportWitness(explain.Loss(d, &design.Loss{Reason: design.LostGame, Outputs: g.Part.Outputs, Game: g}))
		}
	})
	return w, err
}
