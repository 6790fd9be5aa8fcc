/*
 * A machine's past: checkpoints, a journal of the user's changes, and replay between them.
 *
 * A position is the cycle at which a step begins, with all changes of that cycle made. Checkpoints
 * are laid at equal amounts of work, in replays too, and thinned with their distance from the
 * present. So the near past is always quick to reach, wherever the present is.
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
    uint8_t s; /* this and the stack let a backtrace pass over it without a restore */
    uint8_t stack[STACK_CELLS];
} checkpoint;

typedef struct history {
    crtmcu *machine;
    cpu *cpu;
    cpu_observer observer;
    cpu_bus chip_bus; /* the CPU has one that counts the work, and passes all on to this */
    checkpoint checkpoints[MAX_CHECKPOINTS + 1]; /* by cycle; there is always one */
    size_t checkpoint_count;
    journal_entry *journal;
    size_t entry_count;
    size_t entries_made; /* to the machine as it stands */
    size_t journal_bytes;
    int64_t end;
    int64_t work;              /* since the last checkpoint that was laid or passed */
    int64_t generation;        /* counts changes, for caches */
    bool met_undefined_opcode; /* in the last run */
    bool failed;               /* for good */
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

/* The last one at or before the cycle, or else the first. It lasts until the next run. */
const checkpoint *history_checkpoint_by(const history *self, int64_t cycle);

/* Runs towards the cycle, but may stop sooner, and does at a trap's or observer's request. */
void history_run(history *self, int64_t end);

/* To the first position from the cycle on. */
void history_seek(history *self, int64_t cycle);

/* Lays a checkpoint here, to come back to. */
void history_mark(history *self);

bool history_change(history *self, change made, crtmcu_error *error);
size_t history_bytes(const history *self);

#endif
