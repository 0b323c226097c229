package codegen_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"bcnc/codegen"
)

// widened returns the tutorial's plant behind so many more states, inputs and outputs.
func widened(t *testing.T, more int) []byte {
	var model strings.Builder
	for i := range more {
		fmt.Fprintf(&model, "input U%d; X%[1]d' = U%[1]d; Y%[1]d = X%[1]d\n", i)
	}
	return append([]byte(model.String()), contents(t, "../testdata/tanks.bcn")...)
}

// The manual's C must compile as it stands, and for the same plant grown past a byte
// and past the widest integer. The sanitizers then catch a vector that is too short.
func TestTheManualsCFitsAnyWidth(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	block := func(page, name string) string {
		found := regexp.MustCompile("(?s)```c\n(#include \"" + name + ".h\"\n.*?)```").FindSubmatch(contents(t, "../docs/"+page))
		if found == nil {
			t.Fatalf("%s has no C", page)
		}
		return string(found[1])
	}
	w.write("main.c", block("tutorial.md", "tanks")+block("firmware.md", "tanks")+`
#include <stdlib.h>
#include <string.h>
void read_sensors(uint8_t *x) { memset(x, 0, TANKS_STATE_BYTES); }
void write_valves(const uint8_t *u) { if (!(u[TANKS_INPUT_Fill / 8] >> TANKS_INPUT_Fill % 8 & 1)) abort(); }
void shut_down(void) { abort(); }
int main(void)
{
    uint8_t x[TANKS_STATE_BYTES] = {0}, u[TANKS_INPUT_BYTES] = {0};
    tick();
    if (!step(x, 1, u)) abort();
    write_valves(u);
    x[TANKS_STATE_Blocked / 8] = 1u << TANKS_STATE_Blocked % 8;
    return step(x, 1, u);
}
`)
	for _, more := range []int{0, 7, 70} {
		header, _ := cSource(t, designed(t, compiled(t, "tanks.bcn", widened(t, more)), "--region"), codegen.Options{})
		w.write("tanks.h", header)
		w.run(hostC, strict, sanitizers, words("-O0 -o main main.c"))
		w.run(words("./main"))
	}

	header, _ := cSource(t, example(t, "machines/lock", "--settle"), codegen.Options{Form: codegen.Structs})
	w.write("lock.h", header)
	w.write("tick.c", block("plants.md", "lock"))
	header, _ = cSource(t, machine(t, "door", "--settle"), codegen.Options{Form: codegen.Structs})
	w.write("door.h", header)
	w.write("run.c", block("firmware.md", "door"))
	w.run(hostC, strict, words("-c tick.c run.c"))
}
