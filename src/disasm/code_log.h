/*
 * The code/data log: which bytes of a ROM ran, which were read, and where indirect jumps led.
 *
 * It observes a CPU through TRAP_FIRST. Most instructions are trapped once. Those that can show
 * more (indexed reads and indirect jumps) stay trapped until they have shown nothing new for a
 * while. So a logged run is nearly as fast as any other, and every instruction that ran is in the
 * log, but a late read or jump may be missing. docs/disasm.md has the format of the file.
 */
#ifndef DISASM_CODE_LOG_H
#define DISASM_CODE_LOG_H

#include "cpu/cpu.h"
#include "format/source.h"
#include "sim/error.h"

enum {
    LOG_CODE = 1 << 0, /* An instruction that begins here has run. */
    LOG_DATA = 1 << 1, /* An instruction has read this byte, and not as part of a sweep. */
};

enum { MAX_LOGGED_JUMPS = 4096 };

/* An instruction that reads this many bytes sweeps the ROM, as that of a checksum does. */
enum { MIN_SWEEP = 1024 };

typedef struct logged_jump {
    uint16_t from;
    uint16_t to;
} logged_jump;

/* What one instruction has read of the ROM. */
typedef struct logged_reads {
    uint16_t first;
    uint16_t last;
    uint16_t count; /* of the bytes that it was the first to read, up to MIN_SWEEP */
} logged_reads;

typedef struct code_log {
    uint8_t marks[CPU_ADDRESSES];
    logged_reads reads[CPU_ADDRESSES];   /* by the instruction's address */
    logged_jump jumps[MAX_LOGGED_JUMPS]; /* sorted */
    size_t jump_count;

    uint16_t readers[CPU_ADDRESSES];    /* the instruction that first read each byte, or 0 */
    uint16_t quiet_runs[CPU_ADDRESSES]; /* of each instruction, since it showed something new */
    const uint8_t *image; /* If set, instructions that differ from these 64K are left out. */
    cpu *cpu;
    cpu_observer observer;
} code_log;

/* The ROM that a log is of. `bytes` is all 64K of memory. */
typedef struct logged_rom {
    const uint8_t *bytes;
    uint32_t base;
    uint32_t size;
} logged_rom;

/* The caller frees it. NULL if memory is short. */
code_log *code_log_new(void);

/* One CPU at a time. Detach the log before the CPU is freed. */
void code_log_attach(code_log *self, cpu *observed);
void code_log_detach(code_log *self);

static inline bool code_log_sweeps(const code_log *self, unsigned pc)
{
    return self->reads[pc].count >= MIN_SWEEP;
}

/* Adds what another log of the same ROM holds. */
void code_log_merge(code_log *self, const code_log *other);

/* Returns whether the jump is new. */
bool code_log_add_jump(code_log *self, uint16_t from, uint16_t to);

/* ---- code_log_file.c ---- */

void code_log_write(const code_log *self, const uint8_t *bytes, uint32_t base, uint32_t size,
                    crtmcu_text_callback *callback, void *user);

/* Adds what a file holds. It refuses the log of another image. */
bool code_log_read(code_log *self, const source *file, const logged_rom *rom, crtmcu_error *error);

#endif
