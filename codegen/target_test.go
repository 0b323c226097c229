package codegen_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"bcnc/codegen"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/testenv"
)

// board is the start and end of a program for the simulated ATmega328P. The
// simulator shows what the serial port sends, and quits at a sleep that no
// interrupt can end.
const board = `
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <stdio.h>
#include <stdlib.h>

static int send(char c, FILE *stream)
{
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = c;
    return 0;
}

int main(void)
{
    static FILE serial = FDEV_SETUP_STREAM(send, NULL, _FDEV_SETUP_WRITE);
    UCSR0B = _BV(TXEN0);
    stdout = &serial;
    printf("<");
    %s
    printf(">\n");
    cli();
    sleep_mode();
}
`

// simulate runs statements on an ATmega328P, and returns what they print.
func (w workshop) simulate(preamble, statements string, objects ...string) string {
	w.Helper()
	return w.simulateOn("atmega328p", preamble, statements, objects...)
}

func (w workshop) simulateOn(part, preamble, statements string, objects ...string) string {
	w.Helper()
	w.write("board.c", preamble+fmt.Sprintf(board, statements))
	w.run(words("avr-gcc -std=c99 -Os -o board.elf board.c -mmcu="+part), objects)
	out, err := w.command(words("simavr -f 16000000 -m " + part + " board.elf")...).CombinedOutput()
	printed := regexp.MustCompile(`<(.*)>`).FindSubmatch(out)
	if err != nil || printed == nil {
		w.Fatalf("simavr: %v\n%s", err, out)
	}
	return string(printed[1])
}

// selfTestOnAVR compiles k_test.c with the given compiler, and returns what it finds
// on an ATmega328P.
func (w workshop) selfTestOnAVR(compiler []string, trials int, preamble string) string {
	w.Helper()
	w.write("self.c", fmt.Sprintf("%s#define K_TEST_NO_MAIN\n#define K_TEST_TRIALS %d\n#include \"k_test.c\"\n", preamble, trials))
	w.run(compiler, words("-Os -c self.c"))
	return w.simulate("const char *k_test(void);\n", `const char *fault = k_test(); printf("%s", fault ? fault : "ok");`, "self.o")
}

// packedPlant needs a table of packed entries, indexed from two bytes.
const packedPlant = `X1' = U ^ (X2 & X3 | X4 & !X9) ^ (X5 & X10 | X1)
X2' = X1; X3' = X2; X4' = X3; X5' = X4; X6' = X5; X7' = X6; X8' = X7; X9' = X8; X10' = X9
output X1`

func TestClosedLoopOnATmega328P(t *testing.T) {
	t.Parallel()
	feedbacks := []*plant.Feedback{designed(t, compiled(t, "packed.bcn", []byte(packedPlant)))}
	for _, name := range append(words("example2 bridge"), realPlants...) {
		feedbacks = append(feedbacks, example(t, name))
	}
	for _, compiler := range [][]string{atmega, atmegaClang} {
		t.Run(compiler[0], func(t *testing.T) {
			t.Parallel()
			w := newWorkshop(t)
			for _, f := range feedbacks {
				for _, form := range []codegen.Form{codegen.Logic, codegen.Table} {
					w.writeC(f, form)
					if got := w.selfTestOnAVR(compiler, 100, ""); got != "ok" {
						t.Errorf("%s in form %d: %s", f.Plant.Source, form, got)
					}
				}
			}
			w.write("k.h", flipEntry(t, w.writeC(example(t, "example2"), codegen.Table)))
			if got := w.selfTestOnAVR(compiler, 100, ""); got != "an output does not follow its reference" {
				t.Errorf("a flipped entry gives %q", got)
			}
		})
	}
}

func TestTablesCanLiveElsewhereOnAVR(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	w.writeC(example(t, "example2"), codegen.Table)
	for _, macros := range []string{
		"#include <avr/pgmspace.h>\n#define K_FLASH PROGMEM\n#define K_READ_BYTE pgm_read_byte\n",
		"#define K_FLASH\n#define K_READ_BYTE(address) (*(address))\n",
	} {
		if got := w.selfTestOnAVR(atmega, 100, macros); got != "ok" {
			t.Errorf("with\n%s%s", macros, got)
		}
	}
	if out, err := w.command(slices.Concat(atmega, words("-DK_FLASH= -c k_test.c"))...).CombinedOutput(); err == nil || !strings.Contains(string(out), "needs a K_READ_BYTE") {
		t.Errorf("a placement without its read macro gives the error %v and:\n%s", err, out)
	}
}

// A footprint is what one object file needs, in bytes.
type footprint struct{ flash, staticRAM, stack int }

const (
	bitsCaller  = "uint8_t call(uint8_t x, uint8_t v) { return k_control_bits(x, v); }\n"
	bytesCaller = "void call(const uint8_t *x, const uint8_t *v, uint8_t *u) { k_control(x, v, u); }\n"
)

// footprint compiles one caller of k.h to call.o. Calls nest two deep at most,
// so the stack is the caller's frame and the largest other.
func (w workshop) footprint(compiler []string, caller string) footprint {
	w.Helper()
	w.write("call.c", "#include \"k.h\"\n"+caller)
	w.run(compiler, strict, words("-fstack-usage -c call.c"))
	sizes := words(w.run([]string{strings.TrimSuffix(compiler[0], "gcc") + "size", "call.o"}))[6:]
	number := func(text string) int {
		n, err := strconv.Atoi(text)
		if err != nil {
			w.Fatal(err)
		}
		return n
	}
	own, deepest := 0, 0
	for line := range strings.Lines(string(contents(w, w.dir+"/call.su"))) {
		if fields := words(line); strings.HasSuffix(fields[0], ":call") {
			own = number(fields[1])
		} else {
			deepest = max(deepest, number(fields[1]))
		}
	}
	return footprint{number(sizes[0]), number(sizes[1]) + number(sizes[2]), own + deepest}
}

// cycles returns the fewest and most cycles that the bytesCaller in call.o takes
// on random vectors, with its call and return.
func (w workshop) cycles() (fewest, most int) {
	w.Helper()
	printed := w.simulate("#include \"k.h\"\nvoid call(const uint8_t *, const uint8_t *, uint8_t *);\n", `
    static uint8_t x[K_STATE_BYTES], v[K_OUTPUT_BYTES], u[K_INPUT_BYTES];
    uint16_t fewest = 65535, most = 0;
    TCCR1B = _BV(CS10);
    for (int run = 0; run < 100; run++) {
        for (unsigned i = 0; i < sizeof x; i++) x[i] = rand();
        for (unsigned i = 0; i < sizeof v; i++) v[i] = rand();
        uint16_t first = TCNT1, start = TCNT1;
        call(x, v, u);
        uint16_t taken = TCNT1 - start - (start - first);
        if (taken < fewest) fewest = taken;
        if (taken > most) most = taken;
    }
    printf("%u %u", fewest, most);`, "call.o")
	if _, err := fmt.Sscan(printed, &fewest, &most); err != nil {
		w.Fatalf("%v: %s", err, printed)
	}
	return fewest, most
}

func TestExample2FitsIn48Bytes(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	for _, form := range []codegen.Form{codegen.Logic, codegen.Table} {
		w.writeC(example(t, "example2"), form)
		if got := w.footprint(cortexM0, bitsCaller); got.flash > 48 || got.staticRAM > 0 {
			t.Errorf("form %d takes %+v", form, got)
		}
	}
	w.footprint(atmega, bitsCaller)
	if sections := w.run(words("avr-size -A call.o")); !strings.Contains(sections, ".progmem") || strings.Contains(sections, ".rodata") {
		t.Errorf("on AVR the table is not in flash alone:\n%s", sections)
	}
}

var chains = []string{"chain-16", "chain-128", "chain-1280"}

func TestChainsTake100BytesAChannel(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	for _, name := range chains {
		f := example(t, name)
		if len(f.V) > 1000 && !testenv.Thorough() {
			continue // it takes the compiler several seconds
		}
		w.writeC(f, codegen.Auto)
		if got := w.footprint(cortexM0, bytesCaller); got.flash > 100*len(f.V) || got.staticRAM > 0 {
			t.Errorf("%s takes %+v", name, got)
		}
	}
}

func TestLogicTakesConstantTimeOnAVR(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	for _, f := range []*plant.Feedback{example(t, "example2"), arbitrary(rand.New(rand.NewPCG(2, 2)), 30, 12, 4, 30, 200)} {
		w.writeC(f, codegen.Logic)
		w.footprint(atmega, bytesCaller)
		if fewest, most := w.cycles(); fewest != most || most == 0 {
			t.Errorf("%s takes from %d to %d cycles", f.Plant.Source, fewest, most)
		}
	}
}

// BenchmarkFootprint gives the figures in docs/firmware.md. Run it with
// -benchtime 1x; its times mean nothing.
func BenchmarkFootprint(b *testing.B) {
	const atmegaFlash = 32 << 10
	measure := func(name, form string) {
		b.Run(name+"/"+form, func(b *testing.B) {
			w := newWorkshop(b)
			w.writeC(example(b, name), map[string]codegen.Form{"table": codegen.Table, "logic": codegen.Logic}[form])
			arm := w.footprint(cortexM0, bytesCaller)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(arm.flash), "M0-flash")
			b.ReportMetric(float64(arm.stack), "M0-stack")
			if name == "example2" {
				b.ReportMetric(float64(w.footprint(cortexM0, bitsCaller).flash), "M0-flash-bits")
			}
			if arm.flash < atmegaFlash {
				avr := w.footprint(atmega, bytesCaller)
				_, most := w.cycles()
				b.ReportMetric(float64(avr.flash), "AVR-flash")
				b.ReportMetric(float64(avr.stack), "AVR-stack")
				b.ReportMetric(float64(most), "AVR-cycles")
			}
		})
	}
	for _, name := range slices.Concat(examples[1:], realPlants[:4]) {
		measure(name, "table")
		measure(name, "logic")
	}
	for _, name := range chains {
		measure(name, "logic")
	}
}

// BenchmarkGrowth designs a plant under --settle at two sizes, ten times apart, and
// writes its header. It gives the larger one's flash, and what it costs over the smaller.
func BenchmarkGrowth(b *testing.B) {
	for _, sizes := range [][2]string{{"tanks-10", "tanks-100"}, {"levels-100", "levels-1000"}} {
		b.Run(sizes[1], func(b *testing.B) {
			w := newWorkshop(b)
			var seconds [2]float64
			flash := map[string]*[2]float64{"M0": {}, "AVR": {}}
			for i, name := range sizes {
				var header string
				start := time.Now()
				for range b.N {
					header, _ = cSource(b, example(b, name, "--settle"), codegen.Options{Name: "k"})
				}
				seconds[i] = time.Since(start).Seconds() / float64(b.N)
				w.write("k.h", header)
				flash["M0"][i], flash["AVR"][i] = float64(w.footprint(cortexM0, bytesCaller).flash), float64(w.footprint(atmega, bytesCaller).flash)
			}
			b.ReportMetric(seconds[1]*1e9, "ns/op")
			b.ReportMetric(seconds[1]/seconds[0], "time-ratio")
			for part, bytes := range flash {
				b.ReportMetric(bytes[0], part+"-flash-of-smaller")
				b.ReportMetric(bytes[1], part+"-flash")
				b.ReportMetric(bytes[1]/bytes[0], part+"-ratio")
			}
		})
	}
}

func BenchmarkHeader(b *testing.B) {
	for _, name := range words("example2 chain-16 chain-128 chain-1280 spare-128 crossbar-8 multiplier-32 dense-16 dense-28") {
		b.Run(name, func(b *testing.B) {
			f := example(b, name)
			b.ReportAllocs()
			var header bytes.Buffer
			var size codegen.Size
			for b.Loop() {
				var err error
				header.Reset()
				if size, err = codegen.C(&header, controller(f), codegen.Options{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(header.Len()), "header-bytes")
			b.ReportMetric(float64(size.Gates), "gates")
		})
	}
}
