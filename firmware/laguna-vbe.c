/*
 * The VBE functions that SeaVGABIOS lacks, or cannot do for this chip alone
 *
 * Each returns the status that goes in AH.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

#define DONE        VBE_RETURN_STATUS_SUCCESSFULL
#define FAILED      VBE_RETURN_STATUS_FAILED
#define NO_HARDWARE VBE_RETURN_STATUS_NOT_SUPPORTED

enum {
    FN_CONTROLLER_INFO = 0x00,
    FN_MODE_INFO = 0x01,
    FN_SET_MODE = 0x02,
    FN_WINDOW = 0x05,
    FN_LINE_LENGTH = 0x06,
    FN_DISPLAY_START = 0x07,
    FN_PALETTE = 0x09,
    FN_PROTECTED_MODE = 0x0a,
    FN_PIXEL_CLOCK = 0x0b,
    FN_POWER = 0x10,
    FN_DDC = 0x15,
};

/* Subfunctions, in BL */
enum { LENGTH_SET_PIXELS, LENGTH_GET, LENGTH_SET_BYTES, LENGTH_GET_MAX };
enum { START_SET, START_GET, START_SET_ADDRESS };
enum { PALETTE_SET, PALETTE_GET, PALETTE_SET_SECOND, PALETTE_GET_SECOND };
enum { POWER_REPORT, POWER_SET, POWER_GET };
enum { DDC_REPORT, DDC_READ_EDID };
#define IN_RETRACE 0x80

#define CRTC_DOUBLE_SCAN    0x01
#define CRTC_INTERLACED     0x02
#define CRTC_HSYNC_NEGATIVE 0x04
#define CRTC_VSYNC_NEGATIVE 0x08

#define POWER_STANDBY 0x01
#define POWER_SUSPEND 0x02
#define POWER_OFF     0x04
#define POWER_VERSION 0x10

#define DDC_LEVEL_2          0x02
#define DDC_SECONDS          1
#define EDID_EXTENSION_COUNT 126

#define PALETTE_ENTRIES 256
#define PAN_PIXELS_24   4

typedef struct PaletteEntry {
    u8 blue, green, red, unused;
} PaletteEntry;

static char laguna_product[] VAR16 = "Laguna CL-GD546x";

static int controller_info(struct bregs *regs)
{
    struct vbe_info *info_far = (void *)(u32)regs->di;

    handle_104f(regs);
    SET_FARVAR(regs->es, info_far->oem_product_string,
               SEGOFF(get_global_seg(), (u32)laguna_product));
    return regs->ah;
}

static int can_be_linear(struct vgamode_s *vmode_g)
{
    return laguna_extended_mode(vmode_g) && !laguna_is_planar(vmode_g);
}

static void describe_banked(u16 seg, struct vbe_mode_info *info_far,
                            struct vgamode_s *vmode_g)
{
    u32 pages = laguna_pages(vmode_g, BANKED_BYTES);

    if (pages) {
        SET_FARVAR(seg, info_far->pages, pages - 1);
        SET_FARVAR(seg, info_far->bank_pages, pages - 1);
        return;
    }
    SET_FARVAR(seg, info_far->mode_attributes,
               GET_FARVAR(seg, info_far->mode_attributes) |
               VBE_MODE_ATTRIBUTE_NO_VGA_COMPATIBLE_WINDOW);
    memset_far(seg, &info_far->winA_attributes, 0,
               offsetof(struct vbe_mode_info, bytes_per_scanline) -
               offsetof(struct vbe_mode_info, winA_attributes));
}

static void describe_linear(u16 seg, struct vbe_mode_info *info_far,
                            struct vgamode_s *vmode_g)
{
    if (can_be_linear(vmode_g)) {
        u32 pages = laguna_pages(vmode_g, GET_GLOBAL(VBE_total_memory));

        SET_FARVAR(seg, info_far->phys_base, laguna_frame_buffer());
        SET_FARVAR(seg, info_far->pages, pages - 1);
        SET_FARVAR(seg, info_far->linear_pages, pages - 1);
        return;
    }
    SET_FARVAR(seg, info_far->mode_attributes,
               GET_FARVAR(seg, info_far->mode_attributes) &
               ~VBE_MODE_ATTRIBUTE_LINEAR_FRAME_BUFFER_MODE);
    SET_FARVAR(seg, info_far->phys_base, 0);
}

/* The older page count is the banked one, if the mode can be banked. */
static int mode_info(struct bregs *regs)
{
    struct vbe_mode_info *info_far = (void *)(u32)regs->di;
    struct vgamode_s *vmode_g = laguna_find_mode(regs->cx & ~MF_VBEFLAGS);

    if (!vmode_g) {
        return FAILED;
    }
    handle_104f(regs);
    describe_linear(regs->es, info_far, vmode_g);
    if (laguna_extended_mode(vmode_g)) {
        describe_banked(regs->es, info_far, vmode_g);
        SET_FARVAR(regs->es, info_far->pixclock_max,
                   laguna_max_clock_hz(laguna_pixel_bytes(vmode_g)));
    }
    return DONE;
}

/* Returns whether the mode can have the caller's timing. */
static int read_timing(const struct bregs *regs, struct vgamode_s *vmode_g,
                       Timing *timing)
{
    struct vbe_crtc_info *crtc_far = (void *)(u32)regs->di;
    u16 seg = regs->es;
    u8 flags = GET_FARVAR(seg, crtc_far->flags);

    timing->clock_hz = GET_FARVAR(seg, crtc_far->pixclock);
    timing->hsync_start = GET_FARVAR(seg, crtc_far->horiz_sync_start);
    timing->hsync_end = GET_FARVAR(seg, crtc_far->horiz_sync_end);
    timing->htotal = GET_FARVAR(seg, crtc_far->horiz_total);
    timing->vsync_start = GET_FARVAR(seg, crtc_far->vert_sync_start);
    timing->vsync_end = GET_FARVAR(seg, crtc_far->vert_sync_end);
    timing->vtotal = GET_FARVAR(seg, crtc_far->vert_total);
    timing->polarity = (flags & CRTC_HSYNC_NEGATIVE ? MISC_HSYNC_NEGATIVE : 0) |
                       (flags & CRTC_VSYNC_NEGATIVE ? MISC_VSYNC_NEGATIVE : 0);
    return laguna_extended_mode(vmode_g) &&
           !(flags & (CRTC_DOUBLE_SCAN | CRTC_INTERLACED)) &&
           laguna_timing_is_possible(vmode_g, timing);
}

static int has_access(struct vgamode_s *vmode_g, int flags)
{
    return (flags & MF_LINEARFB) ? can_be_linear(vmode_g)
                                 : laguna_pages(vmode_g, BANKED_BYTES) > 0;
}

static int set_vbe_mode(const struct bregs *regs)
{
    int number = regs->bx & ~MF_VBEFLAGS, flags = regs->bx & MF_VBEFLAGS;
    struct vgamode_s *vmode_g = laguna_find_mode(number);
    LagunaMode *mode_g = laguna_extended_mode(vmode_g);
    Timing timing;

    if (!vmode_g || !has_access(vmode_g, flags) ||
        (flags & MF_CUSTOMCRTC && !read_timing(regs, vmode_g, &timing)) ||
        vga_set_mode(number, flags)) {
        return FAILED;
    }
    if (flags & MF_CUSTOMCRTC) {
        laguna_set_timing(vmode_g, &timing);
    }
    if (mode_g && GET_GLOBAL(mode_g->cirrus_number)) {
        SET_BDA(video_mode, GET_GLOBAL(mode_g->cirrus_number));
    }
    return DONE;
}

static int line_length(struct bregs *regs, struct vgamode_s *vmode_g)
{
    u32 bits = vga_bpp(vmode_g);
    u32 bytes = regs->bl == LENGTH_SET_PIXELS ? DIV_ROUND_UP(regs->cx * bits, 8)
                                              : regs->cx;

    if (regs->bl > LENGTH_GET_MAX) {
        return FAILED;
    }
    if ((regs->bl == LENGTH_SET_PIXELS || regs->bl == LENGTH_SET_BYTES) &&
        laguna_set_linelength(vmode_g, bytes)) {
        return NO_HARDWARE;
    }
    bytes = regs->bl == LENGTH_GET_MAX ? laguna_max_linelength(vmode_g)
                                       : laguna_get_linelength(vmode_g);
    if (!bytes) {
        return FAILED;
    }
    regs->bx = bytes;
    regs->cx = bytes * 8 / bits;
    regs->dx = laguna_reach(vmode_g) / bytes;
    return DONE;
}

/* The start is a whole number of dwords, and must not split a pixel. */
static u32 pixel_address(struct vgamode_s *vmode_g, u32 x, u32 y)
{
    u32 bits = vga_bpp(vmode_g);

    if (bits == 24) {
        x = ALIGN_DOWN(x, PAN_PIXELS_24);
    }
    return y * laguna_get_linelength(vmode_g) + x * bits / 8;
}

static int get_display_start(struct bregs *regs, struct vgamode_s *vmode_g)
{
    u32 address = laguna_get_displaystart(vmode_g);
    u32 pitch = laguna_get_linelength(vmode_g);

    if (!pitch) {
        return FAILED;
    }
    regs->bh = 0;
    regs->cx = address % pitch * 8 / vga_bpp(vmode_g);
    regs->dx = address / pitch;
    return DONE;
}

static int display_start(struct bregs *regs, struct vgamode_s *vmode_g)
{
    u8 function = regs->bl & ~IN_RETRACE;
    u32 address = function == START_SET
                  ? pixel_address(vmode_g, regs->cx, regs->dx) : regs->ecx;

    if (regs->bl == START_GET) {
        return get_display_start(regs, vmode_g);
    }
    if ((function != START_SET && function != START_SET_ADDRESS) ||
        laguna_set_displaystart(vmode_g, address)) {
        return FAILED;
    }
    if (regs->bl & IN_RETRACE) {
        laguna_wait_for_retrace();
    }
    return DONE;
}

static void write_palette(const struct bregs *regs)
{
    PaletteEntry *entries_far = (void *)(u32)regs->di;

    outb(regs->dl, DAC_INDEX_PORT);
    for (int i = 0; i < regs->cx; i++) {
        outb(GET_FARVAR(regs->es, entries_far[i].red), DAC_DATA_PORT);
        outb(GET_FARVAR(regs->es, entries_far[i].green), DAC_DATA_PORT);
        outb(GET_FARVAR(regs->es, entries_far[i].blue), DAC_DATA_PORT);
    }
}

static void read_palette(const struct bregs *regs)
{
    PaletteEntry *entries_far = (void *)(u32)regs->di;

    outb(regs->dl, VGAREG_DAC_READ_ADDRESS);
    for (int i = 0; i < regs->cx; i++) {
        SET_FARVAR(regs->es, entries_far[i].red, inb(DAC_DATA_PORT));
        SET_FARVAR(regs->es, entries_far[i].green, inb(DAC_DATA_PORT));
        SET_FARVAR(regs->es, entries_far[i].blue, inb(DAC_DATA_PORT));
        SET_FARVAR(regs->es, entries_far[i].unused, 0);
    }
}

static int palette_data(const struct bregs *regs)
{
    if (regs->bl == PALETTE_SET_SECOND || regs->bl == PALETTE_GET_SECOND) {
        return NO_HARDWARE;
    }
    if (regs->dx + regs->cx > PALETTE_ENTRIES) {
        return FAILED;
    }
    switch (regs->bl) {
    case PALETTE_SET + IN_RETRACE:
        laguna_wait_for_retrace();
        /* fall through */
    case PALETTE_SET:
        write_palette(regs);
        return DONE;
    case PALETTE_GET:
        read_palette(regs);
        return DONE;
    default:
        return FAILED;
    }
}

static int protected_mode_table(struct bregs *regs)
{
    if (regs->bl) {
        return FAILED;
    }
    regs->es = get_global_seg();
    regs->di = (u32)laguna_pm_table;
    regs->cx = (u32)laguna_pm_table_end - (u32)laguna_pm_table;
    return DONE;
}

static int pixel_clock(struct bregs *regs)
{
    struct vgamode_s *vmode_g = laguna_find_mode(regs->dx & ~MF_VBEFLAGS);
    Clock clock;

    if (regs->bl || !laguna_extended_mode(vmode_g)) {
        return FAILED;
    }
    laguna_find_clock(vmode_g, regs->ecx, &clock);
    regs->ecx = clock.hz;
    return DONE;
}

static int set_power_state(u8 state)
{
    u8 stopped = 0;

    if (state > POWER_SUSPEND && state != POWER_OFF) {
        return NO_HARDWARE;
    }
    if (state & (POWER_STANDBY | POWER_OFF)) {
        stopped |= CR_MISC_STATIC_HSYNC;
    }
    if (state & (POWER_SUSPEND | POWER_OFF)) {
        stopped |= CR_MISC_STATIC_VSYNC;
    }
    stdvga_crtc_mask(stdvga_get_crtc(), CR_MISC,
                     CR_MISC_STATIC_HSYNC | CR_MISC_STATIC_VSYNC, stopped);
    return DONE;
}

static u8 power_state(void)
{
    u8 syncs = stdvga_crtc_read(stdvga_get_crtc(), CR_MISC);

    if (syncs & CR_MISC_STATIC_HSYNC) {
        return syncs & CR_MISC_STATIC_VSYNC ? POWER_OFF : POWER_STANDBY;
    }
    return syncs & CR_MISC_STATIC_VSYNC ? POWER_SUSPEND : 0;
}

static int power_management(struct bregs *regs)
{
    switch (regs->bl) {
    case POWER_REPORT:
        regs->bh = POWER_STANDBY | POWER_SUSPEND | POWER_OFF;
        regs->bl = POWER_VERSION;
        return DONE;
    case POWER_SET:
        return set_power_state(regs->bh);
    case POWER_GET:
        regs->bh = power_state();
        return DONE;
    default:
        return FAILED;
    }
}

/* A one-byte address reaches two blocks. */
static int display_data_channel(struct bregs *regs)
{
    int extensions = laguna_edid_byte(EDID_EXTENSION_COUNT);

    if (extensions < 0) {
        return FAILED;
    }
    if (regs->bl == DDC_REPORT) {
        regs->bh = DDC_SECONDS;
        regs->bl = DDC_LEVEL_2;
        return DONE;
    }
    if (regs->bl != DDC_READ_EDID || regs->dx > (extensions ? 1 : 0) ||
        laguna_ddc_read(regs->dx * EDID_BLOCK_BYTES, EDID_BLOCK_BYTES, regs->es,
                        (u8 *)(u32)regs->di)) {
        return FAILED;
    }
    return DONE;
}

/* Returns -1 to leave the function to SeaVGABIOS. */
static int vbe_function(struct bregs *regs)
{
    struct vgamode_s *vmode_g = get_current_mode();
    LagunaMode *mode_g = laguna_extended_mode(vmode_g);

    switch (regs->al) {
    case FN_CONTROLLER_INFO:
        return controller_info(regs);
    case FN_MODE_INFO:
        return mode_info(regs);
    case FN_SET_MODE:
        return set_vbe_mode(regs);
    case FN_WINDOW:
        /* In a linear mode, SeaVGABIOS forgets to set AL. */
        handle_104f(regs);
        return regs->ah;
    case FN_LINE_LENGTH:
        return mode_g ? line_length(regs, vmode_g) : -1;
    case FN_DISPLAY_START:
        return mode_g ? display_start(regs, vmode_g) : -1;
    case FN_PALETTE:
        return palette_data(regs);
    case FN_PROTECTED_MODE:
        return protected_mode_table(regs);
    case FN_PIXEL_CLOCK:
        return pixel_clock(regs);
    case FN_POWER:
        return power_management(regs);
    case FN_DDC:
        return display_data_channel(regs);
    default:
        return -1;
    }
}

void laguna_104f(struct bregs *regs)
{
    int status = vbe_function(regs);

    if (status < 0) {
        handle_104f(regs);
        return;
    }
    regs->ah = status;
    regs->al = VBE_RETURN_STATUS_SUPPORTED;
}
