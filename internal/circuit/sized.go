package circuit

// NewSized is New with room for so many nodes, which spares a large circuit
// the cost of growing.
func NewSized(nodes int) *Circuit {
	size := 64
	for size <= 2*nodes {
		size *= 2
	}
	return &Circuit{gates: make([]Gate, 1, size/2), slots: make([]Node, size)}
}
