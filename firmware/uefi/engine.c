/*
 * Fills and copies with the 2D engine
 *
 * Each waits for its end, since the caller may next use the frame buffer.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gop.h"
#include "laguna/laguna.h"

#define PATIENCE_SECONDS 30

static bool finish(void)
{
    return mmio_wait_for_zeros(STATUS, STATUS_BUSY, PATIENCE_SECONDS);
}

static void write_point(u32 offset, Point point)
{
    mmio_write(offset, sizeof(u32), point.y << 16 | point.x);
}

static bool draw(u16 definition, Point to, Point size)
{
    mmio_write(BLTDEF, sizeof(u16), definition);
    write_point(OP0_RDRAM, to);
    write_point(BLTEXT_EX, size);
    return finish();
}

bool engine_setup(u32 pitch)
{
    MmioWindow window;

    laguna_mmio_open(&window);
    if (!finish()) {
        return false;
    }
    mmio_write(TILE_CTRL, sizeof(u8), pitch / ENGINE_PITCH_UNIT);
    mmio_write(BITMASK, sizeof(u32), ~0u);
    mmio_write(DRAWDEF, sizeof(u16), DRAWDEF_COPY);
    return true;
}

bool engine_fill(Point to, Point size, u32 colour)
{
    mmio_write(BGCOLOR, sizeof(u32), colour);
    return draw(BLTDEF_SOLID_FILL, to, size);
}

/* A copy downward starts with its bottom row, in case the areas overlap. */
static bool copy_rows(Point to, Point from, Point size)
{
    u16 definition = BLTDEF_COPY;

    if (to.y > from.y) {
        definition |= BLTDEF_UPWARD;
        to.y += size.y - 1;
        from.y += size.y - 1;
    }
    write_point(OP1_RDRAM, from);
    return draw(definition, to, size);
}

/*
 * The chip goes only from left to right. So a copy to the right within the
 * same rows is made of strips that do not overlap, the rightmost first.
 */
bool engine_copy(Point to, Point from, Point size)
{
    UINTN strip = to.y == from.y && to.x > from.x ? to.x - from.x : size.x;

    while (size.x > strip) {
        size.x -= strip;
        if (!copy_rows((Point) { to.x + size.x, to.y },
                       (Point) { from.x + size.x, from.y },
                       (Point) { strip, size.y })) {
            return false;
        }
    }
    return copy_rows(to, from, size);
}
