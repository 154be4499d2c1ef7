/*
 * Memory outside the stack's segment
 *
 * These are never inlined, since each use of a segment takes many bytes. The
 * barriers stop the compiler from merging or dropping accesses to a device.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/far.h"

#define AT(type, far) (*(type *)((far) & 0xffff))
#define READ(type, far) ({                                      \
    type value = GET_FARVAR((far) >> 16, AT(type, far));        \
    asm volatile("" : : "r"(value) : "memory");                 \
    value;                                                      \
})
#define WRITE(type, far, value) do {                            \
    SET_FARVAR((far) >> 16, AT(type, far), value);              \
    barrier();                                                  \
} while (0)

noinline u8 far_read8(Far from)
{
    return READ(u8, from);
}

noinline u16 far_read16(Far from)
{
    return READ(u16, from);
}

noinline u32 far_read32(Far from)
{
    return READ(u32, from);
}

noinline void far_write8(Far to, u8 value)
{
    WRITE(u8, to, value);
}

noinline void far_write16(Far to, u16 value)
{
    WRITE(u16, to, value);
}

noinline void far_write32(Far to, u32 value)
{
    WRITE(u32, to, value);
}

noinline void far_change8(Far to, u8 mask, u8 value)
{
    far_write8(to, (far_read8(to) & ~mask) | (value & mask));
}

/*
 * Dwords, because each access to video memory has its cost. The semicolon puts
 * REP before the size prefix, which X.Org's emulator would otherwise forget.
 */
noinline void far_copy(Far to, Far from, u32 bytes)
{
    u32 dwords = bytes / sizeof(u32);

    SET_SEG(ES, to >> 16);
    asm volatile("pushw %%ds\n"
                 "movw %w3, %%ds\n"
                 "rep; movsl (%%si), %%es:(%%di)\n"
                 "movw %w4, %%cx\n"
                 "rep movsb (%%si), %%es:(%%di)\n"
                 "popw %%ds"
                 : "+c"(dwords), "+S"(from), "+D"(to)
                 : "a"(from >> 16), "d"(bytes % sizeof(u32)), "m"(__segment_ES)
                 : "cc", "memory");
}

noinline void far_load(void *to, Far from, u32 bytes)
{
    far_copy(ON_STACK(to), from, bytes);
}

noinline void far_store(Far to, const void *from, u32 bytes)
{
    far_copy(to, ON_STACK(from), bytes);
}

noinline void far_fill(Far to, u32 dword, u32 dwords)
{
    SET_SEG(ES, to >> 16);
    asm volatile("rep; stosl %%es:(%%di)"
                 : "+c"(dwords), "+D"(to) : "a"(dword), "m"(__segment_ES)
                 : "cc", "memory");
}

noinline void rom_copy(void *to, const void *from_rom, u32 bytes)
{
    far_load(to, IN_ROM(from_rom), bytes);
}
