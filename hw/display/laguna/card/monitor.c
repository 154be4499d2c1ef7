/*
 * Looking inside a card: the QOM properties, and 'info laguna' made from them
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "monitor/monitor.h"
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "qemu/cutils.h"
#include "qobject/qbool.h"
#include "qobject/qlist.h"
#include "qobject/qstring.h"
#include "monitor.h"
#include "units.h"
#include "../version.h"

static const char *const support_names[] = {
    [CL_MODELLED] = "modelled",
    [CL_STORED] = "stored only",
    [CL_INFERRED] = "inferred",
};

static QObject *gather_facts(CLCard *card)
{
    QDict *facts = qdict_new();
    QDict *interrupt = cl_facts_group(facts, "interrupt");

    qdict_put_str(facts, "model", card->chip->model);
    qdict_put_int(facts, "memory-mb", card->vram_mb);
    qdict_put_bool(interrupt, "raised", card->parent_obj.irq_state);
    qdict_put_bool(interrupt, "crtc-pending", card->crtc.irq_pending);
    CL_FOR_EACH_UNIT(card, unit) {
        if (unit->describe) {
            unit->describe(card, facts);
        }
    }
    return QOBJECT(facts);
}

static QList *gather_fields(CLCard *card, const CLReg *reg, uint32_t value)
{
    QList *fields = qlist_new();

    for (const CLField *f = reg->fields; f && f->name; f++) {
        if (cl_card_has(card, f->needs)) {
            QDict *field = qdict_new();

            qdict_put_str(field, "name", f->name);
            qdict_put_int(field, "mask", f->mask);
            qdict_put_int(field, "value", (value & f->mask) >> ctz32(f->mask));
            qdict_put_bool(field, "read-only", f->read_only);
            qdict_put_bool(field, "stored-only", f->stored);
            qlist_append(fields, field);
        }
    }
    return fields;
}

/* QEMU has the last word on the PCI header, such as on a BAR's size. */
static uint32_t writable_bits(const CLCard *card, const CLRegEntry *entry)
{
    const CLReg *reg = &entry->reg;

    if (reg->after_write == cl_config_written && !entry->chip_write) {
        return entry->writable &
               ldn_le_p(card->parent_obj.wmask + reg->offset, reg->size);
    }
    return entry->writable;
}

static QObject *gather_registers(CLCard *card)
{
    QList *registers = qlist_new();

    CL_FOR_EACH_REG(&card->regs, entry) {
        const CLReg *reg = &entry->reg;
        uint32_t value = cl_reg_peek(card, entry);
        QDict *item = qdict_new();

        qdict_put_str(item, "name", reg->name);
        qdict_put_str(item, "unit", entry->unit->name);
        qdict_put_str(item, "space", cl_space_names[reg->space]);
        qdict_put_int(item, "offset", reg->offset);
        if (reg->read_offset) {
            qdict_put_int(item, "read-offset", reg->read_offset);
        }
        if (entry->alias) {
            qdict_put_int(item, "mmio-offset", entry->alias - 1);
        }
        qdict_put_int(item, "size", reg->size);
        qdict_put_int(item, "writable", writable_bits(card, entry));
        qdict_put_str(item, "support", support_names[reg->support]);
        qdict_put_int(item, "value", value);
        qdict_put(item, "fields", gather_fields(card, reg, value));
        qlist_append(registers, item);
    }
    return QOBJECT(registers);
}

typedef QObject *Gather(CLCard *card);

static void get_gathered(Object *obj, Visitor *v, const char *name,
                         void *opaque, Error **errp)
{
    Gather *gather = opaque;
    QObject *value;

    if (!DEVICE(obj)->realized) {
        error_setg(errp, "'%s' can be read once the card is plugged in", name);
        return;
    }
    cl_card_look(CL_CARD(obj));
    value = gather(CL_CARD(obj));
    visit_type_any(v, name, &value, errp);
    qobject_unref(value);
}

/* A key's last word tells how its number is written. */
static void print_value(Monitor *mon, const char *key, QObject *value)
{
    QNum *number = qobject_to(QNum, value);
    int64_t whole;

    if (qobject_type(value) == QTYPE_QBOOL) {
        monitor_puts(mon, qbool_get_bool(qobject_to(QBool, value)) ? "yes"
                                                                   : "no");
    } else if (!number) {
        monitor_puts(mon, qstring_get_str(qobject_to(QString, value)));
    } else if (g_str_has_suffix(key, "clock-hz")) {
        monitor_printf(mon, "%.3f MHz", qnum_get_double(number) / 1e6);
    } else if (g_str_has_suffix(key, "-hz")) {
        monitor_printf(mon, "%.2f Hz", qnum_get_double(number));
    } else if (g_str_has_suffix(key, "address")) {
        monitor_printf(mon, "0x%" PRIx64, qnum_get_int(number));
    } else if (qnum_get_try_int(number, &whole)) {
        monitor_printf(mon, "%" PRId64, whole);
    } else {
        monitor_printf(mon, "%.2f", qnum_get_double(number));
    }
}

static GList *sorted_keys(const QDict *dict)
{
    GList *keys = NULL;

    for (const QDictEntry *e = qdict_first(dict); e; e = qdict_next(dict, e)) {
        keys = g_list_insert_sorted(keys, g_strdup(e->key),
                                    (GCompareFunc)strcmp);
    }
    return keys;
}

static void print_group(Monitor *mon, const QDict *group)
{
    GList *keys = sorted_keys(group);

    for (GList *key = keys; key; key = key->next) {
        monitor_printf(mon, "%s=", (char *)key->data);
        print_value(mon, key->data, qdict_get(group, key->data));
        monitor_puts(mon, key->next ? ", " : "");
    }
    g_list_free_full(keys, g_free);
}

/* A fact that has had its turn is taken out of @facts. */
static void print_line(Monitor *mon, QDict *facts, const CLFactLine *line)
{
    QObject *value = qdict_get(facts, line->key);

    if (value && !line->hidden) {
        monitor_printf(mon, "  %s: ", line->label ?: line->key);
        if (qobject_type(value) == QTYPE_QDICT) {
            print_group(mon, qobject_to(QDict, value));
        } else {
            print_value(mon, line->key, value);
        }
        monitor_puts(mon, "\n");
    }
    qdict_del(facts, line->key);
}

static void print_facts(Monitor *mon, CLCard *card, QDict *facts)
{
    GList *others;

    print_line(mon, facts, &(CLFactLine) { "model" });
    print_line(mon, facts, &(CLFactLine) { "memory-mb", "memory (MB)" });
    CL_FOR_EACH_UNIT(card, unit) {
        for (const CLFactLine *line = unit->lines; line && line->key; line++) {
            print_line(mon, facts, line);
        }
    }
    others = sorted_keys(facts);
    for (GList *key = others; key; key = key->next) {
        print_line(mon, facts, &(CLFactLine) { key->data });
    }
    g_list_free_full(others, g_free);
}

static void print_registers(Monitor *mon, QList *registers)
{
    const QListEntry *r, *f;

    QLIST_FOREACH_ENTRY(registers, r) {
        QDict *reg = qobject_to(QDict, r->value);

        monitor_printf(mon, "  %-4s %03" PRIx64 " %-18s 0x%0*" PRIx64,
                       qdict_get_str(reg, "space"),
                       qdict_get_int(reg, "offset"), qdict_get_str(reg, "name"),
                       2 * (int)qdict_get_int(reg, "size"),
                       qdict_get_int(reg, "value"));
        QLIST_FOREACH_ENTRY(qdict_get_qlist(reg, "fields"), f) {
            QDict *field = qobject_to(QDict, f->value);

            monitor_printf(mon, " %s=%" PRId64, qdict_get_str(field, "name"),
                           qdict_get_int(field, "value"));
        }
        monitor_puts(mon, "\n");
    }
}

static void print_card(Monitor *mon, CLCard *card, bool with_registers)
{
    g_autofree char *path = object_get_canonical_path(OBJECT(card));
    g_autoptr(QDict) facts = NULL;
    g_autoptr(QList) registers = NULL;

    cl_card_look(card);
    facts = qobject_to(QDict, gather_facts(card));
    monitor_printf(mon, "%s (%s)\n", cl_card_name(card), path);
    print_facts(mon, card, facts);
    if (with_registers) {
        registers = qobject_to(QList, gather_registers(card));
        print_registers(mon, registers);
    }
}

static int collect_card(Object *obj, void *opaque)
{
    if (object_dynamic_cast(obj, TYPE_CL_CARD)) {
        g_ptr_array_add(opaque, obj);
    }
    return 0;
}

static int by_slot(const void *a, const void *b)
{
    return pci_get_bdf(*(PCIDevice **)a) - pci_get_bdf(*(PCIDevice **)b);
}

static void hmp_info_laguna(Monitor *mon, const QDict *arguments)
{
    g_autoptr(GPtrArray) cards = g_ptr_array_new();

    object_child_foreach_recursive(object_get_root(), collect_card, cards);
    g_ptr_array_sort(cards, by_slot);
    monitor_puts(mon, "Laguna for QEMU " CL_VERSION "\n");
    for (unsigned i = 0; i < cards->len; i++) {
        print_card(mon, cards->pdata[i],
                   qdict_get_try_bool(arguments, "registers", false));
    }
    if (!cards->len) {
        monitor_puts(mon, "There is no such card. Add -device laguna.\n");
    }
}

void cl_monitor_class_init(ObjectClass *oc)
{
    object_class_property_add(oc, "state", "any", get_gathered, NULL, NULL,
                              gather_facts);
    object_class_property_set_description(oc, "state",
        "The mode and the state of each unit (read only)");
    object_class_property_add(oc, "registers", "any", get_gathered, NULL, NULL,
                              gather_registers);
    object_class_property_set_description(oc, "registers",
        "Every register with its fields (read only)");
}

static void register_command(void)
{
    monitor_register_hmp("laguna", true, hmp_info_laguna);
}

type_init(register_command)
