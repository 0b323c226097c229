package codegen_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bcnc/codegen"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/testenv"
)

// These tests hold the structs form to what firmware is held to: a small part, Arduino's
// build, and MISRA C.

const stepCaller = "k_status call(k_memory *m, const k_sensors *s, const k_references *r, k_inputs *u) { return k_step(m, s, r, u); }\n"

// reviewed returns every shipped example that has a controller, or a few if time is short.
func reviewed(t *testing.T) []*plant.Feedback {
	if !testenv.Thorough() {
		return shipped(t, "machines", "sump")
	}
	all := shipped(t, "machines")
	for _, name := range slices.Concat(examples, realPlants) {
		all = append(all, example(t, name))
	}
	return all
}

func TestStructsInClosedLoopOnATmega328P(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	for _, f := range reviewed(t) {
		w.writeC(f, codegen.Structs)
		for _, compiler := range [][]string{atmega, atmegaClang} {
			if got := w.selfTestOnAVR(compiler, max(2, 1000/(f.SettleSteps+50)), ""); got != "ok" {
				t.Errorf("%s under %s: %s", f.Plant.Source, compiler[0], got)
			}
		}
	}
}

func TestArithmeticIsExactWhereIntHas16Bits(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	w.writeC(tricky(t, 0)[0], codegen.Structs)
	w.write("call.c", "#include \"k.h\"\n"+stepCaller)
	for _, compiler := range [][]string{atmega, atmegaClang} {
		w.run(compiler, strict, words("-c call.c"))
		got := w.simulate("#include \"k.h\"\nk_status call(k_memory *, const k_sensors *, const k_references *, k_inputs *);\n", `
    static const k_sensors sensors[] = {{.A = -300, .B = 299, .C = 65535}, {.A = -32768, .B = 65535, .C = 65535}};
    k_memory m = {.Huge = 4294901759, .Small = -127, .Slow = 65534};
    const k_references r = {true};
    k_inputs u;
    for (int i = 0; i < 2; i++) {
        const int status = call(&m, &sensors[i], &r, &u);
        printf("%d %ld %d %d %lu %d %u;", status, m.Product, m.Third, m.Rest, m.Huge, m.Small, m.Slow);
    }`, "call.o")
		if want := "0 -89700 -100 1 4294967294 -128 65535;1 -90000 -100 6 4294967295 -128 65535;"; got != want {
			t.Errorf("under %s the steps give\n%s, want\n%s", compiler[0], got, want)
		}
	}
}

func TestStepsFitTheirFlash(t *testing.T) {
	t.Parallel()
	const directDoor = 166 // the door's rules and timers written directly, with none of the checks
	w := newWorkshop(t)
	for _, c := range []struct {
		f    *plant.Feedback
		most int
	}{{machine(t, "door", "--settle"), 2 * directDoor}, {machine(t, "lock", "--settle", "--rest"), 1024}, {machine(t, "lift", "--settle", "--rest"), 1024}} {
		w.writeC(c.f, codegen.Structs)
		if got := w.footprint(atmega, stepCaller); got.flash > c.most || got.staticRAM > 0 {
			t.Errorf("%s takes %+v", c.f.Plant.Source, got)
		}
	}
}

// BenchmarkStructs gives the figures in docs/firmware.md. Run it with -benchtime 1x.
func BenchmarkStructs(b *testing.B) {
	for _, flags := range []string{"door --settle", "lock --settle --rest", "lift --settle --rest", "junction --settle --rest", "mixer --steady-state --rest", "sump", "press"} {
		b.Run(words(flags)[0], func(b *testing.B) {
			w := newWorkshop(b)
			w.writeC(machine(b, words(flags)[0], words(flags)[1:]...), codegen.Structs)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(w.footprint(cortexM0, stepCaller).flash), "M0-flash")
			b.ReportMetric(float64(w.footprint(atmega, stepCaller).flash), "AVR-flash")
			b.ReportMetric(float64(w.footprint(atmega, "bool call(const k_memory *m, const k_sensors *s, const k_inputs *u, const k_sensors *n) "+
				"{ return k_expected(m, s, u, n); }\n").flash), "AVR-expected")
		})
	}
}

// writeUsers writes a header for each feedback, and returns C that uses all of each in a function named tick.
func (w workshop) writeUsers(feedbacks []*plant.Feedback) string {
	var includes, calls strings.Builder
	for i, f := range feedbacks {
		k := fmt.Sprint("k", i)
		header, _ := cSource(w, f, codegen.Options{Name: k, Form: codegen.Structs})
		w.write(k+".h", header)
		fmt.Fprintf(&includes, "#include \"%s.h\"\n", k)
		calls.WriteString(strings.NewReplacer("k_", k+"_", "K_", strings.ToUpper(k)+"_").Replace(`    {
        static k_memory k_m;
        static k_sensors k_s;
        static k_references k_r;
        static k_inputs k_u;
        k_init(&k_m);
        if (k_step(&k_m, &k_s, &k_r, &k_u) != K_OK) {
            good = false;
        }
        if (!k_expected(&k_m, &k_s, &k_u, &k_s)) {
            good = false;
        }
    }
`))
	}
	return includes.String() + "static bool tick(void)\n{\n    bool good = true;\n" + calls.String() + "    return good;\n}\n"
}

func TestStructsBuildInAnArduinoSketch(t *testing.T) {
	t.Parallel()
	const avr = "/usr/share/arduino/hardware/arduino/avr/"
	if _, err := os.Stat(avr); err != nil {
		testenv.Missing(t, "Arduino's AVR core")
	}
	w := newWorkshop(t)
	w.write("sketch.cpp", "#include <Arduino.h>\n"+w.writeUsers(append(reviewed(t), tricky(t, 2)...))+
		"void setup() { pinMode(LED_BUILTIN, OUTPUT); }\nvoid loop() { digitalWrite(LED_BUILTIN, tick()); }\n")
	board := words("-mmcu=atmega328p -Os -DF_CPU=16000000L -DARDUINO=10807 -DARDUINO_AVR_UNO -DARDUINO_ARCH_AVR -ffunction-sections -fdata-sections " +
		"-I" + avr + "cores/arduino -I" + avr + "variants/standard")
	w.run(words("avr-g++ -std=gnu++11 -fno-exceptions -fno-threadsafe-statics -Wall -Wextra -Werror -c sketch.cpp"), board)
	link := words("avr-gcc -w -Wl,--gc-sections -o sketch.elf sketch.o")
	for _, file := range words("main.cpp wiring.c wiring_digital.c hooks.c") {
		link = append(link, avr+"cores/arduino/"+file)
	}
	w.run(link, board)
}

// The addon names rules by number, so the manual's list of the advisory ones is the test's too.
func TestStructsBreakOnlyTheListedMISRARules(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	w.write("use.c", w.writeUsers(append(reviewed(t), tricky(t, 0)...))+"int main(void)\n{\n    return tick() ? 0 : 1;\n}\n")
	_, section, _ := strings.Cut(string(contents(t, "../docs/firmware.md")), "### MISRA C")
	section, _, _ = strings.Cut(section, "\n#")
	// A goto is there to show that the addon runs.
	w.write("control.c", "int main(void)\n{\n    goto end;\nend:\n    return 0;\n}\n")
	out, _ := w.command(words("cppcheck --addon=misra --enable=style --std=c99 --platform=avr8 --quiet --template={file}:{line}:{id} use.c control.c")...).CombinedOutput()
	if !regexp.MustCompile(`control.c:\d+:misra-c2012-15.1`).Match(out) {
		t.Fatalf("the addon did not run:\n%s", out)
	}
	for _, found := range regexp.MustCompile(`(?m)^k\d+\.h:\d+:misra-c2012-([\d.]+)$`).FindAllSubmatch(out, -1) {
		if !strings.Contains(section, "| "+string(found[1])+" |") {
			t.Errorf("%s", found[0])
		}
	}
}
