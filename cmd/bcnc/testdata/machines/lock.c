/* Nothing moves unless the request needs it, and no motor runs into its stop. */
#include "loop.h"
#include "lock.h"

enum { GATE = 20, LIFT = 60, NONE = -1 };
static int gate[2], green[2], water = 25;

/* tick returns how many motors and paddles are at work. */
static int tick(int end, int stop)
{
    int busy = 0;
    for (unsigned i = 0; i < 2; i++) {
        lock_set_state_Gate(x, i, gate[i]);
        lock_set_state_Green(x, i, green[i]);
        lock_set_reference_Green(v, i, end == (int)i);
    }
    lock_set_state_Water(x, water);
    lock_set_external_Stop(x, stop);
    CHECK(lock_in_region(x));
    lock_control(x, v, u);
    for (unsigned i = 0; i < 2; i++) {
        int open = lock_get_input_Open(u, i), close = lock_get_input_Close(u, i), paddle = lock_get_input_Paddle(u, i);
        gate[i] += open - close;
        water += i ? paddle : -paddle;
        green[i] = lock_get_input_Lamp(u, i);
        busy += open + close + paddle;
        CHECK(gate[i] >= 0 && gate[i] <= GATE && water >= 0 && water <= LIFT);
        CHECK(!green[i] || end == (int)i);
    }
    now++;
    return busy;
}

int main(void)
{
    for (int boat = 0; boat < 40; boat++) {
        int end = draw(2), work = 0;
        int needed = gate[!end] + abs(water - end * LIFT) + GATE - gate[end];
        for (int t = 0; t < 5; t++) {
            CHECK(tick(NONE, 0) == 0);
        }
        for (int t = 0; t < 102; t++) {
            if (draw(30) == 0) {
                CHECK(tick(end, 1) == 0);
            }
            work += tick(end, 0);
        }
        tick(end, 0);
        CHECK(green[end] && work == needed);
    }
    return 0;
}
