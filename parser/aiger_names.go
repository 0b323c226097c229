package parser

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/aiger"
)

// isFrom reports whether the file's comment names a tool.
func (r *aigerReader) isFrom(tool string) bool { return strings.Contains(r.Comment, tool) }

// namesOf returns the names in a symbol, the best first. Yosys lists every wire of a
// net, with blanks between, and ABC passes that on. To any other tool it is one name.
func (r *aigerReader) namesOf(port aiger.Port) []string {
	if port.Name == "" {
		return nil
	}
	whole := usableName(port.Name)
	words := strings.Fields(whole)
	if len(words) == 1 {
		return words
	}
	if !r.listsNames {
		return append([]string{whole}, words...)
	}
	slices.SortStableFunc(words, func(a, b string) int { return strings.Count(a, ".") - strings.Count(b, ".") })
	return append(words, whole)
}

// An aigerPart is an input, a latch or an output, with its names.
type aigerPart struct {
	aiger.Port
	names []string
}

func (r *aigerReader) parts(ports []aiger.Port) []aigerPart {
	parts := make([]aigerPart, len(ports))
	for i, port := range ports {
		parts[i] = aigerPart{port, r.namesOf(port)}
	}
	return parts
}

// nameAll gives every part a name of its own, and returns the outputs. An output that only
// shows a latch, under one of the latch's names, is that latch. Any other output keeps
// its name from a latch, since a user who names it means the port.
func (r *aigerReader) nameAll() (targets []syntax.Target) {
	r.symbols, r.listsNames = make([]syntax.Symbol, r.MaxVar+1), r.isFrom("Yosys") || r.isFrom("ABC")
	r.owners = make(map[string]string)
	latchPorts, latchOf := make([]aiger.Port, len(r.Latches)), make(map[int]int, len(r.Latches))
	for i, latch := range r.Latches {
		latchPorts[i], latchOf[latch.Lit.Var()] = latch.Port, i
	}
	inputs, latches, outputs := r.parts(r.Inputs), r.parts(latchPorts), r.parts(r.Outputs)

	shows, sign := make(map[int]int), make([]int, len(latches)) // a sign is 1 or -1 once an output has told it
	for i, output := range outputs {
		l, isLatch := latchOf[output.Lit.Var()]
		if !isLatch || sign[l] != 0 || output.names == nil || !slices.Contains(latches[l].names, output.names[0]) {
			continue
		}
		if output.Lit.Negated() { // ABC has inverted the latch, so none of its names is true of it
			sign[l], latches[l].names = -1, output.names[:1]
		} else {
			sign[l], shows[i], latches[l].names = 1, l, slices.Concat(output.names, latches[l].names)
		}
	}

	namer, all := newNamer(r.file), slices.Concat(inputs, latches, outputs)
	isOutputName := make(map[string]bool)
	for i, part := range all {
		if part.names != nil {
			namer.reserve(part.names[0])
			isOutputName[part.names[0]] = isOutputName[part.names[0]] || i >= len(inputs)+len(latches)
		}
	}
	name := func(part aigerPart, kind string, i int) syntax.Symbol {
		if part.names == nil {
			return namer.madeUp(kind+strconv.Itoa(i), r.pos(part.At))
		}
		written := part.Name
		if len(part.names) > 1 {
			written = part.names[0]
		}
		symbol := namer.given(part.names[0], written, r.pos(part.At), r.diags)
		for _, other := range part.names[1:] {
			r.addSynonym(other, symbol)
		}
		return symbol
	}
	for i, input := range inputs {
		r.symbols[input.Lit.Var()] = name(input, "i", i)
	}
	for i, latch := range latches {
		if latch.names != nil && sign[i] != 1 && isOutputName[latch.names[0]] {
			r.symbols[latch.Lit.Var()] = r.yieldName(namer, latch, sign[i] < 0)
		} else {
			r.symbols[latch.Lit.Var()] = name(latch, "l", i)
		}
	}
	for i, output := range outputs {
		target := syntax.Target{Symbol: r.symbols[output.Lit.Var()], Pos: r.pos(output.At)}
		if _, isLatch := shows[i]; !isLatch {
			target.Symbol = name(output, "o", i)
		}
		targets = append(targets, target)
	}
	r.keepSynonyms(namer)
	for _, g := range r.Gates {
		r.symbols[g.Lit.Var()] = namer.madeUp("g"+strconv.Itoa(int(g.Lit)), r.pos(g.At))
	}
	r.warnOfUnknownSigns(latches, sign)
	return targets
}

// yieldName names a latch whose own name is that of an output.
func (r *aigerReader) yieldName(namer *namer, latch aigerPart, isOpposite bool) syntax.Symbol {
	symbol, relation := namer.madeUp(latch.names[0], r.pos(latch.At)), "differs from"
	if isOpposite {
		relation = "holds the opposite of"
	}
	r.warn(latch.At, "the latch %s %s the output of that name, so the latch is called %s", diag.Clip(names.Quote(latch.names[0])), relation, r.file.Show(symbol))
	return symbol
}

// addSynonym records a further name of a symbol. One that two parts claim belongs to neither.
func (r *aigerReader) addSynonym(other string, symbol syntax.Symbol) {
	name := r.file.Names[symbol]
	if earlier, claimed := r.owners[other]; claimed && earlier != name {
		name = ""
	}
	r.owners[other] = name
}

// keepSynonyms gives the file those further names that stand for one part alone.
func (r *aigerReader) keepSynonyms(namer *namer) {
	r.file.Synonyms = make(map[string][]string)
	for _, other := range slices.Sorted(maps.Keys(r.owners)) {
		name := r.owners[other]
		if _, taken := r.file.Lookup(other); !taken && name != "" {
			namer.reserve(other)
			r.file.Synonyms[name] = append(r.file.Synonyms[name], other)
		}
	}
}

// warnOfUnknownSigns tells of latches that ABC may have inverted, where no output shows whether it has.
func (r *aigerReader) warnOfUnknownSigns(latches []aigerPart, sign []int) {
	for i, latch := range latches {
		if latch.names != nil && sign[i] == 0 && r.isFrom("GIA package") {
			r.warn(latch.At, "ABC's &w inverts a register that resets to 1 and keeps its name, so a latch such as %s may hold the opposite "+
				"of its register; write_aiger -s inverts none", r.file.Show(r.symbols[latch.Lit.Var()]))
			return
		}
	}
}

// usableName returns any bytes as a name that every stage can hold.
func usableName(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' {
			return '_'
		}
		return r
	}, source.Clean(strings.ToValidUTF8(name, "_")))
	if name = strings.Join(strings.Fields(name), " "); name == "" {
		return "_"
	}
	return name
}
