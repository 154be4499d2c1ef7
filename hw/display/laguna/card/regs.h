/*
 * The register table: what each register is, and what a write can change
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_REGS_H
#define LAGUNA_CARD_REGS_H

#include "hw/registerfields.h"
#include "qemu/bitops.h"
#include "qemu/bswap.h"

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

/* What a write can change. A unit is updated if it follows one of these. */
enum {
    CL_PICTURE = 1 << 0,   /* what the beam draws from here on */
    CL_TIMING = 1 << 1,    /* the CRTC's mode and its clock */
    CL_LATCHES = 1 << 2,   /* what the end of a frame takes over */
    CL_CAPTURE = 1 << 3,
    CL_SIGNATURE = 1 << 4,
    CL_INTERRUPT = 1 << 5,
    CL_DAC = 1 << 6,       /* the chip's controls of the DAC */
    CL_REACH = 1 << 7,     /* how far the memory reaches */
    CL_MAP = 1 << 8,       /* where the host's accesses go */
    CL_DATA_PATH = 1 << 9, /* what becomes of their data */
    CL_EVERYTHING = (1 << 10) - 1,

    /* These move the card's next event, or its interrupt pin. */
    CL_SCHEDULED = CL_TIMING | CL_CAPTURE | CL_SIGNATURE | CL_INTERRUPT,
    /* For these it matters when the write comes, so the clock is read. */
    CL_TIMED = CL_SCHEDULED | CL_PICTURE | CL_LATCHES,
};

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
    bool quiet;     /* see CL_FIELD_QUIET() */
    uint32_t needs; /* a feature of the chip, or 0 */
} CLField;

typedef struct CLRegWrite {
    const CLReg *reg;
    uint32_t old;
    uint32_t value;
    uint32_t lanes; /* the bits of the bytes that the guest wrote */
} CLRegWrite;

typedef void CLReadHook(CLCard *card, uint32_t lanes);
typedef void CLWriteHook(CLCard *card, const CLRegWrite *write);

struct CLReg {
    const char *name;
    CLSpace space;
    uint16_t offset;
    uint16_t read_offset;  /* if it is read somewhere else */
    uint16_t copies;       /* how many more follow it */
    uint8_t stride;        /* from one copy to the next, if not the size */
    uint8_t size;
    bool refines;          /* see CL_REFINE() */
    bool read_only;        /* another register takes writes to its place */
    bool write_only;
    bool any_bits;         /* setting reserved bits is no mistake */
    bool data_port;        /* a write has nothing to do with what is read */
    bool timed;            /* it reads differently as time passes */
    bool quiet;            /* see CL_FIELD_QUIET() */
    CLSupport support;
    uint32_t needs;

    size_t storage;        /* offset in the device; 0 if it has none */
    uint32_t reset;
    uint32_t writable;     /* besides the fields that are */
    const CLField *fields;

    uint32_t changes;
    uint32_t picture_bits; /* if only these bits change the picture */

    /* The value that a read gives. It changes nothing. */
    uint32_t (*get)(CLCard *card, const CLReg *reg);
    CLReadHook *after_read;
    CLWriteHook *after_write;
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

/*
 * A guest that changes what is only stored is told so with -d unimp, unless
 * that is quiet: a scratch pad, or a setting that any mode set has to make.
 */
#define CL_FIELD_QUIET(reg, field) \
    CL_FIELD(reg, field, .stored = true, .quiet = true)

/*
 * A chip's entry for a shared register. Its bits, its support and its get hook
 * replace the shared ones, if it gives them. Its changes are added, and its
 * other hooks run after the shared ones.
 */
#define CL_REFINE(name_) .name = #name_, .refines = true

/* A register as this chip has it */
typedef struct CLRegEntry {
    CLReg reg;
    CLReadHook *chip_read;
    CLWriteHook *chip_write;
    const CLUnit *unit;
    uint32_t followers; /* the units to update, as bits by their places */
    uint32_t reset;
    uint32_t writable;
    uint32_t reserved;
    uint32_t logged;
    uint32_t inert;     /* bits that are only stored, and not quiet */
    uint32_t inert_logged;
    uint16_t alias;     /* plus one; 0 if it has none */
    bool simple;        /* one untimed byte, with no bit to complain of */
    bool plain;         /* that, with storage, and no hook for a write */
} CLRegEntry;

typedef struct CLRegLane {
    uint16_t entry; /* plus one; 0 where there is no register */
    uint8_t byte;
} CLRegLane;

typedef struct CLRegMap {
    CLRegEntry *entries;
    unsigned count;
    CLRegLane reads[CL_SPACES][CL_SPACE_SIZE];
    CLRegLane writes[CL_SPACES][CL_SPACE_SIZE];
    unsigned long unknown_logged[CL_SPACES][BITS_TO_LONGS(CL_SPACE_SIZE)];
} CLRegMap;

#define CL_FOR_EACH_REG(map, e)                 \
    for (CLRegEntry *e = (map)->entries;        \
         e < (map)->entries + (map)->count; e++)

extern const char *const cl_space_names[CL_SPACES];

void cl_regs_init(CLCard *card);
void cl_regs_reset(CLCard *card);

/* Whether every read-only bit has its one possible value */
bool cl_regs_validate(CLCard *card, Error **errp);

/* These three have no side effects. */
uint32_t cl_reg_peek(CLCard *card, const CLRegEntry *entry);

static inline uint32_t cl_reg_load(const CLCard *card, const CLReg *reg)
{
    const uint8_t *place = (const uint8_t *)card + reg->storage;

    return reg->size == 1 ? *place :
           reg->size == 2 ? lduw_he_p(place) : ldl_he_p(place);
}

static inline void cl_reg_store(CLCard *card, const CLReg *reg, uint32_t value)
{
    uint8_t *place = (uint8_t *)card + reg->storage;

    if (reg->size == 1) {
        *place = value;
    } else if (reg->size == 2) {
        stw_he_p(place, value);
    } else {
        stl_he_p(place, value);
    }
}

/* Whether a write took in the register's last byte */
static inline bool cl_reg_write_completes(const CLRegWrite *write)
{
    return write->lanes >> (8 * write->reg->size - 1);
}

#endif
