/* The car goes straight to the floor, and stays. */
#include "loop.h"
#include "lift.h"

enum { FLOORS = 4, HOP = 3, SETTLE = 14 };

int main(void)
{
    int height = 0;
    for (int call = 0; call < 100; call++) {
        int wanted = draw(FLOORS + 1), goal = wanted ? (wanted - 1) * HOP : height;
        lift_set_reference_Served(v, wanted);
        for (int t = 0; t < SETTLE + 5; t++, now++) {
            int doors = lift_get_state_Doors(x), move;
            lift_set_state_Height(x, height);
            CHECK(lift_in_region(x));
            lift_control(x, v, u);
            move = lift_get_input_Up(u) - lift_get_input_Down(u);
            CHECK(move == (doors ? 0 : (goal > height) - (goal < height)));
            CHECK(!lift_get_input_Open(u) || (wanted && height == goal));
            CHECK(t < SETTLE || (height == goal && (doors > 0) == (wanted > 0)));
            height += move;
            lift_update(x, u);
        }
    }
    return 0;
}
