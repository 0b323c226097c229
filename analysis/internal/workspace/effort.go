package workspace

// LargePlant is the number of states from which a region can take long to find.
const LargePlant = 20

// ExplainEffort bounds each search for a shorter explanation: some 100 ms, and
// more if the answer itself took long.
func (w *Workspace) ExplainEffort() int64 {
	if w.Terse {
		return 0
	}
	return 1<<20 + w.Budget.Spent()
}

// ConflictEffort bounds the search for fewer outputs that have no region. Fewer outputs
// mostly have one, and on a large plant finding it is far harder than the no was.
func (w *Workspace) ConflictEffort() int64 {
	if len(w.X) > LargePlant && !w.Terse {
		return 1<<15 + w.Budget.Spent()/2
	}
	return w.ExplainEffort()
}
