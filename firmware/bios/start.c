/*
 * What SeaVGABIOS's start-up calls
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/card.h"
#include "bios/font.h"
#include "bios/palette.h"
#include "bios/parameters.h"
#include "bios/start.h"
#include "common/chip.h"
#include "vgautil.h"

/* Only the first run can write to the ROM. */
int start_card(void)
{
    int is_first = !GET_GLOBAL(HaveRunInit);
    u32 memory;

    if (is_first && !card_find(chip_has_id)) {
        return -1;
    }
    memory = chip_setup();
    if (is_first) {
        card_note_memory(memory);
    }

    /* No mode set loads all the entries. */
    outb(0, DAC_INDEX_PORT);
    for (int i = 0; i < DAC_ENTRIES; i++) {
        dac_write(0);
    }
    return memory ? 0 : -1;
}

void start_data_area(void)
{
    parameters_start();
    BDA_SET(crtc_address, CR_PORT);
    BDA_SET(video_ctl, CTL_256KB);
    BDA_SET(video_switches, SWITCHES_ENHANCED);
    BDA_SET(dcc_index, DISPLAY_COLOUR_VGA);
    far_write32(VECTOR_OLD_VIDEO, far_read32(VECTOR_VIDEO));
    far_write32(VECTOR_FONT, font_in_rom(8));
    far_write32(VECTOR_UPPER_FONT, font_in_rom(8) + 8 * CHARACTERS / 2);
}
