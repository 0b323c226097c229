package analysis_test

import (
	"maps"
	"slices"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// A world is a plant with all that surrounds it, as tables. Its methods are the
// definitions of docs/promises.md, written as loops. A vector is a number, with
// bit i for its entry i, and only codes within their ranges are listed.
type world struct {
	*plant.Plant
	outputs            []int // the bits of each output variable
	xs, es, us, ws, vs []int // vs holds only the requested vectors
	y                  []int
	initial            []int
	waived             []int // by e: the bits of the outputs that are waived

	next    []int // by index
	assumed []bool
	allowed map[int][]bool // by v, and then by index
}

// table returns the value of roots, as a vector, for each vector of vars.
func table(c *circuit.Circuit, roots []circuit.Lit, vars ...[]circuit.Lit) []int {
	all, cone := slices.Concat(vars...), c.Cone(roots...)
	values := make([]int, 1<<len(all))
	for first := 0; first < len(values); first += 64 {
		for r, word := range cone.Values(func(v circuit.Lit) uint64 { return circuit.Counting(slices.Index(all, v), uint64(first/64)) }) {
			for i := first; i < min(first+64, len(values)); i++ {
				values[i] |= int(word>>(i-first)&1) << r
			}
		}
	}
	return values
}

func truths(c *circuit.Circuit, conjuncts []circuit.Lit, vars ...[]circuit.Lit) (holds []bool) {
	for _, value := range table(c, []circuit.Lit{c.AndAll(conjuncts...)}, vars...) {
		holds = append(holds, value == 1)
	}
	return holds
}

func newWorld(net *compile.Network) *world {
	p := sealed.Open(net).Fork()
	c, w := p.Circuit, &world{Plant: p}
	codes := func(names []string, holds []bool) (listed []int) {
		for code := range 1 << len(names) {
			if (holds == nil || holds[code]) && !slices.ContainsFunc(p.Variables(names), func(v plant.Variable) bool { return v.Value(unpack(code, len(names))) > v.High }) {
				listed = append(listed, code)
			}
		}
		return listed
	}
	v := c.NewVars(len(p.Y))
	w.xs, w.es, w.us, w.ws = codes(p.States, nil), codes(p.Externals, nil), codes(p.Inputs, nil), codes(p.Disturbances, nil)
	w.vs = codes(p.Outputs, truths(c, p.Requested(v), v))
	if len(p.Initial) > 0 {
		w.initial = codes(p.States, truths(c, p.Initial, p.X))
	}
	for _, y := range p.Variables(p.Outputs) {
		w.outputs = append(w.outputs, (1<<y.Width()-1)<<y.First)
	}
	w.y, w.waived, w.next = table(c, p.Y, p.X), table(c, p.Waived, p.E), table(c, p.Next, p.W, p.U, p.E, p.X)
	w.assumed, w.allowed = truths(c, p.Assume, p.W, p.U, p.E, p.X), map[int][]bool{}
	known := map[circuit.Lit][]bool{}
	for _, v := range codes(p.Outputs, nil) {
		required := c.Substitute(circuit.Assignment{}.Set(p.V, unpack(v, len(p.V))).Fixing(p.V), c.AndAll(p.Require...))
		if known[required[0]] == nil {
			known[required[0]] = truths(c, required, p.W, p.U, p.E, p.X)
		}
		w.allowed[v] = known[required[0]]
	}
	return w
}

func (w *world) index(x, e, u, d int) int { return ((x<<len(w.E)|e)<<len(w.U)|u)<<len(w.W) | d }

// possible reports whether the assumptions can be met at x with e.
func (w *world) possible(x, e int) bool {
	return slices.ContainsFunc(w.ws, func(d int) bool { return w.assumed[w.index(x, e, 0, d)] })
}

// vacuous reports whether any yes would be empty.
func (w *world) vacuous() bool {
	return len(w.vs) == 0 || len(w.Initial) > 0 && len(w.initial) == 0 || slices.ContainsFunc(w.xs, func(x int) bool {
		return slices.ContainsFunc(append(w.outputs, 0), func(bits int) bool {
			return !slices.ContainsFunc(w.es, func(e int) bool { return w.possible(x, e) && w.waived[e]&bits == 0 })
		})
	})
}

// surely reports whether u keeps the requirements and makes good true of the next
// state, for every assumed disturbance.
func (w *world) surely(x, e, v, u int, good func(next int) bool) bool {
	return !slices.ContainsFunc(w.ws, func(d int) bool {
		i := w.index(x, e, u, d)
		return w.assumed[i] && !(w.allowed[v][i] && good(w.next[i]))
	})
}

func (w *world) forces(x, e, v int, good func(next int) bool) bool {
	return slices.ContainsFunc(w.us, func(u int) bool { return w.surely(x, e, v, u, good) })
}

// draws returns the next states that chance picks from, for each value of the other disturbances
// that is assumed.
func (w *world) draws(x, e, u int) [][]int {
	draws := make([][]int, 1<<w.FirstRandom())
	for _, d := range w.ws {
		if i, enemy := w.index(x, e, u, d), d%len(draws); w.assumed[i] {
			draws[enemy] = append(draws[enemy], w.next[i])
		}
	}
	return slices.DeleteFunc(draws, func(successors []int) bool { return successors == nil })
}

// nears reports whether u surely leads to a safe state, and has a chance to lead into set.
func (w *world) nears(x, e, v, u int, safe func(next int) bool, set map[int]bool) bool {
	if !w.Chance() {
		return w.surely(x, e, v, u, func(next int) bool { return safe(next) && set[next] })
	}
	return w.surely(x, e, v, u, safe) && !slices.ContainsFunc(w.draws(x, e, u), func(successors []int) bool {
		return !slices.ContainsFunc(successors, func(next int) bool { return set[next] })
	})
}

// findDelays returns g and the delay of each output variable. A delay is 0 if g repeats,
// and -1 if it passes the limit.
func (w *world) findDelays() (g, delays []int) {
	g = make([]int, len(w.y))
	for _, bits := range w.outputs {
		now := make([]int, len(w.y))
		for _, x := range w.xs {
			now[x] = w.y[x] & bits
		}
		earlier, delay := [][]int{now}, 0
		for {
			later, two := make([]int, len(w.y)), false
			for _, x := range w.xs {
				values := map[int]bool{}
				for _, e := range w.es {
					for _, u := range w.us {
						for _, d := range w.ws {
							if i := w.index(x, e, u, d); w.assumed[i] && w.waived[e]&bits == 0 {
								later[x], values[now[w.next[i]]] = now[w.next[i]], true
							}
						}
					}
				}
				two = two || len(values) > 1
			}
			if two {
				delay = len(earlier)
			} else if repeats := slices.ContainsFunc(earlier, func(old []int) bool { return slices.Equal(old, later) }); !repeats && len(earlier) == analysis.DefaultMaxDelay {
				delay = -1
			} else if !repeats {
				now, earlier = later, append(earlier, later)
				continue
			}
			break
		}
		for x := range g {
			g[x] |= now[x]
		}
		delays = append(delays, delay)
	}
	return g, delays
}

// A command is a requested vector, and the bits of the outputs that are waived.
type command struct{ v, waived int }

func (w *world) commands() (all []command) {
	for _, v := range w.vs {
		for _, e := range w.es {
			if c := (command{v, w.waived[e]}); !slices.Contains(all, c) {
				all = append(all, c)
			}
		}
	}
	return all
}

// A timedPromise is a promise with its delays: g gives, for each state, each output one
// step before its delay is up.
type timedPromise struct {
	analysis.Promise
	g []int
}

// keeps reports whether a step from x to next does what the promise asks of each step.
func (w *world) keeps(p timedPromise, c command, x, next int) bool {
	return !slices.ContainsFunc(w.outputs, func(bits int) bool {
		bound := p.Promise == analysis.Follow || p.Promise == analysis.Settle && (p.g[x]^c.v)&bits == 0
		return bound && c.waived&bits == 0 && (p.g[next]^c.v)&bits != 0
	})
}

// forcing returns the states of within from which the controller can force its way
// into set while c is held.
func (w *world) forcing(p timedPromise, c command, within []int, set map[int]bool) []int {
	return slices.DeleteFunc(slices.Clone(within), func(x int) bool {
		return slices.ContainsFunc(w.es, func(e int) bool {
			return w.waived[e] == c.waived && !w.forces(x, e, c.v, func(next int) bool { return set[next] && w.keeps(p, c, x, next) })
		})
	})
}

func setOf(states []int) map[int]bool {
	set := map[int]bool{}
	for _, x := range states {
		set[x] = true
	}
	return set
}

// served returns the states of within at which c can be carried out, the most steps
// that this takes, and the size of S(c).
func (w *world) served(p timedPromise, c command, within []int) (states []int, steps, steady int) {
	if p.Promise == analysis.Follow {
		return w.forcing(p, c, within, setOf(within)), 0, 0
	}
	layers := w.settlingLayers(p, c, within)
	return slices.Sorted(maps.Keys(layers[len(layers)-1])), len(layers) - 1, len(layers[0])
}

// settlingLayers returns the states of within that are at most 0, 1, 2, … steps from S(c).
func (w *world) settlingLayers(p timedPromise, c command, within []int) []map[int]bool {
	steady := slices.DeleteFunc(slices.Clone(within), func(x int) bool { return (w.y[x]^c.v)&^c.waived != 0 })
	for before := -1; before != len(steady); {
		before, steady = len(steady), w.forcing(p, c, steady, setOf(steady))
	}
	inside := setOf(within)
	return layersFrom(steady, func(last map[int]bool) []int {
		return slices.DeleteFunc(slices.Clone(within), func(x int) bool {
			safe := func(next int) bool { return inside[next] && w.keeps(p, c, x, next) }
			return slices.ContainsFunc(w.es, func(e int) bool {
				return w.waived[e] == c.waived && !slices.ContainsFunc(w.us, func(u int) bool { return w.nears(x, e, c.v, u, safe, last) })
			})
		})
	})
}

// layersFrom returns first, and each larger set that next makes of the one before.
func layersFrom(first []int, next func(last map[int]bool) []int) []map[int]bool {
	for layers := []map[int]bool{setOf(first)}; ; {
		last := layers[len(layers)-1]
		more := next(last)
		if len(more) == len(last) {
			return layers
		}
		layers = append(layers, setOf(more))
	}
}

// region returns the largest region, and the most steps that settling takes in it.
func (w *world) region(p timedPromise) (region []int, steps int) {
	region = w.xs
	for before := -1; before != len(region); {
		within := region
		before, steps = len(region), 1
		for _, c := range w.commands() {
			states, most, _ := w.served(p, c, within)
			served := setOf(states)
			region, steps = slices.DeleteFunc(slices.Clone(region), func(x int) bool { return !served[x] }), max(steps, most)
		}
	}
	return region, steps
}

// startup returns the steps from the initial states to region, or -1, and the states
// that were found to get there.
func (w *world) startup(region []int) (steps int, reached map[int]bool) {
	for steps, reached = range w.startupLayers(region) {
		if !slices.ContainsFunc(w.initial, func(x int) bool { return !reached[x] }) {
			return steps, reached
		}
	}
	return -1, reached
}

// startupLayers returns the states that are at most 0, 1, 2, … steps from region.
func (w *world) startupLayers(region []int) []map[int]bool {
	for within := setOf(w.xs); ; {
		layers := layersFrom(region, func(reached map[int]bool) []int {
			return slices.DeleteFunc(slices.Collect(maps.Keys(within)), func(x int) bool {
				return !reached[x] && slices.ContainsFunc(w.es, func(e int) bool {
					return slices.ContainsFunc(w.vs, func(v int) bool {
						return !slices.ContainsFunc(w.us, func(u int) bool { return w.nears(x, e, v, u, func(next int) bool { return within[next] }, reached) })
					})
				})
			})
		})
		if !w.Chance() || len(layers[len(layers)-1]) == len(within) {
			return layers
		}
		within = layers[len(layers)-1]
	}
}
