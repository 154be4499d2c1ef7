/*
 * QEMU's and GLib's macros, as far as cppcheck needs them to parse our files
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_SCRIPTS_CPPCHECK_MACROS_H
#define LAGUNA_SCRIPTS_CPPCHECK_MACROS_H

#define g_autofree
#define g_auto(type) type
#define g_autoptr(type) typeof(type *)
#define G_DEFINE_AUTOPTR_CLEANUP_FUNC(type, function)
#define G_GNUC_PRINTF(format, first)
#define G_CSET_a_2_z ""
#define G_CSET_DIGITS ""

#define DECLARE_INSTANCE_CHECKER(type, cast, name)
#define DEFINE_TYPES(types)
#define FIELD(reg, field, shift, length)
#define OBJECT_DECLARE_SIMPLE_TYPE(type, cast)
#define QEMU_ALIGNED(bytes)
#define QLIST_FOREACH_ENTRY(list, entry) for (entry = list; entry; entry++)
#define REG8(name, offset)
#define REG16(name, offset)
#define REG32(name, offset)
#define stringify(word) #word
#define type_init(function)

/* The firmware's */
#define CHIP_NAME ""
#define ROM_DATA
#define VAR16

#define PRId64 ""
#define PRIu64 ""
#define PRIx64 ""

#endif
