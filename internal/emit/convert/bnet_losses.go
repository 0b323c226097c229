package convert

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/plant"
)

// lostNames tells of every node that has a new name. Integers are those that m has as bits.
func lostNames(m *resolve.Model, spellings []string, integers []plant.Variable) (losses []string) {
	var split, quoted, refused []string
	isBit := make(map[syntax.Symbol]bool)
	for _, v := range integers {
		var bits []string
		for _, name := range v.BitNames() {
			bit, _ := m.Lookup(name)
			bits, isBit[bit] = append(bits, spellings[bit]), true
		}
		split = append(split, fmt.Sprintf("%s (%d..%d) is now %s", names.Quote(v.Name), v.Low, v.High, strings.Join(bits, " ")))
	}
	for _, symbol := range bnetNodes(m) {
		name := m.Names[symbol]
		if name == spellings[symbol] || isBit[symbol] {
			continue
		}
		if change := m.Show(symbol) + " is now " + diag.Clip(spellings[symbol]); names.Quote(name) != name {
			quoted = append(quoted, change)
		} else {
			refused = append(refused, change)
		}
	}
	losses = appendLoss(losses, ".bnet has no integers, so each becomes the bits of its value less its lowest, the least significant first, "+
		"and codes beyond its range mean nothing: ", strings.Join(split, ", "))
	losses = appendLoss(losses, ".bnet cannot quote a name, so ", strings.Join(quoted, ", "))
	return appendLoss(losses, "BoolNet does not accept every name, so ", strings.Join(refused, ", "))
}

// appendLoss adds a sentence, unless the list at its end is empty.
func appendLoss(losses []string, start, list string) []string {
	if list == "" {
		return losses
	}
	return append(losses, start+list)
}

func lostDeclarations(m *resolve.Model, spellings []string) (losses []string) {
	spelt := func(symbols []syntax.Symbol) (list []string) {
		for _, symbol := range symbols {
			list = append(list, spellings[symbol])
		}
		return list
	}
	if inputs := spelt(m.Inputs); !slices.IsSortedFunc(inputs, names.Compare) {
		losses = appendLoss(losses, ".bnet does not keep the order of inputs; to restore it, read the file with --inputs ", strings.Join(inputs, ","))
	}
	losses = appendLoss(losses, ".bnet has no externals, so they become inputs that a controller may drive; to restore them, read the file with --external ",
		strings.Join(spelt(m.Externals), ","))
	losses = appendLoss(losses, ".bnet has no disturbances, so they become inputs that a controller may drive; to restore them, read the file with --disturbances ",
		strings.Join(spelt(m.Disturbances), ","))
	losses = appendLoss(losses, ".bnet has probabilities only for a random signal of few values that one rule and no assumption reads, so the others "+
		"lose their weights, and become inputs that a controller may drive; to draw them evenly, read the file with --random ",
		strings.Join(spelt(m.Random), ","))
	var kept, dropped []string
	for _, output := range m.Outputs {
		if m.Roles[output] == resolve.Alias {
			dropped = append(dropped, m.Show(output))
		} else {
			kept = append(kept, spellings[output])
		}
	}
	losses = appendLoss(losses, ".bnet has no outputs, so it leaves out ", some(dropped))
	return appendLoss(losses, ".bnet does not mark outputs; to restore them, read the file with --outputs ", strings.Join(kept, ","))
}

// lostConditions tells of each kind of statement that .bnet leaves out.
func lostConditions(m *resolve.Model) (losses []string) {
	for _, lost := range []struct {
		kind   syntax.Kind
		effect string
	}{
		{syntax.Require, "the requirements; a controller designed from it may break them"},
		{syntax.Assume, "the assumptions; the outside world may then do anything"},
		{syntax.Waive, "the waivers; no output is then excused"},
		{syntax.Request, "the requests; any reference may then be given"},
		{syntax.Initial, "the initial states; the plant may then start anywhere"},
	} {
		if m.Has(lost.kind) {
			losses = append(losses, ".bnet has no "+lost.kind.Keyword()+", so it leaves out "+lost.effect)
		}
	}
	if m.Rest || slices.ContainsFunc(m.Statements, func(s syntax.Statement) bool { return s.Kind.IsPreference() }) {
		losses = append(losses, ".bnet has no preferences, so it leaves them out; a controller may then take any move that keeps the promise")
	}
	if m.Has(syntax.Asynchronous) {
		losses = append(losses, ".bnet does not say that updating is asynchronous; to restore that, read the file with --async")
	}
	var memory []string
	for _, state := range m.Memory {
		memory = append(memory, m.Show(state))
	}
	return appendLoss(losses, ".bnet has no memory, so these become states of the plant, with no start at 0: ", some(memory))
}

// some lists the first few items.
func some(items []string) string {
	const most = 8
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}
