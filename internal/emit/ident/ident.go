// Package ident turns the names in a model into those that another format allows,
// and checks the identifiers that users choose.
package ident

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

func isLetter(r rune) bool  { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
func isForeign(r rune) bool { return !isLetter(r) && r != '_' && (r < '0' || r > '9') }

// spell returns name in ASCII letters, digits and underscores.
func spell(name string) string {
	if name != "" && !strings.ContainsFunc(name, isForeign) {
		return name
	}
	var text strings.Builder
	for _, r := range name {
		switch {
		case !isForeign(r):
			text.WriteRune(r)
		case r > unicode.MaxASCII:
			fmt.Fprintf(&text, "u%04X", r)
		default:
			text.WriteByte('_')
		}
	}
	return text.String()
}

// Suffixes returns a distinct ending of a C or Go identifier for each name, and none of
// those in reserved.
func Suffixes(names []string, reserved ...string) []string {
	return Distinct(names, spell, reserved...)
}

// FromFile returns the C prefix for a model's file name.
func FromFile(file string) string {
	stem := Bare(strings.TrimSuffix(file, filepath.Ext(file)))
	switch {
	case stem == "":
		return "controller"
	case !isLetter(rune(stem[0])):
		return "model_" + stem
	}
	return stem
}

// Package returns the Go package for a C prefix.
func Package(prefix string) string {
	name := strings.ToLower(prefix)
	if isKeyword(name) || name == "main" || name == "init" || name == "documentation" || strings.HasSuffix(name, "_test") {
		return name + "_control"
	}
	return name
}

const goKeywords = `break case chan const continue default defer else fallthrough for func go
	goto if import interface map package range return select struct switch type var`

func isKeyword(name string) bool { return slices.Contains(strings.Fields(goKeywords), name) }

// CheckPrefix reports whether name can begin C identifiers. C keeps those that
// begin with an underscore for itself.
func CheckPrefix(name string) error {
	if name == "" || !isLetter(rune(name[0])) || strings.ContainsFunc(name, isForeign) {
		return fmt.Errorf("the name %q must be an ASCII letter, then letters, digits or _, such as %s", name, FromFile(name+".bcn"))
	}
	return nil
}

// CheckPackage reports whether name can name a Go package.
func CheckPackage(name string) error {
	valid := name != "" && name != "_" && !isKeyword(name)
	for i, r := range name {
		valid = valid && (r == '_' || unicode.IsLetter(r) || i > 0 && unicode.IsDigit(r))
	}
	if !valid {
		return fmt.Errorf("the package %q must be a Go identifier and no keyword, such as %s", name, Package(FromFile(name+".bcn")))
	}
	return nil
}

// CheckInclude reports whether C defines what #include does with path.
func CheckInclude(path string) error {
	odd := func(r rune) bool { return !unicode.IsPrint(r) || strings.ContainsRune(`"'\`, r) }
	if strings.ContainsFunc(path, odd) || strings.Contains(path, "/*") || strings.Contains(path, "//") || strings.Contains(path, "??") {
		return fmt.Errorf("a C test cannot include a header named %q", path)
	}
	return nil
}
