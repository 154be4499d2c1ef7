/*
 * Seeded mixes of accesses, blits and bank switches, against a model
 *
 * TCG sees a change of the memory map only from the next instruction on. So
 * the accesses here are instructions that go on after their first byte.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "driver.h"

#define MODEL_LINES   512
#define MODEL_BYTES   (MODEL_LINES * PITCH)
#define STEPS         400
#define LONGEST       6000
#define PAGE_BYTES    4096
#define BANK_STEP     4096
#define HALF_WINDOW   (WINDOW_BYTES / 2)
#define MB            0x100000
#define VECTOR_BYTES  16
#define LARGEST_BLIT  32

/* The GD5446's other ways to its registers */
#define SR_CONFIGURATION 0x17
#define   BLT_IN_WINDOW  0x04
#define   BLT_AT_TOP     0x44
#define TOP_OF_MEMORY    (4 * MB - 256)
#define GR_POWER         0x0e
#define   UNLOCK_GR33    0x20
#define GR_BLT_SOURCE    0x2c
#define GR_BLT_CONTROL   0x31
#define IN_BAR(port)     (card.registers + (port) - ATTRIBUTE)

#define CR_LINE_COMPARE  0x18
#define CONFIG_ROM       0x30
#define   ROM_ENABLE     0x01
#define CONFIG_IRQ_LINE  0x3c

typedef void Copy(uint8_t *to, const uint8_t *from, uint32_t bytes);

static uint8_t model[MODEL_BYTES];
static uint8_t data[LONGEST + VECTOR_BYTES];
static uint8_t banks[2], two_banks;
static bool is_sound;

static uint32_t below(uint32_t limit)
{
    return (random32() >> 4) % limit;
}

static void check(const char *what, uint32_t where, uint32_t found,
                  uint32_t wanted)
{
    is_sound = expect(what, where, found, wanted);
}

static uint32_t aperture_bytes(void)
{
    return card.family == LAGUNA ? 8 * MB : 4 * MB;
}

/* The model's byte for an address in the window or in the BAR */
static uint8_t *modelled(const uint8_t *address)
{
    static const uint8_t swaps[] = { 0, 1, 3 };
    uint32_t at = (uintptr_t)address - WINDOW;

    if (at >= WINDOW_BYTES) {
        at = address - card.memory;
        return &model[at % aperture_bytes() ^ swaps[at / aperture_bytes()]];
    }
    if (two_banks) {
        return &model[banks[at / HALF_WINDOW] * BANK_STEP + at % HALF_WINDOW];
    }
    return &model[banks[0] * BANK_STEP + at];
}

static void model_store(uint8_t *to, const uint8_t *from, uint32_t bytes)
{
    for (uint32_t i = 0; i < bytes; i++) {
        *modelled(to + i) = from[i];
    }
}

#define STRING(name, instruction, unit)                                 \
    static void name(uint8_t *to, const uint8_t *from, uint32_t bytes)  \
    {                                                                   \
        REP(instruction, to, from, bytes / unit, 0);                    \
    }

#define LOOP(name, instructions, unit)                                  \
    static void name(uint8_t *to, const uint8_t *from, uint32_t bytes)  \
    {                                                                   \
        for (uint32_t i = 0; i < bytes; i += unit) {                    \
            asm volatile(instructions : : "D"(to + i), "S"(from + i)    \
                         : "eax", "memory");                            \
        }                                                               \
    }

STRING(by_bytes, "rep movsb", 1)
STRING(by_words, "rep movsw", 2)
STRING(by_dwords, "rep movsl", 4)
LOOP(by_moves, "mov (%1), %%eax; mov %%eax, (%0)", 4)
LOOP(by_qwords, "movq (%1), %%xmm0; movq %%xmm0, (%0)", 8)
LOOP(by_vectors, "movups (%1), %%xmm0; movups %%xmm0, (%0)", VECTOR_BYTES)
LOOP(by_masked_vectors, "movups (%1), %%xmm0; pcmpeqb %%xmm1, %%xmm1;"
     "maskmovdqu %%xmm1, %%xmm0", VECTOR_BYTES)
LOOP(by_arithmetic, "mov (%1), %%eax; or %%eax, (%0); and %%eax, (%0)", 4)

static void backwards(uint8_t *to, const uint8_t *from, uint32_t bytes)
{
    REP("std; rep movsl; cld", to + bytes - 4, from + bytes - 4, bytes / 4, 0);
}

/* The last two cannot carry a blit's data. */
static Copy *const copies[] = {
    by_bytes, by_words, by_dwords, by_moves, by_qwords, by_vectors,
    by_masked_vectors, by_arithmetic, backwards,
};
#define STREAMING_COPIES (COUNT(copies) - 2)

static uint32_t whole_vectors(uint32_t bytes)
{
    return (bytes + VECTOR_BYTES - 1) & -VECTOR_BYTES;
}

static uint32_t any_length(void)
{
    static const uint32_t limits[] = { VECTOR_BYTES, 300, 1500, LONGEST };

    return whole_vectors(1 + below(limits[below(COUNT(limits))]));
}

/* Often it is just before the end of a page. */
static uint8_t *place_in(uint8_t *base, uint32_t size, uint32_t bytes)
{
    uint32_t at = below(size - bytes - PAGE_BYTES);

    return base + (below(2) ? at : (at | (PAGE_BYTES - 1)) - below(32));
}

static uint8_t *plain_place(uint32_t bytes)
{
    return below(2) ? place_in((uint8_t *)WINDOW, WINDOW_BYTES, bytes)
                    : place_in(card.memory, MODEL_BYTES, bytes);
}

static uint8_t *any_place(uint32_t bytes)
{
    return below(8) ? plain_place(bytes)
           : place_in(card.memory + (1 + below(2)) * aperture_bytes(),
                      MODEL_BYTES, bytes);
}

static void compare(const char *what, const uint8_t *place, uint32_t bytes)
{
    for (uint32_t i = 0; i < bytes; i++) {
        check(what, (uintptr_t)place + i, data[i], *modelled(place + i));
    }
}

static void store(void)
{
    uint32_t bytes = any_length();
    uint8_t *to = any_place(bytes);

    random_bytes(data, bytes);
    copies[below(COUNT(copies))](to, data, bytes);
    model_store(to, data, bytes);
}

static void fill(void)
{
    uint32_t bytes = any_length(), value = random32();
    uint8_t *to = any_place(bytes);

    REP("rep stosl", to, 0, bytes / 4, value);
    REP("rep stosl", data, 0, bytes / 4, value);
    model_store(to, data, bytes);
}

static void load(void)
{
    uint32_t bytes = any_length();
    const uint8_t *from = any_place(bytes);

    copies[below(COUNT(copies))](data, from, bytes);
    compare("a load from", from, bytes);
}

/* From the model's end, which no bank reaches, to the window */
static void move(void)
{
    uint32_t bytes = any_length();
    const uint8_t *from = place_in(card.memory + MODEL_BYTES - HALF_WINDOW,
                                   HALF_WINDOW, bytes);
    uint8_t *to = place_in((uint8_t *)WINDOW, WINDOW_BYTES, bytes);

    copies[below(COUNT(copies))](to, from, bytes);
    model_store(to, modelled(from), bytes);
}

static void out_words(uint16_t port, const uint16_t *words, unsigned count)
{
    if (below(2)) {
        REP("rep outsw", 0, words, count, port);
        return;
    }
    for (unsigned i = 0; i < count; i++) {
        out8(port, words[i]);
        out8(port + 1, words[i] >> 8);
    }
}

/* The instruction goes on to the CRTC, where its last word must arrive. */
static void write_through_bar(uint16_t port, uint16_t word)
{
    uint16_t words[(CR - SR) / 2 + 1] = { word };
    unsigned last = (CR - port) / 2;
    uint8_t mark = random32();

    words[last] = indexed(CR_CURSOR_LOW, mark);
    REP("rep movsw", IN_BAR(port), words, last + 1, 0);
    check("after a string to the BAR, CR", CR_CURSOR_LOW,
          get_indexed(CR, CR_CURSOR_LOW), mark);
}

static void switch_banks(void)
{
    uint32_t choices = (MODEL_BYTES - WINDOW_BYTES - HALF_WINDOW) / BANK_STEP;
    uint16_t words[] = {
        indexed(GR_BANK_MODE, two_banks = below(2)),
        indexed(GR_BANK_0, banks[0] = below(choices)),
        indexed(GR_BANK_1, banks[1] = below(choices)),
    };
    uint8_t *table = card.memory + below(MODEL_BYTES - sizeof(words));
    unsigned way = below(3);

    if (way == 0 && card.family == GD5446) {
        for (unsigned i = 0; i < COUNT(words); i++) {
            write_through_bar(GR, words[i]);
        }
    } else if (way == 1) {
        by_words(table, (uint8_t *)words, sizeof(words));
        model_store(table, (uint8_t *)words, sizeof(words));
        REP("rep outsw", 0, table, COUNT(words), GR);
    } else {
        out_words(GR, words, COUNT(words));
    }
}

static void start_laguna_by_strings(const Blit *blit)
{
    const struct {
        uint32_t at, count, dwords[2];
    } strings[] = {
        { DRAWDEF, 1, { blit_mode(blit->kind) } },
        { FGCOLOR, 2, { blit->foreground, blit->kind == FILL ? blit->foreground
                                                        : blit->background } },
        { OP1_RDRAM, 1, { XY(blit->source_x, blit->source_y) } },
        { OP0_RDRAM, 1, { XY(blit->x, blit->y) } },
        { BLTEXT_EX, 1, { XY(blit->width, blit->height) } },
    };

    for (unsigned i = 0; i < COUNT(strings); i++) {
        (below(2) ? by_bytes : by_dwords)(card.registers + strings[i].at,
                                          (uint8_t *)strings[i].dwords,
                                          4 * strings[i].count);
    }
}

typedef struct BltRegisters {
    uint32_t background, foreground, size, pitches, destination, source, mode;
    uint32_t unused[9], control;
} BltRegisters;

static BltRegisters gd5446_registers(const Blit *blit)
{
    return (BltRegisters) {
        blit->background, blit->foreground,
        XY(blit->width - 1, blit->height - 1), XY(PITCH, PITCH),
        blit->y * PITCH + blit->x, blit->source_y * PITCH + blit->source_x,
        blit_mode(blit->kind), .control = BLT_START,
    };
}

static void start_gd5446_by_ports(const Blit *blit)
{
    /* Each is a GR index, and the register's offset in MMIO. */
    static const uint8_t places[][2] = {
        { 0x00, 0x00 }, { 0x01, 0x04 }, { 0x20, 0x08 }, { 0x21, 0x09 },
        { 0x22, 0x0a }, { 0x23, 0x0b }, { 0x28, 0x10 }, { 0x29, 0x11 },
        { 0x2a, 0x12 }, { 0x2c, 0x14 }, { 0x2d, 0x15 }, { 0x2e, 0x16 },
        { 0x30, 0x18 }, { 0x32, 0x1a }, { 0x33, 0x1b }, { 0x31, 0x40 },
    };
    BltRegisters registers = gd5446_registers(blit);
    uint16_t words[COUNT(places)] = {};

    for (unsigned i = 0; i < COUNT(places); i++) {
        words[i] = indexed(places[i][0], ((uint8_t *)&registers)[places[i][1]]);
    }
    set_indexed(GR, GR_BLT_CONTROL, 0);
    out_words(GR, words, COUNT(words));
}

/* With autostart, the string goes on to load the next blit's source. */
static void start_gd5446_by_string(const Blit *blit)
{
    const struct {
        uint8_t bits, *address;
    } places[] = {
        { 0, card.registers + BLT }, { BLT_IN_WINDOW, (uint8_t *)TEXT_WINDOW },
        { BLT_AT_TOP, card.memory + TOP_OF_MEMORY },
    }, *place = &places[below(COUNT(places))];
    uint8_t configuration = get_indexed(SR, SR_CONFIGURATION);
    BltRegisters registers = gd5446_registers(blit);
    bool autostart = below(2);

    set_indexed(SR, SR_CONFIGURATION, configuration | place->bits);
    poke8(place->address + BLT_CONTROL, autostart ? BLT_AUTOSTART : 0);
    if (autostart) {
        poke32(place->address + BLT_SOURCE, registers.source);
        poke32(place->address + BLT_MODE, registers.mode);
        registers.source = below(MODEL_BYTES);
    }
    by_dwords(place->address, (uint8_t *)&registers,
              autostart ? offsetof(BltRegisters, unused) : sizeof(registers));
    if (autostart) {
        check("after a string that starts a blit, GR", GR_BLT_SOURCE,
              get_indexed(GR, GR_BLT_SOURCE), (uint8_t)registers.source);
    }
    set_indexed(SR, SR_CONFIGURATION, configuration);
}

static void start_any_way(const Blit *blit)
{
    unsigned way = below(3);

    if (card.family == LAGUNA) {
        (way ? start_laguna_by_strings : start_blit)(blit);
    } else if (way) {
        (way == 1 ? start_gd5446_by_ports : start_gd5446_by_string)(blit);
    } else {
        set_indexed(GR, GR_BLT_CONTROL, BLT_AUTOSTART);
        start_blit(blit);
    }
}

static void model_blit(const Blit *blit)
{
    for (unsigned y = 0; y < blit->height; y++) {
        for (unsigned x = 0; x < blit->width; x++) {
            model[(blit->y + y) * PITCH + blit->x + x] =
                blit_result(blit, blit->kind == COPY ? model : data, x, y);
        }
    }
}

/* A Laguna drops what follows the blit's data. On a GD5446 it is pixels. */
static void send_host_data(const Blit *blit)
{
    uint32_t needed = blit->height * host_row_bytes(blit);
    uint32_t bytes = whole_vectors(needed + below(2) * below(1000));
    uint8_t *to = card.family == LAGUNA ? host_data_port() :
                  (uint8_t *)((uintptr_t)plain_place(bytes) & ~3);

    random_bytes(data, bytes);
    copies[below(STREAMING_COPIES)](to, data, bytes);
    model_blit(blit);
    if (card.family == GD5446) {
        model_store(to + needed, data + needed, bytes - needed);
    }
}

/* Four rows of any data are whole dwords. A copy's rows do not overlap. */
static void draw_blit(void)
{
    Blit blit = {
        .kind = below(BLIT_KINDS),
        .x = below(PITCH - LARGEST_BLIT),
        .y = below(MODEL_LINES / 2 - LARGEST_BLIT),
        .width = 1 + below(LARGEST_BLIT),
        .height = 4 * (1 + below(LARGEST_BLIT / 4)),
        .foreground = random32(),
        .background = random32(),
    };

    if (blit.kind == COPY) {
        blit.source_x = below(PITCH - LARGEST_BLIT);
        blit.source_y = MODEL_LINES / 2 + below(MODEL_LINES / 2 - LARGEST_BLIT);
    }
    start_any_way(&blit);
    if (blit.kind >= PIXELS_FROM_HOST) {
        send_host_data(&blit);
    } else {
        model_blit(&blit);
    }
}

static void begin(uint32_t seed)
{
    seed_random(seed);
    is_sound = true;
    open_card();
    if (card.family == GD5446) {
        set_indexed(GR, GR_POWER, UNLOCK_GR33);
    }
    set_indexed(GR, GR_BANK_MODE, two_banks = 0);
    set_indexed(GR, GR_BANK_0, banks[0] = 0);
    random_bytes(model, sizeof(model));
    for (uint32_t i = 0; i < MODEL_BYTES; i += 4) {
        poke32(card.memory + i, peek32(model + i));
    }
}

static void compare_all(void)
{
    for (uint32_t i = 0; i < MODEL_BYTES; i += 4) {
        check("in the end, the dword at", i, peek32(card.memory + i),
              peek32(model + i));
    }
}

static void mix(uint32_t seed)
{
    static void (*const steps[])(void) = {
        store, store, fill, load, load, move, switch_banks, draw_blit,
        draw_blit,
    };

    begin(seed);
    for (unsigned i = 0; i < STEPS; i++) {
        steps[below(COUNT(steps))]();
        if (!is_sound) {
            print("That was step %xh.", i);
            return;
        }
    }
    compare_all();
}

/* Four bytes from the host, and then one long instruction */
static void fill_after_blit(uint32_t dwords)
{
    Blit blit = { PIXELS_FROM_HOST, .y = LINES - 1, .width = 4, .height = 1 };
    uint32_t value;

    begin(dwords);
    value = random32();
    poke32(data, ~value);
    start_blit(&blit);
    poke32(host_data_port(), ~value);
    REP("rep stosl", WINDOW, 0, dwords, value);

    model_blit(&blit);
    REP("rep stosl", model, 0, dwords, value);
    for (uint32_t i = 0; i < 4 * dwords; i += 4) {
        check("the dword at", WINDOW + i, peek32(WINDOW + i), value);
    }
    compare_all();
}

/* A string to a Laguna's MMIO that flips bits in its first dword and last */
static void flip_ends(unsigned first, uint32_t bits, unsigned last)
{
    uint32_t dwords[8];
    unsigned bytes = last - first + 4;

    by_moves((uint8_t *)dwords, card.registers + first, bytes);
    dwords[0] ^= bits;
    dwords[bytes / 4 - 1] ^= 1;
    by_dwords(card.registers + first, (uint8_t *)dwords, bytes);
    check("after a string, MMIO", last, peek8(card.registers + last),
          (uint8_t)dwords[bytes / 4 - 1]);
}

/* Strings of registers that change what mode 13h's window or the ROM is */
static void change_map_in_strings(uint32_t rounds)
{
    begin(rounds);
    set_mode(0x13);
    for (unsigned i = 0; i < rounds; i++) {
        if (card.family == GD5446) {
            write_through_bar(SR, indexed(SR_MEMORY_MODE, i % 2 ? 0x0e : 0x06));
        } else {
            uint8_t *control = card.registers + MMIO_CONFIG(VS_CONTROL);

            flip_ends(MMIO_CR(CR_UNDERLINE), 0x40, MMIO_CR(CR_LINE_COMPARE));
            poke32(control, peek32(control) | MEM_CFG_RSP);
            flip_ends(MMIO_CONFIG(CONFIG_ROM), ROM_ENABLE,
                      MMIO_CONFIG(CONFIG_IRQ_LINE));
        }
    }
}

static void obey(const char *name, uint32_t number)
{
    if (is_named(name, "mix")) {
        mix(number);
    } else if (is_named(name, "fill")) {
        fill_after_blit(number);
    } else if (is_named(name, "strings")) {
        change_map_in_strings(number);
    }
    print(is_sound ? "sound" : "");
}

int main(void)
{
    serve(obey);
}
