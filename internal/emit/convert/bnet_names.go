package convert

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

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
	taken, clashes := make(map[string]bool, len(nodes)), make(map[string]int)
	for _, symbol := range nodes {
		taken[m.Names[symbol]] = true
	}
	for _, symbol := range nodes {
		plain := plainName(m.Names[symbol])
		if plain == m.Names[symbol] {
			continue
		}
		name := plain
		for taken[name] {
			clashes[plain]++
			name = fmt.Sprintf("%s_%d", plain, clashes[plain]+1)
		}
		spellings[symbol], taken[name] = name, true
	}
	return spellings
}

// boolNetWords are no names to BoolNet or to bcnc, in any letter case.
var boolNetWords = []string{"true", "false", "all", "any", "maj", "sumis", "sumgt", "sumlt"}

// temporalWord matches what makes BoolNet take a model for a temporal one, even within a name.
var temporalWord = regexp.MustCompile(`(?i)(time)(is|gt|lt)`)

// greek spells the letters from α to ω, which many genes have in their names.
var greek = strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega")

// plainName returns the nearest name of ASCII letters, digits and "_" that has no digit first.
func plainName(name string) string {
	var plain strings.Builder
	letters := norm.NFKD.String(name)
	for i, r := range letters {
		switch isLast, lower := i == len(letters)-1, unicode.ToLower(r); {
		case r == '+' && isLast:
			plain.WriteString("_plus")
		case r == '-' && isLast:
			plain.WriteString("_minus")
		case r == ']' && i > 0, unicode.IsMark(r) && i > 0: // so that A[0] is A_0, and é is e
		case r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			plain.WriteRune(r)
		case 'α' <= lower && lower <= 'ω':
			plain.WriteString(greek[lower-'α'])
		default:
			plain.WriteByte('_')
		}
	}
	name = temporalWord.ReplaceAllString(plain.String(), "${1}_$2")
	if unicode.IsDigit(rune(name[0])) || slices.Contains(boolNetWords, strings.ToLower(name)) {
		return "_" + name
	}
	return name
}
