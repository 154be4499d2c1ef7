/*
 * The Laguna's state, and what its units offer each other
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_STATE_H
#define LAGUNA_STATE_H

#include "hw/display/laguna.h"
#include "blit.h"
#include "capture.h"
#include "../card/card.h"
#include "registers.h"

OBJECT_DECLARE_SIMPLE_TYPE(Laguna, LAGUNA)

#define LAGUNA_MAX_MB      8
#define LAGUNA_TILE_BYTES  2048
#define LAGUNA_DEPTHS      4
#define LAGUNA_MAX_RDRAMS  (LAGUNA_MAX_MB / 2)
#define LAGUNA_RDRAM_REGS  9

/* Features, which decide the registers and fields that a chip has */
enum {
    LAGUNA_5462 = 1 << 0,      /* its own V-Port control */
    LAGUNA_5464_UP = 1 << 1,   /* all that the manual marks as GD5464 only */
    LAGUNA_UP_TO_5464 = 1 << 2,
    LAGUNA_5465 = 1 << 3,
};

typedef struct LagunaTiling {
    bool enabled;
    uint32_t width;
    uint32_t per_line;
    uint32_t interleave;
} LagunaTiling;

/* A tile's place in the RDRAMs */
typedef struct LagunaPage {
    uint32_t bank;
    uint32_t number;
} LagunaPage;

typedef struct LagunaChip {
    CLChip base;
    uint16_t device_id;
    uint8_t revision;
    uint8_t mmio_bar;
    uint8_t memory_bar;
    uint32_t max_clock_khz[LAGUNA_DEPTHS];
    bool has_rgb555;
    LagunaPage (*page_at)(uint32_t address, uint32_t interleave,
                          uint32_t megabytes);
} LagunaChip;

typedef struct LagunaConfig {
    uint32_t vga_shadow;
    uint32_t control;
} LagunaConfig;

typedef struct LagunaApertures {
    MemoryRegion mmio;
    MemoryRegion memory;   /* the BAR, decoded access by access */
    MemoryRegion plain[2]; /* over its two apertures that do not swap */
    unsigned long logged_3d[BITS_TO_LONGS(CL_SPACE_SIZE / sizeof(uint32_t))];
} LagunaApertures;

typedef struct LagunaTilingRegs {
    uint16_t display;
    uint16_t gd5465;
} LagunaTilingRegs;

typedef struct LagunaDisplay {
    uint8_t palette_state;
    uint16_t format;
    uint16_t misc_control;
    uint16_t test;
    uint32_t tlut_load;
    uint32_t tlut[CL_PALETTE_SIZE];
    uint32_t logged;
} LagunaDisplay;

typedef struct LagunaWindows {
    uint8_t overlay;
    uint8_t key;
    uint8_t key_mask;
    uint16_t x_start;
    uint16_t y_start;
    uint16_t x_end;
    uint16_t y_end;
    uint8_t start_blt[3];
    uint8_t stop_blt[3];
    uint32_t logged[3];
} LagunaWindows;

typedef struct LagunaCursor {
    uint16_t x;
    uint16_t y;
    uint16_t preset;
    uint16_t address;
    uint16_t shown_x;
    uint16_t shown_y;
} LagunaCursor;

typedef struct LagunaScanline {
    uint16_t compare;
    uint16_t test_ht;
    uint16_t test_vt;
} LagunaScanline;

typedef struct LagunaBuffers {
    uint16_t ssa;
    uint8_t control;
    uint16_t shown_ssa;
    uint8_t frames_to_wait;
    uint64_t vsync_read; /* the pulse in which the register was last read */
} LagunaBuffers;

typedef struct LagunaVPort {
    uint16_t buffer_x[2];
    uint16_t buffer_y[2];
    uint16_t x_start;
    uint16_t x_stop;
    uint16_t y_start;
    uint16_t y_stop;
    uint16_t video_y_start;
    uint16_t test_output;
    uint16_t control;
    uint32_t mode;

    uint16_t origin_x[2]; /* the buffers' places as this frame began */
    uint16_t origin_y[2];
    bool flowing;
    bool irq;
    bool last_odd;
    bool last_buffer;
    bool next_buffer;
    bool half_done; /* one field of a pair has passed */
} LagunaVPort;

typedef struct LagunaSerial {
    uint16_t ddc_lines;
    uint16_t i2c_lines;
    CLI2c i2c;
} LagunaSerial;

typedef struct LagunaRambus {
    uint8_t bclk;
    uint8_t bclk_5465;
    uint16_t rif;
    uint16_t rac;
    uint16_t transaction;
    uint32_t data;
    uint32_t rdram[LAGUNA_MAX_RDRAMS][LAGUNA_RDRAM_REGS];
    bool watched; /* the frame buffer BAR reports the CPU's accesses */
} LagunaRambus;

#define LAGUNA_QUEUE_ENTRIES 25
#define LAGUNA_QUEUED_WORDS  3

typedef uint32_t LagunaQueuedWrite[LAGUNA_QUEUED_WORDS];

typedef struct LagunaQueue {
    uint32_t rate;     /* in MB a second; 0 for no time at all */
    int64_t due;       /* when the engine's work is done */
    int64_t time_left; /* in a migration stream, in its place */
    uint8_t count;
    LagunaQueuedWrite writes[LAGUNA_QUEUE_ENTRIES];
} LagunaQueue;

/* What an engine with a rate has begun, and not yet drawn */
typedef enum LagunaWork {
    LAGUNA_NO_WORK,
    LAGUNA_WHOLE_BLIT,
    LAGUNA_ROW_FROM_HOST,
} LagunaWork;

#define LAGUNA_MAX_BLIT_CHECKS 16

/* What was said last of each mistake, for cl_log() */
typedef struct LagunaBlitLog {
    uint32_t command;
    uint32_t abandoned;
    uint32_t host;
    uint32_t each[LAGUNA_MAX_BLIT_CHECKS];
} LagunaBlitLog;

typedef struct LagunaEngine {
    LagunaBlitRegs regs;
    uint16_t sram_pointer[5];
    uint16_t monoqw;

    uint8_t work; /* a LagunaWork */

    /* A blit that waits for the host, with the registers it started with */
    bool waiting;
    LagunaBlitRegs started;
    uint32_t row;
    uint32_t row_offset;
    uint32_t host_data;
    uint32_t host_lanes;
    uint32_t host_row_length; /* in a migration stream */
    uint8_t host_row[LAGUNA_MAX_ROW + CL_GAP];

    LagunaBlitter blitter;
    LagunaBlitLog logged;
} LagunaEngine;

struct Laguna {
    CLCard parent_obj;

    char *model;
    const LagunaChip *chip;

    LagunaConfig config;
    LagunaApertures apertures;
    LagunaTilingRegs tiling;
    LagunaDisplay display;
    LagunaWindows windows;
    LagunaCursor cursor;
    LagunaScanline scanline;
    LagunaBuffers buffers;
    LagunaVPort vport;
    LagunaSerial serial;
    LagunaRambus rambus;
    LagunaEngine engine;
    LagunaQueue queue;
};

static inline Laguna *laguna_of(CLCard *card)
{
    return container_of(card, Laguna, parent_obj);
}

#define LAGUNA_MMIO(name_, member) \
    .name = #name_, .space = CL_MMIO, .offset = A_##name_, \
    CL_STORAGE(Laguna, member)

/* chips.c */
const LagunaChip *laguna_chip_find(const char *model, Error **errp);

/* config.c */
extern const CLUnit laguna_config_unit;
bool laguna_extended_display(const Laguna *l);

/* apertures.c */
extern const CLUnit laguna_apertures_unit;

/* extensions.c */
extern const CLUnit laguna_extensions_unit;
bool laguna_packed_vga(const Laguna *l);
void laguna_extend_mode(CLCard *card, CLCrtcMode *mode);
void laguna_decode_banks(CLCard *card, CLBanks *banks);

/* tiling.c */
extern const CLUnit laguna_tiling_unit;
LagunaTiling laguna_display_tiling(const Laguna *l);
LagunaTiling laguna_engine_tiling(const Laguna *l);
LagunaPage laguna_page_at_5464(uint32_t address, uint32_t interleave,
                               uint32_t megabytes);
LagunaPage laguna_page_at_5465(uint32_t address, uint32_t interleave,
                               uint32_t megabytes);
/* Where the byte at a physical address lies in line order */
int64_t laguna_untile(const Laguna *l, uint32_t address);

/* display.c */
typedef struct LagunaPixels {
    unsigned depth; /* the codes of the FORMAT register */
    unsigned format;
    bool gamma;
} LagunaPixels;

extern const CLUnit laguna_display_unit;
LagunaPixels laguna_graphics_pixels(const Laguna *l);
LagunaPixels laguna_video_pixels(const Laguna *l);
LagunaPixels laguna_bus_pixels(const Laguna *l);
CLPixelFormat laguna_pixel_format(LagunaPixels pixels);
void laguna_decode_layer(const Laguna *l, LagunaPixels pixels, CLLayer *layer);
const char *laguna_blank_reason(CLCard *card);
CLPixelFormat laguna_graphics_format(CLCard *card);
unsigned laguna_signature_byte(CLCard *card);

/* window.c */
extern const CLUnit laguna_window_unit;
CLWindowKind laguna_window_kind(const Laguna *l);
bool laguna_window_enabled(const Laguna *l);
bool laguna_window_never_ends(const Laguna *l);
bool laguna_depths_go_together(const Laguna *l);
void laguna_decode_window(Laguna *l, CLFrame *frame);

/* cursor.c */
#define LAGUNA_CURSOR_BYTES 1024
extern const CLUnit laguna_cursor_unit;
bool laguna_cursor_enabled(const Laguna *l);
uint32_t laguna_cursor_address(const Laguna *l);
void laguna_decode_cursor(const Laguna *l, CLFrame *frame);

/* scanline.c */
extern const CLUnit laguna_scanline_unit;

/* buffers.c */
extern const CLUnit laguna_buffers_unit;
uint32_t laguna_frame_start(CLCard *card, uint32_t crtc_start);

/* vport.c */
typedef struct LagunaVPortBus {
    unsigned half_bytes_per_clock; /* 0 if the mode is not supported */
    bool double_buffer;
} LagunaVPortBus;

extern const CLUnit laguna_vport_unit;
LagunaVPortBus laguna_vport_bus(const Laguna *l);
/* As programmed: a frame that has begun may be on its way elsewhere. */
LagunaCapture laguna_vport_capture(const Laguna *l, bool buffer, bool lower);
/* Whether fields, and not frames, set the latch of the CRTC's interrupt */
bool laguna_vport_has_crtc_irq(const Laguna *l);
bool laguna_irq_level(CLCard *card);

/* serial.c */
extern const CLUnit laguna_serial_unit;

/* rambus.c */
extern const CLUnit laguna_rambus_unit;
unsigned laguna_bclk_multiplier(const Laguna *l);
uint32_t laguna_memory_clock_hz(const Laguna *l);
/* A new string that says why @user cannot have the memory, or NULL */
char *laguna_rambus_complaint(const Laguna *l, const char *user);
/* The CPU has used the memory while it was watched. */
void laguna_rambus_note_access(Laguna *l, uint32_t address);

/* blit-checks.c */
/* For the blit that has just been decoded */
void laguna_check_blit(Laguna *l);
/* For one that still waits for the host, as the guest goes on to @next */
void laguna_log_abandoned_blit(Laguna *l, const char *next);
int64_t laguna_blit_bytes_left(const LagunaEngine *e);

/* engine.c */
extern const CLUnit laguna_engine_unit;
uint64_t laguna_engine_work_bytes(const Laguna *l);
void laguna_engine_finish_work(CLCard *card);

/* queue.c */
extern const CLUnit laguna_queue_unit;
void laguna_queue_class_init(ObjectClass *oc);

/* While this holds, MMIO accesses go by way of the next two. */
static inline bool laguna_queue_is_in_use(const Laguna *l)
{
    return l->queue.rate || l->engine.work;
}

void laguna_queue_write(CLCard *card, uint32_t offset, uint32_t value,
                        unsigned size);
void laguna_queue_before_read(CLCard *card, uint32_t offset);

/* rules.c */
extern CLRule *const laguna_rules[];

#endif
