/* The level rises to 55, and then stays near it. */
#include "loop.h"
#include "reservoir.h"

int main(void)
{
    int level = 10, a = 0, b = 0, risen = 0;
    for (now = 0; now < 5000; now++) {
        a = !a && draw(2);
        b = !b && draw(2);
        reservoir_set_state_Level(x, level);
        reservoir_set_external_A(x, a);
        reservoir_set_external_B(x, b);
        CHECK(reservoir_in_region(x));
        reservoir_control(x, v, u);
        CHECK(reservoir_get_input_Out(u) == (level + 2 * a + 2 * b >= 57));
        level += 2 * a + 2 * b - 3 * reservoir_get_input_Out(u);
        risen |= level >= 55;
        CHECK(!risen || abs(level - 55) <= 2);
        reservoir_update(x, u);
    }
    CHECK(risen);
    return 0;
}
