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

	// These tell that the part is one of a latch and an output that have the same name, and
	// the same value or opposite ones.
	isSame, isOpposite bool
}

func (r *aigerReader) parts(ports []aiger.Port) []aigerPart {
	parts := make([]aigerPart, len(ports))
	for i, port := range ports {
		parts[i] = aigerPart{Port: port, names: r.namesOf(port)}
	}
	return parts
}

// matchNamesakes finds, for each latch, the first output that shows it under one of its names.
func matchNamesakes(latches, outputs []aigerPart) {
	byVariable := make(map[int]*aigerPart, len(latches))
	for i := range latches {
		byVariable[latches[i].Lit.Var()] = &latches[i]
	}
	for i := range outputs {
		output := &outputs[i]
		latch := byVariable[output.Lit.Var()]
		if latch == nil || output.names == nil || !slices.Contains(latch.names, output.names[0]) {
			continue
		}
		delete(byVariable, output.Lit.Var())
		if output.Lit.Negated() { // ABC has inverted the latch, so none of its names is true of it
			latch.isOpposite, output.isOpposite, latch.names = true, true, output.names[:1]
		} else {
			latch.isSame, output.isSame, latch.names = true, true, slices.Concat(output.names, latch.names)
		}
	}
}

// nameAll gives every part a name of its own, and returns the outputs. An output that only
// shows a latch, under one of the latch's names, is that latch. Any other output keeps
// its name from a latch, since a user who names it means the port.
func (r *aigerReader) nameAll() (targets []syntax.Target) {
	r.symbols, r.listsNames = make([]syntax.Symbol, r.MaxVar+1), r.isFrom("Yosys") || r.isFrom("ABC")
	r.owners = make(map[string]string)
	latchPorts := make([]aiger.Port, len(r.Latches))
	for i, latch := range r.Latches {
		latchPorts[i] = latch.Port
	}
	inputs, latches, outputs := r.parts(r.Inputs), r.parts(latchPorts), r.parts(r.Outputs)
	matchNamesakes(latches, outputs)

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
		if latch.names != nil && !latch.isSame && isOutputName[latch.names[0]] {
			r.symbols[latch.Lit.Var()] = r.yieldName(namer, latch)
		} else {
			r.symbols[latch.Lit.Var()] = name(latch, "l", i)
		}
	}
	for i, output := range outputs {
		target := syntax.Target{Symbol: r.symbols[output.Lit.Var()], Pos: r.pos(output.At)}
		if !output.isSame {
			target.Symbol = name(output, "o", i)
		}
		targets = append(targets, target)
	}
	r.keepSynonyms(namer)
	for _, g := range r.Gates {
		r.symbols[g.Lit.Var()] = namer.madeUp("g"+strconv.Itoa(int(g.Lit)), r.pos(g.At))
	}
	r.warnOfUnknownSigns(latches)
	return targets
}

// yieldName names a latch whose own name is that of an output.
func (r *aigerReader) yieldName(namer *namer, latch aigerPart) syntax.Symbol {
	symbol, relation := namer.madeUp(latch.names[0], r.pos(latch.At)), "differs from"
	if latch.isOpposite {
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
func (r *aigerReader) warnOfUnknownSigns(latches []aigerPart) {
	for _, latch := range latches {
		if latch.names != nil && !latch.isSame && !latch.isOpposite && r.isFrom("GIA package") {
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
