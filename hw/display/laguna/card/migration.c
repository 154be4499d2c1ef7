/*
 * Saving and loading a card
 *
 * To QEMU the whole card is one field, with its length in front. It is read
 * whole before any of it is used, since the main loop runs while a stream
 * stalls, and a load that fails resets the card. So nothing ever sees state
 * that has not been checked.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "io/channel-buffer.h"
#include "migration/qemu-file.h"
#include "qapi/error.h"
#include "qemu/cutils.h"
#include "qemu/error-report.h"
#include "card.h"

#define FORMAT_VERSION 1
#define MODEL_LENGTH   8
#define MAX_LENGTH     (1 * MiB)
#define END_MARK       0x454e442e

/* How far the loader may look past a part, for the name of a subsection */
#define LOOK_AHEAD (UINT8_MAX + 3)

/* What the two sides have to agree on */
typedef struct Board {
    uint32_t version;
    uint8_t model[MODEL_LENGTH];
    uint8_t vram_mb;
    uint8_t vga;
    uint8_t irq;
} Board;

static const VMStateDescription board_vmstate = {
    .name = "board",
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(version, Board),
        VMSTATE_BUFFER(model, Board),
        VMSTATE_UINT8(vram_mb, Board),
        VMSTATE_UINT8(vga, Board),
        VMSTATE_UINT8(irq, Board),
        VMSTATE_END_OF_LIST()
    },
};

static Board describe_board(const CLCard *card)
{
    Board board = {
        .version = FORMAT_VERSION,
        .vram_mb = card->vram_mb,
        .vga = card->is_vga,
        .irq = card->parent_obj.config[PCI_INTERRUPT_PIN],
    };

    strpadcpy((char *)board.model, MODEL_LENGTH, card->chip->model, '\0');
    return board;
}

static char *board_options(const Board *board)
{
    g_autofree char *model = g_strndup((const char *)board->model,
                                       MODEL_LENGTH);

    g_strcanon(model, G_CSET_a_2_z G_CSET_DIGITS, '?');
    return g_strdup_printf("model=%s,vgamem_mb=%u,vga=%s,irq=%s", model,
                           board->vram_mb, board->vga ? "on" : "off",
                           board->irq ? "on" : "off");
}

static bool check_board(const CLCard *card, const Board *saved, Error **errp)
{
    Board own = describe_board(card);
    g_autofree char *saved_options = board_options(saved);
    g_autofree char *own_options = board_options(&own);

    if (saved->version != FORMAT_VERSION) {
        error_setg(errp, "the stream has format %u, and this release reads "
                   "format %u. Use the release that saved it, or a later one",
                   saved->version, FORMAT_VERSION);
        return false;
    }
    if (strcmp(saved_options, own_options)) {
        error_setg(errp, "the stream is from a card with %s, and this card has "
                   "%s. Start QEMU with the options that it was saved with",
                   saved_options, own_options);
        return false;
    }
    return true;
}

static bool load_part(QEMUFile *f, const VMStateDescription *vmsd, void *opaque,
                      Error **errp)
{
    if (vmstate_load_state(f, vmsd, opaque, vmsd->version_id)) {
        error_setg(errp, "the stream is damaged or cut short in its part '%s'",
                   vmsd->name);
        return false;
    }
    return true;
}

static bool check_units(CLCard *card, Error **errp)
{
    const PCIDevice *pci = &card->parent_obj;

    if (pci->irq_state > pci->config[PCI_INTERRUPT_PIN]) {
        error_setg(errp, "it raises an interrupt pin that the card lacks");
        return false;
    }
    if (!cl_regs_validate(card, errp)) {
        return false;
    }
    CL_FOR_EACH_UNIT(card, unit) {
        if (unit->loaded && !unit->loaded(card, errp)) {
            return false;
        }
    }
    return true;
}

static bool load_card(QEMUFile *f, CLCard *card, Error **errp)
{
    ERRP_GUARD();
    PCIDevice *pci = &card->parent_obj;
    Board saved = {};

    if (!load_part(f, &board_vmstate, &saved, errp) ||
        !check_board(card, &saved, errp) ||
        !load_part(f, &vmstate_pci_device, pci, errp)) {
        return false;
    }
    CL_FOR_EACH_UNIT(card, unit) {
        if (unit->vmstate && !load_part(f, unit->vmstate, card, errp)) {
            return false;
        }
    }
    if (qemu_get_be32(f) != END_MARK) {
        error_setg(errp, "the stream is damaged: the card's part has a wrong "
                   "length");
        return false;
    }
    card->now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    if (!check_units(card, errp)) {
        error_prepend(errp, "the stream is damaged: ");
        return false;
    }
    return true;
}

static bool read_and_load(QEMUFile *f, CLCard *card, Error **errp)
{
    uint32_t length = qemu_get_be32(f);
    g_autoptr(QIOChannelBuffer) buffer =
        qio_channel_buffer_new(MIN(length, MAX_LENGTH) + LOOK_AHEAD);
    QEMUFile *part;
    bool loaded;

    if (length > MAX_LENGTH ||
        qemu_get_buffer(f, buffer->data, length) != length) {
        error_setg(errp, "the stream is damaged or cut short");
        return false;
    }
    buffer->usage = buffer->capacity;
    part = qemu_file_new_input(QIO_CHANNEL(buffer));
    loaded = load_card(part, card, errp);
    qemu_fclose(part);
    return loaded;
}

static int get_card(QEMUFile *f, void *opaque, size_t size,
                    const VMStateField *field)
{
    CLCard *card = opaque;
    PCIDevice *pci = &card->parent_obj;
    Error *cause = NULL;
    bool loaded = read_and_load(f, card, &cause);

    pci->irq_state &= pci->config[PCI_INTERRUPT_PIN];
    card->irq_level = pci->irq_state;
    cl_console_invalidate(card);
    if (!loaded) {
        error_reportf_err(cause, "%s: ", cl_card_name(card));
        cl_card_reset(card);
        return -EINVAL;
    }
    cl_card_resume(card);
    return 0;
}

static int save_card(QEMUFile *f, CLCard *card)
{
    Board board = describe_board(card);
    int ret;

    /* Nothing advances here: the memory and the PCI bus are saved already. */
    card->now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    ret = vmstate_save_state(f, &board_vmstate, &board, NULL) ?:
          vmstate_save_state(f, &vmstate_pci_device, &card->parent_obj, NULL);
    CL_FOR_EACH_UNIT(card, unit) {
        if (!ret && unit->vmstate) {
            ret = vmstate_save_state(f, unit->vmstate, card, NULL);
        }
    }
    qemu_put_be32(f, END_MARK);
    return ret ?: qemu_fflush(f);
}

static int put_card(QEMUFile *f, void *opaque, size_t size,
                    const VMStateField *field, JSONWriter *vmdesc)
{
    g_autoptr(QIOChannelBuffer) buffer = qio_channel_buffer_new(0);
    QEMUFile *part = qemu_file_new_output(QIO_CHANNEL(buffer));
    int ret = save_card(part, opaque);

    qemu_put_be32(f, buffer->usage);
    qemu_put_buffer(f, buffer->data, buffer->usage);
    qemu_fclose(part);
    return ret;
}

static const VMStateInfo card_info = {
    .name = "card",
    .get = get_card,
    .put = put_card,
};

const VMStateField cl_card_vmstate_fields[] = {
    { .name = "card", .info = &card_info, .flags = VMS_SINGLE },
    VMSTATE_END_OF_LIST()
};
