/*
 * Cirrus Logic CL-GD5446, revision B: the device that users plug in
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"
#include "state.h"

#define DEVICE_ID   0x00b8
#define DEFAULT_ROM "vgabios-cirrus.bin"

static const CLChip *gd5446_choose_chip(CLCard *card, Error **errp)
{
    if (!is_power_of_2(card->vram_mb) || card->vram_mb > GD5446_MAX_MB) {
        error_setg(errp, "vgamem_mb=%u is no size for this card: it must be "
                   "1, 2 or 4", card->vram_mb);
        return NULL;
    }
    card->is_vga = true;
    return &gd5446_chip;
}

static const CLUnit *const stream[] = {
    &cl_faults_unit,
    &cl_vga_unit,
    &cl_video_input_unit,
    &cl_crtc_unit,
    &cl_dac_unit,
    &cl_signature_unit,
    &gd5446_display_unit,
    &gd5446_cursor_unit,
    &gd5446_window_unit,
    &gd5446_buffers_unit,
    &gd5446_vport_unit,
    &gd5446_serial_unit,
    &gd5446_engine_unit,
    &gd5446_host_access_unit,
    NULL
};

static const Property gd5446_properties[] = {
    DEFINE_PROP_UINT32("vgamem_mb", CLCard, vram_mb, GD5446_MAX_MB),
};

static void gd5446_class_init(ObjectClass *oc, CLClassData *data)
{
    DeviceClass *dc = DEVICE_CLASS(oc);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(oc);

    dc->desc = "Cirrus Logic CL-GD5446 graphics card, with video and capture";
    dc->vmsd = cl_migration_describe(TYPE_CIRRUS_GD5446, stream);
    pc->device_id = DEVICE_ID;
    pc->romfile = DEFAULT_ROM;
    CL_CARD_CLASS(oc)->choose_chip = gd5446_choose_chip;

    device_class_set_props(dc, gd5446_properties);
    object_class_property_set_description(oc, "vgamem_mb",
        "Video memory in megabytes: 1, 2 or 4");
}

static const TypeInfo gd5446_types[] = {
    {
        .name = TYPE_CIRRUS_GD5446,
        .parent = TYPE_CL_CARD,
        .instance_size = sizeof(GD5446),
        .class_init = gd5446_class_init,
    },
};

DEFINE_TYPES(gd5446_types)
