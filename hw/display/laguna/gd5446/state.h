/*
 * The state of a GD5446, and what its units know of each other
 *
 * Most registers lie in the VGA's arrays, and migrate with them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_GD5446_STATE_H
#define LAGUNA_GD5446_STATE_H

#include "qapi/qapi-types-common.h"
#include "../card/card.h"
#include "blit.h"
#include "registers.h"

#define TYPE_CIRRUS_GD5446 "cirrus-gd5446"
OBJECT_DECLARE_SIMPLE_TYPE(GD5446, CIRRUS_GD5446)

/* The chip has no more. The rest of a larger memory is just frame buffer. */
#define GD5446_MAX_MB 4

#define GD5446_ID_NOT_SET UINT32_MAX

/* CR31 to CR39 */
#define GD5446_GEOMETRY_REGISTERS 9

typedef struct GD5446Options {
    uint32_t subsystem_vendor;
    uint32_t subsystem_id;
    bool blitter;
    bool global_vmstate;
    OnOffAuto eager_ram;
} GD5446Options;

typedef struct GD5446Apertures {
    MemoryRegion registers;
    MemoryRegion memory;      /* the BAR, decoded access by access */
    MemoryRegion direct;      /* over it, while the shortcut is open */
    CLShortcut shortcut;
    bool eager;               /* the shortcut never waits */
    bool used_while_off;      /* so that has been logged */
    MemoryRegion legacy_mmio;
    bool mmio_in_legacy;
    bool mmio_at_top;
} GD5446Apertures;

typedef struct GD5446Display {
    uint8_t hidden_dac;
    uint8_t mask_reads;       /* in a row; they lead to the hidden register */
    bool forced_on;           /* whatever SR1[5] says */
} GD5446Display;

typedef struct GD5446Engine {
    bool busy;                /* a blit waits for the host's data */
    bool queued;              /* and the registers hold the next one */
    GD5446BlitSettings settings;
    uint32_t row;
    uint32_t filled;
    uint8_t data[GD5446_MAX_ROW + CL_GAP];
    GD5446Blitter blitter;
    uint32_t logged;
} GD5446Engine;

typedef struct GD5446Window {
    bool enabled;
    uint8_t geometry[GD5446_GEOMETRY_REGISTERS];
} GD5446Window;

typedef struct GD5446Buffers {
    bool graphics_at_0;
    bool swapped;             /* capture has video buffer 1, the window 2 */
    bool shown_swapped;       /* the window follows at the next frame */
} GD5446Buffers;

typedef struct GD5446VPort {
    bool flowing;
    bool irq;
    bool odd;                 /* the field under way */
    bool skip_next;
    /* As the last VREF found them */
    bool armed;
    bool to_buffer_1;
    uint32_t address;
} GD5446VPort;

struct GD5446 {
    CLCard parent_obj;

    GD5446Options options;
    GD5446Display display;
    uint8_t cursor_fine[2];   /* the low bits of X and Y */
    GD5446Apertures apertures;
    uint8_t latches[8];       /* for the extended ways of addressing */
    GD5446Engine engine;
    GD5446Window window;
    GD5446Buffers buffers;
    GD5446VPort vport;
};

static inline GD5446 *gd5446_of(CLCard *card)
{
    return container_of(card, GD5446, parent_obj);
}

/* Whether the machine was first started by release 1.0; see config.c */
static inline bool gd5446_is_from_1_0(const CLCard *card)
{
    return !card->parent_obj.config[PCI_REVISION_ID];
}

/* The memory that the chip knows of */
static inline uint32_t gd5446_own_memory(const CLCard *card)
{
    return MIN(card->vram.size, GD5446_MAX_MB * MiB);
}

/* A field of an indexed register */
#define SR_FIELD(card, reg, name) FIELD_EX8((card)->vga.sr[A_##reg], reg, name)
#define GR_FIELD(card, reg, name) FIELD_EX8((card)->vga.gr[A_##reg], reg, name)
#define CR_FIELD(card, reg, name) FIELD_EX8((card)->vga.cr[A_##reg], reg, name)

/* The bytes of each qword that the host and the engine may write */
static inline uint8_t gd5446_open_lanes(const CLCard *card)
{
    return GR_FIELD(card, GR0B, EXTENDED_WRITES) ? card->vga.sr[A_SR02]
                                                 : UINT8_MAX;
}

/* Table entries for a register that is one number, by its index */
#define SR_BITS(digits, bits) CL_VGA_REG(sr, SR, digits, bits)
#define GR_BITS(digits, bits) CL_VGA_REG(gr, GR, digits, bits)
#define CR_BITS(digits, bits) CL_VGA_REG(cr, CR, digits, bits)

/* chips.c */
extern const CLChip gd5446_chip;

/* config.c */
extern const CLUnit gd5446_config_unit;

/* extensions.c */
extern const CLUnit gd5446_extensions_unit;
void gd5446_extend_mode(CLCard *card, CLCrtcMode *mode);

/* display.c */
extern const CLUnit gd5446_display_unit;
bool gd5446_clock_doubled(CLCard *card);
/* Whether the manual lets the hidden DAC register go with SR7's depth */
bool gd5446_dac_fits_depth(CLCard *card);
CLPixelFormat gd5446_graphics_format(CLCard *card);
const char *gd5446_blank_reason(CLCard *card);
void gd5446_decode_graphics(CLCard *card, CLScan *scan);

/* cursor.c */
extern const CLUnit gd5446_cursor_unit;
void gd5446_decode_cursor(CLCard *card, CLFrame *frame);

/* window.c */
extern const CLUnit gd5446_window_unit;
CLPixelFormat gd5446_window_format(const CLCard *card);
/* Why an enabled window cannot be shown, or NULL */
const char *gd5446_window_fault(CLCard *card);
void gd5446_decode_window(CLCard *card, CLOverlay *overlay);

/* buffers.c */
extern const CLUnit gd5446_buffers_unit;
uint32_t gd5446_video_pitch(const CLCard *card);
uint32_t gd5446_shown_buffer(CLCard *card);
uint32_t gd5446_capture_buffer(CLCard *card);
void gd5446_frame_captured(CLCard *card);
void gd5446_switch_after_blit(CLCard *card);
bool gd5446_switches_by_address(const CLCard *card);
void gd5446_switch_by_address(CLCard *card, uint32_t address);

/* vport.c */
extern const CLUnit gd5446_vport_unit;
bool gd5446_irq_level(CLCard *card);

/* serial.c */
extern const CLUnit gd5446_serial_unit;

/* engine.c */
extern const CLUnit gd5446_engine_unit;
extern const CLAlias gd5446_engine_aliases[];
/* Whether writes to that half of the memory BAR are a blit's data now */
bool gd5446_engine_listens(const CLCard *card, bool upper_half);
/* Bytes that are left when the blit ends are dropped. */
void gd5446_engine_feed(CLCard *card, uint32_t data, unsigned size);

/* host-access.c */
extern const CLUnit gd5446_host_access_unit;
/* Whether the two below would only copy a byte to or from its address */
bool gd5446_host_access_is_plain(CLCard *card);
uint8_t gd5446_host_read(CLCard *card, uint32_t address);
void gd5446_host_write(CLCard *card, uint32_t address, uint8_t value);
/* The same two for the VGA's planes */
uint8_t gd5446_planar_read(CLCard *card, uint32_t address);
void gd5446_planar_write(CLCard *card, uint32_t address, uint8_t value);

/* apertures.c */
extern const CLUnit gd5446_apertures_unit;
void gd5446_decode_banks(CLCard *card, CLBanks *banks);
uint32_t gd5446_legacy_read(CLCard *card, uint32_t addr, unsigned size);
void gd5446_legacy_write(CLCard *card, uint32_t addr, uint32_t value,
                         unsigned size);

/* rules.c */
extern CLRule *const gd5446_rules[];

#endif
