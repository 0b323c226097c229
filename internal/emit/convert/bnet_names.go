package convert

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"bcnc/internal/emit/ident"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/syntax"
)

// bnetNodes returns the names that .bnet writes, in its order.
func bnetNodes(m *resolve.Model) []syntax.Symbol {
	return slices.Concat(m.States, m.Inputs, m.Externals, m.Disturbances, m.Random)
}

// bnetNames returns, by symbol, a spelling of each node that BoolNet accepts.
func bnetNames(m *resolve.Model) []string {
	spellings, nodes := slices.Clone(m.Names), bnetNodes(m)
	for i, name := range ident.Distinct(m.NamesOf(nodes), plainName) {
		spellings[nodes[i]] = name
	}
	return spellings
}

// boolNetWords are no names to BoolNet or to bcnc, in any letter case.
var boolNetWords = []string{"true", "false", "all", "any", "maj", "sumis", "sumgt", "sumlt"}

// temporalWord matches what makes BoolNet take a model for a temporal one, even within a name.
var temporalWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)(time)(is|gt|lt)`) })

// plainName returns the nearest name of ASCII letters, digits and "_" that has no digit first.
func plainName(name string) string {
	name = temporalWord().ReplaceAllString(ident.Readable(name, ""), "${1}_$2")
	if unicode.IsDigit(rune(name[0])) || slices.Contains(boolNetWords, strings.ToLower(name)) {
		return "_" + name
	}
	return name
}
