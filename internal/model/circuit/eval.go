package circuit

// Words holds 64 cases for each local node of a cone, one case a bit.
type Words []uint64

// Of returns the 64 values of a local literal.
func (w Words) Of(l Lit) uint64 { return w[l.Node()] ^ -uint64(l&1) }

// Apply returns the 64 values of an And or Xor gate.
func (w Words) Apply(g Gate) uint64 {
	if g.Op == And {
		return w.Of(g.A) & w.Of(g.B)
	}
	return w.Of(g.A) ^ w.Of(g.B)
}

// NewWords returns room for Eval.
func (k *Cone) NewWords() Words { return make(Words, len(k.Gates)) }

// Eval computes every gate of w from its leaves, which the caller has set.
func (k *Cone) Eval(w Words) {
	for n, g := range k.Gates {
		if g.Op >= And {
			w[n] = w.Apply(g)
		}
	}
}

// Values returns 64 values of each root, given those of each leaf.
func (k *Cone) Values(of func(leaf Lit) uint64) []uint64 {
	words := k.NewWords()
	for _, n := range k.Leaves {
		words[n] = of(k.Source[n].Lit())
	}
	k.Eval(words)
	values := make([]uint64, len(k.Roots))
	for i, root := range k.Roots {
		values[i] = words.Of(root)
	}
	return values
}

// A Ternary holds 64 cases in which values may be unknown. For each local literal of
// a cone, it has the cases in which that literal may be true.
type Ternary []uint64

// NewTernary returns room for EvalTernary, with every leaf unknown.
func (k *Cone) NewTernary() Ternary {
	may := make(Ternary, 2*len(k.Gates))
	may[True] = ^uint64(0)
	for _, n := range k.Leaves {
		may[n.Lit()], may[n.Lit().Not()] = ^uint64(0), ^uint64(0)
	}
	return may
}

// EvalTernary computes every gate of may from its leaves, which the caller has set.
// A gate may come out unknown though it is constant, as x ∨ ¬x would.
func (k *Cone) EvalTernary(may Ternary) {
	for n, g := range k.Gates {
		switch l, a, b := Node(n).Lit(), g.A, g.B; g.Op {
		case And:
			may[l], may[l.Not()] = may[a]&may[b], may[a.Not()]|may[b.Not()]
		case Xor:
			may[l] = may[a]&may[b.Not()] | may[a.Not()]&may[b]
			may[l.Not()] = may[a]&may[b] | may[a.Not()]&may[b.Not()]
		}
	}
}

// WithConsensus returns the same functions, with each multiplexer built so that ternary
// evaluation knows its value wherever both branches agree, whatever the selector is.
func (c *Circuit) WithConsensus(roots ...Lit) []Lit {
	cone := c.Cone(roots...)
	image := make(Image, len(cone.Gates))
	for n, g := range cone.Gates {
		if g.Op < And {
			image[n] = cone.Source[n].Lit()
		} else if mux, ok := AsMux(g, cone.Gates[g.A.Node()], cone.Gates[g.B.Node()]); ok {
			high, low := image.Of(mux[1]), image.Of(mux[2])
			image[n] = c.Or(c.Mux(image.Of(mux[0]), high, low), c.And(high, low))
		} else {
			image[n] = c.Apply(g.Op, image.Of(g.A), image.Of(g.B))
		}
	}
	return image.All(cone.Roots)
}

// Counting returns word number index of the truth table of variable k, in a
// table whose case i gives the variable the value of bit k of i.
func Counting(k int, index uint64) uint64 {
	if k < len(withinWord) {
		return withinWord[k]
	}
	return -(index >> (k - len(withinWord)) & 1)
}

var withinWord = [6]uint64{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
	0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// An Assignment gives values to variables. Those it leaves out are false.
type Assignment map[Lit]bool

// Set gives each of vars the matching value, and returns a.
func (a Assignment) Set(vars []Lit, values []bool) Assignment {
	for i, v := range vars {
		a[v] = values[i]
	}
	return a
}

// Values returns the value of each of vars.
func (a Assignment) Values(vars []Lit) []bool {
	values := make([]bool, len(vars))
	for i, v := range vars {
		values[i] = a[v]
	}
	return values
}

// Eval returns the value of each root under a.
func (c *Circuit) Eval(a Assignment, roots ...Lit) []bool { return c.Cone(roots...).At(a) }

// At returns the value of each root under a.
func (k *Cone) At(a Assignment) []bool {
	words := k.Values(func(v Lit) uint64 {
		if a[v] {
			return 1
		}
		return 0
	})
	values := make([]bool, len(words))
	for i, word := range words {
		values[i] = word&1 != 0
	}
	return values
}

// Fixing returns the substitution that gives each of vars its value in a.
func (a Assignment) Fixing(vars []Lit) Substitution {
	fixed := make(Substitution, len(vars))
	for _, v := range vars {
		fixed[v] = Constant(a[v])
	}
	return fixed
}

// Bit returns 1 for true and 0 for false.
func Bit(value bool) int { return int(Constant(value)) }
