/* It presses exactly when both palms came within the window, and once for each time. */
#include "loop.h"
#include "press.h"

enum { WINDOW = 50 };

static int tick(int left, int right, int guarded)
{
    press_set_external_Left(x, left);
    press_set_external_Right(x, right);
    press_set_external_Guarded(x, guarded);
    CHECK(press_in_region(x));
    press_control(x, v, u);
    press_update(x, u);
    now++;
    return press_get_input_Valve(u);
}

int main(void)
{
    for (int lag = 0; lag < 2 * WINDOW; lag++) {
        int left = draw(2), guarded = lag % 7 != 3;
        for (int t = 0; t < lag; t++) {
            CHECK(!tick(left, !left, guarded));
        }
        for (int t = 0; t < 2 * WINDOW; t++) {
            CHECK(tick(1, 1, guarded) == (guarded && lag <= WINDOW));
        }
        CHECK(!tick(left, !left, guarded));
        CHECK(!tick(1, 1, guarded)); /* one palm has stayed down */
        CHECK(!tick(0, 0, guarded));
    }
    return 0;
}
