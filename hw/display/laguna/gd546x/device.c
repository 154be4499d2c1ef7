/*
 * Cirrus Logic Laguna (CL-GD546x): the device that users plug in
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"
#include "state.h"

#define DEFAULT_MODEL "gd5464"
#define DEFAULT_MB    4
#define DEFAULT_ROM   "vgabios-laguna.bin"

static const CLChip *laguna_choose_chip(CLCard *card, Error **errp)
{
    Laguna *l = laguna_of(card);

    if (card->vram_mb < 1 || card->vram_mb > LAGUNA_MAX_MB) {
        error_setg(errp, "vgamem_mb=%u is no size that the card had: it must "
                   "be 1 to %d", card->vram_mb, LAGUNA_MAX_MB);
        return NULL;
    }
    l->chip = laguna_chip_find(l->model ?: DEFAULT_MODEL, errp);
    return l->chip ? &l->chip->base : NULL;
}

static const CLUnit *const stream[] = {
    &laguna_config_unit,
    &cl_vga_unit,
    &laguna_rambus_unit,
    &laguna_tiling_unit,
    &laguna_display_unit,
    &cl_video_input_unit,
    &laguna_vport_unit,
    &cl_crtc_unit,
    &cl_dac_unit,
    &laguna_window_unit,
    &laguna_cursor_unit,
    &laguna_scanline_unit,
    &laguna_buffers_unit,
    &cl_signature_unit,
    &laguna_serial_unit,
    &laguna_engine_unit,
    &laguna_queue_unit,
    &cl_faults_unit,
    NULL
};

static const Property laguna_properties[] = {
    DEFINE_PROP_STRING("model", Laguna, model),
    DEFINE_PROP_UINT32("vgamem_mb", CLCard, vram_mb, DEFAULT_MB),
    DEFINE_PROP_BOOL("vga", CLCard, is_vga, true),
};

static void laguna_class_init(ObjectClass *oc, CLClassData *data)
{
    DeviceClass *dc = DEVICE_CLASS(oc);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(oc);

    dc->desc = "Cirrus Logic Laguna (CL-GD546x) graphics card";
    dc->vmsd = cl_migration_describe(TYPE_LAGUNA, stream);
    pc->device_id = PCI_DEVICE_ID_CIRRUS_GD5464;
    pc->romfile = DEFAULT_ROM;
    CL_CARD_CLASS(oc)->choose_chip = laguna_choose_chip;

    device_class_set_props(dc, laguna_properties);
    laguna_queue_class_init(oc);
    object_class_property_set_description(oc, "model",
        "The chip: gd5462, gd5464 or gd5465 (default: " DEFAULT_MODEL ")");
    object_class_property_set_description(oc, "vgamem_mb",
        "Video memory in megabytes, 1 to 8");
    object_class_property_set_description(oc, "vga",
        "Answer at the VGA's addresses; off for a second card");
}

static const TypeInfo laguna_types[] = {
    {
        .name = TYPE_LAGUNA,
        .parent = TYPE_CL_CARD,
        .instance_size = sizeof(Laguna),
        .class_init = laguna_class_init,
    },
};

DEFINE_TYPES(laguna_types)
