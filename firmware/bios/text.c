/*
 * The functions that write, read and scroll characters and pixels
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/cursor.h"
#include "bios/graphics.h"
#include "bios/retrace.h"
#include "bios/scroll.h"
#include "bios/text.h"

#define NEXT_ROW 0x100

#define STRING_MOVES_CURSOR   0x01
#define STRING_HAS_ATTRIBUTES 0x02

/* Where and how the next character goes */
typedef struct Pen {
    Screen screen;
    u16 position;
    u8 page;
    u8 attribute;
    u8 with_attribute; /* or else a text mode keeps the cell's */
} Pen;

static Far cell_of(const Screen *screen, u8 page, u16 position)
{
    return screen_memory(screen) + cursor_address(page, position) % TEXT_BYTES;
}

static void pen_start(Pen *pen, const struct bregs *regs, u8 page)
{
    screen_now(&pen->screen);
    pen->page = page % PAGES;
    pen->position = cursor_position(page);
    pen->attribute = regs->bl;
    pen->with_attribute = 0;
}

static noinline void draw_character(const Pen *pen, u8 code)
{
    Frame frame;

    if ((u8)pen->position < BDA(video_cols)) {
        frame_open(&frame, &pen->screen, pen->page);
        graphics_write_character(&frame, pen->position, code, pen->attribute);
        frame_close(&frame);
    }
}

static void pen_write(Pen *pen, u8 code)
{
    if (!is_text(&pen->screen)) {
        draw_character(pen, code);
    } else if (pen->with_attribute) {
        far_write16(cell_of(&pen->screen, pen->page, pen->position),
                    pen->attribute << 8 | code);
    } else {
        far_write8(cell_of(&pen->screen, pen->page, pen->position), code);
    }
    if ((u8)pen->position + 1 < BDA(video_cols)) {
        pen->position++;
    } else {
        pen->position = ALIGN_DOWN(pen->position, NEXT_ROW) + NEXT_ROW;
    }
}

u16 text_read(const Screen *screen, u8 page, u16 position)
{
    Frame frame;
    u8 code;

    if (is_text(screen)) {
        return far_read16(cell_of(screen, page, position));
    }
    frame_open(&frame, screen, page);
    code = graphics_read_character(&frame, position);
    frame_close(&frame);
    return code;
}

/* In a text mode, the new row takes the attribute of the cell just left. */
static noinline void scroll_page(const Pen *pen, u16 last_position)
{
    Scroll request = { 0, 0, 0xff, 0xff, pen->page, 0, 1, 0 };

    if (is_text(&pen->screen)) {
        request.attribute = text_read(&pen->screen, pen->page,
                                      last_position) >> 8;
    }
    scroll(&pen->screen, &request);
}

static void pen_type(Pen *pen, u8 code)
{
    u16 before = pen->position;

    switch (code) {
    case '\a':
        beep();
        return;
    case '\b':
        pen->position -= (u8)before != 0;
        return;
    case '\r':
        pen->position -= (u8)before;
        return;
    case '\n':
        pen->position += NEXT_ROW;
        break;
    default:
        pen_write(pen, code);
    }
    if (pen->position >> 8 > BDA(video_rows)) {
        pen->position -= NEXT_ROW;
        scroll_page(pen, before);
    }
}

void text_scroll(const struct bregs *regs, int down)
{
    Scroll request = { regs->cl, regs->ch, regs->dl, regs->dh, BDA(video_page),
                       regs->bh, regs->al, down };
    Screen screen;

    screen_now(&screen);
    scroll(&screen, &request);
}

void text_read_at_cursor(struct bregs *regs)
{
    Pen pen;

    pen_start(&pen, regs, regs->bh);
    regs->ax = text_read(&pen.screen, pen.page, pen.position);
}

void text_repeat(const struct bregs *regs, int with_attribute)
{
    Pen pen;

    pen_start(&pen, regs, regs->bh);
    pen.with_attribute = with_attribute;
    for (u32 i = 0; i < regs->cx; i++) {
        pen_write(&pen, regs->al);
    }
}

void text_pixel(struct bregs *regs, int writing)
{
    Screen screen;
    Frame frame;

    screen_now(&screen);
    if (is_text(&screen)) {
        return;
    }
    frame_open(&frame, &screen, regs->bh);
    if (writing) {
        graphics_write_pixel(&frame, regs->cx, regs->dx, regs->al);
    } else {
        regs->al = graphics_read_pixel(&frame, regs->cx, regs->dx);
    }
    frame_close(&frame);
}

void text_teletype(const struct bregs *regs)
{
    Pen pen;

    pen_start(&pen, regs, BDA(video_page));
    pen_type(&pen, regs->al);
    cursor_move(pen.page, pen.position);
}

void text_string(const struct bregs *regs)
{
    u16 offset = regs->bp;
    Pen pen;

    pen_start(&pen, regs, regs->bh);
    pen.position = regs->dx;
    pen.with_attribute = 1;
    for (u32 i = 0; i < regs->cx; i++) {
        u8 code = far_read8(FAR(regs->es, offset++));

        if (regs->al & STRING_HAS_ATTRIBUTES) {
            pen.attribute = far_read8(FAR(regs->es, offset++));
        }
        pen_type(&pen, code);
    }
    if (regs->al & STRING_MOVES_CURSOR) {
        cursor_move(pen.page, pen.position);
    }
}
