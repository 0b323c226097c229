package main

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// tableEngine compares the table engine with a search that has its plant compiled in. How fast
// that is hangs on the compiler and on the width of its vectors, so the best of them counts.
func (s *suite) tableEngine() error {
	models, err := s.models("dense-28")
	if err != nil {
		return err
	}
	p, err := load(models[0].path)
	if err != nil {
		return err
	}
	compiled, err := s.fastestSearch(p)
	if err != nil || compiled.words == nil {
		return err
	}
	job := command(s.bcnc, words("decouple", models[0].path, "--engine", "table"))
	times := s.time(s.runs, compiled, job, trial{words: job.words, env: words("GOMAXPROCS=1")})
	best, all, one := times[0], times[1], times[2]
	heading("Plant", "Best compiled search", "One core", "Over compiled", "All cores", "Over compiled", "Memory")
	row(models[0].Name, best.String(), one.String(), one.over(best), all.String(), all.over(best), megabytes(s.peak(job, all)))
	return nil
}

// fastestSearch builds and times the search of p in each way, and returns the fastest. It
// has no words if there is no compiler.
func (s *suite) fastestSearch(p *plant.Plant) (fastest trial, err error) {
	least, compilers := timing{}, slices.DeleteFunc(words("gcc", "clang"), func(name string) bool { return installed(name) == "" })
	heading("Compiler", "Bits in a vector", "Compiled search")
	for _, compiler := range compilers {
		for _, laneBits := range []int{7, 8, 9} {
			program := s.path(fmt.Sprint("search-", compiler, laneBits, ".exe"))
			source, err := s.write("search.c", compiledSearch(p, laneBits))
			if err == nil {
				err = prepare(compiler, "-O3", "-march=native", "-o", program, source)
			}
			if err != nil {
				return trial{}, err
			}
			search := command(program).expecting(verdict(true))
			took := s.once(search)
			if row(compiler, count(1<<laneBits), took.String()); took.answered() && (fastest.words == nil || took.time < least.time) {
				fastest, least = search, took
			}
		}
	}
	return fastest, nil
}

// compiledSearch returns a C program that exits with 0 if every state reaches every
// output vector. So many states as laneBits, at least 6, vary within one vector. The plant
// must have few inputs.
func compiledSearch(p *plant.Plant, laneBits int) string {
	width := 1 << (laneBits - 6) // in words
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
			for word := range uint64(width) {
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
#define WORDS %d
typedef uint64_t W __attribute__((vector_size(8 * WORDS)));
int main(void) {
W n0 = {0}, missed = n0;
for (uint64_t tile = 0; tile < 1 << %d; tile++) {
W reached[%d] = {{0}};
%sfor (uint64_t u = 0; u < %d; u++) {
%s}
for (int v = 0; v < %[3]d; v++) missed |= ~reached[v];
}
for (int i = 0; i < WORDS; i++) if (missed[i]) return 1;
return 0;
}
`, width, len(p.X)-laneBits, 1<<len(p.Y), &outer, 1<<len(p.U), &inner)
}
