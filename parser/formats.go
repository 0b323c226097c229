package parser

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// A Format is a kind of model file, by the name that the --from flag takes.
type Format string

// The formats.
const (
	BCN        Format = "bcn"
	BNet       Format = "bnet"       // BoolNet's "targets, factors"
	AEON       Format = "aeon"       // regulations, and rules such as "$b: a"
	BooleanNet Format = "booleannet" // rules such as "B* = not A"
	SBML       Format = "sbml"       // with the qual package
	ASSR       Format = "assr"       // the entries of the structure matrix L
)

// The formats that only their names in Formats make public.
const (
	rules   Format = "rules"   // Cell Collective's "B = NOT ( A )"
	maBoSS  Format = "bnd"     // blocks such as "Node B { logic = !A; }"
	cNet    Format = "cnet"    // truth tables, for BNS and CANA
	boolSim Format = "boolsim" // terms such as "A&^C -> B"
	ginML   Format = "ginml"   // GINsim's XML, perhaps in its archive
	aigER   Format = "aiger"   // and-inverter graphs, in ASCII or binary
)

// A reader tells how to read one format.
type reader struct {
	format  Format
	aliases []string                      // further extensions; Options.Format takes them too
	read    func(*diag.List) *syntax.File // nil for .bcn, which has a grammar of its own
}

var readers = []reader{
	{BCN, nil, nil},
	{BNet, nil, readBNet},
	{AEON, nil, readAEON},
	{BooleanNet, nil, readBooleanNet},
	{rules, nil, readRules},
	{maBoSS, []string{"maboss"}, readMaBoSS},
	{cNet, nil, readCNet},
	{boolSim, nil, readBoolSim},
	{SBML, nil, readSBML},
	{ginML, []string{"zginml", "ginsim"}, readGINML},
	{ASSR, nil, readASSR},
	{aigER, []string{"aag", "aig"}, readASCIIAIGER},
}

// Formats returns every format that can be read.
func Formats() []Format {
	formats := make([]Format, len(readers))
	for i, r := range readers {
		formats[i] = r.format
	}
	return formats
}

func formatNames() string {
	var list []string
	for _, format := range Formats() {
		list = append(list, string(format))
	}
	return strings.Join(list[:len(list)-1], ", ") + " or " + list[len(list)-1]
}

// readerNamed returns the reader that a name or an extension stands for, or the zero one.
func readerNamed(name string) reader {
	name = strings.ToLower(strings.TrimPrefix(name, "."))
	for _, r := range readers {
		if string(r.format) == name || slices.Contains(r.aliases, name) {
			return r
		}
	}
	return reader{}
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

func chooseFormat(text *source.Text, asked, presumed Format) (Format, error) {
	if asked != "" {
		if format := readerNamed(string(asked)).format; format != "" {
			return format, nil
		}
		return "", fmt.Errorf("unknown format %q; Options.Format takes %s", asked, formatNames())
	}
	format, sure := formatOf(text)
	if !sure && presumed != "" {
		return presumed, nil
	}
	if format != "" {
		return format, nil
	}
	return "", fmt.Errorf("%s: cannot tell the format from the extension or the content; name it with Options.Format %s", text.Name, formatNames())
}

// formatOf returns the format that the extension or else the content shows, or "".
// Several tools call their files .rules or .net, so there the content comes first.
func formatOf(text *source.Text) (format Format, sure bool) {
	named := readerNamed(extension(text.Name)).format
	if named != "" && named != rules {
		return named, true
	}
	switch format, sure = formatOfContent(text.Content); {
	case sure:
	case named == rules:
		return rules, true
	case (format == AEON || format == boolSim) && extension(text.Name) == ".net":
		return boolSim, true
	}
	return format, sure
}
