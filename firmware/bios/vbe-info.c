/*
 * VBE's two blocks of information
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/card.h"
#include "bios/entry.h"
#include "bios/vbe-info.h"
#include "common/display.h"
#include "std/vbe.h"

#define VBE_VERSION    0x0300
#define OEM_REVISION   0x0100
#define BLOCK_BYTES    256
#define CGA_BANK_KB    8
#define WIDE_CHARACTER 9

#define ATTRIBUTE(name) VBE_MODE_ATTRIBUTE_##name
#define IN_INFO(field)  FIELD_OF(block, struct vbe_info, field)

/* Only the start of a mode's block has anything in it. */
#define MODE_INFO_BYTES ALIGN(offsetof(struct vbe_mode_info, reserved), 4)

/* The OEM's string, then the vendor, the product and the revision */
#define OEM_STRING "Laguna for QEMU: " CHIP_NAME
#define VENDOR     "Laguna for QEMU"
static const char strings[] ROM_DATA =
    OEM_STRING "\0" VENDOR "\0" CHIP_NAME "\0" "1.0";

static void list_modes(Far list)
{
    ListedMode listed;

    for (u32 i = 0; modes_get(i, &listed); i++) {
        Screen screen;
        Timing timing;

        if (screen_find(listed.vbe_number, &screen, &timing)) {
            far_write16(list, listed.vbe_number);
            list += sizeof(u16);
        }
    }
    far_write16(list, VBE_VESA_MODE_END_OF_LIST);
}

/* A caller that knows VBE 2.0 has a second 256 bytes, for the strings. */
void vbe_describe_controller(Far block)
{
    int is_long = far_read32(IN_INFO(signature)) == VBE2_SIGNATURE;
    Far text = is_long ? block + BLOCK_BYTES : IN_ROM(strings);

    far_fill(block, 0, (BLOCK_BYTES << is_long) / sizeof(u32));
    if (is_long) {
        far_copy(text, IN_ROM(strings), sizeof(strings));
    }
    far_write32(IN_INFO(signature), VESA_SIGNATURE);
    far_write16(IN_INFO(version), VBE_VERSION);
    far_write32(IN_INFO(oem_string), text);
    far_write32(IN_INFO(capabilities), CHIP_MAX_DAC_BITS > VGA_DAC_BITS
                                       ? VBE_CAPABILITY_8BIT_DAC : 0);
    far_write32(IN_INFO(video_mode), IN_INFO(reserved));
    far_write16(IN_INFO(total_memory), card_memory() / WINDOW_BYTES);
    far_write16(IN_INFO(oem_revision), OEM_REVISION);
    text += sizeof(OEM_STRING);
    far_write32(IN_INFO(oem_vendor_string), text);
    text += sizeof(VENDOR);
    far_write32(IN_INFO(oem_product_string), text);
    far_write32(IN_INFO(oem_revision_string), text + sizeof(CHIP_NAME));
    list_modes(IN_INFO(reserved));
}

static u16 attributes_of(const Screen *screen)
{
    u16 bits = ATTRIBUTE(SUPPORTED) | ATTRIBUTE(EXTENDED_INFORMATION_AVAILABLE);

    bits |= is_text(screen) ? 0 : ATTRIBUTE(GRAPHICS_MODE);
    bits |= screen->palette == PALETTE_MONO ? 0 : ATTRIBUTE(COLOR_MODE);
    bits |= can_be_linear(screen) ? ATTRIBUTE(LINEAR_FRAME_BUFFER_MODE) : 0;
    bits |= screen_banked_pages(screen) ? ATTRIBUTE(TTY_BIOS_SUPPORT)
                                        : ATTRIBUTE(NO_VGA_COMPATIBLE_WINDOW);
    if (is_extended(screen)) {
        bits |= screen->mode.height == 200 ? ATTRIBUTE(DOUBLE_SCAN_MODE) :
                CHIP_INTERLACES ? ATTRIBUTE(INTERLACE_MODE) : 0;
    }
    return bits;
}

/* Programs divide by the window's sizes, even in a mode that has no window. */
static void describe_window(const Screen *screen, struct vbe_mode_info *info)
{
    u32 pages = screen_banked_pages(screen);

    info->win_granularity = info->win_size = WINDOW_BYTES / 1024;
    info->winA_seg = screen_memory(screen) >> 16;
    info->win_func_ptr.segoff = IN_ROM(entry_104f05);
    if (pages) {
        info->winA_attributes = VBE_WINDOW_ATTRIBUTE_RELOCATABLE |
                                VBE_WINDOW_ATTRIBUTE_READABLE |
                                VBE_WINDOW_ATTRIBUTE_WRITEABLE;
        info->pages = info->bank_pages = pages - 1;
    }
}

/* The size and place of red, green, blue and the rest, in both their copies */
static void describe_colours(int depth, struct vbe_mode_info *info)
{
    static const u8 fields[][8] ROM_DATA = {
        { 5, 10, 5, 5, 5, 0, 1, 15 }, { 5, 11, 6, 5, 5, 0, 0, 0 },
        { 8, 16, 8, 8, 8, 0, 0, 0 }, { 8, 16, 8, 8, 8, 0, 8, 24 },
    };
    const u8 *ours = fields[depth / 8 - 1];

    rom_copy(&info->red_size, ours, sizeof(fields[0]));
    rom_copy(&info->linear_red_size, ours, sizeof(fields[0]));
    if (info->alpha_size) {
        info->directcolor_info = VBE_DIRECTCOLOR_RESERVED_BITS_AVAILABLE;
    }
}

static void describe_layout(const Screen *screen, struct vbe_mode_info *info)
{
    int is_cga = screen->model == MM_CGA;

    info->bytes_per_scanline = screen->mode.pitch;
    info->xres = screen->mode.width;
    info->yres = screen->mode.height;
    info->ycharsize = screen_character_height(screen);
    info->xcharsize = is_text(screen) && (info->ycharsize == 16 ||
                                          screen->number == MODE_MONO_TEXT)
                      ? WIDE_CHARACTER : 8;
    info->planes = screen->planes;
    info->bits_per_pixel = screen->mode.depth;
    info->mem_model = screen->model;
    info->banks = is_cga ? 2 : 1;
    info->bank_size = is_cga ? CGA_BANK_KB : 0;
    info->reserved0 = 1;
}

/* The older page count is the banked one, if the mode can be banked. */
void vbe_describe_mode(const Screen *screen, Far block)
{
    u32 start[MODE_INFO_BYTES / sizeof(u32)];
    struct vbe_mode_info *info = (void *)start;

    far_fill(ON_STACK(start), 0, ARRAY_SIZE(start));
    info->mode_attributes = attributes_of(screen);
    describe_layout(screen, info);
    if (can_be_linear(screen)) {
        info->phys_base = chip_frame_buffer();
        info->linear_bytes_per_scanline = screen->mode.pitch;
        info->pages = info->linear_pages =
            mode_pages(&screen->mode, card_memory()) - 1;
    }
    if (screen->model == MM_DIRECT) {
        describe_colours(screen->mode.depth, info);
    }
    if (is_extended(screen)) {
        info->pixclock_max = display_max_clock(&screen->mode);
    }
    describe_window(screen, info);
    far_fill(block, 0, BLOCK_BYTES / sizeof(u32));
    far_store(block, start, sizeof(start));
}
