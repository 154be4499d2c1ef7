/*
 * The GD5446's own registers, and what the files of its back end share
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef GD5446_GD5446_H
#define GD5446_GD5446_H

#include "common/chip.h"

#define SR_KEY                  SR(0x06)
#define SR_KEY_OPEN             0x12
#define SR_DEPTH_8              0x00 /* these are in SR_EXTENDED_MODE */
#define SR_DEPTH_24             0x04
#define SR_DEPTH_16             0x06
#define SR_DEPTH_32             0x08
#define SR_LINEAR               0x10
#define SR_DDC                  SR(0x08)
#define SR_DDC_CLOCK_IN         0x04
#define SR_DDC_ON               0x40
#define SR_DDC_DATA_IN          0x80
#define SR_OLD_MEMORY_SIZE      SR(0x0a)
#define SR_DRAM                 SR(0x0f)
#define SR_DRAM_32_BITS         0x10
#define SR_DRAM_64_BITS         0x18
#define SR_DRAM_TWO_BANKS       0x80
#define SR_CURSOR_X             SR(0x10)
#define SR_CURSOR_Y             SR(0x11)
#define SR_CURSOR               SR(0x12)
#define SR_CURSOR_PATTERN       SR(0x13)
#define SR_MEMORY_SIZE          SR(0x15)
#define SR_MEMORY_SIZE_1MB      2 /* and one more for each doubling */
#define SR_CONFIGURATION        SR(0x17)
#define SR_CONFIGURATION_MMIO   0x44
#define SR_MCLK                 SR(0x1f)
#define SR_MCLK_AS_VCLK         0x40

#define GR_COLOUR_KEY           GR(0x0c)
#define GR_COLOUR_KEY_MASK      GR(0x0d)
#define GR_POWER                CHIP_SYNC_REGISTER
#define GR_POWER_UNLOCK_GR33    0x20
#define GR_DRAM                 GR(0x18)
#define GR_DRAM_DOUBLE_CLOCK    0x20
#define GR_NO_BLITTER           GR(0x1a) /* a scratch register */
#define GR_CHROMA_KEY(n)        GR(0x1c + (n))
#define GR_BLIT_WIDTH           GR(0x20)
#define GR_BLIT_HEIGHT          GR(0x22)
#define GR_BLIT_PITCH           GR(0x24)
#define GR_BLIT_SOURCE_PITCH    GR(0x26)
#define GR_BLIT_ADDRESS         GR(0x28)
#define GR_BLIT_SOURCE          GR(0x2c)
#define GR_BLIT_CLIP            GR(0x2f)
#define GR_BLIT_MODE            GR(0x30)
#define GR_BLIT_START           GR(0x31)
#define GR_BLIT_BUSY            0x01
#define GR_BLIT_GO              0x02
#define GR_BLIT_RESET           0x04
#define GR_BLIT_ROP             GR(0x32)
#define GR_BLIT_ROP_ZEROS       0x00
#define GR_BLIT_ROP_ONES        0x0e
#define GR_BLIT_EXTENSIONS      GR(0x33)

#define CR_SYNC_ADJUST          CR(0x1c)
#define CR_WINDOW(n)            CR(0x31 + (n)) /* its zoom, place and buffer */
#define CR_WINDOW_CONTROL       CR(0x3e)
#define CR_VIDEO_CONTROL        CR(0x3f)
#define CR_CAPTURE_CONTROL      CR(0x50)
#define CR_CAPTURE_FORMAT       CR(0x51)
#define CR_WINDOW_BRIGHTNESS    CR(0x5b)
#define CR_WINDOW_ALIGNMENT     CR(0x5d)
#define CR_DOUBLE_BUFFERS       CR(0x5e)

#define HIDDEN_DAC_PALETTE      0x00
#define HIDDEN_DAC_DOUBLED      0x4a
#define HIDDEN_DAC_555          0xc0
#define HIDDEN_DAC_565          0xc1
#define HIDDEN_DAC_888          0xc5

/* chip.c */

u8 hidden_dac_read(void);
void hidden_dac_write(u8 value);

#endif
