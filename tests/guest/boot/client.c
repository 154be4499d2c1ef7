/*
 * A boot program that uses the video BIOS as the serial port tells it to
 *
 * It runs the BIOS in virtual-8086 mode, with only the first megabyte in its
 * reach. A command is a letter and hexadecimal numbers; bios.py sends them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "start.h"

#define SERIAL_DATA     0x3f8
#define SERIAL_IRQS     0x3f9
#define SERIAL_FIFO     0x3fa
#define SERIAL_STATUS   0x3fd
#define SERIAL_HAS_BYTE 0x01
#define SERIAL_HAS_ROOM 0x20
#define SERIAL_FIFO_ON  0xc1
#define PIC_COMMAND     0x20
#define PIC_END_OF_IRQ  0x20
#define PIC_MASK        0x21
#define SERIAL_IRQ      4
#define TIMER_MODE      0x43
#define TIMER_ONE_SHOT  0x30
#define TIMER_COUNT     0x40
#define MISC_OUTPUT     0x3cc
#define STATUS1_MONO    0x3ba
#define STATUS1_COLOUR  0x3da
#define STATUS1_VSYNC   0x08

#define TSS_TYPE        0x89
#define INTERRUPT_GATE  0x8e
#define TIMER_VECTOR    8
#define GENERAL_FAULT   13
#define PAGE_FAULT      14
#define V86_FLAGS       0x23002 /* with all ports open and interrupts off */
#define FLAGS_TRAP_INT  0x00300
#define CR0_PAGING      0x80000000
#define CR4_LARGE_PAGES 0x10
#define PAGE_WRITABLE   0x03
#define PAGE_USER       0x04
#define PAGE_LARGE      0x80
#define PAGE_BYTES      4096
#define PAGE_ENTRIES    1024
#define FIRST_MEGABYTE  0x100000

#define STOP_ADDRESS    0x7c00 /* the stack lies below */
#define STACK_BYTES     0x1000
#define UNTOUCHED       0xa5
#define HLT             0xf4
#define INT             0xcd
#define SYSTEM_VECTOR   0x15
#define MOVE_BLOCK      0x87
#define MAX_ARGUMENTS   12

struct Frame frame;

struct {
    uint32_t link, esp0, ss0, unused[22];
    uint16_t trap, port_map_offset;
    uint8_t port_map[0x10000 / 8 + 1];
} tss;

static uint32_t port_in(uint16_t port, uint32_t size)
{
    uint32_t value = 0;

    if (size == 1) {
        asm volatile("inb %1, %b0" : "+a"(value) : "d"(port));
    } else {
        asm volatile("inl %1, %0" : "+a"(value) : "d"(port));
    }
    return value;
}

static void port_out(uint16_t port, uint32_t size, uint32_t value)
{
    if (size == 1) {
        asm volatile("outb %b0, %1" : : "a"(value), "d"(port));
    } else if (size == 2) {
        asm volatile("outw %w0, %1" : : "a"(value), "d"(port));
    } else {
        asm volatile("outl %0, %1" : : "a"(value), "d"(port));
    }
}

static void wait_for(uint16_t port, uint8_t mask, uint8_t level)
{
    while ((port_in(port, 1) & mask) != level) {
        /* Nothing else runs. */
    }
}

static uint16_t status1(void)
{
    return port_in(MISC_OUTPUT, 1) & 1 ? STATUS1_COLOUR : STATUS1_MONO;
}

/* Polling would take a processor from the test that is thinking. */
static void sleep_until_serial_irq(void)
{
    uint8_t mask = port_in(PIC_MASK, 1);

    port_out(PIC_MASK, 1, ~(1 << SERIAL_IRQ));
    asm volatile("sti; hlt; cli");
    port_out(PIC_COMMAND, 1, PIC_END_OF_IRQ);
    port_out(PIC_MASK, 1, mask);
}

static char get_char(void)
{
    while (!(port_in(SERIAL_STATUS, 1) & SERIAL_HAS_BYTE)) {
        sleep_until_serial_irq();
    }
    return port_in(SERIAL_DATA, 1);
}

static void put_char(char c)
{
    wait_for(SERIAL_STATUS, SERIAL_HAS_ROOM, SERIAL_HAS_ROOM);
    port_out(SERIAL_DATA, 1, c);
}

static void put_number(uint32_t number)
{
    int shift = (31 - __builtin_clz(number | 1)) & ~3;

    for (; shift >= 0; shift -= 4) {
        put_char("0123456789abcdef"[number >> shift & 15]);
    }
    put_char(' ');
}

static void get_numbers(uint32_t *numbers)
{
    for (char c = get_char(); c != '\n'; c = get_char()) {
        if (c == ' ') {
            numbers++;
        } else {
            *numbers = *numbers << 4 | (c <= '9' ? c - '0' : c - 'a' + 10);
        }
    }
}

static void set_up_paging(void)
{
    static _Alignas(PAGE_BYTES) uint32_t top[PAGE_ENTRIES], low[PAGE_ENTRIES];

    for (uint32_t i = 0; i < PAGE_ENTRIES; i++) {
        top[i] = i * PAGE_ENTRIES * PAGE_BYTES | PAGE_LARGE | PAGE_WRITABLE;
        low[i] = i * PAGE_BYTES | PAGE_WRITABLE |
                 (i * PAGE_BYTES < FIRST_MEGABYTE ? PAGE_USER : 0);
    }
    top[0] = (uintptr_t)low | PAGE_USER | PAGE_WRITABLE;
    asm volatile("mov %0, %%cr4; mov %1, %%cr3;"
                 "mov %%cr0, %0; or %2, %0; mov %0, %%cr0"
                 : "+a"((uint32_t) { CR4_LARGE_PAGES })
                 : "d"(top), "i"(CR0_PAGING) : "memory");
}

static uint64_t gate_to(void (*function)(void))
{
    uint64_t handler = (uintptr_t)function;

    return handler >> 16 << 48 | (uint64_t)INTERRUPT_GATE << 40 |
           CODE_SELECTOR << 16 | (handler & 0xffff);
}

/* Every other exception lacks a gate, and so becomes a general fault. */
static void set_up_faults(void)
{
    static uint64_t idt[PAGE_FAULT + 1];
    uint64_t idt_pointer = (uint64_t)(uintptr_t)idt << 16 | (sizeof(idt) - 1);

    idt[GENERAL_FAULT] = idt[PAGE_FAULT] = gate_to(leave_v86);
    idt[TIMER_VECTOR] = gate_to(timer_leaves_v86);
    idt[TIMER_VECTOR + SERIAL_IRQ] = gate_to(wake_up);
    tss.ss0 = DATA_SELECTOR;
    tss.port_map_offset = tss.port_map - (uint8_t *)&tss;
    gdt[TSS_SELECTOR / 8] = (uint64_t)TSS_TYPE << 40 |
                            (uint64_t)(uintptr_t)&tss << 16 | (sizeof(tss) - 1);
    asm volatile("lidt %0; ltr %w1" : : "m"(idt_pointer), "r"(TSS_SELECTOR)
                 : "memory");
}

static uint32_t stack_used(const uint8_t *stack)
{
    uint32_t unused = 0;

    while (stack[unused] == UNTOUCHED) {
        unused++;
    }
    return STACK_BYTES - unused;
}

static void put_results(uint32_t in_retrace, const uint8_t *stack)
{
    const uint32_t results[] = {
        frame.eax, frame.ebx, frame.ecx, frame.edx, frame.esi, frame.edi,
        frame.es & 0xffff, frame.ds & 0xffff, frame.ebp,
        frame.cs << 16 | frame.eip, stack_used(stack), in_retrace,
    };

    for (unsigned i = 0; i < sizeof(results) / sizeof(*results); i++) {
        put_number(results[i]);
    }
}

static void *linear(uint32_t segment, uint32_t offset)
{
    return (void *)(16 * (segment & 0xffff) + (offset & 0xffff));
}

static void push(uint16_t word)
{
    frame.esp -= sizeof(word);
    *(uint16_t *)linear(frame.ss, frame.esp) = word;
}

static void reflect(uint8_t vector)
{
    const uint16_t *entry = linear(0, 4 * vector);

    push(frame.eflags);
    push(frame.cs);
    push(frame.eip);
    frame.eflags &= ~FLAGS_TRAP_INT;
    frame.eip = entry[0];
    frame.cs = entry[1];
}

static uint8_t *base_of(const uint8_t *descriptor)
{
    return (uint8_t *)(descriptor[2] | descriptor[3] << 8 |
                       descriptor[4] << 16 | (uint32_t)descriptor[7] << 24);
}

static void move_block(void)
{
    const uint8_t *table = linear(frame.es, frame.esi);
    const uint8_t *from = base_of(table + 0x10);
    uint8_t *to = base_of(table + 0x18);

    for (uint32_t i = 0; i < 2 * (frame.ecx & 0xffff); i++) {
        to[i] = from[i];
    }
}

/* As a DOS memory manager does. Returns whether the code is to go on. */
static int serve_interrupt(void)
{
    const uint8_t *code = linear(frame.cs, frame.eip);

    if (frame.error == TIMER_MARK) {
        reflect(TIMER_VECTOR);
        return 1;
    }
    if (code[0] != INT) {
        return 0;
    }
    frame.eip += 2;
    if (code[1] == SYSTEM_VECTOR && (frame.eax >> 8 & 0xff) == MOVE_BLOCK) {
        move_block();
    } else {
        reflect(code[1]);
    }
    return 1;
}

/* The return address suits IRET and RETF, and leads to a fault. */
static void call_v86(uint32_t target, const uint32_t *regs)
{
    uint8_t *stack = (uint8_t *)(STOP_ADDRESS - STACK_BYTES);
    uint16_t *top = (uint16_t *)STOP_ADDRESS;

    for (int i = 0; i < STACK_BYTES; i++) {
        stack[i] = UNTOUCHED;
    }
    top[0] = HLT;
    top[-1] = (uint16_t)V86_FLAGS;
    top[-2] = 0;
    top[-3] = STOP_ADDRESS;
    frame = (struct Frame) {
        .eax = regs[0], .ebx = regs[1], .ecx = regs[2], .edx = regs[3],
        .esi = regs[4], .edi = regs[5], .es = regs[6], .ds = regs[7],
        .cs = target >> 16, .eip = target & 0xffff, .eflags = V86_FLAGS,
        .ebp = regs[8], .esp = (uintptr_t)&top[-3],
    };
    do {
        enter_v86();
    } while (serve_interrupt());
    put_results(port_in(status1(), 1) & STATUS1_VSYNC, stack);
}

static void call_protected(uint32_t target, const uint32_t *regs)
{
    asm volatile("call *%0" : : "S"(target), "a"(regs[0]), "b"(regs[1]),
                 "c"(regs[2]), "d"(regs[3]), "D"(regs[5]) : "memory", "cc");
    put_number(port_in(status1(), 1) & STATUS1_VSYNC);
}

/* The dwords from number @first on of a pattern that bios.py also computes */
static void draw(uint32_t *to, uint32_t dwords, uint32_t first)
{
    for (uint32_t i = 0; i < dwords; i++) {
        uint32_t value = (first + i) * 2654435761u;

        to[i] = value ^ value >> 15;
    }
}

/* Under -icount, the time-stamp counter is the virtual clock's nanoseconds. */
static uint32_t next_retrace(void)
{
    wait_for(status1(), STATUS1_VSYNC, 0);
    wait_for(status1(), STATUS1_VSYNC, STATUS1_VSYNC);
    return __builtin_ia32_rdtsc();
}

static uint32_t frame_time(void)
{
    uint32_t start = next_retrace();

    return next_retrace() - start;
}

static void store(uint32_t address, uint32_t size, uint32_t value)
{
    if (size == 1) {
        *(uint8_t *)address = value;
    } else if (size == 2) {
        *(uint16_t *)address = value;
    } else {
        *(uint32_t *)address = value;
    }
}

static void obey(char command, const uint32_t *n)
{
    switch (command) {
    case 'v':
        call_v86(n[0], &n[1]);
        break;
    case 'p':
        call_protected(n[0], &n[1]);
        break;
    case 'd':
        draw((uint32_t *)n[0], n[1], n[2]);
        break;
    case 'f':
        put_number(frame_time());
        break;
    case 'w':
        next_retrace();
        break;
    case 'i':
        put_number(port_in(n[0], n[1]));
        break;
    case 'o':
        port_out(n[0], n[1], n[2]);
        break;
    case 's':
        store(n[0], n[1], n[2]);
        break;
    }
}

int main(void)
{
    set_up_paging();
    set_up_faults();
    port_out(PIC_MASK, 1, 0xff);
    port_out(TIMER_MODE, 1, TIMER_ONE_SHOT);
    port_out(TIMER_COUNT, 1, 1);
    port_out(TIMER_COUNT, 1, 0);
    port_out(SERIAL_FIFO, 1, SERIAL_FIFO_ON);
    port_out(SERIAL_IRQS, 1, SERIAL_HAS_BYTE);
    for (;;) {
        uint32_t numbers[MAX_ARGUMENTS] = { 0 };
        char command;

        put_char('>');
        command = get_char();
        get_numbers(numbers);
        obey(command, numbers);
    }
}
