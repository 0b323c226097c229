package circuit

// Part returns the cone of root i alone. Its sources are those of k.
func (k *Cone) Part(i int) *Cone {
	part := (&Circuit{gates: k.Gates[:len(k.Gates):len(k.Gates)]}).Cone(k.Roots[i])
	for n, local := range part.Source {
		part.Source[n] = k.Source[local]
	}
	return part
}
