/* The lights change as soon as the shortest green and the clearing allow. */
#include "loop.h"
#include "junction.h"

enum { CLEAR = 5, LEAST = 10, NONE = 2 };

int main(void)
{
    int green = NONE, wanted = NONE, changes = 0;
    long since = -CLEAR - 1; /* the tick of the last change */
    for (now = 0; now < 5000; now++) {
        int next = green;
        if (draw(12) == 0) {
            wanted = draw(3);
        }
        if (green != wanted && now - since > (green == NONE ? CLEAR : LEAST)) {
            next = green == NONE ? wanted : NONE;
            since = now;
            changes++;
        }
        for (unsigned i = 0; i < 2; i++) {
            junction_set_reference_Green(v, i, wanted == (int)i);
        }
        CHECK(junction_in_region(x));
        junction_control(x, v, u);
        CHECK(junction_get_input_Go(u, 0) == (next == 0) && junction_get_input_Go(u, 1) == (next == 1));
        junction_update(x, u);
        green = next;
    }
    CHECK(changes > 100);
    return 0;
}
