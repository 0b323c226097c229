/* It stirs only when full, and stops when the batch is done. */
#include "loop.h"
#include "mixer.h"

enum { MIX = 30, FILL = 60, SETTLE = 397 };
static int band, stirred;

/* tick returns how many valves and motors are at work. */
static int tick(int done, int stop)
{
    int fill, drain, stir;
    mixer_set_state_Band(x, band);
    mixer_set_external_Stop(x, stop);
    mixer_set_reference_Done(v, done);
    CHECK(mixer_in_region(x));
    mixer_control(x, v, u);
    fill = mixer_get_input_A(u) + mixer_get_input_B(u);
    drain = mixer_get_input_Drain(u);
    stir = mixer_get_input_Stir(u);
    CHECK(!stir || band == 3);
    CHECK(!drain || stirred == MIX);
    stirred += stir;
    if (mixer_get_state_Flow(x) == FILL || draw(20) == 0) {
        band += fill - drain;
    }
    mixer_update(x, u);
    now++;
    return fill + drain + stir;
}

int main(void)
{
    for (int batch = 0; batch < 10; batch++) {
        stirred = 0;
        for (int t = 0; t < 5; t++) {
            tick(0, 0);
        }
        CHECK(!mixer_get_state_Done(x) && tick(0, 0) == 0);
        for (int t = 0; t < SETTLE; t++) {
            if (draw(50) == 0) {
                CHECK(tick(1, 1) == 0);
            }
            tick(1, 0);
        }
        CHECK(mixer_get_state_Done(x) && band == 0 && stirred == MIX);
        CHECK(tick(1, 0) == 0);
    }
    return 0;
}
