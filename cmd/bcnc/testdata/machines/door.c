/* The motor runs towards the wanted end as soon as it has rested, and stops there. It
   never closes on a person, and goes on opening for one. */
#include "loop.h"
#include "door.h"

enum { TRAVEL = 200, DEAD = 30, SHUT = 0, WIDE = 2 };

int main(void)
{
    int position = 0, wanted = SHUT, person = 0, arrivals = 0;
    long opened = -DEAD - 1, closed = -DEAD - 1; /* when the motor last ran each way */
    for (now = 0; now < 20000; now++) {
        int fwd, rev;
        if (draw(300) == 0) {
            wanted = WIDE - wanted;
        }
        if (draw(person ? 20 : 400) == 0) {
            person = !person;
        }
        door_set_state_Shut(x, position == 0);
        door_set_state_Wide(x, position == TRAVEL);
        door_set_external_Person(x, person);
        door_set_reference_Where(v, wanted);
        CHECK(door_in_region(x));
        door_control(x, v, u);
        fwd = door_get_input_Fwd(u);
        rev = door_get_input_Rev(u);
        CHECK(rev == (wanted == SHUT && position > 0 && now - opened > DEAD && !person));
        CHECK(fwd == (wanted == WIDE && position < TRAVEL && now - closed > DEAD));
        opened = fwd ? now : opened;
        closed = rev ? now : closed;
        position += fwd - rev;
        arrivals += (fwd || rev) && position % TRAVEL == 0;
        door_update(x, u);
    }
    CHECK(arrivals > 20);
    return 0;
}
