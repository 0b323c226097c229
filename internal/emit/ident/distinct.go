package ident

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Distinct returns a different spelling for each name, and none of those in reserved.
// Spell gives the nearest name that a format allows. A name that needs no change keeps
// it, and any other gets _2, _3 and so on until it is new. Every format names by this rule.
func Distinct(names []string, spell func(string) string, reserved ...string) []string {
	spellings := make([]string, len(names))
	tried := make(map[string]int, len(names)) // for each spelling in use, the last number put after it
	for _, name := range reserved {
		tried[name] = 1
	}
	var altered []int
	for i, name := range names {
		if spellings[i] = spell(name); spellings[i] == name && tried[name] == 0 {
			tried[name] = 1
		} else {
			altered = append(altered, i)
		}
	}
	for _, i := range altered {
		for stem := spellings[i]; tried[spellings[i]] > 0; {
			tried[stem]++
			spellings[i] = stem + "_" + strconv.Itoa(tried[stem])
		}
		tried[spellings[i]] = 1
	}
	return spellings
}

// greek spells the letters from α to ω, which many genes have in their names.
var greek = [...]string{
	"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
	"xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
}

// Readable returns the name in ASCII letters, digits, _ and the given punctuation that a
// person would take for the same: NFkappaB for NFκB, Ca2_plus for Ca2+, and A_0 for A[0].
func Readable(name, punctuation string) string {
	var plain strings.Builder
	letters := norm.NFKD.String(name)
	for i, r := range letters {
		switch isLast, lower := i == len(letters)-1, unicode.ToLower(r); {
		case !isForeign(r) || strings.ContainsRune(punctuation, r):
			plain.WriteRune(r)
		case r == '+' && isLast:
			plain.WriteString("_plus")
		case r == '-' && isLast:
			plain.WriteString("_minus")
		case r == ']' && i > 0, unicode.IsMark(r) && i > 0: // so that é is e
		case 'α' <= lower && lower <= 'ω':
			plain.WriteString(greek[lower-'α'])
		case unicode.IsLetter(r): // of a script with no ASCII spelling, where _ would leave nothing to read
			plain.WriteString(spell(string(r)))
		default:
			plain.WriteByte('_')
		}
	}
	return plain.String()
}
