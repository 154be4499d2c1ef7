/*
 * What a program needs on a bare PC: ports, the video BIOS and the serial line
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <stdarg.h>
#include "pc.h"

#define SERIAL_DATA       0x3f8
#define SERIAL_INTERRUPTS 0x3f9
#define   ON_RECEIVING    0x01
#define SERIAL_FIFO       0x3fa
#define   FIFO_ON         0xc1
#define SERIAL_STATUS     0x3fd
#define   HAS_BYTE        0x01
#define   HAS_ROOM        0x20
#define SERIAL_IRQ        4

#define PIC_COMMAND       0x20
#define   END_INTERRUPT   0x20
#define PIC_MASK          0x21
#define PIC_VECTORS       8 /* from vector 8 on, as the BIOS has left it */
#define INTERRUPT_GATE    0x8e

#define CONFIG_ADDRESS    0xcf8
#define   CONFIG_ENABLE   0x80000000
#define CONFIG_DATA       0xcfc

#define VBE_SET_MODE      0x4f02
#define VBE_DONE          0x004f
#define FIRST_VBE_MODE    0x100

_Static_assert(sizeof(BiosCall) == CALL_BYTES, "entry.S reads the calls");

static uint32_t random_state;
static bool has_failed;

BiosCall call_bios(const BiosCall *calls, unsigned count)
{
    BiosCall *low = (BiosCall *)LOW_CALLS;

    REP("rep movsl", low, calls, count * CALL_BYTES / sizeof(uint32_t), 0);
    low[count].ax = END_OF_CALLS;
    run_bios_calls();
    return low[count - 1];
}

static void unchain(void)
{
    set_indexed(SR, SR_MEMORY_MODE, 0x06);
    set_indexed(CR, CR_UNDERLINE, 0x00);
    set_indexed(CR, CR_ADDRESSING, 0xe3);
    REP("rep stosl", WINDOW, 0, WINDOW_BYTES / sizeof(uint32_t), 0);
}

void set_mode(unsigned mode)
{
    if (mode == MODE_X) {
        set_mode(0x13);
        unchain();
    } else if (mode >= FIRST_VBE_MODE) {
        BiosCall call = { .ax = VBE_SET_MODE, .bx = mode };

        expect("setting mode", mode, call_bios(&call, 1).ax, VBE_DONE);
    } else {
        call_bios(&(BiosCall) { .ax = mode }, 1);
    }
}

void wait_frames(unsigned count)
{
    for (bool was_in = true; count;) {
        bool is_in = in8(INPUT_STATUS) & IN_RETRACE;

        count -= is_in && !was_in;
        was_in = is_in;
    }
}

uint32_t pci_config(unsigned slot, unsigned offset)
{
    uint32_t value = CONFIG_ENABLE | slot << 11 | offset;

    asm volatile("outl %0, %w1" : : "a"(value), "d"(CONFIG_ADDRESS));
    asm volatile("inl %w1, %0" : "=a"(value) : "d"(CONFIG_DATA));
    return value;
}

void seed_random(uint32_t seed)
{
    random_state = seed * 2654435761u | 1;
}

uint32_t random32(void)
{
    random_state ^= random_state << 13;
    random_state ^= random_state >> 17;
    random_state ^= random_state << 5;
    return random_state;
}

void random_bytes(uint8_t *bytes, uint32_t count)
{
    while (count--) {
        *bytes++ = random32() >> 8;
    }
}

static void put_char(char c)
{
    while (!(in8(SERIAL_STATUS) & HAS_ROOM)) {
        /* Nothing else runs. */
    }
    out8(SERIAL_DATA, c);
}

static void put_number(uint32_t number)
{
    if (number >> 4) {
        put_number(number >> 4);
    }
    put_char("0123456789abcdef"[number & 15]);
}

void print(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    for (; *format; format++) {
        if (*format != '%') {
            put_char(*format);
        } else if (*++format == 's') {
            print(va_arg(arguments, const char *));
        } else {
            put_number(va_arg(arguments, uint32_t));
        }
    }
    va_end(arguments);
}

bool expect(const char *what, uint32_t where, uint32_t found, uint32_t wanted)
{
    if (found != wanted && !has_failed) {
        print("%s %xh: %xh, not %xh. ", what, where, found, wanted);
        has_failed = true;
    }
    return !has_failed;
}

bool is_named(const char *name, const char *wanted)
{
    while (*name && *name == *wanted) {
        name++;
        wanted++;
    }
    return *name == *wanted;
}

static void listen_to_serial(void)
{
    static uint64_t idt[2 * PIC_VECTORS];
    uint64_t pointer = (uint64_t)(uintptr_t)idt << 16 | (sizeof(idt) - 1);
    uint64_t handler = (uintptr_t)ignore_interrupt;

    for (unsigned i = PIC_VECTORS; i < COUNT(idt); i++) {
        idt[i] = handler >> 16 << 48 | (uint64_t)INTERRUPT_GATE << 40 |
                 CODE_32 << 16 | (uint16_t)handler;
    }
    asm volatile("lidt %0" : : "m"(pointer) : "memory");
    out8(PIC_MASK, (uint8_t)~(1 << SERIAL_IRQ));
    out8(SERIAL_FIFO, FIFO_ON);
    out8(SERIAL_INTERRUPTS, ON_RECEIVING);
}

static char get_char(void)
{
    while (!(in8(SERIAL_STATUS) & HAS_BYTE)) {
        asm volatile("sti; hlt; cli");
        out8(PIC_COMMAND, END_INTERRUPT);
    }
    return in8(SERIAL_DATA);
}

void serve(void (*obey)(const char *name, uint32_t number))
{
    listen_to_serial();
    for (;;) {
        char name[32], c;
        unsigned length = 0;
        uint32_t number = 0;

        put_char('>');
        while ((c = get_char()) != ' ' && length < sizeof(name) - 1) {
            name[length++] = c;
        }
        name[length] = '\0';
        while ((c = get_char()) != '\n') {
            number = number << 4 | (c <= '9' ? c - '0' : c - 'a' + 10);
        }
        has_failed = false;
        obey(name, number);
    }
}
