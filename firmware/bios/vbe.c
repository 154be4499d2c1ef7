/*
 * The VESA BIOS Extensions: INT 10h with AH = 4Fh
 *
 * Each function returns the status that goes in AH.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/entry.h"
#include "bios/palette.h"
#include "bios/retrace.h"
#include "bios/set-mode.h"
#include "bios/state.h"
#include "bios/vbe-info.h"
#include "bios/vbe.h"
#include "bios/viewport.h"
#include "common/ddc.h"
#include "common/display.h"
#include "std/vbe.h"

#define DONE        VBE_RETURN_STATUS_SUCCESSFULL
#define FAILED      VBE_RETURN_STATUS_FAILED
#define NO_HARDWARE VBE_RETURN_STATUS_NOT_SUPPORTED
#define WRONG_MODE  VBE_RETURN_STATUS_INVALID
#define UNKNOWN     (-1)

enum {
    FN_CONTROLLER_INFO, FN_MODE_INFO, FN_SET_MODE, FN_GET_MODE, FN_STATE,
    FN_WINDOW, FN_LINE_LENGTH, FN_DISPLAY_START, FN_DAC_WIDTH, FN_PALETTE,
    FN_PROTECTED_MODE, FN_PIXEL_CLOCK,
    FN_POWER = 0x10,
    FN_DDC = 0x15,
};

/* Subfunctions, in BL */
enum { LENGTH_SET_PIXELS, LENGTH_GET, LENGTH_SET_BYTES, LENGTH_GET_MAX };
enum { START_SET, START_GET, START_SET_ADDRESS };
enum { WIDTH_SET, WIDTH_GET };
enum { PALETTE_SET, PALETTE_GET, PALETTE_SET_SECOND, PALETTE_GET_SECOND };
enum { POWER_REPORT, POWER_SET, POWER_GET };
enum { DDC_REPORT, DDC_READ_EDID };
#define IN_RETRACE 0x80

#define POWER_STANDBY 0x01
#define POWER_SUSPEND 0x02
#define POWER_OFF     0x04
#define POWER_VERSION 0x10
#define STATIC_SYNCS  (CHIP_STATIC_HSYNC | CHIP_STATIC_VSYNC)

#define DDC_LEVEL_2 0x02
#define DDC_SECONDS 1

static Far callers_block(const struct bregs *regs)
{
    return FAR(regs->es, regs->di);
}

static noinline int mode_info(const struct bregs *regs)
{
    Screen screen;
    Timing timing;

    if (!screen_find(regs->cx & ~MF_VBEFLAGS, &screen, &timing)) {
        return FAILED;
    }
    vbe_describe_mode(&screen, callers_block(regs));
    return DONE;
}

/* Returns whether the mode can have the caller's timing. */
static int read_timing(Far block, const Screen *screen, Timing *timing)
{
    u8 start[offsetof(struct vbe_crtc_info, reserved)];
    const struct vbe_crtc_info *crtc = (void *)start;

    far_load(start, block, sizeof(start));
    timing->clock_hz = crtc->pixclock;
    timing->hsync_start = crtc->horiz_sync_start;
    timing->hsync_end = crtc->horiz_sync_end;
    timing->htotal = crtc->horiz_total;
    timing->vsync_start = crtc->vert_sync_start;
    timing->vsync_end = crtc->vert_sync_end;
    timing->vtotal = crtc->vert_total;
    timing->flags = crtc->flags;
    return is_extended(screen) && display_can_show(&screen->mode, timing);
}

static noinline int set_vbe_mode(const struct bregs *regs)
{
    u32 flags = regs->bx & MF_VBEFLAGS;
    Screen screen;
    Timing timing;

    if (!screen_find(regs->bx & ~MF_VBEFLAGS, &screen, &timing) ||
        !(flags & MF_LINEARFB ? can_be_linear(&screen)
                              : screen_banked_pages(&screen)) ||
        (flags & MF_CUSTOMCRTC &&
         !read_timing(callers_block(regs), &screen, &timing))) {
        return FAILED;
    }
    set_mode(&screen, &timing, flags);
    return DONE;
}

/* The answer sets the same mode again, even after function 00h. */
static int get_mode(struct bregs *regs, const Screen *screen)
{
    regs->bx = screen->vbe_number | far_read16(BDA_VBE_FLAGS) |
               (screen_banked_pages(screen) ? 0 : MF_LINEARFB);
    return DONE;
}

static int save_or_restore(struct bregs *regs)
{
    u32 blocks;

    if (regs->dl > STATE_RESTORE || regs->cx >= 2 * STATE_EXTENSIONS) {
        return FAILED;
    }
    blocks = state_transfer(regs->dl, regs->cx, FAR(regs->es, regs->bx));
    if (regs->dl == STATE_SIZE) {
        regs->bx = blocks;
    }
    return DONE;
}

static int window_control(struct bregs *regs, const Screen *screen)
{
    if (far_read16(BDA_VBE_FLAGS) & MF_LINEARFB) {
        return WRONG_MODE;
    }
    if (regs->bl || regs->bh > 1) {
        return FAILED;
    }
    if (regs->bh) {
        regs->dx = viewport_window();
        return DONE;
    }
    return viewport_move_window(screen, regs->dx) ? DONE : FAILED;
}

static u16 at_most_16_bits(u32 value)
{
    return value < 0xffff ? value : 0xffff;
}

static int line_length(struct bregs *regs, const Screen *screen)
{
    u32 bytes = regs->bl == LENGTH_SET_PIXELS
                ? viewport_bytes_of(screen, regs->cx) : regs->cx;

    if (regs->bl > LENGTH_GET_MAX) {
        return FAILED;
    }
    if ((regs->bl == LENGTH_SET_PIXELS || regs->bl == LENGTH_SET_BYTES) &&
        !viewport_set_pitch(screen, bytes)) {
        return NO_HARDWARE;
    }
    bytes = regs->bl == LENGTH_GET_MAX ? viewport_max_pitch(screen)
                                       : viewport_pitch(screen);
    if (!bytes) {
        return FAILED;
    }
    regs->bx = bytes;
    regs->cx = viewport_pixels_of(screen, bytes);
    regs->dx = at_most_16_bits(viewport_lines(screen, bytes));
    return DONE;
}

static int display_start(struct bregs *regs, const Screen *screen)
{
    int wait = regs->bl & IN_RETRACE;

    if (regs->bl == START_GET && viewport_pitch(screen)) {
        u32 pixel = viewport_first_pixel(screen);

        regs->bh = 0;
        regs->cx = pixel;
        regs->dx = pixel >> 16;
        return DONE;
    }
    switch (regs->bl & ~IN_RETRACE) {
    case START_SET:
        return viewport_show_pixel(screen, regs->cx, regs->dx, wait) ? DONE
                                                                     : FAILED;
    case START_SET_ADDRESS:
        return viewport_show_address(screen, regs->ecx, wait) ? DONE : FAILED;
    default:
        return FAILED;
    }
}

/* The VGA's modes and the planar ones have only the narrow palette. */
static int dac_width(struct bregs *regs, const Screen *screen)
{
    if (screen->model == MM_DIRECT) {
        return WRONG_MODE;
    }
    if (regs->bl > WIDTH_GET) {
        return FAILED;
    }
    if (regs->bl == WIDTH_SET && can_be_linear(screen)) {
        chip_widen_dac(regs->bh >= 8);
    }
    regs->bh = chip_dac_bits();
    return DONE;
}

/* An entry is a dword, with blue in its low byte. */
static int palette_data(const struct bregs *regs)
{
    int reading = regs->bl == PALETTE_GET;

    if (regs->bl == PALETTE_SET_SECOND || regs->bl == PALETTE_GET_SECOND) {
        return NO_HARDWARE;
    }
    if (regs->dx + regs->cx > DAC_ENTRIES ||
        (!reading && (regs->bl & ~IN_RETRACE) != PALETTE_SET)) {
        return FAILED;
    }
    if (regs->bl & IN_RETRACE) {
        wait_for_retrace();
    }
    outb(regs->dl, reading ? DAC_READ_INDEX_PORT : DAC_INDEX_PORT);
    for (u32 i = 0; i < regs->cx; i++) {
        Far entry = FAR(regs->es, regs->di + i * sizeof(u32));

        if (reading) {
            far_write32(entry, dac_read());
        } else {
            dac_write(far_read32(entry));
        }
    }
    return DONE;
}

static int protected_mode_table(struct bregs *regs)
{
    if (regs->bl) {
        return FAILED;
    }
    regs->es = get_global_seg();
    regs->di = (u32)pm_table;
    regs->cx = (u32)pm_table_end - (u32)pm_table;
    return DONE;
}

static noinline int pixel_clock(struct bregs *regs)
{
    Screen screen;
    Timing timing;

    if (regs->bl || !screen_find(regs->dx & ~MF_VBEFLAGS, &screen, &timing) ||
        !is_extended(&screen)) {
        return FAILED;
    }
    regs->ecx = display_nearest_clock(&screen.mode, regs->ecx);
    return DONE;
}

static int set_power_state(u8 state)
{
    if (state > POWER_SUSPEND && state != POWER_OFF) {
        return NO_HARDWARE;
    }
    vga_change(CHIP_SYNC_REGISTER, STATIC_SYNCS,
               (state & (POWER_STANDBY | POWER_OFF) ? CHIP_STATIC_HSYNC : 0) |
               (state & (POWER_SUSPEND | POWER_OFF) ? CHIP_STATIC_VSYNC : 0));
    return DONE;
}

static u8 power_state(void)
{
    u8 stopped = vga_read(CHIP_SYNC_REGISTER);

    if (stopped & CHIP_STATIC_HSYNC) {
        return stopped & CHIP_STATIC_VSYNC ? POWER_OFF : POWER_STANDBY;
    }
    return stopped & CHIP_STATIC_VSYNC ? POWER_SUSPEND : 0;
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

/* CX is the monitor's number. A one-byte address reaches two blocks. */
static noinline int display_data_channel(struct bregs *regs)
{
    u8 block[EDID_BLOCK_BYTES];
    u8 extensions;

    if (regs->cx || !ddc_read(EDID_EXTENSION_COUNT, 1, &extensions)) {
        return FAILED;
    }
    if (regs->bl == DDC_REPORT) {
        regs->bh = DDC_SECONDS;
        regs->bl = DDC_LEVEL_2;
        return DONE;
    }
    if (regs->bl != DDC_READ_EDID || regs->dx > (extensions ? 1 : 0) ||
        !ddc_read(regs->dx * sizeof(block), sizeof(block), block)) {
        return FAILED;
    }
    far_store(callers_block(regs), block, sizeof(block));
    return DONE;
}

/* The functions that act on the present mode */
static noinline int function_in_mode(struct bregs *regs, u8 function)
{
    Screen screen;

    screen_now(&screen);
    switch (function) {
    case FN_GET_MODE:
        return get_mode(regs, &screen);
    case FN_WINDOW:
        return window_control(regs, &screen);
    case FN_LINE_LENGTH:
        return line_length(regs, &screen);
    case FN_DISPLAY_START:
        return display_start(regs, &screen);
    case FN_DAC_WIDTH:
        return dac_width(regs, &screen);
    default:
        return UNKNOWN;
    }
}

static int any_function(struct bregs *regs)
{
    switch (regs->al) {
    case FN_CONTROLLER_INFO:
        vbe_describe_controller(callers_block(regs));
        return DONE;
    case FN_MODE_INFO:
        return mode_info(regs);
    case FN_SET_MODE:
        return set_vbe_mode(regs);
    case FN_STATE:
        return save_or_restore(regs);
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
        return function_in_mode(regs, regs->al);
    }
}

static void answer(struct bregs *regs, int status)
{
    regs->ah = status == UNKNOWN ? FAILED : status;
    regs->al = status == UNKNOWN ? VBE_RETURN_STATUS_UNSUPPORTED
                                 : VBE_RETURN_STATUS_SUPPORTED;
}

void vbe_function(struct bregs *regs)
{
    answer(regs, any_function(regs));
}

/* SeaVGABIOS's entry for the window's far call comes here, with any AX. */
void VISIBLE16 vbe_104f05(struct bregs *regs)
{
    answer(regs, function_in_mode(regs, FN_WINDOW));
}
