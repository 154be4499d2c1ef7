/*
 * The abstract device: its properties, and building it from a chip's units
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/qdev-properties.h"
#include "hw/qdev-properties-system.h"
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "access.h"
#include "monitor.h"
#include "units.h"

static void video_started(void *opaque)
{
    cl_card_sync_from_outside(opaque);
    cl_card_update_from_outside(opaque, CL_CAPTURE);
}

static void card_reset_hold(Object *obj, ResetType type)
{
    CLCard *card = CL_CARD(obj);

    qemu_flush_coalesced_mmio_buffer();
    CL_CALL_UNITS(card, power_on);
    cl_card_reset(card);
}

static void card_realize(PCIDevice *pci, Error **errp)
{
    CLCard *card = CL_CARD(pci);

    card->chip = CL_CARD_GET_CLASS(card)->choose_chip(card, errp);
    card->video.started = video_started;
    card->video.opaque = card;
    if (!card->chip || !cl_video_open(&card->video, errp)) {
        return;
    }
    if (!cl_memory_init(card, errp)) {
        cl_video_close(&card->video);
        return;
    }
    cl_i2c_init(&card->ddc, DEVICE(card));
    cl_units_realize(card);

    /* A VGA BIOS can do nothing for a card that is no VGA. */
    if (!card->is_vga && !pci->romfile) {
        pci->romfile = g_strdup("");
    }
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

static void video_file_set(Object *obj, Visitor *v, const char *name,
                           void *opaque, Error **errp)
{
    CLCard *card = CL_CARD(obj);
    g_autofree char *path = NULL;

    if (!DEVICE(obj)->realized) {
        qdev_prop_string.set(obj, v, name, opaque, errp);
    } else if (visit_type_str(v, name, &path, errp)) {
        cl_card_sync_from_outside(card);
        cl_video_plug_file(&card->video, path, card->now, errp);
        cl_card_update_from_outside(card, CL_CAPTURE);
    }
}

static void video_pattern_set(Object *obj, Visitor *v, const char *name,
                              void *opaque, Error **errp)
{
    CLCard *card = CL_CARD(obj);
    bool on;

    if (!DEVICE(obj)->realized) {
        qdev_prop_bool.set(obj, v, name, opaque, errp);
    } else if (visit_type_bool(v, name, &on, errp)) {
        cl_card_sync_from_outside(card);
        cl_video_plug_pattern(&card->video, on, card->now, errp);
        cl_card_update_from_outside(card, CL_CAPTURE);
    }
}

static PropertyInfo video_file_info, video_pattern_info;

/* An ordinary type of property, but one that qom-set may change */
static PropertyInfo changeable(PropertyInfo info, ObjectPropertyAccessor *set)
{
    info.set = set;
    info.realized_set_allowed = true;
    return info;
}

static const Property card_properties[] = {
    DEFINE_PROP_BOOL("irq", CLCard, has_irq, true),
    DEFINE_PROP_BOOL("border", CLCard, console.show_border, false),
    DEFINE_PROP_UNSIGNED("video-pattern", CLCard, video.pattern, false,
                         video_pattern_info, bool),
    DEFINE_PROP("video-file", CLCard, video.path, video_file_info, char *),
    DEFINE_PROP_CHR("video-chardev", CLCard, video.chardev),
};

static void add_properties(ObjectClass *oc)
{
    static const char *const descriptions[][2] = {
        { "irq", "Claim the interrupt pin INTA#" },
        { "border", "Show the overscan border around the picture" },
        { "video-pattern", "Feed moving colour bars to the video port" },
        { "video-file", "YUV4MPEG2 file to loop into the video port" },
        { "video-chardev",
          "Character device that streams YUV4MPEG2 to the video port" },
        { "video-bus", "Pixels on the video port: uyvy or rgb565" },
    };

    video_file_info = changeable(qdev_prop_string, video_file_set);
    video_pattern_info = changeable(qdev_prop_bool, video_pattern_set);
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
    qemu_flush_coalesced_mmio_buffer();
    cl_regs_write(CL_CARD(pci), CL_CONFIG, offset, size, value);
}

static void card_class_init(ObjectClass *oc, CLClassData *data)
{
    DeviceClass *dc = DEVICE_CLASS(oc);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(oc);

    pc->realize = card_realize;
    pc->config_read = card_config_read;
    pc->config_write = card_config_write;
    pc->vendor_id = PCI_VENDOR_ID_CIRRUS;
    pc->class_id = PCI_CLASS_DISPLAY_VGA;
    /* The VGA's addresses and the console cannot be taken away again. */
    dc->hotpluggable = false;
    set_bit(DEVICE_CATEGORY_DISPLAY, dc->categories);
    RESETTABLE_CLASS(oc)->phases.hold = card_reset_hold;
    add_properties(oc);
    cl_faults_class_init(oc);
    cl_monitor_class_init(oc);
}

static const TypeInfo card_types[] = {
    {
        .name = TYPE_CL_CARD,
        .parent = TYPE_PCI_DEVICE,
        .instance_size = sizeof(CLCard),
        .instance_init = cl_faults_instance_init,
        .class_size = sizeof(CLCardClass),
        .class_init = card_class_init,
        .abstract = true,
        .interfaces = (InterfaceInfo[]) {
            { INTERFACE_CONVENTIONAL_PCI_DEVICE },
            { },
        },
    },
};

DEFINE_TYPES(card_types)
