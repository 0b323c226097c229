package main

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// tableEngine compares the table engine with a search that has its plant compiled
// in, which is as fast as one core can enumerate.
func (s *suite) tableEngine() error {
	models, err := s.models("dense-28")
	compiler := installed("gcc")
	if err != nil || compiler == "" {
		return err
	}
	p, err := load(models[0].path)
	if err != nil {
		return err
	}
	source, err := s.write("search.c", compiledSearch(p))
	if err == nil {
		err = prepare(compiler, "-O3", "-march=native", "-o", s.path("search.exe"), source)
	}
	if err != nil {
		return err
	}
	job := command(s.bcnc, words("decouple", models[0].path, "--engine", "table"))
	times := s.time(s.runs, command(s.path("search.exe")), job, trial{words: job.words, env: words("GOMAXPROCS=1")})
	compiled, all, one := times[0], times[1], times[2]
	heading("Plant", "Compiled search", "All cores", "Over compiled", "One core", "One core / all", "Memory")
	row(models[0].Name, compiled.String(), all.String(), all.over(compiled), one.String(), one.over(all), megabytes(s.peak(job, all)))
	return nil
}

// laneBits is how many states vary within one vector of 512 bits.
const laneBits = 9

// compiledSearch returns a C program that exits with 0 if every state reaches every
// output vector. The plant must have at least laneBits states, and few inputs.
func compiledSearch(p *plant.Plant) string {
	cone := p.Circuit.Cone(nextOutputs(p)...)
	readsInput := cone.Reading(func(v circuit.Lit) bool { return slices.Contains(p.U, v) })
	of := func(l circuit.Lit) string { return map[bool]string{true: "~"}[l.Negated()] + fmt.Sprint("n", l.Node()) }

	// What reads no input is computed once for all inputs.
	var outer, inner strings.Builder
	for n, g := range cone.Gates[1:] {
		var value string
		variable := cone.Source[n+1].Lit()
		switch state := slices.Index(p.X, variable); {
		case g.Op != circuit.Var:
			value = of(g.A) + map[circuit.Op]string{circuit.And: " & ", circuit.Xor: " ^ "}[g.Op] + of(g.B)
		case state < 0:
			value = fmt.Sprintf("n0 - (u >> %d & 1)", slices.Index(p.U, variable))
		case state >= laneBits:
			value = fmt.Sprintf("n0 - (tile >> %d & 1)", state-laneBits)
		default:
			for word := range uint64(8) {
				value += fmt.Sprintf("%#x, ", circuit.Counting(state, word))
			}
			value = "{" + value + "}"
		}
		fmt.Fprintf(map[bool]*strings.Builder{false: &outer, true: &inner}[readsInput[n+1]], "W n%d = %s;\n", n+1, value)
	}
	for v := range 1 << len(p.Y) {
		var factors []string
		for i, y := range cone.Roots {
			factors = append(factors, of(y.Is(v>>i&1 != 0)))
		}
		fmt.Fprintf(&inner, "reached[%d] |= %s;\n", v, strings.Join(factors, " & "))
	}
	return fmt.Sprintf(`#include <stdint.h>
typedef uint64_t W __attribute__((vector_size(64)));
int main(void) {
W n0 = {0}, missed = n0;
for (uint64_t tile = 0; tile < 1 << %d; tile++) {
W reached[%d] = {{0}};
%sfor (uint64_t u = 0; u < %d; u++) {
%s}
for (int v = 0; v < %[2]d; v++) missed |= ~reached[v];
}
for (int i = 0; i < 8; i++) if (missed[i]) return 1;
return 0;
}
`, len(p.X)-laneBits, 1<<len(p.Y), &outer, 1<<len(p.U), &inner)
}
