/*
 * The register table, through which every access goes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_REGS_H
#define LAGUNA_CARD_REGS_H

#include "hw/registerfields.h"
#include "qemu/bitops.h"

typedef struct CLCard CLCard;
typedef struct CLUnit CLUnit;
typedef struct CLReg CLReg;

typedef enum CLSpace {
    CL_MMIO,
    CL_PORT,
    CL_SR,
    CL_GR,
    CL_CR,
    CL_AR,
    CL_CONFIG,
    CL_SPACES,
} CLSpace;

#define CL_SPACE_SIZE 0x1000

typedef enum CLSupport {
    CL_MODELLED,
    CL_STORED,   /* keeps its value, and does nothing */
    CL_INFERRED, /* works, but no manual for the chip says how it should */
} CLSupport;

typedef struct CLField {
    const char *name;
    uint32_t mask;
    bool read_only;
    bool stored;
    uint32_t needs; /* a feature of the chip, or 0 */
} CLField;

typedef struct CLRegWrite {
    const CLReg *reg;
    uint32_t old;
    uint32_t value;
    uint32_t lanes; /* the bits of the bytes that the guest wrote */
} CLRegWrite;

struct CLReg {
    const char *name;
    CLSpace space;
    uint16_t offset;
    uint16_t read_offset; /* if it is read somewhere else */
    uint16_t copies;      /* how many more follow it */
    uint8_t stride;       /* from one copy to the next, if not the size */
    uint8_t size;
    bool read_only;       /* another register takes writes to its place */
    bool write_only;
    bool any_bits;        /* setting reserved bits is no mistake */
    CLSupport support;
    uint32_t needs;

    size_t storage;       /* offset in the device; 0 if it has none */
    uint32_t reset;
    uint32_t writable;    /* besides the fields that are */
    const CLField *fields;

    /* The value that a read gives. It changes nothing. */
    uint32_t (*get)(CLCard *card, const CLReg *reg);
    void (*after_read)(CLCard *card, uint32_t lanes);
    void (*after_write)(CLCard *card, const CLRegWrite *write);
};

/* A second place, in the MMIO space, for the register of that name */
typedef struct CLAlias {
    const char *name;
    uint16_t offset;
} CLAlias;

#define CL_REG(space_, name_) \
    .name = #name_, .space = space_, .offset = A_##name_
#define CL_STORAGE(type, member) \
    .storage = offsetof(type, member), .size = sizeof_field(type, member)
#define CL_FIELDS(...) .fields = (const CLField[]) { __VA_ARGS__, {} }
#define CL_FIELD(reg, field, ...) \
    { #field, R_##reg##_##field##_MASK, __VA_ARGS__ }
#define CL_FIELD_RO(reg, field)     CL_FIELD(reg, field, .read_only = true)
#define CL_FIELD_STORED(reg, field) CL_FIELD(reg, field, .stored = true)

/* A register as this chip has it */
typedef struct CLRegEntry {
    const CLReg *reg;
    const CLUnit *unit;
    uint32_t reset;
    uint32_t writable;
    uint32_t reserved;
    uint32_t logged;
    uint16_t alias; /* plus one; 0 if it has none */
} CLRegEntry;

typedef struct CLRegLane {
    uint16_t entry; /* plus one; 0 where there is no register */
    uint8_t byte;
} CLRegLane;

typedef struct CLRegMap {
    GArray *entries;
    CLRegLane reads[CL_SPACES][CL_SPACE_SIZE];
    CLRegLane writes[CL_SPACES][CL_SPACE_SIZE];
    unsigned long unknown_logged[CL_SPACES][BITS_TO_LONGS(CL_SPACE_SIZE)];
} CLRegMap;

#define CL_FOR_EACH_REG(map, e)                                         \
    for (CLRegEntry *e = (CLRegEntry *)(map)->entries->data;            \
         e < (CLRegEntry *)(map)->entries->data + (map)->entries->len; e++)

extern const char *const cl_space_names[CL_SPACES];

void cl_regs_init(CLCard *card);
void cl_regs_reset(CLCard *card);

/* Whether every read-only bit has its one possible value */
bool cl_regs_validate(CLCard *card, Error **errp);

/* Guest accesses of one to four bytes, at any alignment */
uint32_t cl_regs_read(CLCard *card, CLSpace space, uint32_t offset,
                      unsigned size);
void cl_regs_write(CLCard *card, CLSpace space, uint32_t offset, unsigned size,
                   uint32_t value);

/* These two have no side effects. */
uint32_t cl_reg_peek(CLCard *card, const CLRegEntry *entry);
void cl_reg_store(CLCard *card, const CLReg *reg, uint32_t value);

/* Whether a write took in the register's last byte */
static inline bool cl_reg_write_completes(const CLRegWrite *write)
{
    return write->lanes >> (8 * write->reg->size - 1);
}

#endif
