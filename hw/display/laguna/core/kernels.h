/*
 * Inner loops, in a portable form and for each vector unit
 *
 * Pixels come out as 0x00RRGGBB. No pointer needs any alignment, and every
 * set gives the same bytes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_KERNELS_H
#define LAGUNA_CORE_KERNELS_H

typedef void CLConvertFn(uint32_t *dst, const uint8_t *src, size_t count);

/*
 * A raster operation as an exclusive-or of products. Term n multiplies the
 * operands that the bits of n name: 1 destination, 2 source, 4 pattern.
 */
typedef struct CLRopTerms {
    uint64_t term[8];
} CLRopTerms;

typedef struct CLKernels {
    const char *name;

    void (*index8)(uint32_t *dst, const uint8_t *src, size_t pixels,
                   const uint32_t *palette);
    CLConvertFn *rgb555;
    CLConvertFn *rgb565;
    CLConvertFn *rgb888;
    CLConvertFn *xrgb8888;

    /* These count pairs of pixels. The smooth one reads one pair more. */
    CLConvertFn *uyvy;
    CLConvertFn *uyvy_smooth;
    void (*pack_uyvy)(uint8_t *dst, const uint8_t *y, const uint8_t *u,
                      const uint8_t *v, size_t pairs);

    /* Give @b @weight parts in CL_WEIGHTS. The top byte is that of @a. */
    void (*mix)(uint32_t *dst, const uint32_t *a, const uint32_t *b,
                size_t pixels, unsigned weight);

    /*
     * Sample @line from @place on, in steps of at most CL_ZOOM_ONE, mixing
     * neighbours. Pixel @last is repeated past the end.
     */
    void (*zoom)(uint32_t *dst, const uint32_t *line, uint32_t last,
                 uint32_t place, uint32_t step, size_t pixels);

    /*
     * One row of a cursor, bit 0 first. A pixel with its @solid bit takes the
     * colour that its @select bit picks; with @select alone it is inverted.
     */
    void (*cursor)(uint32_t *dst, uint64_t solid, uint64_t select,
                   size_t pixels, const uint32_t colour[2]);

    /* Turn bits, bit 0 first, into pixels of @depth bytes. */
    void (*expand)(uint8_t *dst, const uint8_t *bits, size_t pixels,
                   unsigned depth, uint32_t one, uint32_t zero);

    /* Repeat four bytes, the low one first. */
    void (*fill)(uint8_t *dst, size_t bytes, uint32_t dword);

    /* Only the bits that are set in @mask change; NULL means all. */
    void (*rop)(uint8_t *dst, const uint8_t *source, const uint8_t *pattern,
                const uint8_t *mask, size_t bytes, const CLRopTerms *terms);
} CLKernels;

extern const CLKernels cl_kernels_portable;
extern const CLKernels cl_kernels_pixman;
extern const CLKernels cl_kernels_sse2;
extern const CLKernels cl_kernels_avx2;
extern CLKernels cl_kernels_avx512;

/* The sets that this processor runs, fastest first and ended by NULL */
const CLKernels *const *cl_kernels_usable(void);

static inline const CLKernels *cl_kernels_best(void)
{
    return cl_kernels_usable()[0];
}

/* Works on integers and on the compiler's vectors alike. */
#define CL_ROP_APPLY(t, d, s, p)                                        \
    ((t)[0] ^ ((d) & (t)[1]) ^ ((s) & ((t)[2] ^ ((d) & (t)[3]))) ^      \
     ((p) & ((t)[4] ^ ((d) & (t)[5]) ^ ((s) & ((t)[6] ^ ((d) & (t)[7]))))))

/* Limited-range BT.601 in 64ths, which fit the vector units' 16-bit lanes */
#define CL_YUV_SHIFT    6
#define CL_YUV_Y_GAIN   19077   /* 255 / 219, with 8 more fraction bits */
#define CL_YUV_Y_BIAS   (-1160) /* the black level, and a half to round */
#define CL_YUV_U_TO_B   129
#define CL_YUV_U_TO_G   25
#define CL_YUV_V_TO_G   52
#define CL_YUV_V_TO_R   102
#define CL_CHROMA_ZERO  128
#define CL_LUMA_BLACK   16

static inline uint32_t cl_rgb(uint8_t red, uint8_t green, uint8_t blue)
{
    return red << 16 | green << 8 | blue;
}

#define CL_WHITE 0xffffff

static inline uint8_t cl_yuv_level(int scaled)
{
    return MIN(MAX(scaled, 0) >> CL_YUV_SHIFT, UINT8_MAX);
}

static inline uint32_t cl_yuv_to_rgb(int y, int u, int v)
{
    int luma = (y * CL_YUV_Y_GAIN >> 8) + CL_YUV_Y_BIAS;

    u -= CL_CHROMA_ZERO;
    v -= CL_CHROMA_ZERO;
    return cl_rgb(cl_yuv_level(luma + CL_YUV_V_TO_R * v),
                  cl_yuv_level(luma - CL_YUV_U_TO_G * u - CL_YUV_V_TO_G * v),
                  cl_yuv_level(luma + CL_YUV_U_TO_B * u));
}

/* Widen the low @bits of @value to eight by repeating its top bits. */
static inline uint8_t cl_widen(uint32_t value, unsigned bits)
{
    value &= (1 << bits) - 1;
    return value << (8 - bits) | value >> (2 * bits - 8);
}

static inline uint8_t cl_mean(uint8_t a, uint8_t b)
{
    return (a + b + 1) / 2;
}

/* Zoomed places count this many to a source pixel. */
#define CL_ZOOM_BITS 8
#define CL_ZOOM_ONE  (1 << CL_ZOOM_BITS)

/* Neighbours are weighted in quarters. */
#define CL_WEIGHT_BITS 2
#define CL_WEIGHTS     (1 << CL_WEIGHT_BITS)
#define CL_WEIGHT_STEP (CL_ZOOM_ONE / CL_WEIGHTS)

/* The weight of the next pixel, at a place between two */
static inline unsigned cl_weight_at(uint32_t place)
{
    return (place % CL_ZOOM_ONE + CL_WEIGHT_STEP / 2) / CL_WEIGHT_STEP;
}

/* The bytes of a pair of UYVY pixels */
enum { CL_UYVY_U, CL_UYVY_Y0, CL_UYVY_V, CL_UYVY_Y1, CL_UYVY_PAIR };

#endif
