/*
 * The V-Port: which fields are captured, where they go, and the interrupt
 *
 * A field is stored, and its interrupt raised, at the sync that ends it.
 *
 * See Enhanced V-Port Registers 6.1 to 6.12.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"
#include "../trace.h"

enum { DCLK_NONE, DCLK_FALLING, DCLK_RISING, DCLK_BOTH };

typedef enum Fields {
    INTERLACED, /* these four are the GD5464's codes */
    ODD_ONLY,
    EVEN_ONLY,
    BOTH,
    EVERY_OTHER,
} Fields;

#define CONTROL_RESET 0x0090

/* The two chips' control registers, in the same terms */
typedef struct Settings {
    bool flowing;
    LagunaVPortBus bus;
    Fields fields;
    bool reverse;
    bool progressive_reads_odd;
    int64_t delay; /* from the sync's leading edge to the one that counts */
} Settings;

static unsigned half_bytes_per_clock(bool wide, unsigned dclk_mode)
{
    static const uint8_t half_bytes[2][4] = {
        { [DCLK_NONE] = 1, [DCLK_FALLING] = 2, [DCLK_RISING] = 2,
          [DCLK_BOTH] = 4 },
        { [DCLK_NONE] = 2, [DCLK_FALLING] = 4, [DCLK_RISING] = 4 },
    };

    return half_bytes[wide][dclk_mode];
}

/* Here DCLK mode 0 takes every second falling edge. */
static Settings decode_control(const Laguna *l)
{
    uint16_t control = l->vport.control;
    bool narrow = FIELD_EX16(control, VPORT_CONTROL, NARROW_BUS);

    return (Settings) {
        .flowing = FIELD_EX16(control, VPORT_CONTROL, MODE) ==
                   LAGUNA_VPORT_CAPTURE,
        .bus = {
            half_bytes_per_clock(!narrow,
                                 FIELD_EX16(control, VPORT_CONTROL, DCLK_MODE)),
            FIELD_EX16(control, VPORT_CONTROL, DOUBLE_BUFFER),
        },
        .fields = FIELD_EX16(control, VPORT_CONTROL, SKIP_FRAME) ? EVERY_OTHER
                                                                 : BOTH,
        .delay = cl_video_sync_length(&l->parent_obj.video),
    };
}

static Settings decode_mode(const Laguna *l)
{
    uint32_t mode = l->vport.mode;
    unsigned dclk_mode = FIELD_EX32(mode, VPORT_MODE, DCLK_MODE);

    return (Settings) {
        .flowing = dclk_mode != DCLK_NONE &&
                   FIELD_EX32(mode, VPORT_MODE, ENABLE),
        .bus = {
            half_bytes_per_clock(FIELD_EX32(mode, VPORT_MODE, WIDE_BUS),
                                 dclk_mode),
            FIELD_EX32(mode, VPORT_MODE, DOUBLE_BUFFER),
        },
        .fields = FIELD_EX32(mode, VPORT_MODE, CAPTURE),
        .reverse = FIELD_EX32(mode, VPORT_MODE, REVERSE_FIELDS),
        .progressive_reads_odd = true,
    };
}

static Settings decode(const Laguna *l)
{
    Settings settings = cl_card_has(&l->parent_obj, LAGUNA_5462)
                        ? decode_control(l) : decode_mode(l);

    settings.flowing &= !l->parent_obj.faults.signal_lost;
    return settings;
}

LagunaVPortBus laguna_vport_bus(const Laguna *l)
{
    return decode(l).bus;
}

bool laguna_vport_has_crtc_irq(const Laguna *l)
{
    return FIELD_EX16(l->vport.control, VPORT_CONTROL, IRQ_ENABLE);
}

static LagunaCaptureGate decode_gate(uint32_t mode)
{
    if (!FIELD_EX32(mode, VPORT_MODE, VACT_ENABLE)) {
        return LAGUNA_GATE_NONE;
    }
    return FIELD_EX32(mode, VPORT_MODE, VACT_HIGH) ? LAGUNA_GATE_PICTURE
                                                   : LAGUNA_GATE_BLANKING;
}

/* On the GD5462, the registers that it lacks hold 0. */
static LagunaCapture capture_at(const Laguna *l, uint32_t x, uint32_t y,
                                bool lower)
{
    const LagunaVPort *v = &l->vport;
    Settings settings = decode(l);
    unsigned half_bytes = settings.bus.half_bytes_per_clock;
    uint32_t pitch = l->parent_obj.crtc.mode.offset * sizeof(uint64_t);
    bool woven = settings.fields == INTERLACED;

    return (LagunaCapture) {
        .byte_start = v->x_start * half_bytes / 2,
        .byte_stop = v->x_stop * half_bytes / 2,
        .line_start = v->y_start,
        .line_stop = v->y_stop,
        .video_start = FIELD_EX32(v->mode, VPORT_MODE, TELETEXT)
                       ? v->video_y_start : 0,
        .decimate = FIELD_EX32(v->mode, VPORT_MODE, DECIMATE),
        .gate = decode_gate(v->mode),
        .address = (y + (woven && lower)) * pitch + x,
        .line_step = pitch << woven,
    };
}

LagunaCapture laguna_vport_capture(const Laguna *l, bool buffer, bool lower)
{
    return capture_at(l, l->vport.buffer_x[buffer], l->vport.buffer_y[buffer],
                      lower);
}

static void reload_origins(LagunaVPort *v)
{
    memcpy(v->origin_x, v->buffer_x, sizeof(v->origin_x));
    memcpy(v->origin_y, v->buffer_y, sizeof(v->origin_y));
}

/* Whether to store a field. Sets @completes if it fills the buffer. */
static bool choose_field(LagunaVPort *v, Fields fields, bool odd,
                         bool *completes)
{
    bool after_first = v->half_done;

    *completes = fields != INTERLACED || !odd;
    switch (fields) {
    case INTERLACED:
        v->half_done = odd;
        return odd || after_first;
    case EVERY_OTHER:
        v->half_done = !after_first;
        return !after_first;
    default:
        return fields == BOTH || odd == (fields == ODD_ONLY);
    }
}

static void store_field(Laguna *l, const Settings *settings,
                        const CLVideoField *field, bool odd)
{
    LagunaVPort *v = &l->vport;
    bool buffer = settings->bus.double_buffer && v->next_buffer;
    bool lower = odd != FIELD_EX32(v->mode, VPORT_MODE, ODD_ON_TOP);
    LagunaCapture capture = capture_at(l, v->origin_x[buffer],
                                       v->origin_y[buffer], lower);
    bool completes;

    if (!choose_field(v, settings->fields, odd, &completes)) {
        return;
    }
    trace_laguna_vport_capture(odd ? "odd" : "even", buffer, capture.address);
    laguna_capture_field(&capture, field, &l->parent_obj.vram);
    v->last_buffer = buffer;
    if (completes && settings->bus.double_buffer) {
        v->next_buffer = !buffer;
    }
}

static void raise_irq(Laguna *l)
{
    LagunaVPort *v = &l->vport;

    if (!v->irq && !FIELD_EX32(v->mode, VPORT_MODE, IRQ_CLEAR)) {
        v->irq = !FIELD_EX32(v->mode, VPORT_MODE, IRQ_ENABLE) ||
                 !cl_faults_drop_irq(&l->parent_obj.faults);
    }
    if (laguna_vport_has_crtc_irq(l)) {
        cl_crtc_raise_irq(&l->parent_obj);
    }
}

static void vport_advance(CLCard *card)
{
    Laguna *l = laguna_of(card);
    LagunaVPort *v = &l->vport;
    Settings settings = decode(l);
    CLVideoField field;

    while (v->flowing &&
           cl_video_take_field(&card->video, card->now - settings.delay,
                               &field)) {
        bool odd = field.bottom != settings.reverse;

        trace_laguna_vport_field(card->video.next_field - 1);
        v->last_odd = field.interlaced ? odd : settings.progressive_reads_odd;
        if (field.picture) {
            store_field(l, &settings, &field, odd);
        }
        if (settings.fields != INTERLACED || !v->half_done) {
            reload_origins(v);
        }
        raise_irq(l);
    }
}

static void vport_update(CLCard *card)
{
    Laguna *l = laguna_of(card);
    LagunaVPort *v = &l->vport;
    Settings settings = decode(l);

    if (settings.flowing && !v->flowing) {
        cl_video_join(&card->video, card->now - settings.delay);
        v->half_done = false;
    }
    /* With no frame under way, the first will start from the registers. */
    if (!v->flowing || !settings.flowing || !card->video.picture.samples) {
        reload_origins(v);
    }
    v->flowing = settings.flowing;
    v->irq &= !FIELD_EX32(v->mode, VPORT_MODE, IRQ_CLEAR);
}

static int64_t vport_deadline(CLCard *card)
{
    const Laguna *l = laguna_of(card);

    return l->vport.flowing && card->video.picture.samples
           ? cl_video_deadline(&card->video) + decode(l).delay : CL_NEVER;
}

bool laguna_irq_level(CLCard *card)
{
    const LagunaVPort *v = &laguna_of(card)->vport;

    return FIELD_EX32(v->mode, VPORT_MODE, IRQ_ENABLE)
           ? v->irq : cl_crtc_irq_level(card);
}

static bool shown_buffer(const Laguna *l)
{
    return decode(l).bus.double_buffer && l->vport.last_buffer;
}

/* The source is taken to send its syncs the way up that the chip expects. */
static uint32_t mode_get(CLCard *card, const CLReg *reg)
{
    const Laguna *l = laguna_of(card);
    const LagunaVPort *v = &l->vport;
    bool in_sync = v->flowing && cl_video_in_sync(&card->video, card->now);
    uint32_t value = FIELD_DP32(v->mode, VPORT_MODE, ENABLE, !card->video.ops);

    value = FIELD_DP32(value, VPORT_MODE, BUFFER, shown_buffer(l));
    value = FIELD_DP32(value, VPORT_MODE, ODD_FIELD, v->last_odd);
    value = FIELD_DP32(value, VPORT_MODE, IRQ, v->irq);
    return FIELD_DP32(value, VPORT_MODE, VSYNC, v->flowing &&
                      in_sync == FIELD_EX32(v->mode, VPORT_MODE, VSYNC_HIGH));
}

static uint32_t control_get(CLCard *card, const CLReg *reg)
{
    const Laguna *l = laguna_of(card);
    uint16_t value = l->vport.control;

    value = FIELD_DP16(value, VPORT_CONTROL, BUFFER, shown_buffer(l));
    value = FIELD_DP16(value, VPORT_CONTROL, ODD_FIELD, l->vport.last_odd);
    return FIELD_DP16(value, VPORT_CONTROL, IRQ,
                      laguna_vport_has_crtc_irq(l) && card->crtc.irq_pending);
}

#define BYTE_X .writable = R_BUFFER_X_MASK, .changes = CL_CAPTURE
#define LINE_Y .writable = R_BUFFER_Y_MASK, .changes = CL_CAPTURE
#define CLOCK  .writable = R_CAPTURE_CLOCK_MASK, .changes = CL_CAPTURE
#define LINE   .writable = R_CAPTURE_LINE_MASK, .changes = CL_CAPTURE

static const CLReg vport_regs[] = {
    { LAGUNA_MMIO(BUFFER_0_X, vport.buffer_x[0]), BYTE_X },
    { LAGUNA_MMIO(BUFFER_1_X, vport.buffer_x[1]), BYTE_X },
    { LAGUNA_MMIO(BUFFER_0_Y, vport.buffer_y[0]), LINE_Y },
    { LAGUNA_MMIO(BUFFER_1_Y, vport.buffer_y[1]), LINE_Y },
    { LAGUNA_MMIO(CAPTURE_X_START, vport.x_start), CLOCK },
    { LAGUNA_MMIO(CAPTURE_X_STOP, vport.x_stop), CLOCK },
    { LAGUNA_MMIO(CAPTURE_Y_START, vport.y_start), LINE,
      .needs = LAGUNA_5464_UP },
    { LAGUNA_MMIO(VPORT_CONTROL, vport.control), .needs = LAGUNA_5462,
      .reset = CONTROL_RESET, .timed = true, .get = control_get,
      .changes = CL_CAPTURE | CL_TIMING | CL_PICTURE,
      CL_FIELDS(CL_FIELD(VPORT_CONTROL, MODE),
                CL_FIELD(VPORT_CONTROL, DOUBLE_BUFFER),
                CL_FIELD(VPORT_CONTROL, NARROW_BUS),
                CL_FIELD_RO(VPORT_CONTROL, IRQ),
                CL_FIELD(VPORT_CONTROL, DCLK_MODE),
                CL_FIELD(VPORT_CONTROL, SKIP_FRAME),
                CL_FIELD(VPORT_CONTROL, IRQ_ENABLE),
                CL_FIELD_RO(VPORT_CONTROL, BUFFER),
                CL_FIELD_RO(VPORT_CONTROL, ODD_FIELD),
                CL_FIELD_STORED(VPORT_CONTROL, TEST_OUTPUT)) },
    { LAGUNA_MMIO(CAPTURE_Y_STOP, vport.y_stop), LINE },
    { LAGUNA_MMIO(VPORT_MODE, vport.mode), .needs = LAGUNA_5464_UP,
      .reset = R_VPORT_MODE_VSYNC_HIGH_MASK | R_VPORT_MODE_HSYNC_HIGH_MASK |
               R_VPORT_MODE_CAPTURE_MASK,
      .timed = true, .get = mode_get, .changes = CL_CAPTURE | CL_PICTURE,
      .picture_bits = R_VPORT_MODE_ENABLE_MASK | R_VPORT_MODE_DCLK_MODE_MASK,
      CL_FIELDS(CL_FIELD(VPORT_MODE, VSYNC_HIGH),
                CL_FIELD_QUIET(VPORT_MODE, HSYNC_HIGH),
                CL_FIELD(VPORT_MODE, CAPTURE), CL_FIELD(VPORT_MODE, WIDE_BUS),
                CL_FIELD(VPORT_MODE, ENABLE), CL_FIELD(VPORT_MODE, DCLK_MODE),
                CL_FIELD(VPORT_MODE, DOUBLE_BUFFER),
                CL_FIELD_RO(VPORT_MODE, BUFFER),
                CL_FIELD_RO(VPORT_MODE, ODD_FIELD),
                CL_FIELD(VPORT_MODE, REVERSE_FIELDS),
                CL_FIELD(VPORT_MODE, DECIMATE), CL_FIELD(VPORT_MODE, VACT_HIGH),
                CL_FIELD(VPORT_MODE, VACT_ENABLE),
                CL_FIELD_RO(VPORT_MODE, VSYNC), CL_FIELD_RO(VPORT_MODE, IRQ),
                CL_FIELD(VPORT_MODE, IRQ_CLEAR),
                CL_FIELD(VPORT_MODE, IRQ_ENABLE),
                CL_FIELD(VPORT_MODE, ODD_ON_TOP),
                CL_FIELD(VPORT_MODE, TELETEXT),
                CL_FIELD_STORED(VPORT_MODE, SKIP_THRESHOLD)) },
    { LAGUNA_MMIO(VIDEO_Y_START, vport.video_y_start), LINE,
      .needs = LAGUNA_5464_UP },
    { LAGUNA_MMIO(TEST_OUTPUT, vport.test_output), .needs = LAGUNA_5464_UP,
      .writable = R_TEST_OUTPUT_BYTES_MASK, .support = CL_STORED },
    {}
};

static void vport_reset(CLCard *card)
{
    LagunaVPort *v = &laguna_of(card)->vport;

    v->flowing = v->irq = v->next_buffer = v->half_done = false;
    v->last_odd = v->last_buffer = cl_card_has(card, LAGUNA_5462);
}

static bool vport_loaded(CLCard *card, Error **errp)
{
    Laguna *l = laguna_of(card);

    if (card->migration.version == 1) {
        reload_origins(&l->vport);
    }
    l->vport.flowing = decode(l).flowing;
    return true;
}

static void vport_describe(CLCard *card, QDict *facts)
{
    static const char *const fields[] = {
        [INTERLACED] = "interlaced", [ODD_ONLY] = "odd", [EVEN_ONLY] = "even",
        [BOTH] = "both", [EVERY_OTHER] = "every other",
    };
    const Laguna *l = laguna_of(card);
    QDict *vport = cl_facts_group(facts, "v-port");

    qdict_put_bool(vport, "enabled", l->vport.flowing);
    if (l->vport.flowing) {
        qdict_put_str(vport, "fields", fields[decode(l).fields]);
        qdict_put_int(vport, "next-field", card->video.next_field);
        qdict_put_int(vport, "buffer", shown_buffer(l));
        qdict_put_int(vport, "address",
                      laguna_vport_capture(l, shown_buffer(l), false).address);
    }
    qdict_put_bool(cl_facts_group(facts, "interrupt"), "v-port-pending",
                   l->vport.irq);
}

static const VMStateField vport_state[] = {
    VMSTATE_UINT16_ARRAY(vport.buffer_x, Laguna, 2),
    VMSTATE_UINT16_ARRAY(vport.buffer_y, Laguna, 2),
    VMSTATE_UINT16(vport.x_start, Laguna),
    VMSTATE_UINT16(vport.x_stop, Laguna),
    VMSTATE_UINT16(vport.y_start, Laguna),
    VMSTATE_UINT16(vport.y_stop, Laguna),
    VMSTATE_UINT16(vport.video_y_start, Laguna),
    VMSTATE_UINT16(vport.test_output, Laguna),
    VMSTATE_UINT16(vport.control, Laguna),
    VMSTATE_UINT32(vport.mode, Laguna),
    VMSTATE_BOOL(vport.irq, Laguna),
    VMSTATE_BOOL(vport.last_odd, Laguna),
    VMSTATE_BOOL(vport.last_buffer, Laguna),
    VMSTATE_BOOL(vport.next_buffer, Laguna),
    VMSTATE_BOOL(vport.half_done, Laguna),
    VMSTATE_UINT16_ARRAY_V(vport.origin_x, Laguna, 2, 2),
    VMSTATE_UINT16_ARRAY_V(vport.origin_y, Laguna, 2, 2),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_vport_unit = {
    .name = "vport",
    .regs = vport_regs,
    .state = vport_state,
    .reset = vport_reset,
    .advance = vport_advance,
    .deadline = vport_deadline,
    .follows = CL_CAPTURE,
    .update = vport_update,
    .loaded = vport_loaded,
    .describe = vport_describe,
    CL_LINES({ "v-port", "V-Port" }),
};
