/*
 * The guest's side of the benchmark, which scripts/guestbench.py times
 *
 * A row's name prepares it, "run" makes a number of passes, and "check" says
 * what is wrong with their result. Each pass draws something else than the one
 * before it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "driver.h"

#define PALETTE_BYTES  768
#define DAC_BITS       0x3f
#define ACCESSES       100 /* in a pass of a port's row */
#define VARIANTS       61  /* of a pass's data */

#define PLANAR_PITCH   80
#define WRITE_COLOURS  0x02 /* write mode 2 */
#define LOW_WIDTH      320
#define LOW_HEIGHT     200
#define TEXT_COLUMNS   80
#define TEXT_LINES     25
#define LINE_LETTERS   70

#define BIOS_TELETYPE  0x0e00
#define BIOS_GET_MODE  0x0f00
#define VBE_GET_MODE   0x4f03
#define VBE_MODE_BITS  0x1ff
#define BANKS          4
#define LINES_IN_BANK  4 /* that a pass draws */

#define SOURCE_Y       300

typedef struct Row {
    const char *name;
    unsigned mode;
    void (*pass)(void);
    void (*check)(void);
    Blit blit;
} Row;

static const Row *row;
static uint32_t passes;
static uint32_t retraces, polls;
static Blit blit;
static uint8_t noise[PITCH * LINES], colours[PALETTE_BYTES + VARIANTS];

static const uint8_t *pass_data(void)
{
    return noise + passes % VARIANTS * sizeof(uint32_t);
}

static void load_palette(void)
{
    out8(DAC_WRITE, 0);
    REP("rep outsb", 0, colours + passes % VARIANTS, PALETTE_BYTES, DAC_DATA);
}

static void check_palette(void)
{
    out8(DAC_READ, 0);
    for (unsigned i = 0; i < PALETTE_BYTES; i++) {
        expect("palette byte", i, in8(DAC_DATA),
               colours[passes % VARIANTS + i]);
    }
}

static void poll_status(void)
{
    for (unsigned i = 0; i < ACCESSES; i++) {
        retraces += !!(in8(INPUT_STATUS) & IN_RETRACE);
    }
    polls += ACCESSES;
}

static void check_status(void)
{
    expect("both states of port", INPUT_STATUS, retraces && retraces < polls,
           true);
}

static void write_bit_mask(void)
{
    for (unsigned i = 1; i <= ACCESSES; i++) {
        set_indexed(GR, GR_BIT_MASK, passes + i);
    }
}

static void check_bit_mask(void)
{
    expect("GR", GR_BIT_MASK, get_indexed(GR, GR_BIT_MASK),
           (uint8_t)(passes + ACCESSES));
}

static void write_planes(void)
{
    for (unsigned i = 1; i <= ACCESSES; i++) {
        set_indexed(SR, SR_PLANES, 1 << (passes + i) % PLANES);
    }
}

static void check_planes(void)
{
    expect("SR", SR_PLANES, get_indexed(SR, SR_PLANES),
           1 << (passes + ACCESSES) % PLANES);
}

/* Each line is in another bank than the one before it. */
static BiosCall banked_line(unsigned i)
{
    BiosCall call = bank_call(i % BANKS);

    call.offset = (passes % VARIANTS + i / BANKS) * PITCH;
    call.dwords = PITCH / sizeof(uint32_t);
    call.value = peek32(pass_data() + i * sizeof(uint32_t));
    return call;
}

static void draw_banked_lines(void)
{
    BiosCall calls[BANKS * LINES_IN_BANK];

    for (unsigned i = 0; i < COUNT(calls); i++) {
        calls[i] = banked_line(i);
    }
    call_bios(calls, COUNT(calls));
}

static void check_banked_lines(void)
{
    for (unsigned i = 0; i < BANKS * LINES_IN_BANK; i++) {
        BiosCall line = banked_line(i);
        uint32_t at = i % BANKS * WINDOW_BYTES + line.offset;

        for (unsigned x = 0; x < PITCH; x += sizeof(uint32_t)) {
            expect("dword", at + x, peek32(card.memory + at + x), line.value);
        }
    }
}

static void draw_blit(void)
{
    blit.x = passes % VARIANTS * (blit.width < PITCH);
    blit.y = passes % 128;
    blit.source_x = passes % 127;
    blit.foreground = passes;
    blit.background = ~passes;
    start_blit(&blit);
    if (blit.kind == BITS_FROM_HOST) {
        REP("rep movsl", host_data_port(), pass_data(),
            blit.height * host_row_bytes(&blit) / sizeof(uint32_t), 0);
    }
}

static void check_blit(void)
{
    const uint8_t *data = blit.kind == COPY ? noise : pass_data();

    for (unsigned y = 0; y < blit.height; y++) {
        for (unsigned x = 0; x < blit.width; x++) {
            uint32_t at = (blit.y + y) * PITCH + blit.x + x;

            expect("pixel", at, peek8(card.memory + at),
                   blit_result(&blit, data, x, y));
        }
    }
}

static uint8_t *planar_byte(unsigned x, unsigned y)
{
    return (uint8_t *)WINDOW + y * PLANAR_PITCH + x / 8;
}

/* A diagonal line, as a program plots it */
static void draw_planar_pixels(void)
{
    set_indexed(GR, GR_MODE, WRITE_COLOURS);
    for (unsigned y = 0, x = passes % VARIANTS; y < ACCESSES; y++, x++) {
        set_indexed(GR, GR_BIT_MASK, 0x80 >> x % 8);
        peek8(planar_byte(x, y));
        poke8(planar_byte(x, y), passes + y);
    }
}

static void check_planar_pixels(void)
{
    for (unsigned plane = 0; plane < PLANES; plane++) {
        set_indexed(GR, GR_READ_PLANE, plane);
        for (unsigned y = 0, x = passes % VARIANTS; y < ACCESSES; y++, x++) {
            expect("a plane's bit in line", y,
                   peek8(planar_byte(x, y)) >> (7 - x % 8) & 1,
                   (passes + y) >> plane & 1);
        }
    }
}

static uint8_t *column_top(void)
{
    return (uint8_t *)WINDOW + passes % LOW_WIDTH / PLANES;
}

static void draw_column(void)
{
    const uint8_t *data = pass_data();
    uint8_t *top = column_top();

    set_indexed(SR, SR_PLANES, 1 << passes % PLANES);
    for (unsigned y = 0; y < LOW_HEIGHT; y++) {
        poke8(top + y * PLANAR_PITCH, data[y]);
    }
}

static void check_column(void)
{
    set_indexed(GR, GR_READ_PLANE, passes % PLANES);
    for (unsigned y = 0; y < LOW_HEIGHT; y++) {
        expect("line", y, peek8(column_top() + y * PLANAR_PITCH),
               pass_data()[y]);
    }
}

static void draw_frame(void)
{
    REP("rep movsl", WINDOW, pass_data(),
        LOW_WIDTH * LOW_HEIGHT / sizeof(uint32_t), 0);
}

static void check_frame(void)
{
    for (unsigned i = 0; i < LOW_WIDTH * LOW_HEIGHT; i++) {
        expect("pixel", i, peek8(WINDOW + i), pass_data()[i]);
    }
}

static char letter(unsigned column)
{
    return 'A' + (passes + column) % 26;
}

/* The cursor is on the last line, so each line of text scrolls the screen. */
static void type_line(void)
{
    static BiosCall calls[LINE_LETTERS + 2] = {
        [LINE_LETTERS] = { .ax = BIOS_TELETYPE | '\r' },
        [LINE_LETTERS + 1] = { .ax = BIOS_TELETYPE | '\n' },
    };

    for (unsigned i = 0; i < LINE_LETTERS; i++) {
        calls[i].ax = BIOS_TELETYPE | letter(i);
    }
    call_bios(calls, COUNT(calls));
}

static void check_line(void)
{
    uint16_t *line = (uint16_t *)TEXT_WINDOW + (TEXT_LINES - 2) * TEXT_COLUMNS;

    for (unsigned i = 0; i < LINE_LETTERS; i++) {
        expect("column", i, peek8(line + i), letter(i));
    }
}

static bool is_text(void)
{
    return row->mode == 0x03;
}

static uint8_t *first_byte(void)
{
    return (uint8_t *)(is_text() ? TEXT_WINDOW : WINDOW);
}

static void set_mode_again(void)
{
    poke8(first_byte(), UINT8_MAX);
    set_mode(row->mode);
}

static void check_mode(void)
{
    bool vbe = row->mode == PACKED_MODE;
    BiosCall call = { .ax = vbe ? VBE_GET_MODE : BIOS_GET_MODE };

    call = call_bios(&call, 1);
    expect("mode", row->mode, vbe ? call.bx & VBE_MODE_BITS : (uint8_t)call.ax,
           row->mode);
    expect("cleared byte", 0, peek8(first_byte()), is_text() ? ' ' : 0);
}

#define BLIT(name, what, across, down)                                  \
    { name, PACKED_MODE, draw_blit, check_blit,                         \
      { what, .width = across, .height = down, .source_y = SOURCE_Y } }

static const Row rows[] = {
    { "palette", 0x13, load_palette, check_palette },
    { "status", 0x12, poll_status, check_status },
    { "gr8", 0x12, write_bit_mask, check_bit_mask },
    { "sr2", 0x12, write_planes, check_planes },
    { "banks", PACKED_MODE, draw_banked_lines, check_banked_lines },
    BLIT("fill-8", FILL, 8, 16),
    BLIT("fill-32", FILL, 32, 32),
    BLIT("fill-100", FILL, 100, 100),
    BLIT("copy-8", COPY, 8, 16),
    BLIT("copy-32", COPY, 32, 32),
    BLIT("copy-100", COPY, 100, 100),
    BLIT("text-8", BITS_FROM_HOST, 8, 16),
    BLIT("text-640", BITS_FROM_HOST, PITCH, 16),
    { "pixels", 0x12, draw_planar_pixels, check_planar_pixels },
    { "columns", MODE_X, draw_column, check_column },
    { "frames", 0x13, draw_frame, check_frame },
    { "teletype", 0x03, type_line, check_line },
    { "set-3", 0x03, set_mode_again, check_mode },
    { "set-12", 0x12, set_mode_again, check_mode },
    { "set-13", 0x13, set_mode_again, check_mode },
    { "set-101", PACKED_MODE, set_mode_again, check_mode },
};

static void prepare(void)
{
    seed_random(1);
    random_bytes(noise, sizeof(noise));
    for (unsigned i = 0; i < sizeof(colours); i++) {
        colours[i] = noise[i] & DAC_BITS;
    }
    blit = row->blit;
    if (row->mode == PACKED_MODE) {
        open_card();
        REP("rep movsl", card.memory, noise, sizeof(noise) / sizeof(uint32_t),
            0);
        return;
    }
    set_mode(row->mode);
    for (unsigned i = 0; is_text() && i < TEXT_LINES; i++) {
        call_bios(&(BiosCall) { .ax = BIOS_TELETYPE | '\n' }, 1);
    }
}

static void obey(const char *name, uint32_t number)
{
    if (is_named(name, "run")) {
        while (number--) {
            passes++;
            row->pass();
        }
    } else if (is_named(name, "check")) {
        row->check();
    } else {
        for (row = rows; row < rows + COUNT(rows); row++) {
            if (is_named(name, row->name)) {
                prepare();
                return;
            }
        }
        print("there is no such row");
    }
}

int main(void)
{
    serve(obey);
}
