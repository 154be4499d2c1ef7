/*
 * What a program needs on a bare PC: ports, the video BIOS and the serial line
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef BARE_PC_H
#define BARE_PC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include "layout.h"

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

/* The VGA's ports, and the registers behind them */
enum {
    ATTRIBUTE = 0x3c0, SR = 0x3c4, DAC_READ = 0x3c7, DAC_WRITE = 0x3c8,
    DAC_DATA = 0x3c9, GR = 0x3ce, CR = 0x3d4, INPUT_STATUS = 0x3da,
};
enum { SR_PLANES = 0x02, SR_MEMORY_MODE = 0x04 };
enum { GR_READ_PLANE = 0x04, GR_MODE = 0x05, GR_BIT_MASK = 0x08 };
enum {
    CR_START_LOW = 0x0d, CR_CURSOR_LOW = 0x0f, CR_UNDERLINE = 0x14,
    CR_ADDRESSING = 0x17,
};

#define IN_RETRACE 0x08
#define PLANES     4
#define ALL_PLANES 0x0f
#define MODE_X     0xffff /* mode 13h, unchained */

static inline uint8_t in8(uint16_t port)
{
    uint8_t value;

    asm volatile("inb %1, %0" : "=a"(value) : "d"(port) : "memory");
    return value;
}

static inline void out8(uint16_t port, uint8_t value)
{
    asm volatile("outb %0, %1" : : "a"(value), "d"(port) : "memory");
}

static inline uint16_t indexed(uint8_t index, uint8_t value)
{
    return value << 8 | index;
}

static inline void set_indexed(uint16_t port, uint8_t index, uint8_t value)
{
    asm volatile("outw %0, %1" : : "a"(indexed(index, value)), "d"(port)
                 : "memory");
}

static inline uint8_t get_indexed(uint16_t port, uint8_t index)
{
    out8(port, index);
    return in8(port + 1);
}

/* Each is one instruction, which the compiler must keep. */
#define PEEK(type, at) __atomic_load_n((type *)(at), __ATOMIC_ACQUIRE)
#define POKE(type, at, value) \
    __atomic_store_n((type *)(at), value, __ATOMIC_RELEASE)

#define peek8(at)         PEEK(uint8_t, at)
#define peek16(at)        PEEK(uint16_t, at)
#define peek32(at)        PEEK(uint32_t, at)
#define poke8(at, value)  POKE(uint8_t, at, value)
#define poke16(at, value) POKE(uint16_t, at, value)
#define poke32(at, value) POKE(uint32_t, at, value)

/* A string instruction, with @value in EAX for STOS or in EDX for OUTS */
#define REP(instruction, to, from, count, value)                        \
    do {                                                                \
        uintptr_t di = (uintptr_t)(to), si = (uintptr_t)(from);         \
        uint32_t cx = (count);                                          \
                                                                        \
        asm volatile(instruction : "+D"(di), "+S"(si), "+c"(cx)         \
                     : "a"((uint32_t)(value)), "d"((uint32_t)(value))   \
                     : "memory");                                       \
    } while (0)

/* In entry.S */
void run_bios_calls(void);
void ignore_interrupt(void);

/* INT 10h, after which @dwords of @value go to the window from @offset on */
typedef struct BiosCall {
    uint16_t ax, bx, dx;
    uint16_t offset, dwords;
    uint32_t value;
} BiosCall;

/* All in one visit to real mode. Returns the last call, with its AX and BX. */
BiosCall call_bios(const BiosCall *calls, unsigned count);

/* A VGA mode, a VBE mode or MODE_X */
void set_mode(unsigned mode);

/* Up to the start of the vertical retrace, @count times */
void wait_frames(unsigned count);

uint32_t pci_config(unsigned slot, unsigned offset);

void seed_random(uint32_t seed);
uint32_t random32(void);
void random_bytes(uint8_t *bytes, uint32_t count);

/* The format knows %s, and %x for a uint32_t. */
void print(const char *format, ...);

/* Says what differs, unless the command has said so of something before. */
bool expect(const char *what, uint32_t where, uint32_t found, uint32_t wanted);

/*
 * Obey commands for ever. Each is a line with a name and a hexadecimal number,
 * and a '>' follows its output. In between, the processor halts.
 */
_Noreturn void serve(void (*obey)(const char *name, uint32_t number));
bool is_named(const char *name, const char *wanted);

#endif
