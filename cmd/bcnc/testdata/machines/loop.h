/* What the closed-loop tests share. Each steps a plant that is written here in C, apart
   from its model, under the generated controller. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static uint8_t x[32], v[8], u[8];
static long now;

#define CHECK(condition) \
    ((condition) ? (void)0 : (printf("%s:%d: at tick %ld: %s\n", __FILE__, __LINE__, now, #condition), exit(1)))

/* draw returns one of 0 to count - 1, in the same sequence on every machine. */
static inline int draw(int count)
{
    static uint32_t seed = 1;
    seed = seed * 1664525u + 1013904223u;
    return (int)((seed >> 16) % (uint32_t)count);
}
