/* The doors let the cat and the mouse reach all seven states that are safe to enter. */
#include "loop.h"
#include "maze.h"

static const int cat_doors[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {3, 4}, {4, 0}};
static const int mouse_doors[6][2] = {{0, 2}, {2, 1}, {1, 0}, {0, 4}, {4, 3}, {3, 0}};
static int seen[5][5], count;

static void visit(int cat, int mouse)
{
    uint8_t doors[MAZE_INPUT_BYTES];
    if (seen[cat][mouse]) {
        return;
    }
    seen[cat][mouse] = 1;
    count++;
    maze_set_state_Cat(x, cat);
    maze_set_state_Mouse(x, mouse);
    CHECK(cat != mouse && maze_in_region(x));
    maze_control(x, v, doors);
    for (unsigned i = 0; i < 6; i++) {
        if (cat == cat_doors[i][0] && maze_get_input_C(doors, i)) {
            visit(cat_doors[i][1], mouse);
        }
        if (mouse == mouse_doors[i][0] && maze_get_input_M(doors, i)) {
            visit(cat, mouse_doors[i][1]);
        }
    }
    if (cat == 1 || cat == 3) {
        visit(4 - cat, mouse);
    }
}

int main(void)
{
    visit(2, 4);
    CHECK(count == 7 && seen[0][3]);
    return 0;
}
