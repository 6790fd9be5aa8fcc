/*
 * A machine's history: checkpoints, a journal of the user's changes, and replay between them.
 *
 * A position is the cycle at which a step begins, with all changes of that cycle applied.
 * Checkpoints are taken after equal amounts of work, during replays too, and are thinned out with
 * their distance from the present. The near past is therefore always quick to reach.
 */
#ifndef DEBUGGER_HISTORY_H
#define DEBUGGER_HISTORY_H

#include "machine/machine.h"

enum { MAX_CHECKPOINTS = 192 };

typedef enum change_kind {
    CHANGE_INPUT,
    CHANGE_DRIVE,
    CHANGE_VOLTAGE,
    CHANGE_TRANSFER,
    CHANGE_MEMORY,
    CHANGE_PART_MEMORY,
    CHANGE_CHIP_REGISTER,
    CHANGE_CPU_REGISTER,
    CHANGE_FORGET_TRANSFERS
} change_kind;

typedef struct change {
    change_kind kind;
    uint16_t where; /* an address, or a crtmcu_register */
    uint16_t value;
    crtmcu_time time; /* an input's */
    const char *assignment;
    const crtmcu_pin *pin;
    int level; /* a crtmcu_drive, or millivolts */
    const crtmcu_i2c_message *messages;
    size_t message_count;
    const crtmcu_part *part;
    size_t offset; /* in the part's memory */
} change;

typedef struct journal_entry {
    int64_t cycle;
    uint16_t pc;
    change change;
    char *text; /* This and the next own what the change points to. */
    i2c_messages messages;
} journal_entry;

typedef struct checkpoint {
    int64_t cycle;
    size_t entries_made;
    uint8_t *bytes;
    size_t size;
    uint8_t s; /* with `stack`, lets a backtrace skip this checkpoint without restoring it */
    uint8_t stack[STACK_CELLS];
} checkpoint;

typedef struct history {
    crtmcu *machine;
    cpu *cpu;
    cpu_observer observer;
    cpu_bus chip_bus; /* the real bus; the CPU has a wrapper that counts work */
    checkpoint checkpoints[MAX_CHECKPOINTS + 1]; /* by cycle; there is always one */
    size_t checkpoint_count;
    journal_entry *journal;
    size_t entry_count;
    size_t entries_made; /* how many journal entries the machine has had applied */
    size_t journal_bytes;
    int64_t end;
    int64_t work;              /* since the last checkpoint that was taken or passed */
    int64_t generation;        /* counts changes, for caches */
    bool met_undefined_opcode; /* in the last run */
    bool failed;               /* permanently */
    crtmcu_error failure;
} history;

bool history_init(history *self, crtmcu *machine, crtmcu_error *error);
void history_free(history *self);

static inline int64_t history_now(const history *self)
{
    return self->cpu->cycle;
}

static inline int64_t history_begin(const history *self)
{
    return self->checkpoints[0].cycle;
}

/* The first cycle that begins at or after the time. */
int64_t history_cycle_from(const history *self, crtmcu_time time);

/* The last checkpoint at or before the cycle, or else the first. It lasts until the next run. */
const checkpoint *history_checkpoint_by(const history *self, int64_t cycle);

/* Runs towards the cycle. It may stop sooner, and does so when a trap or an observer asks. */
void history_run(history *self, int64_t end);

/* Moves to the first position at or after the cycle. */
void history_seek(history *self, int64_t cycle);

/* Takes a checkpoint at the present position. */
void history_mark(history *self);

bool history_change(history *self, change made, crtmcu_error *error);
size_t history_bytes(const history *self);

#endif
