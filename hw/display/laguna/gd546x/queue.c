/*
 * The 2D engine's time, and the queue of writes in front of it
 *
 * With engine-rate=0 a blit is done within the write that starts it, and
 * nothing here is used. Otherwise the engine leaves its work to be finished
 * when its time has passed, and later writes wait in the queue until then.
 *
 * STATUS and QFREE are in no manual: they follow XFree86's driver.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "../card/access.h"
#include "state.h"

/* The registers below this, with the status among them, are not queued. */
#define FIRST_QUEUED 0x480

/* A real bus would hold back a CPU that got further ahead than the queue. */
#define MAX_BACKLOG_NS NANOSECONDS_PER_SECOND

/* No blit takes this long, at 1 MB a second. */
#define MAX_WAIT_NS (3 * 3600 * NANOSECONDS_PER_SECOND)

/* A write is a row of numbers, since a stream has no nested structures. */
enum { OFFSET, BYTES, VALUE };

/* Bytes over MB a second are microseconds. */
static void time_work(Laguna *l, int64_t start)
{
    uint64_t bytes = laguna_engine_work_bytes(l);

    l->queue.due = start + (l->queue.rate ? bytes * SCALE_US / l->queue.rate
                                          : 0);
}

static void execute(Laguna *l, const uint32_t *write, int64_t when)
{
    cl_regs_write(&l->parent_obj, CL_MMIO, write[OFFSET], write[BYTES],
                  write[VALUE]);
    if (l->engine.work) {
        time_work(l, when);
    }
}

/* Finish the work in hand, and take writes until the next begins. */
static void step(Laguna *l, int64_t when)
{
    LagunaQueue *q = &l->queue;
    unsigned taken = 0;

    laguna_engine_finish_work(&l->parent_obj);
    while (taken < q->count && !l->engine.work) {
        execute(l, q->writes[taken++], when);
    }
    q->count -= taken;
    memmove(q->writes, q->writes + taken, q->count * sizeof(*q->writes));
}

/* The card would stall the bus. A CPU cannot wait here, so the pixels hurry. */
static void step_early(Laguna *l)
{
    step(l, MIN(l->queue.due, l->parent_obj.now + MAX_BACKLOG_NS));
}

void laguna_queue_write(CLCard *card, uint32_t offset, uint32_t value,
                        unsigned size)
{
    Laguna *l = laguna_of(card);
    LagunaQueue *q = &l->queue;
    LagunaQueuedWrite write = { offset, size, value };

    if (offset < FIRST_QUEUED) {
        cl_regs_write(card, CL_MMIO, offset, size, value);
        return;
    }
    cl_card_sync(card);
    while (q->count == LAGUNA_QUEUE_ENTRIES) {
        step_early(l);
    }
    if (l->engine.work) {
        memcpy(q->writes[q->count++], write, sizeof(write));
    } else {
        execute(l, write, card->now);
    }
    cl_card_reschedule(card);
}

/* Data for the host comes only after all that was asked for before it. */
void laguna_queue_before_read(CLCard *card, uint32_t offset)
{
    Laguna *l = laguna_of(card);

    cl_card_sync(card);
    if (offset >= A_HOSTDATA && l->engine.work) {
        while (l->engine.work) {
            step_early(l);
        }
        cl_card_reschedule(card);
    }
}

static int64_t queue_deadline(CLCard *card)
{
    return laguna_of(card)->engine.work ? laguna_of(card)->queue.due : CL_NEVER;
}

static void queue_advance(CLCard *card)
{
    while (card->now >= queue_deadline(card)) {
        step(laguna_of(card), laguna_of(card)->queue.due);
    }
}

static uint32_t status_get(CLCard *card, const CLReg *reg)
{
    return laguna_of(card)->engine.work ? R_STATUS_BUSY_MASK : 0;
}

/* On a card, the engine is busy until it has had all its data. */
static void status_read(CLCard *card, uint32_t lanes)
{
    Laguna *l = laguna_of(card);

    if (unlikely(l->engine.waiting) && !l->engine.work &&
        l->engine.blitter.blit.host_in_bytes) {
        laguna_log_abandoned_blit(l, "STATUS is polled");
    }
}

static uint32_t free_get(CLCard *card, const CLReg *reg)
{
    return LAGUNA_QUEUE_ENTRIES - laguna_of(card)->queue.count;
}

static const CLReg queue_regs[] = {
    { CL_REG(CL_MMIO, STATUS), .size = 1, .get = status_get,
      .after_read = status_read,
      .support = CL_INFERRED, CL_FIELDS(CL_FIELD_RO(STATUS, BUSY)) },
    { CL_REG(CL_MMIO, QFREE), .size = 1, .get = free_get,
      .support = CL_INFERRED },
    {}
};

static void rate_get(Object *obj, Visitor *v, const char *name, void *opaque,
                     Error **errp)
{
    visit_type_uint32(v, name, &LAGUNA(obj)->queue.rate, errp);
}

/* Work that has begun keeps its time. */
static void rate_set(Object *obj, Visitor *v, const char *name, void *opaque,
                     Error **errp)
{
    uint32_t rate;

    if (visit_type_uint32(v, name, &rate, errp)) {
        if (DEVICE(obj)->realized) {
            cl_card_sync_from_outside(CL_CARD(obj));
        }
        LAGUNA(obj)->queue.rate = rate;
    }
}

void laguna_queue_class_init(ObjectClass *oc)
{
    object_class_property_add(oc, "engine-rate", "uint32", rate_get, rate_set,
                              NULL, NULL);
    object_class_property_set_description(oc, "engine-rate",
        "The 2D engine's speed in MB a second; 0 for no time (default: 0)");
}

static void queue_reset(CLCard *card)
{
    LagunaQueue *q = &laguna_of(card)->queue;

    *q = (LagunaQueue) { .rate = q->rate };
}

static void queue_saving(CLCard *card)
{
    Laguna *l = laguna_of(card);

    l->queue.time_left = l->engine.work ? CLAMP(l->queue.due - card->now,
                                                -MAX_WAIT_NS, MAX_WAIT_NS) : 0;
}

static bool is_possible(const uint32_t *write)
{
    return write[OFFSET] >= FIRST_QUEUED && write[OFFSET] < CL_SPACE_SIZE &&
           is_power_of_2(write[BYTES]) && write[BYTES] <= sizeof(uint32_t) &&
           write[OFFSET] % write[BYTES] == 0;
}

static bool queue_loaded(CLCard *card, Error **errp)
{
    Laguna *l = laguna_of(card);
    LagunaQueue *q = &l->queue;
    bool possible;

    if (card->migration.version == 1) {
        queue_reset(card);
    }
    possible = q->count <= (l->engine.work ? LAGUNA_QUEUE_ENTRIES : 0) &&
               q->time_left >= -MAX_WAIT_NS && q->time_left <= MAX_WAIT_NS;
    for (unsigned i = 0; possible && i < q->count; i++) {
        possible = is_possible(q->writes[i]);
    }
    if (!possible) {
        error_setg(errp, "the 2D engine's queue is in no possible state");
        return false;
    }
    q->due = card->now + q->time_left;
    return true;
}

static void queue_describe(CLCard *card, QDict *facts)
{
    const LagunaQueue *q = &laguna_of(card)->queue;

    if (q->rate || q->count) {
        qdict_put_int(cl_facts_group(facts, "engine"), "rate", q->rate);
        qdict_put_int(cl_facts_group(facts, "engine"), "queued", q->count);
    }
}

static const VMStateField queue_state[] = {
    VMSTATE_UINT32_V(queue.rate, Laguna, 2),
    VMSTATE_INT64_V(queue.time_left, Laguna, 2),
    VMSTATE_UINT8_V(queue.count, Laguna, 2),
    VMSTATE_UINT32_2DARRAY_V(queue.writes, Laguna, LAGUNA_QUEUE_ENTRIES,
                             LAGUNA_QUEUED_WORDS, 2),
    VMSTATE_END_OF_LIST()
};

/* Its registers have always been traced as the engine's. */
const CLUnit laguna_queue_unit = {
    .name = "engine",
    .regs = queue_regs,
    .reset = queue_reset,
    .deadline = queue_deadline,
    .advance = queue_advance,
    .state = queue_state,
    .saving = queue_saving,
    .loaded = queue_loaded,
    .describe = queue_describe,
};
