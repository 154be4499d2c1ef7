/*
 * Trouble that a driver's author can cause while the guest runs
 *
 * The monitor can be unplugged or exchanged, the video signal lost, and an
 * interrupt dropped or made up. Each is a property that qom-set changes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "units.h"

#define MIN_XRES 320
#define MIN_YRES 200

#define DEFAULT_XRES 1024
#define DEFAULT_YRES 768

static const char *const irq_fault_names[CL_IRQ_FAULTS] = {
    [CL_IRQ_SOUND] = "none",
    [CL_IRQ_DROP] = "drop",
    [CL_IRQ_SPURIOUS] = "spurious",
};

static void plug_monitor(CLCard *card)
{
    cl_i2c_set_monitor(&card->ddc, card->faults.monitor_unplugged
                                   ? NULL : &card->monitor);
}

/* What has happened until now must not see the change. */
static void before_change(CLCard *card)
{
    if (DEVICE(card)->realized) {
        cl_card_sync_from_outside(card);
    }
}

static void after_change(CLCard *card)
{
    if (DEVICE(card)->realized) {
        plug_monitor(card);
        cl_card_update_from_outside(card, CL_CAPTURE | CL_INTERRUPT);
    }
}

static bool check_monitor(uint32_t xres, uint32_t yres, Error **errp)
{
    if (xres < MIN_XRES || xres > CL_MAX_WIDTH ||
        yres < MIN_YRES || yres > CL_MAX_HEIGHT) {
        error_setg(errp, "the card cannot show %ux%u: xres must be %d to %d, "
                   "and yres %d to %d", xres, yres, MIN_XRES, CL_MAX_WIDTH,
                   MIN_YRES, CL_MAX_HEIGHT);
        return false;
    }
    return true;
}

static uint32_t *resolution(qemu_edid_info *monitor, const char *name)
{
    return strcmp(name, "xres") ? &monitor->prefy : &monitor->prefx;
}

static void resolution_get(Object *obj, Visitor *v, const char *name,
                           void *opaque, Error **errp)
{
    visit_type_uint32(v, name, resolution(&CL_CARD(obj)->monitor, name), errp);
}

static void resolution_set(Object *obj, Visitor *v, const char *name,
                           void *opaque, Error **errp)
{
    CLCard *card = CL_CARD(obj);
    qemu_edid_info monitor = card->monitor;

    if (visit_type_uint32(v, name, resolution(&monitor, name), errp) &&
        check_monitor(monitor.prefx, monitor.prefy, errp)) {
        before_change(card);
        card->monitor = monitor;
        after_change(card);
    }
}

static bool monitor_get(Object *obj, Error **errp)
{
    return !CL_CARD(obj)->faults.monitor_unplugged;
}

static void monitor_set(Object *obj, bool connected, Error **errp)
{
    before_change(CL_CARD(obj));
    CL_CARD(obj)->faults.monitor_unplugged = !connected;
    after_change(CL_CARD(obj));
}

static bool signal_get(Object *obj, Error **errp)
{
    return !CL_CARD(obj)->faults.signal_lost;
}

static void signal_set(Object *obj, bool present, Error **errp)
{
    before_change(CL_CARD(obj));
    CL_CARD(obj)->faults.signal_lost = !present;
    after_change(CL_CARD(obj));
}

static char *irq_fault_get(Object *obj, Error **errp)
{
    return g_strdup(irq_fault_names[CL_CARD(obj)->faults.irq]);
}

static void irq_fault_set(Object *obj, const char *name, Error **errp)
{
    for (unsigned i = 0; i < CL_IRQ_FAULTS; i++) {
        if (!strcmp(name, irq_fault_names[i])) {
            before_change(CL_CARD(obj));
            CL_CARD(obj)->faults.irq = i;
            after_change(CL_CARD(obj));
            return;
        }
    }
    error_setg(errp, "irq-fault '%s' is unknown: it must be none, drop or "
               "spurious", name);
}

void cl_faults_instance_init(Object *obj)
{
    CL_CARD(obj)->monitor = (qemu_edid_info) {
        .name = "QEMU Laguna",
        .prefx = DEFAULT_XRES,
        .prefy = DEFAULT_YRES,
    };
}

static void add_resolution(ObjectClass *oc, const char *name,
                           const char *description)
{
    object_class_property_add(oc, name, "uint32", resolution_get,
                              resolution_set, NULL, NULL);
    object_class_property_set_description(oc, name, description);
}

void cl_faults_class_init(ObjectClass *oc)
{
    add_resolution(oc, "xres", "Width of the monitor's preferred mode "
                   "(default: " stringify(DEFAULT_XRES) ")");
    add_resolution(oc, "yres", "Height of the monitor's preferred mode "
                   "(default: " stringify(DEFAULT_YRES) ")");

    object_class_property_add_bool(oc, "monitor-connected", monitor_get,
                                   monitor_set);
    object_class_property_set_description(oc, "monitor-connected",
        "Whether the monitor is plugged in (default: on)");
    object_class_property_add_bool(oc, "video-signal", signal_get, signal_set);
    object_class_property_set_description(oc, "video-signal",
        "Whether the video source's signal arrives (default: on)");
    object_class_property_add_str(oc, "irq-fault", irq_fault_get,
                                  irq_fault_set);
    object_class_property_set_description(oc, "irq-fault",
        "Once, drop the next interrupt or raise one now: none, drop, spurious");
}

static int64_t faults_next_event(CLCard *card)
{
    return card->faults.irq == CL_IRQ_SPURIOUS ? INT64_MIN : CL_NEVER;
}

static void faults_advance(CLCard *card)
{
    if (card->faults.irq == CL_IRQ_SPURIOUS &&
        card->schedule.cause == CL_BY_GUEST) {
        card->faults.irq = CL_IRQ_SOUND;
    }
}

static void faults_realize(CLCard *card)
{
    cl_i2c_add_monitor(&card->ddc);
    plug_monitor(card);
}

bool cl_faults_check(CLCard *card, Error **errp)
{
    bool possible = card->faults.irq < CL_IRQ_FAULTS;

    if (!possible) {
        error_setg(errp, "it has an unknown irq-fault");
    }
    if (!possible ||
        !check_monitor(card->monitor.prefx, card->monitor.prefy, errp)) {
        card->faults = (CLFaults) {};
        card->monitor.prefx = DEFAULT_XRES;
        card->monitor.prefy = DEFAULT_YRES;
        possible = false;
    }
    plug_monitor(card);
    return possible;
}

static void faults_describe(CLCard *card, QDict *facts)
{
    const CLFaults *f = &card->faults;

    if (f->monitor_unplugged || f->signal_lost || f->irq) {
        QDict *faults = cl_facts_group(facts, "faults");

        qdict_put_bool(faults, "monitor-connected", !f->monitor_unplugged);
        qdict_put_bool(faults, "video-signal", !f->signal_lost);
        qdict_put_str(faults, "irq-fault", irq_fault_names[f->irq]);
    }
}

static const VMStateField faults_state[] = {
    VMSTATE_UINT32_V(monitor.prefx, CLCard, 2),
    VMSTATE_UINT32_V(monitor.prefy, CLCard, 2),
    VMSTATE_BOOL_V(faults.monitor_unplugged, CLCard, 2),
    VMSTATE_BOOL_V(faults.signal_lost, CLCard, 2),
    VMSTATE_UINT8_V(faults.irq, CLCard, 2),
    VMSTATE_END_OF_LIST()
};

const CLUnit cl_faults_unit = {
    .name = "faults",
    .realize = faults_realize,
    .next_event = faults_next_event,
    .advance = faults_advance,
    .state = faults_state,
    .describe = faults_describe,
};
