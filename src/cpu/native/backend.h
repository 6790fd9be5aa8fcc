/* What a back end defines. Another host adds a folder beside x86_64/, and its condition here. */
#ifndef CPU_NATIVE_BACKEND_H
#define CPU_NATIVE_BACKEND_H

#include "cpu/native/cache.h"

#if defined(__x86_64__) && defined(__LP64__) && defined(__linux__) && !defined(CRTMCU_NO_NATIVE)
#define NATIVE_X86_64 1
#else
#define NATIVE_X86_64 0
#endif

#define NATIVE_HAS_BACKEND NATIVE_X86_64

/*
 * Runs from cpu.pc with the frame's flags and cycles_left, stores them back with PC and the
 * registers, and returns a native_exit. D is clear throughout.
 */
typedef unsigned native_entrance(cpu *core);

/* Appends the code that all regions share, and sets cache.entrance. */
void backend_write_routines(native_cache *cache);

/*
 * Appends the code of cache.region, and sets `code` and `is_entry` in its nodes. The caller has
 * left room for MAX_INSTRUCTION_CODE bytes an instruction, with its exits, and as many for its
 * twin.
 */
void backend_write_region(native_cache *cache);

enum { MAX_INSTRUCTION_CODE = 512 };

/*
 * Generated code calls these in the last cycle of an instruction that names a register, with the
 * state before that instruction stored as for an exit. They change
 * cycles_left, which is negative if the code must leave after this instruction.
 */
unsigned native_read_register(cpu *core, unsigned address);
void native_write_register(cpu *core, unsigned address, unsigned value);

#endif
