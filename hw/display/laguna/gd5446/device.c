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
#define DEFAULT_ROM "vgabios-gd5446.bin"

static bool check_id(const char *property, uint32_t id, Error **errp)
{
    if (id > UINT16_MAX && id != GD5446_ID_NOT_SET) {
        error_setg(errp, "%s=0x%x is too large: it must be 0 to 0xffff",
                   property, id);
        return false;
    }
    return true;
}

static const CLChip *gd5446_choose_chip(CLCard *card, Error **errp)
{
    const GD5446Options *options = &gd5446_of(card)->options;

    if (!is_power_of_2(card->vram_mb) ||
        card->vram_mb > CL_RAM_BLOCK_SIZE / MiB) {
        error_setg(errp, "vgamem_mb=%u is no size for this card: it must be "
                   "1, 2 or 4, or as on cirrus-vga 8 or 16", card->vram_mb);
        return NULL;
    }
    if (!check_id("subsystem-vendor-id", options->subsystem_vendor, errp) ||
        !check_id("subsystem-id", options->subsystem_id, errp)) {
        return NULL;
    }
    if (options->global_vmstate && qemu_ram_block_by_name("vga.vram")) {
        error_setg(errp, "another card's memory has the global name already: "
                   "only one card can have global-vmstate=on");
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
    DEFINE_PROP_UINT32("subsystem-vendor-id", GD5446, options.subsystem_vendor,
                       GD5446_ID_NOT_SET),
    DEFINE_PROP_UINT32("subsystem-id", GD5446, options.subsystem_id,
                       GD5446_ID_NOT_SET),
    DEFINE_PROP_BOOL("blitter", GD5446, options.blitter, true),
    DEFINE_PROP_BOOL("global-vmstate", GD5446, options.global_vmstate, false),
    DEFINE_PROP_ON_OFF_AUTO("x-eager-ram", GD5446, options.eager_ram,
                            ON_OFF_AUTO_AUTO),
};

static void add_properties(ObjectClass *oc)
{
    static const char *const descriptions[][2] = {
        { "vgamem_mb", "Video memory in megabytes: 1, 2, 4, 8 or 16" },
        { "subsystem-vendor-id",
          "PCI subsystem vendor; if not set, the ROM's or 0x1af4" },
        { "subsystem-id", "PCI subsystem ID; if not set, the ROM's or 0x1100" },
        { "blitter", "Let the BitBLT engine draw" },
        { "global-vmstate",
          "Name the memory in migration streams without the PCI address" },
        { "x-eager-ram", "Map the frame buffer as RAM straight after each blit "
          "from the host; auto means with KVM and its like" },
    };

    device_class_set_props(DEVICE_CLASS(oc), gd5446_properties);
    for (size_t i = 0; i < ARRAY_SIZE(descriptions); i++) {
        object_class_property_set_description(oc, descriptions[i][0],
                                              descriptions[i][1]);
    }
}

static void gd5446_class_init(ObjectClass *oc, CLClassData *data)
{
    DeviceClass *dc = DEVICE_CLASS(oc);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(oc);

    dc->desc = "Cirrus Logic CL-GD5446 graphics card, with video and capture";
    dc->vmsd = cl_migration_describe(TYPE_CIRRUS_GD5446, stream);
    pc->device_id = DEVICE_ID;
    pc->romfile = DEFAULT_ROM;
    CL_CARD_CLASS(oc)->choose_chip = gd5446_choose_chip;
    add_properties(oc);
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
