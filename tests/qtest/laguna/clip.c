/*
 * For the qtests: a clip whose samples say where they are
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "clip.h"

uint8_t clip_byte(unsigned frame, unsigned line, unsigned byte)
{
    return 1 + (frame * 83 + line * 67 + byte) % 251;
}

static void add_plane(GByteArray *clip, unsigned frame, unsigned first,
                      unsigned stride)
{
    for (unsigned y = 0; y < CLIP_HEIGHT; y++) {
        for (unsigned byte = first; byte < 2 * CLIP_WIDTH; byte += stride) {
            g_byte_array_append(clip, &(uint8_t) { clip_byte(frame, y, byte) },
                                1);
        }
    }
}

GByteArray *clip_bytes(char order, unsigned first_frame, unsigned frames)
{
    g_autofree char *header = g_strdup_printf(
        "YUV4MPEG2 W%d H%d F25:1 I%c C422\n", CLIP_WIDTH, CLIP_HEIGHT, order);
    GByteArray *clip = g_byte_array_new();

    g_byte_array_append(clip, (uint8_t *)header, strlen(header));
    for (unsigned frame = first_frame; frame < first_frame + frames; frame++) {
        g_byte_array_append(clip, (const uint8_t *)"FRAME\n", 6);
        add_plane(clip, frame, 1, 2);
        add_plane(clip, frame, 0, 4);
        add_plane(clip, frame, 2, 4);
    }
    return clip;
}

const char *clip_file(char order)
{
    g_autoptr(GByteArray) clip = clip_bytes(order, 0, CLIP_FRAMES);

    return scratch_file("clip.y4m", clip->data, clip->len);
}

void assert_clip_line(Card *c, uint32_t address, unsigned frame, unsigned line)
{
    uint8_t expected[2 * CLIP_WIDTH];

    for (unsigned i = 0; i < sizeof(expected); i++) {
        expected[i] = clip_byte(frame, line, i);
    }
    assert_memory(c, address, expected, sizeof(expected));
}
