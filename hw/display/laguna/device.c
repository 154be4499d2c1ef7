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

static bool check_properties(Laguna *l, Error **errp)
{
    CLCard *card = CL_CARD(l);

    if (card->vram_mb < 1 || card->vram_mb > LAGUNA_MAX_MB) {
        error_setg(errp, "vgamem_mb=%u is no size that the card had: it must "
                   "be 1 to %d", card->vram_mb, LAGUNA_MAX_MB);
        return false;
    }
    l->chip = laguna_chip_find(l->model ?: DEFAULT_MODEL, errp);
    return l->chip;
}

static void laguna_realize(PCIDevice *pci, Error **errp)
{
    Laguna *l = LAGUNA(pci);
    CLCard *card = CL_CARD(pci);

    if (!check_properties(l, errp)) {
        return;
    }
    card->chip = &l->chip->base;
    if (!cl_card_realize(card, errp)) {
        return;
    }
    laguna_host_init(l);
    laguna_apertures_init(l);
    cl_i2c_init(&l->serial.i2c, DEVICE(l));

    /* A VGA BIOS can do nothing for a card that is no VGA. */
    if (!card->is_vga && !pci->romfile) {
        pci->romfile = g_strdup("");
    }
}

static const VMStateDescription laguna_vmstate = {
    .name = TYPE_LAGUNA,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = cl_card_vmstate_fields,
};

static const Property laguna_properties[] = {
    DEFINE_PROP_STRING("model", Laguna, model),
    DEFINE_PROP_UINT32("vgamem_mb", Laguna, parent_obj.vram_mb, DEFAULT_MB),
    DEFINE_PROP_BOOL("vga", Laguna, parent_obj.is_vga, true),
    DEFINE_PROP_BOOL("irq", Laguna, has_irq, true),
};

static void laguna_class_init(ObjectClass *oc, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(oc);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(oc);

    dc->desc = "Cirrus Logic Laguna (CL-GD546x) graphics card";
    dc->vmsd = &laguna_vmstate;
    pc->realize = laguna_realize;
    pc->device_id = PCI_DEVICE_ID_CIRRUS_GD5464;
    pc->romfile = DEFAULT_ROM;

    device_class_set_props(dc, laguna_properties);
    object_class_property_set_description(oc, "model",
        "The chip: gd5462, gd5464 or gd5465 (default: " DEFAULT_MODEL ")");
    object_class_property_set_description(oc, "vgamem_mb",
        "Video memory in megabytes, 1 to 8");
    object_class_property_set_description(oc, "vga",
        "Answer at the VGA's addresses; off for a second card");
    object_class_property_set_description(oc, "irq",
        "Claim the interrupt pin INTA#");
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
