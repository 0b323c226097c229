package codegen

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/emit/ident"
	"bcnc/internal/emit/infix"
	"bcnc/internal/model/circuit"
)

// A verilogBody is the wires and assignments inside a module.
type verilogBody struct {
	text    strings.Builder
	sources map[circuit.Lit]*verilogSource
	vectors []string // those that are read
	temps   int

	driven []string                             // the vectors that are written
	locals map[string]func(circuit.Node) string // for each output, the wire that holds each node
}

// A verilogSource is a bit of a vector, and the wire that names it.
type verilogSource struct {
	wire, bit string
	declared  bool
}

func newVerilogBody() *verilogBody {
	return &verilogBody{sources: map[circuit.Lit]*verilogSource{}, locals: map[string]func(circuit.Node) string{}}
}

func (b *verilogBody) statement(format string, args ...any) {
	fmt.Fprintf(&b.text, "    "+format+";\n", args...)
}

// read says that the bits of a vector hold vars.
func (b *verilogBody) read(vector string, bitNames []string, vars []circuit.Lit) {
	for i, suffix := range ident.Suffixes(bitNames) {
		b.sources[vars[i]] = &verilogSource{wire: vector + "_" + suffix, bit: slice(vector, i, 1)}
	}
	if len(vars) > 0 {
		b.vectors = append(b.vectors, vector)
	}
}

// drive assigns root i of k to bit i of a vector, through a wire named for that bit.
func (b *verilogBody) drive(vector string, bitNames []string, k *circuit.Cone) {
	suffixes := ident.Suffixes(bitNames)
	b.driven = append(b.driven, vector)
	b.locals[vector] = b.compute(k, func(root int) string { return "wire " + vector + "_" + suffixes[root] })
	for i, suffix := range suffixes {
		b.statement("assign %s = %s_%s", slice(vector, i, 1), vector, suffix)
	}
}

func (b *verilogBody) driveFlag(flag string, k *circuit.Cone) {
	b.locals[flag] = b.compute(k, func(int) string { return "assign " + flag })
}

// compute writes k. The statement of each root starts with its head, whose last word is the name.
// It returns the wire, if any, that holds each node.
func (b *verilogBody) compute(k *circuit.Cone, head func(root int) string) func(circuit.Node) string {
	if b.text.Len() > 0 && len(k.Roots) > 0 {
		b.text.WriteByte('\n')
	}
	for _, v := range slices.Sorted(slices.Values(k.Support())) {
		if source := b.sources[v]; !source.declared {
			source.declared = true
			b.statement("wire %s = %s", source.wire, source.bit)
		}
	}
	syntax := infix.Syntax{Not: "~", False: "1'b0", True: "1'b1"}
	printer := infix.NewPrinter(k, syntax, 0, func(v circuit.Lit) string { return b.sources[v].wire })
	for _, step := range printer.Steps(func(int) bool { return true }) {
		var left string
		if step.Root >= 0 {
			left = head(step.Root)
		} else {
			b.temps++
			left = fmt.Sprint("wire t", b.temps)
		}
		_, name, _ := strings.Cut(left, " ")
		b.statement("%s = %s", left, printer.Write(nil, step, name))
	}
	return printer.Name
}

// finish returns the text. Linters take a wire named unused as the sign that bits are ignored on purpose.
func (b *verilogBody) finish() string {
	for _, source := range b.sources {
		if !source.declared {
			b.text.WriteString("\n    // The logic does not need every bit.\n")
			b.statement("wire unused = &{1'b0, %s}", strings.Join(b.vectors, ", "))
			break
		}
	}
	return b.text.String()
}

// bitRange returns the range that declares a vector, and a blank.
func bitRange(width int) string { return fmt.Sprintf("[%d:0] ", width-1) }

func slice(vector string, first, width int) string {
	if width == 1 {
		return fmt.Sprintf("%s[%d]", vector, first)
	}
	return fmt.Sprintf("%s[%d:%d]", vector, first+width-1, first)
}

// concatenation joins parts, of which the first has the lowest bits.
func concatenation(parts []string) string {
	const perLine = 8
	parts = slices.Clone(parts)
	slices.Reverse(parts)
	var lines []string
	for line := range slices.Chunk(parts, perLine) {
		lines = append(lines, strings.Join(line, ", "))
	}
	return "{" + strings.Join(lines, ",\n        ") + "}"
}

// maxNumberBits keeps a number well within the longest word that simulators read.
const maxNumberBits = 256

// verilogNumber returns bits, the lowest first, as a constant.
func verilogNumber(bits []bool) string {
	var parts []string
	for part := range slices.Chunk(bits, maxNumberBits) {
		digits := make([]byte, (len(part)+3)/4)
		for i, bit := range part {
			if bit {
				digits[len(digits)-1-i/4] |= 1 << (i % 4)
			}
		}
		for i, digit := range digits {
			digits[i] = "0123456789abcdef"[digit]
		}
		parts = append(parts, fmt.Sprintf("%d'h%s", len(part), digits))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return concatenation(parts)
}

// verilogName returns an identifier as it is, or escaped if it is a keyword.
func verilogName(name string) string {
	if slices.Contains(strings.Fields(verilogKeywords), name) {
		return `\` + name + " "
	}
	return name
}

// verilogKeywords includes those of SystemVerilog, as which many tools read any
// file, and the few that Icarus Verilog adds.
const verilogKeywords = `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before
begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge else end
endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage
endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect export extends extern
final first_match for force foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone
ignore_bins illegal_bins implements implies import incdir include initial inout input inside instance int integer interconnect
interface intersect join join_any join_none large let liblist library local localparam logic longint macromodule matches medium
modport module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed
parameter pmos posedge primitive priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect
pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on release repeat restrict return
rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal
showcancelled signed small soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1
sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1
triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait
wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor`
