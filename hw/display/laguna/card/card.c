/*
 * What the Cirrus cards share: properties, reset, time and the interrupt pin
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/qdev-properties.h"
#include "hw/qdev-properties-system.h"
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "card.h"
#include "../trace.h"

#define MIN_XRES 320
#define MIN_YRES 200

/* However fast events come, the timer does not fire more often than this. */
#define MIN_TIMER_NS (250 * SCALE_US)

const char *cl_card_name(CLCard *card)
{
    return DEVICE(card)->id ?: object_get_typename(OBJECT(card));
}

void cl_card_expect(CLCard *card, int64_t when, bool wake)
{
    card->next_event = MIN(card->next_event, when);
    if (wake) {
        card->next_wake = MIN(card->next_wake, when);
    }
}

static void update_irq(CLCard *card)
{
    PCIDevice *pci = &card->parent_obj;
    bool level = pci->config[PCI_INTERRUPT_PIN] && card->chip->irq_level(card);

    if (level != card->irq_level) {
        card->irq_level = level;
        trace_laguna_irq(level);
        pci_set_irq(pci, level);
    }
}

static void update_units(CLCard *card)
{
    card->next_event = card->next_wake = INT64_MAX;
    CL_FOR_EACH_UNIT(card, unit) {
        if (unit->update) {
            unit->update(card);
        }
    }
    update_irq(card);
}

static void arm_timer(CLCard *card, int64_t earliest)
{
    int64_t when = MAX(card->next_wake, earliest);

    if (when == INT64_MAX) {
        timer_del(card->timer);
    } else if (when != timer_expire_time_ns(card->timer)) {
        timer_mod(card->timer, when);
    }
}

void cl_card_update(CLCard *card)
{
    update_units(card);
    arm_timer(card, card->now);
    cl_log_watch_rules(card);
}

void cl_card_sync(CLCard *card)
{
    card->now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    if (card->now < card->next_event) {
        return;
    }
    CL_FOR_EACH_UNIT(card, unit) {
        if (unit->advance) {
            unit->advance(card);
        }
    }
    update_units(card);
    arm_timer(card, card->now);
}

void cl_card_resume(CLCard *card)
{
    cl_card_update(card);
    /* Frames may have ended that the other side had not yet looked at. */
    card->next_event = card->now;
    if (card->next_wake != INT64_MAX) {
        timer_mod(card->timer, card->now);
    }
}

static void timer_fired(void *opaque)
{
    CLCard *card = opaque;

    cl_card_sync(card);
    arm_timer(card, card->now + MIN_TIMER_NS);
}

static void video_started(void *opaque)
{
    cl_card_sync(opaque);
    cl_card_update(opaque);
}

void cl_card_reset(CLCard *card)
{
    card->now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    vga_common_reset(&card->vga);
    cl_regs_reset(card);
    CL_FOR_EACH_UNIT(card, unit) {
        if (unit->reset) {
            unit->reset(card);
        }
    }
    cl_card_update(card);
}

static void card_reset_hold(Object *obj, ResetType type)
{
    CLCard *card = CL_CARD(obj);

    CL_FOR_EACH_UNIT(card, unit) {
        if (unit->power_on) {
            unit->power_on(card);
        }
    }
    cl_card_reset(card);
}

static bool check_monitor(const qemu_edid_info *monitor, Error **errp)
{
    if (monitor->prefx < MIN_XRES || monitor->prefx > CL_MAX_WIDTH ||
        monitor->prefy < MIN_YRES || monitor->prefy > CL_MAX_HEIGHT) {
        error_setg(errp, "the card cannot show %ux%u: xres must be %d to %d, "
                   "and yres %d to %d", monitor->prefx, monitor->prefy,
                   MIN_XRES, CL_MAX_WIDTH, MIN_YRES, CL_MAX_HEIGHT);
        return false;
    }
    return true;
}

static void mark_dirty(void *opaque, uint32_t offset, uint32_t length)
{
    memory_region_set_dirty(opaque, offset, length);
}

static bool init_memory(CLCard *card, Error **errp)
{
    VGACommonState *vga = &card->vga;

    vga->vram_size_mb = CL_RAM_BLOCK_MB;
    if (!vga_common_init(vga, OBJECT(card), errp)) {
        return false;
    }
    vga->big_endian_fb = false;
    /* The core keeps guest accesses below this. */
    vga->vram_size = card->vram_mb * MiB;
    card->vram = (CLVram) {
        .bytes = vga->vram_ptr,
        .size = vga->vram_size,
        .mark_dirty = mark_dirty,
        .opaque = &vga->vram,
    };
    return true;
}

bool cl_card_realize(CLCard *card, Error **errp)
{
    card->video.started = video_started;
    card->video.opaque = card;
    if (!check_monitor(&card->monitor, errp) ||
        !cl_video_open(&card->video, errp)) {
        return false;
    }
    if (!init_memory(card, errp)) {
        cl_video_close(&card->video);
        return false;
    }
    card->timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, timer_fired, card);
    cl_log_init(card);
    cl_regs_init(card);
    cl_legacy_init(card);
    cl_console_init(card);

    card->monitor.name = "QEMU Laguna";
    cl_i2c_init(&card->ddc, DEVICE(card));
    cl_i2c_add_monitor(&card->ddc, &card->monitor);

    /* A migration stream must not change it: it is used as an index. */
    card->parent_obj.cmask[PCI_INTERRUPT_PIN] = UINT8_MAX;
    return true;
}

static const char *const bus_format_names[] = {
    [CL_BUS_UYVY] = "uyvy",
    [CL_BUS_RGB565] = "rgb565",
};

static char *video_bus_get(Object *obj, Error **errp)
{
    return g_strdup(bus_format_names[CL_CARD(obj)->video.bus]);
}

static void video_bus_set(Object *obj, const char *name, Error **errp)
{
    if (DEVICE(obj)->realized) {
        qdev_prop_set_after_realize(DEVICE(obj), "video-bus", errp);
        return;
    }
    for (size_t i = 0; i < ARRAY_SIZE(bus_format_names); i++) {
        if (!strcmp(name, bus_format_names[i])) {
            CL_CARD(obj)->video.bus = i;
            return;
        }
    }
    error_setg(errp, "video-bus '%s' is unknown: it must be uyvy or rgb565",
               name);
}

static const Property card_properties[] = {
    DEFINE_PROP_UINT32("xres", CLCard, monitor.prefx, 1024),
    DEFINE_PROP_UINT32("yres", CLCard, monitor.prefy, 768),
    DEFINE_PROP_BOOL("border", CLCard, console.show_border, false),
    DEFINE_PROP_BOOL("video-pattern", CLCard, video.pattern, false),
    DEFINE_PROP_STRING("video-file", CLCard, video.path),
    DEFINE_PROP_CHR("video-chardev", CLCard, video.chardev),
};

static void add_properties(ObjectClass *oc)
{
    static const char *const descriptions[][2] = {
        { "xres", "Width of the monitor's preferred mode" },
        { "yres", "Height of the monitor's preferred mode" },
        { "border", "Show the overscan border around the picture" },
        { "video-pattern", "Feed moving colour bars to the video port" },
        { "video-file", "YUV4MPEG2 file to loop into the video port" },
        { "video-chardev",
          "Character device that streams YUV4MPEG2 to the video port" },
        { "video-bus", "Pixels on the video port: uyvy or rgb565" },
    };

    device_class_set_props(DEVICE_CLASS(oc), card_properties);
    object_property_set_default_str(
        object_class_property_add_str(oc, "video-bus", video_bus_get,
                                      video_bus_set),
        bus_format_names[CL_BUS_UYVY]);
    for (size_t i = 0; i < ARRAY_SIZE(descriptions); i++) {
        object_class_property_set_description(oc, descriptions[i][0],
                                              descriptions[i][1]);
    }
}

static uint32_t card_config_read(PCIDevice *pci, uint32_t offset, int size)
{
    return cl_regs_read(CL_CARD(pci), CL_CONFIG, offset, size);
}

static void card_config_write(PCIDevice *pci, uint32_t offset, uint32_t value,
                              int size)
{
    cl_regs_write(CL_CARD(pci), CL_CONFIG, offset, size, value);
}

static void card_class_init(ObjectClass *oc, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(oc);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(oc);

    pc->config_read = card_config_read;
    pc->config_write = card_config_write;
    pc->vendor_id = PCI_VENDOR_ID_CIRRUS;
    pc->class_id = PCI_CLASS_DISPLAY_VGA;
    /* The VGA core has no way to be taken down. */
    dc->hotpluggable = false;
    set_bit(DEVICE_CATEGORY_DISPLAY, dc->categories);
    RESETTABLE_CLASS(oc)->phases.hold = card_reset_hold;
    add_properties(oc);
    cl_monitor_class_init(oc);
}

static const TypeInfo card_types[] = {
    {
        .name = TYPE_CL_CARD,
        .parent = TYPE_PCI_DEVICE,
        .instance_size = sizeof(CLCard),
        .class_init = card_class_init,
        .abstract = true,
        .interfaces = (InterfaceInfo[]) {
            { INTERFACE_CONVENTIONAL_PCI_DEVICE },
            { },
        },
    },
};

DEFINE_TYPES(card_types)
