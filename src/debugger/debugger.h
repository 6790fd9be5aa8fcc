/* The state behind the public handle crtmcu_debugger. */
#ifndef DEBUGGER_DEBUGGER_H
#define DEBUGGER_DEBUGGER_H

#include "debugger/history.h"
#include "debugger/points.h"

enum { NO_CELL = -1, MAX_FRAMES = STACK_CELLS / 2 + 1 };

/* The most cycles that a backward move records at a time. */
enum { LONGEST_WINDOW = 1 << 15 };

typedef struct source_line {
    const char *file; /* NULL if the address has none */
    unsigned line;
} source_line;

/* As much of a cpu_step as moves and backtraces need. */
typedef struct step_record {
    int64_t cycle;
    uint16_t pc;
    uint16_t next_pc;
    uint8_t kind; /* a step_kind */
    uint8_t opcode;
    uint8_t s;
    uint8_t pushes;
    uint8_t pulls;
    bool abandoned;
} step_record;

/* The move under way. */
typedef struct motion {
    bool is_on;
    bool backwards;
    crtmcu_move move;
    source_line line; /* where it began; in a backward move, the line of `candidate` */
    int awaited_cell; /* while stepping over a call, the S of its first push; else NO_CELL */

    bool has_stepped; /* this group is for forward moves */
    bool met_reset;
    bool is_cut_short; /* a reset came after its first step */

    int64_t origin;    /* this group is for backward moves */
    int64_t cursor;    /* all steps from here to the origin have been examined */
    int64_t candidate; /* the earliest step so far on the line to stop at, or -1 */
    int64_t window;
    hit last_hit;
} motion;

struct crtmcu_debugger {
    crtmcu *machine;
    history past;
    points points;
    motion motion;
    bool is_replaying;
    step_record records[LONGEST_WINDOW + LONGEST_STEP];
    size_t record_count;

    crtmcu_frame frames[MAX_FRAMES];
    size_t frame_count; /* 0 until they are first asked for */
    int64_t frames_cycle;
    int64_t frames_generation;
    int32_t frame_pointers[MAX_FRAMES]; /* cc65's stack pointer as each left off, or -1 */
    bool names_locals;                  /* in expressions, */
    size_t selected_frame;              /* and whose */

    /* Storage for the results that the public functions point to. */
    crtmcu_halt halt;
    char message[1024];
    crtmcu_history history_info;
    crtmcu_value value;
    crtmcu_name name;
    crtmcu_local local;
    crtmcu_writer writer;
};

/* ---- Each of these is documented at the public function with crtmcu_ before its name. ---- */

crtmcu_debugger *debugger_new(crtmcu *machine, crtmcu_error *error);
void debugger_free(crtmcu_debugger *debugger);
const crtmcu_halt *debugger_move(crtmcu_debugger *debugger, crtmcu_move move, bool backwards,
                                 crtmcu_time limit);
const crtmcu_halt *debugger_resume(crtmcu_debugger *debugger, crtmcu_time limit);
const crtmcu_halt *debugger_seek(crtmcu_debugger *debugger, crtmcu_time time);
bool debugger_is_replaying(const crtmcu_debugger *debugger);
const crtmcu_history *debugger_history(crtmcu_debugger *debugger);
bool debugger_input(crtmcu_debugger *debugger, crtmcu_time time, const char *assignment,
                    crtmcu_error *error);
bool debugger_drive_pin(crtmcu_debugger *debugger, crtmcu_time time, const crtmcu_pin *pin,
                        crtmcu_drive level, crtmcu_error *error);
bool debugger_drive_voltage(crtmcu_debugger *debugger, crtmcu_time time, const crtmcu_pin *pin,
                            int millivolts, crtmcu_error *error);
const crtmcu_transfer *debugger_i2c_transfer(crtmcu_debugger *debugger, crtmcu_time time,
                                             const crtmcu_i2c_message *messages, size_t count,
                                             crtmcu_error *error);
void debugger_forget_transfers(crtmcu_debugger *debugger);
bool debugger_write_part(crtmcu_debugger *debugger, const crtmcu_part *which, size_t offset,
                         uint8_t value, crtmcu_error *error);
bool debugger_assign(crtmcu_debugger *debugger, const char *where, int64_t value,
                     crtmcu_error *error);
const crtmcu_value *debugger_evaluate(crtmcu_debugger *debugger, const char *text,
                                      crtmcu_error *error);
const crtmcu_name *debugger_name_at(crtmcu_debugger *debugger, size_t index);
int debugger_stop_on(crtmcu_debugger *debugger, crtmcu_trigger trigger, const char *what,
                     const char *condition, crtmcu_error *error);
int debugger_break(crtmcu_debugger *debugger, const char *what, const char *condition,
                   crtmcu_error *error);
bool debugger_delete(crtmcu_debugger *debugger, int breakpoint);
bool debugger_enable(crtmcu_debugger *debugger, int breakpoint, bool enabled);
bool debugger_condition(crtmcu_debugger *debugger, int breakpoint, const char *condition,
                        crtmcu_error *error);
bool debugger_log(crtmcu_debugger *debugger, int breakpoint, crtmcu_log_callback *callback,
                  void *user);
const crtmcu_breakpoint *debugger_breakpoint_at(const crtmcu_debugger *debugger, size_t index);
const crtmcu_frame *debugger_frame_at(crtmcu_debugger *debugger, size_t index);
void debugger_select_frame(crtmcu_debugger *debugger, size_t frame);
const crtmcu_local *debugger_local_at(crtmcu_debugger *debugger, size_t frame, size_t index);
const crtmcu_writer *debugger_last_writer(crtmcu_debugger *debugger, uint16_t address,
                                          crtmcu_time since, crtmcu_time before);

/* ---- replay.c ---- */

step_record record_of(const cpu_step *step, const cpu *after);

static inline bool record_pushes_to(const step_record *self, int cell)
{
    return (uint8_t)(self->s - cell) < self->pushes;
}

source_line line_at(const crtmcu_debugger *self, uint16_t address);
bool same_line(source_line a, source_line b);

/* Reports each push and pull at that S to the observers. NO_CELL does nothing. */
void trap_stack_cell(crtmcu_debugger *self, int cell, bool set);

/*
 * Replays to the first position at or after the cycle. The user's watches ignore it. Breakpoints
 * are checked if `armed`.
 */
void replay_to(crtmcu_debugger *self, int64_t cycle, bool armed);

/* Replays from the present until `end`, with the observer attached. */
void replay_for(crtmcu_debugger *self, cpu_observer *observer, int64_t end);

/*
 * These end the move, unless the cause is CRTMCU_HALT_LIMIT. If history has failed, they report
 * that instead.
 */
const crtmcu_halt *halt_by(crtmcu_debugger *self, crtmcu_halt_cause cause, const char *message);
const crtmcu_halt *halt_at_hit(crtmcu_debugger *self, const hit *which);

/* ---- forward.c and backward.c ---- */

const crtmcu_halt *move_forwards(crtmcu_debugger *self, int64_t limit);
const crtmcu_halt *move_backwards(crtmcu_debugger *self, int64_t limit);

#endif
