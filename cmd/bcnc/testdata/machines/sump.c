/* The pumps take turns, with hysteresis, unless a trip or high water forbids it. */
#include "loop.h"
#include "sump.h"

enum { REST = 10 };

int main(void)
{
    int floats = 0, lead = 0, cycle = 0, on[2] = {0}, trip[2] = {0}, overrides = 0, turns = 0;
    long stopped[2] = {-REST - 1, -REST - 1};
    for (now = 0; now < 20000; now++) {
        int pumping, able[2];
        if (draw(8) == 0) {
            floats = draw(4);
        }
        pumping = floats >= 2 || (cycle && floats >= 1);
        for (unsigned i = 0; i < 2; i++) {
            trip[i] ^= draw(trip[i] ? 20 : 200) == 0;
            able[i] = !trip[i] && now - stopped[i] > REST;
            sump_set_external_Trip(x, i, trip[i]);
        }
        sump_set_external_Floats(x, floats);
        CHECK(sump_in_region(x));
        sump_control(x, v, u);
        for (int i = 0; i < 2; i++) {
            int pump = sump_get_input_Pump(u, (unsigned)i), wanted = pumping && lead == i;
            int needed = floats == 3 || (floats == 2 && !able[!i]);
            CHECK(pump == (able[i] && (wanted || needed)));
            overrides += pump != wanted;
            stopped[i] = on[i] && !pump ? now : stopped[i];
            on[i] = pump;
        }
        turns += cycle && !pumping;
        lead ^= cycle && !pumping;
        cycle = pumping;
        sump_update(x, u);
    }
    CHECK(turns > 100 && overrides > 100);
    return 0;
}
