/*
 * The V-Port: which fields are captured, where they go, and the interrupt
 *
 * A field is stored at the VREF that ends it. Whether, and in which buffer, was
 * settled at the VREF that began it.
 *
 * See sections 6.14 to 6.25, 9.6 and 9.13 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "capture.h"
#include "state.h"
#include "../trace.h"

#define FORCED_PITCH  1024
#define MAX_REDUCTION 5

static unsigned reduction(const CLCard *card, unsigned index)
{
    unsigned format = CR_FIELD(card, CR51, FORMAT);

    if (format != GD5446_CAPTURE_YUV && format != GD5446_CAPTURE_RGB) {
        return 0;
    }
    return MIN(card->vga.cr[index], MAX_REDUCTION);
}

static GD5446Capture decode_capture(CLCard *card, bool odd)
{
    const uint8_t *cr = card->vga.cr;
    uint32_t pitch = CR_FIELD(card, CR5C, PITCH_IS_FIXED)
                     ? FORCED_PITCH : gd5446_video_pitch(card);
    bool woven = CR_FIELD(card, CR50, INTERLACED);
    bool wide = CR_FIELD(card, CR50, WIDE_BUS) ||
                CR_FIELD(card, CR50, BOTH_EDGES);
    bool luma = CR_FIELD(card, CR5C, LUMA);
    bool from_top = luma && CR_FIELD(card, CR5C, LUMA_FROM_TOP);

    return (GD5446Capture) {
        .format = CR_FIELD(card, CR51, FORMAT),
        .skipped_bytes = cr[A_CR54] << wide,
        .first_line = from_top ? 0 : cr[A_CR56],
        .video_line = cr[A_CR56] + (luma && !from_top),
        .max_lines = CR_FIELD(card, CR58, HEIGHT_8) << 8 | cr[A_CR57],
        .shift_x = reduction(card, A_CR52),
        .shift_y = reduction(card, A_CR53),
        .address = gd5446_of(card)->vport.address + (woven && odd) * pitch,
        .line_step = pitch << woven,
    };
}

static bool is_second_of_two(const CLCard *card)
{
    return card->video.next_field % 2 == 0;
}

/* A source with no odd fields has every other one taken for them. */
static bool choose_field(CLCard *card, const CLVideoField *field, bool odd)
{
    GD5446VPort *v = &gd5446_of(card)->vport;
    bool skipped = v->skip_next;

    if (CR_FIELD(card, CR50, ODD_ONLY) &&
        !(field->interlaced ? odd : is_second_of_two(card))) {
        return false;
    }
    v->skip_next = CR_FIELD(card, CR50, SKIP_FIELDS) && !skipped;
    return !skipped;
}

static bool completes_frame(const CLCard *card)
{
    return !CR_FIELD(card, CR50, INTERLACED) || is_second_of_two(card) ||
           CR_FIELD(card, CR50, ODD_ONLY) || CR_FIELD(card, CR50, SKIP_FIELDS);
}

static void store_field(CLCard *card, const CLVideoField *field, bool odd)
{
    GD5446Capture capture = decode_capture(card, odd);

    trace_laguna_vport_capture(odd ? "odd" : "even",
                               2 - gd5446_of(card)->vport.to_buffer_1,
                               capture.address);
    gd5446_capture_field(&capture, field, &card->vram);
    if (completes_frame(card)) {
        gd5446_frame_captured(card);
    }
}

static void begin_field(CLCard *card)
{
    GD5446VPort *v = &gd5446_of(card)->vport;

    v->armed = CR_FIELD(card, CR51, ENABLE);
    v->to_buffer_1 = gd5446_of(card)->buffers.swapped;
    v->address = gd5446_capture_buffer(card);
    v->skip_next &= v->armed;
}

static bool next_field(CLCard *card, CLVideoField *field)
{
    return gd5446_of(card)->vport.armed
           ? cl_video_take_field(&card->video, card->now, field)
           : cl_video_skip_field(&card->video, card->now, field);
}

static void vport_advance(CLCard *card)
{
    GD5446VPort *v = &gd5446_of(card)->vport;
    CLVideoField field;

    while (v->flowing && card->schedule.cause != CL_BY_LOOK &&
           next_field(card, &field)) {
        bool odd = field.bottom != CR_FIELD(card, CR58, REVERSE_FIELDS);

        trace_laguna_vport_field(card->video.next_field - 1);
        if (field.picture && choose_field(card, &field, odd)) {
            store_field(card, &field, odd);
        }
        v->odd = odd != field.interlaced;
        v->irq = CR_FIELD(card, CR3F, IRQ_ENABLE) &&
                 (v->irq || !cl_faults_drop_irq(&card->faults));
        begin_field(card);
    }
}

static bool is_flowing(const CLCard *card)
{
    return CR_FIELD(card, CR50, VPORT) && !card->faults.signal_lost;
}

static void vport_update(CLCard *card)
{
    GD5446VPort *v = &gd5446_of(card)->vport;
    bool flowing = is_flowing(card);
    bool irq_enabled = CR_FIELD(card, CR3F, IRQ_ENABLE);

    if (flowing && !v->flowing) {
        cl_video_join(&card->video, card->now);
    }
    /* Until a live source starts, its first VREF may come at any time. */
    if (flowing && (!v->flowing || !card->video.picture.samples)) {
        v->skip_next = false;
        begin_field(card);
    }
    v->flowing = flowing;
    v->irq &= irq_enabled;
}

static int64_t vport_next_event(CLCard *card)
{
    return gd5446_of(card)->vport.flowing ? cl_video_deadline(&card->video)
                                          : CL_NEVER;
}

/* Fields that are not stored and raise nothing can wait to be counted. */
static int64_t vport_deadline(CLCard *card)
{
    const GD5446VPort *v = &gd5446_of(card)->vport;

    return v->armed || CR_FIELD(card, CR51, ENABLE) ||
           (CR_FIELD(card, CR3F, IRQ_ENABLE) && !v->irq)
           ? vport_next_event(card) : CL_NEVER;
}

bool gd5446_irq_level(CLCard *card)
{
    return GR_FIELD(card, GR17, IRQ_PIN) &&
           (CR_FIELD(card, CR3F, IRQ_FROM_VPORT) ? gd5446_of(card)->vport.irq
                                                 : cl_crtc_irq_level(card));
}

/* VREF is low during the sync that opens a field. */
static uint32_t status_get(CLCard *card, const CLReg *reg)
{
    const GD5446 *g = gd5446_of(card);
    bool has_vref = g->vport.flowing && card->video.picture.samples;
    uint8_t value = card->vga.cr[A_CR3F];

    value = FIELD_DP8(value, CR3F, CAPTURE_TO_1,
                      has_vref ? g->vport.to_buffer_1 : g->buffers.swapped);
    value = FIELD_DP8(value, CR3F, ODD_FIELD, g->vport.odd);
    return FIELD_DP8(value, CR3F, VREF,
                     has_vref && !cl_video_in_sync(&card->video, card->now));
}

#define CAPTURES .changes = CL_CAPTURE

static const CLReg vport_regs[] = {
    { CL_CR_REG(CR3F), CAPTURES | CL_PICTURE, .timed = true, .get = status_get,
      .picture_bits = R_CR3F_ASSIST_MASK,
      CL_FIELDS(CL_FIELD(CR3F, UPPER_PAGE), CL_FIELD(CR3F, IRQ_ENABLE),
                CL_FIELD_RO(CR3F, CAPTURE_TO_1), CL_FIELD(CR3F, ASSIST),
                CL_FIELD(CR3F, IRQ_FROM_VPORT), CL_FIELD_RO(CR3F, ODD_FIELD),
                CL_FIELD_RO(CR3F, VREF)) },
    { CL_CR_REG(CR50), CAPTURES,
      CL_FIELDS(CL_FIELD_QUIET(CR50, HREF_FALLING), CL_FIELD(CR50, VPORT),
                { "ALTERNATE", R_CR50_SKIP_FIELDS_MASK },
                CL_FIELD(CR50, BOTH_EDGES),
                CL_FIELD(CR50, WIDE_BUS), CL_FIELD_QUIET(CR50, INVERT_CLOCK),
                CL_FIELD(CR50, INTERLACED), CL_FIELD(CR50, ODD_ONLY)) },
    { CL_CR_REG(CR51), CAPTURES,
      CL_FIELDS(CL_FIELD(CR51, FORMAT), CL_FIELD(CR51, ENABLE)) },
    { CL_CR_REG(CR52), CAPTURES, CL_FIELDS(CL_FIELD(CAPTURE, REDUCTION)) },
    { CL_CR_REG(CR53), CAPTURES, CL_FIELDS(CL_FIELD(CAPTURE, REDUCTION)) },
    { CL_CR_REG(CR54), CAPTURES, CL_FIELDS(CL_FIELD(CAPTURE, DELAY)) },
    { CL_CR_REG(CR56), CAPTURES, CL_FIELDS(CL_FIELD(CAPTURE, DELAY)) },
    { CR_BITS(57, 0xff), CAPTURES },
    { CL_CR_REG(CR58), CAPTURES | CL_PICTURE,
      CL_FIELDS(CL_FIELD(CR58, ADDRESS_18), CL_FIELD(CR58, HEIGHT_8),
                CL_FIELD(CR58, REVERSE_FIELDS)) },
    { CL_CR_REG(CR5C), CAPTURES | CL_PICTURE,
      CL_FIELDS(CL_FIELD_QUIET(CR5C, FIFO_THRESHOLD), CL_FIELD(CR5C, LUMA),
                CL_FIELD(CR5C, LUMA_FROM_TOP),
                { "FIXED_PITCH", R_CR5C_PITCH_IS_FIXED_MASK }) },
    {}
};

static void vport_reset(CLCard *card)
{
    gd5446_of(card)->vport = (GD5446VPort) {};
}

static bool vport_loaded(CLCard *card, Error **errp)
{
    gd5446_of(card)->vport.flowing = is_flowing(card);
    return true;
}

static void vport_describe(CLCard *card, QDict *facts)
{
    const GD5446VPort *v = &gd5446_of(card)->vport;
    QDict *vport = cl_facts_group(facts, "v-port");

    qdict_put_bool(vport, "enabled", v->flowing);
    if (v->flowing) {
        qdict_put_bool(vport, "capturing", v->armed);
        qdict_put_int(vport, "next-field", card->video.next_field);
        qdict_put_int(vport, "address", v->address);
    }
    qdict_put_bool(cl_facts_group(facts, "interrupt"), "v-port-pending",
                   v->irq);
}

static const VMStateField vport_state[] = {
    VMSTATE_BOOL(vport.irq, GD5446),
    VMSTATE_BOOL(vport.odd, GD5446),
    VMSTATE_BOOL(vport.skip_next, GD5446),
    VMSTATE_BOOL(vport.armed, GD5446),
    VMSTATE_BOOL(vport.to_buffer_1, GD5446),
    VMSTATE_UINT32(vport.address, GD5446),
    VMSTATE_END_OF_LIST()
};

const CLUnit gd5446_vport_unit = {
    .name = "vport",
    .regs = vport_regs,
    .state = vport_state,
    .reset = vport_reset,
    .advance = vport_advance,
    .deadline = vport_deadline,
    .next_event = vport_next_event,
    .follows = CL_CAPTURE,
    .update = vport_update,
    .loaded = vport_loaded,
    .describe = vport_describe,
    CL_LINES({ "v-port", "V-Port" }),
};
