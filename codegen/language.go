package codegen

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/emit/infix"
	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/readback"
)

// A language is all that differs between generated C and Go, beyond their
// templates. The strings are formats for fmt.
type language struct {
	controller, accessors, structs, test string // the templates
	syntax                               infix.Syntax
	reader                               readback.Language
	indent                               string
	commentMark                          string // begins each line inside a comment
	lineComment                          string

	// constants returns the lines that give the variables of one kind their bit numbers.
	constants func(macro, kind string, list []constant) string

	helper  string // a private name, from the prefix and a word
	opening string // of a function, from its name and parameters
	input   string // a parameter that is only read
	output  string // a parameter that is written
	unused  string // a statement that hushes the warning on a parameter
	call    string
	array   string // bytes on the stack, from their name and count

	define assignment // of a local, of which only the bits in use mean anything
	store  assignment // of a byte
	merge  string     // from a byte that has some bits already, and the value

	// These move bits: from the source and the mask. A wide value may pass 16 bits.
	maskByte, maskIndex, maskWide string

	index, wideIndex string // a local that indexes a table
	halve            string // an index, so many times
	read             string // a byte of a table, from the prefix, table and index
	table            string // from the prefix, the name, the length and the bytes
}

// An assignment is the text around a target and its value. Nearly every line of logic
// is one, which makes a format too slow.
type assignment struct{ before, between, after string }

func cLanguage() *language {
	return &language{
		controller:  "controller.h",
		accessors:   "accessors.h",
		structs:     "structs.h",
		test:        "test.c",
		syntax:      infix.Syntax{Not: "~", False: "0", True: "1"},
		reader:      readback.C,
		indent:      "    ",
		commentMark: " *",
		lineComment: "/* %s */",
		constants:   cConstants,
		helper:      "bcnc_%s_%s",
		opening:     "static inline void %s(%s)\n{\n",
		input:       "const uint8_t *%s",
		output:      "uint8_t *%s",
		unused:      "(void)%s;",
		call:        "%s(%s);",
		array:       "uint8_t %s[%d];",
		define:      assignment{"const uint_fast8_t ", " = (uint_fast8_t)(", ");"},
		store:       assignment{"", " = (uint8_t)(", ");"},
		merge:       "%[1]s = (uint8_t)(%[1]s | (%[2]s));", // avr-gcc 5 warns of |=
		maskByte:    "%s & 0x%02xu",
		maskIndex:   "%s & 0x%02xu",
		maskWide:    "(uint32_t)%s & 0x%02xu",
		index:       "const unsigned %s = %s;",
		wideIndex:   "const uint32_t %s = %s;",
		halve:       "%s >> %d",
		read:        "%s_READ_BYTE(&%s[%s])",
		table:       "static const uint8_t %[2]s[%[3]d] %[1]s_FLASH = {\n%[4]s};\n\n",
	}
}

// Expressions in Go never mix operators without parentheses, because gofmt would
// space such a mix by precedence.
func goLanguage() *language {
	return &language{
		controller:  "controller.go",
		accessors:   "accessors.go",
		structs:     "structs.go",
		test:        "test.go",
		syntax:      infix.Syntax{Not: "^", False: "byte(0)", True: "byte(1)"},
		reader:      readback.Go,
		indent:      "\t",
		commentMark: "//",
		lineComment: "// %s",
		constants:   goConstants,
		helper:      "bcnc_%[2]s",
		opening:     "func %s(%s) {\n",
		input:       "%s []byte",
		output:      "%s []byte",
		call:        "%s(%s)",
		array:       "%s := make([]byte, %d)",
		define:      assignment{between: " := "},
		store:       assignment{between: " = "},
		merge:       "%s |= %s",
		maskByte:    "%s & 0x%02x",
		maskIndex:   "uint32(%s) & 0x%02x",
		maskWide:    "uint32(%s) & 0x%02x",
		index:       "%s := %s",
		wideIndex:   "%s := %s",
		halve:       "%s>>%d",
		read:        "%[2]s[%[3]s]",
		table:       "var %[2]s = [%[3]d]byte{\n%[4]s}\n\n",
	}
}

// A constant names the lowest bit of a variable.
type constant struct {
	suffix string
	note   string // for a comment, if any
	bit    int
}

func cConstants(macro, kind string, list []constant) string {
	head := "#define " + macro + "_" + strings.ToUpper(kind) + "_"
	text := make([]byte, 0, len(list)*(len(head)+16))
	for _, c := range list {
		if c.note != "" {
			text = append(text, "/* "+c.note+" */\n"...)
		}
		text = append(append(append(text, head...), c.suffix...), ' ')
		text = append(strconv.AppendInt(text, int64(c.bit), 10), '\n')
	}
	return string(text)
}

func goConstants(_, kind string, list []constant) string {
	if len(list) == 0 {
		return ""
	}
	var text strings.Builder
	first := list[0].bit
	if list[len(list)-1].bit != first+len(list)-1 { // iota cannot count past an integer
		for _, c := range list {
			if c.note != "" {
				text.WriteString("\n// " + c.note + "\n")
			}
			fmt.Fprintf(&text, "const %s_%s = %d\n", kind, c.suffix, c.bit)
		}
		return text.String()
	}
	for i, c := range list {
		if c.note != "" {
			text.WriteString("\t// " + c.note + "\n")
		}
		if text.WriteString("\t" + kind + "_" + c.suffix); i == 0 {
			text.WriteString(" = iota" + plus(int64(first)))
		}
		text.WriteByte('\n')
	}
	return "const (\n" + text.String() + ")\n"
}

// arrayLines returns the inside of an array's braces.
func (l *language) arrayLines(values []byte) string {
	const perLine = 8
	var text []byte
	for line := range slices.Chunk(values, perLine) {
		text = append(text, l.indent...)
		for _, value := range line {
			text = append(hex.AppendEncode(append(text, "0x"...), []byte{value}), ", "...)
		}
		text[len(text)-1] = '\n'
	}
	return string(text)
}

// comment returns lines as the inside of a comment.
func (l *language) comment(lines []string) string {
	marked := make([]string, len(lines))
	for i, line := range lines {
		marked[i] = strings.TrimRight(l.commentMark+" "+inert(line), " ")
	}
	return strings.Join(marked, "\n")
}

// inert returns text that cannot end or nest a comment, or form a trigraph, a
// line splice or a build constraint.
func inert(text string) string {
	text = printer.Printable(text)
	for _, active := range [...]string{"*/", "/*", "//", "??", "+build"} {
		for strings.Contains(text, active) {
			text = strings.ReplaceAll(text, active, active[:1]+`\`+active[1:])
		}
	}
	if trimmed := strings.TrimRight(text, " "); strings.HasSuffix(trimmed, `\`) {
		return trimmed + "."
	}
	return text
}
