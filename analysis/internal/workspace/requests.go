package workspace

import "bcnc/internal/model/circuit"

// Vectors returns values of refs that meet all of requests, up to so many, and reports
// whether those are all.
func (w *Workspace) Vectors(refs, requests []circuit.Lit, most int) (vectors [][]bool, all bool) {
	for other := w.Circuit.AndAll(requests...); ; {
		point, found := w.Engine.Satisfy(other)
		if !found || len(vectors) == most {
			return vectors, !found
		}
		vectors = append(vectors, point.Values(refs))
		other = w.Circuit.And(other, w.Differ(refs, point.Fixing(refs).All(refs)))
	}
}
