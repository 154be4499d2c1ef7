/*
 * Lines of a page in video memory, whatever the mode's layout and banks
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/frame.h"
#include "bios/viewport.h"
#include "common/chip.h"

#define HALF_WINDOW    (WINDOW_BYTES / 2)
#define LONGEST_LINE   (8 * (CHIP_MAX_OFFSET + 1))
#define CGA_ODD_LINES  0x2000
#define BANK_REGS      3

#define MOVE_BLOCK     0x8700 /* of INT 15h */
#define DATA_SEGMENT   0x9300 /* the type, in a descriptor's upper half */

/* The first three are for the extended modes, and the rest for planar ones. */
static const VgaSetting frame_regs[] ROM_DATA = {
    SET(GR_EXTENSIONS, CHIP_ONE_BANK),
    ONLY_SAVE(GR_OFFSET_0), ONLY_SAVE(GR_OFFSET_1),
    ONLY_SAVE(SR_MAP_MASK), ONLY_SAVE(GR_READ_MAP),
    SET(GR_SET_RESET_ENABLE, 0), SET(GR_ROTATE, 0), SET(GR_MODE, 0),
    SET(GR_BIT_MASK, 0xff),
};

_Static_assert(ARRAY_SIZE(frame_regs) == FIELD_SIZEOF(Frame, before),
               "a byte for each");

static int first_reg(const Screen *screen)
{
    return is_extended(screen) ? 0 : BANK_REGS;
}

static int reg_count(const Screen *screen)
{
    return (screen->model == MM_PLANAR ? ARRAY_SIZE(frame_regs) : BANK_REGS) -
           first_reg(screen);
}

void frame_open(Frame *frame, const Screen *screen, u8 page)
{
    const VgaSetting *regs = &frame_regs[first_reg(screen)];

    frame->screen = screen;
    frame->window = screen_memory(screen);
    frame->page = page < screen->pages ? page * BDA(video_pagesize) : 0;
    frame->pitch = is_extended(screen) ? viewport_pitch(screen)
                                       : BDA(video_cols) * screen->cell_bytes;
    frame->reach = screen->model == MM_CGA ? TEXT_BYTES
                                           : screen_reach(screen, 1);
    vga_save(regs, reg_count(screen), frame->before);
    vga_apply(regs, reg_count(screen));
    frame->two_banks = 0;
    frame->bank[0] = frame->before[1] << CHIP_BANK_SHIFT;
    frame->bank[1] = frame->before[2] << CHIP_BANK_SHIFT;
}

void frame_close(const Frame *frame)
{
    vga_restore(&frame_regs[first_reg(frame->screen)],
                reg_count(frame->screen), frame->before);
}

void frame_select_plane(const Frame *frame, int plane)
{
    if (frame->screen->model == MM_PLANAR) {
        vga_write(SR_MAP_MASK, 1 << plane);
        vga_write(GR_READ_MAP, plane);
    }
}

u32 frame_line(const Frame *frame, u32 y)
{
    if (frame->screen->model == MM_CGA) {
        return y % 2 * CGA_ODD_LINES + y / 2 * frame->pitch;
    }
    return frame->page + y * frame->pitch;
}

/* Banks move in small steps, so any line fits in one half of the window. */
static Far bring_into_window(Frame *frame, u32 address, int half)
{
    if (is_extended(frame->screen)) {
        if (address - frame->bank[half] > HALF_WINDOW - LONGEST_LINE) {
            frame->bank[half] = ALIGN_DOWN(address, 1 << CHIP_BANK_SHIFT);
            vga_write(GR_OFFSET_0 + half, address >> CHIP_BANK_SHIFT);
        }
        address += half * HALF_WINDOW - frame->bank[half];
    }
    return frame->window + address;
}

Far frame_byte(Frame *frame, u32 address)
{
    return address < frame->reach ? bring_into_window(frame, address, 0) : 0;
}

/* Only the system BIOS can reach what lies beyond the banks. */
static noinline void copy_anywhere(u32 to, u32 from, u32 bytes)
{
    u32 descriptors[12];
    u32 function = MOVE_BLOCK, words = bytes / 2;
    void *table = descriptors;

    far_fill(ON_STACK(descriptors), 0, ARRAY_SIZE(descriptors));
    for (int i = 0; i < 2; i++) {
        u32 base = i ? to : from;

        descriptors[4 + 2 * i] = base << 16 | 0xffff;
        descriptors[5 + 2 * i] = (base & 0xff000000) | DATA_SEGMENT |
                                 move_bits(base, 16, 8, 0);
    }
    SET_SEG(ES, GET_SEG(SS));
    asm volatile("int $0x15; cli; cld"
                 : "+a"(function), "+c"(words), "+S"(table)
                 : "m"(__segment_ES) : "cc", "memory");
}

static void transfer(Frame *frame, u32 address, const void *data, u32 bytes,
                     int writing)
{
    if (address + bytes > frame->reach) {
        return;
    }
    if (address + bytes > CHIP_BANKED_BYTES) {
        u32 card = chip_frame_buffer() + address;
        u32 own = (u32)MAKE_FLATPTR(GET_SEG(SS), data);

        copy_anywhere(writing ? card : own, writing ? own : card, bytes);
    } else {
        Far card = bring_into_window(frame, address, 0), own = ON_STACK(data);

        far_copy(writing ? card : own, writing ? own : card, bytes);
    }
}

void frame_read(Frame *frame, u32 address, void *to, u32 bytes)
{
    transfer(frame, address, to, bytes, 0);
}

void frame_write(Frame *frame, u32 address, const void *from, u32 bytes)
{
    transfer(frame, address, from, bytes, 1);
}

void frame_copy(Frame *frame, u32 to, u32 from, u32 bytes)
{
    u32 end = (to > from ? to : from) + bytes;

    if (end > frame->reach) {
        return;
    }
    if (end > CHIP_BANKED_BYTES) {
        u32 base = chip_frame_buffer();

        copy_anywhere(base + to, base + from, bytes);
        return;
    }
    if (is_extended(frame->screen) && !frame->two_banks) {
        vga_write(GR_EXTENSIONS, CHIP_ONE_BANK | GR_EXTENSIONS_TWO_BANKS);
        frame->two_banks = 1;
    }
    far_copy(bring_into_window(frame, to, 1),
             bring_into_window(frame, from, 0), bytes);
}
