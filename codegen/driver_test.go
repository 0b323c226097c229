package codegen_test

import (
	"bytes"
	"fmt"
	"go/format"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/codegen"
)

// A driver is one program that holds many controllers. For each in turn it reads
// the x and v of every step, and writes u, the two tests of x as bits 0 and 1,
// x after the update, and u from the integer function.

var words = strings.Fields

var (
	strict      = words("-Os -Wall -Wextra -Wconversion -Wshadow -pedantic -Werror")
	hostC       = words("gcc -std=c99")
	hostCpp     = words("g++ -std=c++11 -x c++")
	cortexM0    = words("arm-none-eabi-gcc -std=c99 -mcpu=cortex-m0plus -mthumb -ffreestanding")
	atmega      = words("avr-gcc -std=c99 -mmcu=atmega328p")
	atmegaClang = words("clang -std=c99 --target=avr -mmcu=atmega328p -isystem /usr/lib/avr/include -Wno-avr-rtlib-linking-quirks")
	sanitizers  = words("-fsanitize=address,undefined -fno-sanitize-recover=all")
)

func (s specimen) sensed() int     { return len(s.Plant.X) + len(s.Plant.E) }
func (s specimen) hasBits() bool   { return max(s.sensed(), len(s.K), len(s.V)) <= 64 }
func (s specimen) hasRegion() bool { return s.HasRegion || len(s.Plant.Integers) > 0 }
func (s specimen) hasReady() bool  { return len(s.Plant.Initial) > 0 }

// writeCallers writes callers.c, with a function call0, call1 and so on for each
// specimen. It needs no library, so that it compiles for any target.
func (w workshop) writeCallers(specimens []specimen) {
	var headers, text strings.Builder
	for i, s := range specimens {
		header, _ := cSource(w, s.Feedback, codegen.Options{Name: fmt.Sprint("k", i), Form: s.form})
		headers.WriteString(header)
		fmt.Fprintf(&text, "void call%d(uint8_t *x, const uint8_t *v, uint8_t *u, uint64_t *io)\n{\n", i)
		fmt.Fprintf(&text, "k%d_control(x, v, u);\nio[2] = 1;\n", i)
		if s.hasRegion() {
			fmt.Fprintf(&text, "io[2] = (uint64_t)k%d_in_region(x);\n", i)
		}
		if s.hasReady() {
			fmt.Fprintf(&text, "io[2] |= (uint64_t)k%d_ready(x) << 1;\n", i)
		}
		if len(s.Plant.Memory) > 0 {
			fmt.Fprintf(&text, "k%d_update(x, u);\n", i)
		}
		if s.hasBits() {
			fmt.Fprintf(&text, "io[0] = k%d_control_bits((%s)io[0], (%s)io[1]);\n", i, narrowest(s.sensed()), narrowest(len(s.V)))
		}
		text.WriteString("}\n")
	}
	w.write("controllers.h", headers.String())
	w.write("callers.c", "#include \"controllers.h\"\n"+text.String())
}

func narrowest(bits int) string {
	width := 8
	for width < bits {
		width *= 2
	}
	return fmt.Sprintf("uint%d_t", width)
}

// The vectors are on the heap at their exact sizes, for the sanitizer to guard.
const cDriver = `#include "callers.c"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void drive(void (*call)(uint8_t *, const uint8_t *, uint8_t *, uint64_t *), size_t n, size_t p, size_t m, int steps, int bits)
{
    uint8_t *x = malloc(n), *v = malloc(p), *u = malloc(m);
    while (steps-- > 0 && fread(x, 1, n, stdin) == n && fread(v, 1, p, stdin) == p) {
        uint64_t io[3] = {0, 0, 0};
        for (size_t i = 0; bits && i < n; i++) io[0] |= (uint64_t)x[i] << 8 * i;
        for (size_t i = 0; bits && i < p; i++) io[1] |= (uint64_t)v[i] << 8 * i;
        memset(u, 0xff, m);
        call(x, v, u, io);
        fwrite(u, 1, m, stdout);
        putchar((int)io[2]);
        fwrite(x, 1, n, stdout);
        for (int i = 0; bits && i < 8; i++) putchar((int)(io[0] >> 8 * i & 0xff));
    }
    free(x), free(v), free(u);
}

int main(void)
{
%s}
`

func driveC(t *testing.T, specimens []specimen, flags ...string) {
	w := newWorkshop(t)
	w.writeCallers(specimens)
	var calls strings.Builder
	for i, s := range specimens {
		bits := map[bool]int{true: 1}[s.hasBits()]
		fmt.Fprintf(&calls, "drive(call%d, K%[1]d_STATE_BYTES, K%[1]d_OUTPUT_BYTES, K%[1]d_INPUT_BYTES, %d, %d);\n", i, len(s.steps), bits)
	}
	w.write("main.c", fmt.Sprintf(cDriver, &calls))
	w.run(hostC, flags, words("-Wall -Wextra -Werror -o driver main.c"))
	w.drive(specimens)
}

const goDriver = `package main

import (
	"bufio"
	"encoding/binary"
	"io"
	"os"
)

var in, out = bufio.NewReader(os.Stdin), bufio.NewWriter(os.Stdout)

func drive(control func(x, v, u []byte), bits func(x, v uint64) uint64, inRegion, ready func([]byte) bool, update func(x, u []byte), n, p, m, steps int) {
	x, v, u := make([]byte, n), make([]byte, p), make([]byte, m)
	for range steps {
		io.ReadFull(in, x)
		io.ReadFull(in, v)
		for i := range u {
			u[i] = 0xff
		}
		control(x, v, u)
		out.Write(u)
		out.WriteByte(map[bool]byte{true: 1}[inRegion == nil || inRegion(x)] | map[bool]byte{true: 2}[ready != nil && ready(x)])
		updated := append([]byte(nil), x...)
		if update != nil {
			update(updated, u)
		}
		out.Write(updated)
		if bits != nil {
			integer := func(b []byte) uint64 { return binary.LittleEndian.Uint64(append(b, make([]byte, 8)...)) }
			out.Write(binary.LittleEndian.AppendUint64(nil, bits(integer(x), integer(v))))
		}
	}
}

func main() {
%s	out.Flush()
}
`

// topLevel finds the top-level names of a generated Go file.
var topLevel = regexp.MustCompile(`\b(bcnc_|Control|Expected|InRegion|Ready|Update|(Num2?|Get|Set)[A-Z]|(State|External|Input|Output)(_|Bytes))`)

// driveGo gives the top-level names of each file a prefix, so that all of them
// compile as one package.
func driveGo(t *testing.T, specimens []specimen) {
	w := newWorkshop(t)
	var all, calls strings.Builder
	all.WriteString("package main\n")
	for i, s := range specimens {
		source := goSource(t, s.Feedback, codegen.Options{Package: "main", Form: s.form})
		checkFormatted(t, source)
		_, declarations, _ := strings.Cut(source, "\npackage main\n")
		k := fmt.Sprint("k", i)
		all.WriteString(topLevel.ReplaceAllString(declarations, k+"$0"))
		optional := func(present bool, name string) string { return map[bool]string{false: "nil", true: k + name}[present] }
		fmt.Fprintf(&calls, "drive(%sControl, %s, %s, %s, %s, %[1]sStateBytes, %[1]sOutputBytes, %[1]sInputBytes, %[6]d)\n", k,
			optional(s.hasBits(), "ControlBits"), optional(s.hasRegion(), "InRegion"), optional(s.hasReady(), "Ready"),
			optional(len(s.Plant.Memory) > 0, "Update"), len(s.steps))
	}
	w.write("controllers.go", all.String())
	w.write("main.go", fmt.Sprintf(goDriver, &calls))
	w.write("go.mod", "module driver\n\ngo 1.22\n")
	w.run(words("go build -buildvcs=false -ldflags=-w -o driver ."))
	w.drive(specimens)
}

func checkFormatted(t *testing.T, source string) {
	t.Helper()
	formatted, err := format.Source([]byte(source))
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	if string(formatted) != source {
		t.Fatalf("gofmt would change the source:\n%s", cmp.Diff(source, string(formatted)))
	}
}

// drive runs the driver, with every unused bit set on the way in.
func (w workshop) drive(specimens []specimen) {
	w.Helper()
	var input []byte
	for _, s := range specimens {
		for _, step := range s.steps {
			input = append(append(input, pack(step.x, true)...), pack(step.v, true)...)
		}
	}
	out := bytes.NewBuffer(w.output(input, "./driver"))
	for _, s := range specimens {
		for _, step := range s.steps {
			u := pack(step.u, false)
			want := slices.Concat(u, pack([]bool{step.inRegion, step.ready && s.hasReady()}, false), pack(step.updated, true))
			if s.hasBits() {
				want = slices.Concat(want, u, make([]byte, 8-len(u)))
			}
			if got := out.Next(len(want)); !bytes.Equal(got, want) {
				w.Fatalf("%v: x = %x, v = %x gives %x, want %x", s, pack(step.x, false), pack(step.v, false), got, want)
			}
		}
	}
}
