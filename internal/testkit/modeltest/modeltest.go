// Package modeltest helps tests to read models and to compare their meaning.
package modeltest

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"bcnc/compile"
	"bcnc/internal/front/names"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/sat"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

// Load reads and compiles a model. Warnings from both steps go to opts.Warn.
func Load(name, text string, opts compile.Options) (*plant.Plant, error) {
	file, err := parser.Parse(name, []byte(text), parser.Options{Warn: opts.Warn})
	if err != nil {
		return nil, err
	}
	net, err := compile.Compile(file, opts)
	if err != nil {
		return nil, err
	}
	return sealed.Open(net), nil
}

// Tables returns the meaning of a small plant: lines that list its signals and
// its memory, then the truth table of each state, output and condition. The cases
// count up from all false, the first variable most significant: over the inputs,
// externals, disturbances and states, or for a request over the references.
// A case with a code beyond a range is shown as "-". If a requirement or a
// preference reads a reference, the references come last in its cases.
func Tables(p *plant.Plant) string {
	var text strings.Builder
	declare := func(keyword string, list []string) {
		if len(list) > 0 {
			fmt.Fprintln(&text, keyword, names.Join(list))
		}
	}
	declare("input", p.Inputs)
	declare("external", p.Externals)
	declare("disturbance", p.DeclaredDisturbances())
	for _, r := range p.DeclaredRandom() {
		fmt.Fprintf(&text, "random %s %.4g\n", names.Quote(r.Name), r.Weights)
	}
	if p.Async != nil {
		declare("asynchronous", plant.NamesOf(p.Async.Moves))
	}
	for _, i := range p.Memory {
		declare("memory", p.States[i:i+1])
	}

	p = p.Fork()
	bitNames, vars := variables(p)
	tabulate := func(head string, roots ...circuit.Lit) {
		for _, root := range roots {
			fmt.Fprintln(&text, head, table(p.Circuit, root, p.Circuit.AndAll(p.InRange(bitNames, vars)...), vars))
		}
	}
	for i, state := range p.States {
		tabulate(names.Quote(state)+"'", p.Next[i])
	}
	for i, output := range p.Outputs {
		tabulate(names.Quote(output), p.Y[i])
	}
	var cost []circuit.Lit
	for _, preference := range p.Prefer {
		cost = append(cost, preference.Cost...)
	}
	if slices.ContainsFunc(p.Circuit.Cone(slices.Concat(p.Require, cost)...).Support(), func(v circuit.Lit) bool { return slices.Contains(p.V, v) }) {
		bitNames, vars = slices.Concat(bitNames, p.Outputs), slices.Concat(vars, p.V)
	}
	tabulate("require", p.Require...)
	if len(cost) > 0 {
		fmt.Fprintln(&text, "ranks", ranks(p.Circuit, cost, p.Circuit.AndAll(p.InRange(bitNames, vars)...), vars))
	}
	bitNames, vars = variables(p)
	tabulate("assume", p.Assume...)
	tabulate("initial", p.Initial...)
	for i, output := range p.Outputs {
		if p.Waiver(i) != circuit.False {
			tabulate("waive "+names.Quote(output), p.Waiver(i))
		}
	}
	bitNames, vars = p.Outputs, p.V
	tabulate("request", p.Request...)
	return text.String()
}

func variables(p *plant.Plant) (bitNames []string, vars []circuit.Lit) {
	return slices.Concat(p.Inputs, p.Externals, p.Disturbances, p.States), slices.Concat(p.U, p.E, p.W, p.X)
}

func table(c *circuit.Circuit, root, exists circuit.Lit, vars []circuit.Lit) string {
	cone, row := c.Cone(root, exists), make([]byte, 1<<len(vars))
	var words []uint64
	for i := range row {
		if i%64 == 0 {
			words = cone.Values(func(leaf circuit.Lit) uint64 {
				return circuit.Counting(len(vars)-1-slices.Index(vars, leaf), uint64(i/64))
			})
		}
		row[i] = "--01"[words[1]>>(i%64)&1<<1|words[0]>>(i%64)&1]
	}
	return string(row)
}

// ranks returns how many costs are less than that of each case. Unlike the cost's
// bits, that depends only on the order which the preferences give.
func ranks(c *circuit.Circuit, cost []circuit.Lit, exists circuit.Lit, vars []circuit.Lit) string {
	costs := make([]string, 1<<len(vars))
	for _, bit := range cost {
		for i, digit := range table(c, bit, exists, vars) {
			costs[i] += string(digit)
		}
	}
	isAbsent := func(cost string) bool { return cost[0] == '-' }
	order := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(costs))), isAbsent)
	for i, cost := range costs {
		if costs[i] = "-"; !isAbsent(cost) {
			costs[i] = fmt.Sprint(slices.Index(order, cost))
		}
	}
	return strings.Join(costs, " ")
}

// SameRules proves that two plants have the same states, and for each the same
// rule on the codes that exist. Variables match by name, in any order.
func SameRules(a, b *plant.Plant) error {
	if x, y := slices.Sorted(slices.Values(a.States)), slices.Sorted(slices.Values(b.States)); !slices.Equal(x, y) {
		return fmt.Errorf("the states differ: %v and %v", x, y)
	}
	c, vars := circuit.New(), make(map[string]circuit.Lit)
	rulesOf := func(p *plant.Plant) map[string]circuit.Lit {
		rename := circuit.Substitution{}
		bitNames, own := variables(p)
		for i, name := range bitNames {
			if vars[name] == 0 {
				vars[name] = c.NewVar()
			}
			rename[own[i]] = vars[name]
		}
		rules := make(map[string]circuit.Lit)
		for i, rule := range p.Circuit.Cone(p.Next...).Build(c, rename.Of) {
			rules[p.States[i]] = rule
		}
		return rules
	}
	first, second := rulesOf(a), rulesOf(b)
	bitNames, own := variables(a)
	for i, name := range bitNames {
		own[i] = vars[name]
	}
	exists := c.AndAll((&plant.Plant{Circuit: c, Integers: a.Integers}).InRange(bitNames, own)...)
	for _, state := range a.States {
		differ := c.And(exists, c.Xor(first[state], second[state]))
		found := differ == circuit.True
		if !differ.IsConstant() {
			search := func(budget *limit.Budget) { _, found = sat.New(c.Cone(differ)).Run(budget) }
			if err := limit.Run(context.Background(), 0, nil, search); err != nil {
				return err
			}
		}
		if found {
			return fmt.Errorf("the rules of %s differ", state)
		}
	}
	return nil
}
