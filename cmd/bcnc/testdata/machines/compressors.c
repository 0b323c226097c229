/* They start one at a time, always in the same order, and only when asked. */
#include "loop.h"
#include "compressors.h"

enum { N = COMPRESSORS_NUM_INPUT_Cmd, HOLD = 30 };
static int on[N], air[N];

/* tick returns the compressor that starts, or -1. */
static int tick(int wanted)
{
    int started = -1;
    for (unsigned i = 0; i < N; i++) {
        compressors_set_state_On(x, i, on[i]);
        compressors_set_state_Air(x, i, air[i]);
        compressors_set_reference_Cool(v, i, wanted);
    }
    CHECK(compressors_in_region(x));
    compressors_control(x, v, u);
    for (unsigned i = 0; i < N; i++) {
        int command = compressors_get_input_Cmd(u, i);
        if (command && !on[i]) {
            CHECK(wanted && started < 0);
            started = (int)i;
        }
        air[i] = on[i];
        on[i] = command || compressors_get_state_Hold(x, i) > 0;
    }
    compressors_update(x, u);
    now++;
    return started;
}

int main(void)
{
    int order[N];
    for (int round = 0; round < 10; round++) {
        for (int k = 0; k < N; k++) {
            int started = tick(1);
            CHECK(started >= 0 && (round == 0 || started == order[k]));
            order[k] = started;
        }
        for (int t = draw(2 * HOLD); t > 0; t--) {
            CHECK(tick(1) < 0);
        }
        for (int t = 0; t < HOLD + 2; t++) {
            tick(0);
        }
        for (int i = 0; i < N; i++) {
            CHECK(!air[i]);
        }
    }
    return 0;
}
