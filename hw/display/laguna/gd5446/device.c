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

/*
 * The V-Port follows the CRTC, so that frames which ended before a field did
 * are seen first. This is also the order in a migration stream.
 */
static const CLUnit *const units[] = {
    &gd5446_host_unit,
    &cl_vga_unit,
    &cl_video_input_unit,
    &cl_crtc_unit,
    &cl_dac_unit,
    &cl_signature_unit,
    &gd5446_extensions_unit,
    &gd5446_display_unit,
    &gd5446_cursor_unit,
    &gd5446_window_unit,
    &gd5446_buffers_unit,
    &gd5446_vport_unit,
    &gd5446_ddc_unit,
    &gd5446_engine_unit,
    &gd5446_host_writes_unit,
    &cl_legacy_unit,
    &gd5446_apertures_unit,
    &cl_scanout_unit,
    NULL
};

static const CLChip chip = {
    .model = "gd5446",
    .units = units,
    .aliases = gd5446_engine_aliases,
    .rules = gd5446_rules,
    .written = gd5446_note_write,
    .extend_mode = gd5446_extend_mode,
    .decode_banks = gd5446_decode_banks,
    .blank_reason = gd5446_blank_reason,
    .packed_format = gd5446_graphics_format,
    .decode_frame = gd5446_decode_frame,
    .decode_cursor = gd5446_decode_cursor,
    .irq_level = gd5446_irq_level,
};

static void gd5446_realize(PCIDevice *pci, Error **errp)
{
    CLCard *card = CL_CARD(pci);

    if (!is_power_of_2(card->vram_mb) || card->vram_mb > GD5446_MAX_MB) {
        error_setg(errp, "vgamem_mb=%u is no size for this card: it must be "
                   "1, 2 or 4", card->vram_mb);
        return;
    }
    card->chip = &chip;
    card->is_vga = true;
    if (cl_card_realize(card, errp)) {
        gd5446_host_init(CIRRUS_GD5446(pci));
        gd5446_apertures_init(CIRRUS_GD5446(pci));
    }
}

static const VMStateDescription gd5446_vmstate = {
    .name = TYPE_CIRRUS_GD5446,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = cl_card_vmstate_fields,
};

static const Property gd5446_properties[] = {
    DEFINE_PROP_UINT32("vgamem_mb", GD5446, parent_obj.vram_mb, GD5446_MAX_MB),
    DEFINE_PROP_BOOL("irq", GD5446, has_irq, true),
};

static void gd5446_class_init(ObjectClass *oc, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(oc);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(oc);

    dc->desc = "Cirrus Logic CL-GD5446 graphics card, with video and capture";
    dc->vmsd = &gd5446_vmstate;
    pc->realize = gd5446_realize;
    pc->device_id = DEVICE_ID;
    pc->romfile = DEFAULT_ROM;

    device_class_set_props(dc, gd5446_properties);
    object_class_property_set_description(oc, "vgamem_mb",
        "Video memory in megabytes: 1, 2 or 4");
    object_class_property_set_description(oc, "irq",
        "Claim the interrupt pin INTA#");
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
