/*
 * Saving and loading a card
 *
 * A stream has the board's options, the PCI state, and then the units' fields
 * as one flat list. QEMU looks for a subsection after every nested structure,
 * and would take the guest's data for one; a flat list has no such places.
 *
 * The units are loaded into a stand-by copy of the card, since the main loop
 * runs while a stream stalls. So nothing ever sees state that has not been
 * checked.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/cutils.h"
#include "qemu/error-report.h"
#include "format-1.h"
#include "units.h"

#define FORMAT_VERSION 2

/* Format 1 has its length and version in front, and this at its end. */
#define END_MARK   0x454e442e
#define MAX_LENGTH (1 * MiB)

bool cl_is_format_1(void *opaque, int version_id)
{
    return version_id == 1;
}

static bool is_later_format(void *opaque, int version_id)
{
    return version_id > 1;
}

static bool G_GNUC_PRINTF(2, 3) refuse(CLCard *card, const char *format, ...)
{
    g_autofree char *cause = NULL;
    va_list args;

    va_start(args, format);
    cause = g_strdup_vprintf(format, args);
    va_end(args);
    error_report("%s: %s", cl_card_name(card), cause);
    return false;
}

static CLBoard describe_board(const CLCard *card)
{
    CLBoard board = {
        .vram_mb = card->vram_mb,
        .vga = card->is_vga,
        .irq = card->has_irq,
    };

    strpadcpy((char *)board.model, CL_MODEL_LENGTH, card->chip->model, '\0');
    return board;
}

/* Only a device that has a property is told to set it. */
static char *board_options(CLCard *card, const CLBoard *board)
{
    g_autofree char *model = g_strndup((const char *)board->model,
                                       CL_MODEL_LENGTH);
    GString *options = g_string_new(NULL);

    if (object_property_find(OBJECT(card), "model")) {
        g_string_append_printf(options, "model=%s,",
                               g_strcanon(model, G_CSET_a_2_z G_CSET_DIGITS,
                                          '?'));
    }
    g_string_append_printf(options, "vgamem_mb=%u,", board->vram_mb);
    if (object_property_find(OBJECT(card), "vga")) {
        g_string_append_printf(options, "vga=%s,", board->vga ? "on" : "off");
    }
    g_string_append_printf(options, "irq=%s", board->irq ? "on" : "off");
    return g_string_free(options, false);
}

static bool check_board(void *opaque, int version_id)
{
    CLCard *card = opaque;
    CLBoard own = describe_board(card);
    g_autofree char *saved = board_options(card, &card->migration.board);
    g_autofree char *here = board_options(card, &own);

    return !memcmp(&own, &card->migration.board, sizeof(own)) ||
           refuse(card, "the stream is from a card with %s, and this card has "
                  "%s. Start QEMU with the options that it was saved with",
                  saved, here);
}

/* The PCI state goes straight into the card, so this is put right as well. */
static bool check_pin(void *opaque, int version_id)
{
    CLCard *card = opaque;
    PCIDevice *pci = &card->parent_obj;
    bool possible = pci->irq_state <= card->has_irq;

    pci->irq_state &= card->has_irq;
    return possible || refuse(card, "the stream is damaged: it raises an "
                              "interrupt pin that the card lacks");
}

static bool check_format_1_start(void *opaque, int version_id)
{
    const CLMigration *m = &((CLCard *)opaque)->migration;

    if (version_id > 1) {
        return true;
    }
    if (m->length > MAX_LENGTH) {
        return refuse(opaque, "the stream is damaged or cut short");
    }
    return m->version == 1 ||
           refuse(opaque, "the stream is damaged: its section has format 1, "
                  "and its contents format %u", m->version);
}

static bool check_format_1_end(void *opaque, int version_id)
{
    return version_id > 1 || ((CLCard *)opaque)->migration.end_mark == END_MARK
           || refuse(opaque, "the stream is damaged: the card's part has a "
                     "wrong length");
}

static int card_pre_save(void *opaque)
{
    CLCard *card = opaque;
    int64_t synced = card->now;

    /* Nothing advances here: the memory and the PCI bus are saved already. */
    card->now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    CL_CALL_UNITS(card, saving);
    card->now = synced;
    card->migration.board = describe_board(card);
    card->migration.units = card;
    return 0;
}

static size_t field_bytes(const VMStateField *field)
{
    return field->size * (field->flags & VMS_ARRAY ? field->num : 1);
}

/* How much of the device's structure the units' fields take in */
static size_t extent_of_state(const CLCard *card)
{
    size_t extent = 0;

    CL_FOR_EACH_UNIT(card, unit) {
        for (const VMStateField *f = unit->state; f && f->name; f++) {
            extent = MAX(extent, f->offset + field_bytes(f));
        }
    }
    return extent;
}

static int card_pre_load(void *opaque)
{
    CLMigration *m = &((CLCard *)opaque)->migration;

    if (!m->stand_by) {
        m->stand_by = g_malloc0(extent_of_state(opaque));
    }
    m->units = m->stand_by;
    return 0;
}

static void take_fields(CLCard *card, const VMStateField *fields,
                        int version_id)
{
    uint8_t *from = (uint8_t *)card->migration.stand_by;

    for (const VMStateField *f = fields; f && f->name; f++) {
        if (f->field_exists ? f->field_exists(from, version_id)
                            : f->version_id <= version_id) {
            memcpy((uint8_t *)card + f->offset, from + f->offset,
                   field_bytes(f));
        }
    }
}

static bool check_units(CLCard *card, Error **errp)
{
    if (!cl_faults_check(card, errp) || !cl_regs_validate(card, errp)) {
        return false;
    }
    CL_FOR_EACH_UNIT(card, unit) {
        if (unit->loaded && !unit->loaded(card, errp)) {
            return false;
        }
    }
    return true;
}

static int card_post_load(void *opaque, int version_id)
{
    CLCard *card = opaque;
    Error *cause = NULL;

    card->migration.version = version_id;
    card->now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    CL_FOR_EACH_UNIT(card, unit) {
        take_fields(card, unit->state, version_id);
    }
    if (!check_units(card, &cause)) {
        error_reportf_err(cause, "%s: the stream is damaged: ",
                          cl_card_name(card));
        cl_card_reset(card);
        return -EINVAL;
    }
    cl_card_resume(card);
    if (version_id == 1) {
        cl_format_1_convert_memory(card);
    }
    return 0;
}

#define IN_FORMAT_1(member) \
    VMSTATE_UINT32_TEST(migration.member, CLCard, cl_is_format_1)

#define UNITS(vmsd_, test) {                                    \
    .name = "units",                                            \
    .field_exists = test,                                       \
    .vmsd = vmsd_,                                              \
    .size = sizeof(CLCard),                                     \
    .flags = VMS_STRUCT | VMS_POINTER,                          \
    .offset = offsetof(CLCard, migration.units),                \
}

static const VMStateField *join_fields(const CLUnit *const *units)
{
    static const VMStateField end = VMSTATE_END_OF_LIST();
    GArray *fields = g_array_new(false, false, sizeof(VMStateField));

    for (; *units; units++) {
        for (const VMStateField *f = (*units)->state; f->name; f++) {
            assert(!f->vmsd);
            g_array_append_vals(fields, f, 1);
        }
    }
    g_array_append_vals(fields, &end, 1);
    return (const VMStateField *)g_array_free(fields, false);
}

static const VMStateDescription *describe_units(const CLUnit *const *units,
                                                int version_id)
{
    const VMStateDescription vmsd = {
        .name = "units",
        .version_id = version_id,
        .fields = join_fields(units),
    };

    return g_memdup2(&vmsd, sizeof(vmsd));
}

const VMStateDescription *cl_migration_describe(const char *name,
                                                const CLUnit *const *units)
{
    const VMStateField fields[] = {
        IN_FORMAT_1(length),
        IN_FORMAT_1(version),
        VMSTATE_VALIDATE("format 1 starts", check_format_1_start),
        VMSTATE_BUFFER(migration.board.model, CLCard),
        VMSTATE_UINT8(migration.board.vram_mb, CLCard),
        VMSTATE_UINT8(migration.board.vga, CLCard),
        VMSTATE_UINT8(migration.board.irq, CLCard),
        VMSTATE_VALIDATE("the board is the same", check_board),
        VMSTATE_PCI_DEVICE(parent_obj, CLCard),
        VMSTATE_VALIDATE("the pin exists", check_pin),
        /* A zero, so that nothing is taken for a subsection of the PCI state */
        VMSTATE_UNUSED_TEST(is_later_format, 1),
        UNITS(describe_units(units, 1), cl_is_format_1),
        UNITS(describe_units(units, FORMAT_VERSION), is_later_format),
        IN_FORMAT_1(end_mark),
        VMSTATE_VALIDATE("format 1 ends", check_format_1_end),
        VMSTATE_END_OF_LIST()
    };
    const VMStateDescription vmsd = {
        .name = name,
        .version_id = FORMAT_VERSION,
        .minimum_version_id = 1,
        .pre_save = card_pre_save,
        .pre_load = card_pre_load,
        .post_load = card_post_load,
        .fields = g_memdup2(fields, sizeof(fields)),
    };

    return g_memdup2(&vmsd, sizeof(vmsd));
}
