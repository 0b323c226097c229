package coordinates

import (
	"math/big"
	"slices"

	"bcnc/analysis/internal/workspace"
	"bcnc/internal/limit"
	"bcnc/internal/model/matrices"
	"bcnc/internal/model/plant"
	"bcnc/stp"
)

// A Decomposition is a plant in the decomposed form, or why it has none. Package analysis,
// which exports it, documents the fields.
type Decomposition struct {
	Counts      []*big.Int
	Scarce      []bool // nil on a yes
	ScarceCount *big.Int

	Form, Coordinates *plant.Plant
	P, F              stp.Logical
}

type decomposer struct {
	*workspace.Workspace
	xi [][4][2]bool
}

const (
	// mostTabulated is the largest n + p for which P and F are built.
	mostTabulated = 16

	// Counts are listed for at most mostCounted outputs, and while they take at
	// most mostCountBits in all and countEffort to find.
	mostCounted   = 16
	mostCountBits = 1 << 24
	countEffort   = 1 << 25
)

// Decompose applies Theorem 2 to a weakly decoupled plant, whose channels have the matrices xi.
func Decompose(w *workspace.Workspace, xi [][4][2]bool) *Decomposition {
	dc, d := &decomposer{w, xi}, &Decomposition{}
	dc.Budget.Stage("counting the states of each output vector")
	small, find := len(dc.X)+len(dc.Y) <= mostTabulated, Find
	if small {
		find = Rank
	}
	change := find(dc.Plant, dc.Engine, dc.Budget)
	d.Scarce = change.Scarce()
	if d.Scarce != nil {
		d.ScarceCount = change.Count(d.Scarce)
		dc.Must(new(big.Int).Lsh(d.ScarceCount, uint(len(dc.Y))).BitLen() <= len(dc.X), "a scarce output vector")
	}
	d.Counts = dc.listCounts(change, d.Scarce == nil)

	dc.Budget.Stage("verifying the new coordinates")
	forward, backward := change.Maps()
	dc.verifyChange(forward, backward, change.Outputs())
	if change.Complete() {
		dc.buildForm(d, forward, backward, change.Outputs())
		if small {
			dc.tabulateForm(d)
		}
	}
	return d
}

// listCounts returns (H₁ ∗ … ∗ Hₚ) 1, or nil if that is too much.
func (dc *decomposer) listCounts(change *Change, equal bool) []*big.Int {
	n, p := len(dc.X), len(dc.Y)
	if p > mostCounted || n<<p > mostCountBits {
		return nil
	}
	counts, total := make([]*big.Int, 1<<p), new(big.Int)
	effort := int64(countEffort)
	if equal || n+p <= mostTabulated {
		effort = limit.Unbounded
	}
	if dc.Budget.Try(effort, func() {
		for k := range counts {
			counts[k] = change.Count(matrices.Values(k+1, p))
			total.Add(total, counts[k])
		}
	}) != limit.Done {
		return nil
	}
	differ := slices.ContainsFunc(counts, func(count *big.Int) bool { return count.Cmp(counts[0]) != 0 })
	dc.Must(differ != equal && total.Cmp(new(big.Int).Lsh(big.NewInt(1), uint(n))) == 0, "the counts of states")
	return counts
}
