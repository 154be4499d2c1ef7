/*
 * The built-in video source: colour bars, a moving box and a field counter
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "video-source.h"

#define WIDTH        720
#define HEIGHT       480
#define BARS_END     320
#define BOX_TOP      332
#define BOX_SIZE     48
#define BOX_STEP     4
#define DIGITS_TOP   400
#define DIGITS_RIGHT 600
#define DIGITS       8
#define DIGIT_WIDTH  3
#define DIGIT_HEIGHT 5
#define DOT          14
#define LUMA_WHITE   235

static const CLVideoFormat ntsc = {
    .width = WIDTH,
    .height = HEIGHT,
    .rate_num = 30000,
    .rate_den = 1001,
    .order = CL_BOTTOM_FIELD_FIRST,
    .planes = 3,
    .chroma_shift_x = 1,
};

/* Y, U and V at 75%: white, yellow, cyan, green, magenta, red, blue, black */
static const uint8_t bars[][3] = {
    { 180, 128, 128 }, { 162, 44, 142 }, { 131, 156, 44 }, { 112, 72, 58 },
    { 84, 184, 198 }, { 65, 100, 212 }, { 35, 212, 114 }, { 16, 128, 128 },
};

/* An octal digit for each row */
static const uint16_t font[] = {
    075557, 026227, 071747, 071717, 055711,
    074717, 074757, 071111, 075757, 075717,
};

static void draw_bars(uint8_t *plane, unsigned width, unsigned component)
{
    for (unsigned y = 0; y < HEIGHT; y++) {
        for (unsigned x = 0; x < width; x++) {
            unsigned bar = y < BARS_END ? x * ARRAY_SIZE(bars) / width
                                        : ARRAY_SIZE(bars) - 1;

            *plane++ = bars[bar][component];
        }
    }
}

static void draw_counter(uint8_t *line, unsigned row, uint64_t number)
{
    for (unsigned digit = 0; digit < DIGITS; digit++, number /= 10) {
        unsigned dots = font[number % 10] >>
                        DIGIT_WIDTH * (DIGIT_HEIGHT - 1 - row);

        for (unsigned dot = 0; dot < DIGIT_WIDTH; dot++) {
            if (dots >> dot & 1) {
                memset(line + DIGITS_RIGHT -
                       (digit * (DIGIT_WIDTH + 1) + dot + 1) * DOT,
                       LUMA_WHITE, DOT);
            }
        }
    }
}

/* Each field shows its own moment, as from a camera. */
static void draw_moving_part(uint8_t *luma, uint64_t frame)
{
    for (unsigned y = BARS_END; y < HEIGHT; y++) {
        uint8_t *line = luma + y * WIDTH;
        uint64_t field = 2 * frame + (y % 2 == 0);

        memset(line, CL_LUMA_BLACK, WIDTH);
        if (y >= BOX_TOP && y < BOX_TOP + BOX_SIZE) {
            memset(line + field * BOX_STEP % (WIDTH - BOX_SIZE), LUMA_WHITE,
                   BOX_SIZE);
        } else if (y >= DIGITS_TOP && y < DIGITS_TOP + DIGIT_HEIGHT * DOT) {
            draw_counter(line, (y - DIGITS_TOP) / DOT, field);
        }
    }
}

static void pattern_seek(CLVideo *video, uint64_t frame)
{
    if (video->pattern_frame != frame) {
        draw_moving_part(video->picture.samples, frame);
        video->pattern_frame = frame;
        video->serial++;
    }
}

void cl_video_play_pattern(CLVideo *video)
{
    static const CLVideoOps ops = { .name = "pattern", .seek = pattern_seek };
    uint8_t *samples;

    cl_video_switch(video, &ops, &ntsc);
    samples = video->picture.samples;
    draw_bars(samples, WIDTH, 0);
    draw_bars(samples + WIDTH * HEIGHT, WIDTH / 2, 1);
    draw_bars(samples + WIDTH * HEIGHT * 3 / 2, WIDTH / 2, 2);
    video->pattern_frame = UINT64_MAX;
}
