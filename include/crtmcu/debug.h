/*
 * A debugger that runs a machine both ways. docs/debugger.md has the expressions.
 *
 *     crtmcu_debugger *debugger = crtmcu_debugger_new(machine, &error);
 *     crtmcu_debugger_stop_on(debugger, CRTMCU_ON_WRITE, "DACH0", "value == 0", &error);
 *     crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, false, 60 * CRTMCU_SECOND);
 *     crtmcu_debugger_move(debugger, CRTMCU_MOVE_STEP, true, 0);
 *
 * To go back, or to look into the past, it restores a snapshot and runs from there. So whatever the
 * machine has handed out (transfers, resets, findings) lasts only until the next call that takes a
 * debugger, and the caller's I2C devices must have `save` and `load` if they have state.
 */
#ifndef CRTMCU_DEBUG_H
#define CRTMCU_DEBUG_H

#include <crtmcu/board.h>
#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct crtmcu_debugger crtmcu_debugger;

/* History begins here. From now on, only the debugger may run or change the machine. */
crtmcu_debugger *crtmcu_debugger_new(crtmcu *machine, crtmcu_error *error);

/* Call this before the machine is freed. It leaves the machine where it stands. */
void crtmcu_debugger_free(crtmcu_debugger *debugger);

/* ---- Moving ---- */

/* All but the first pass over interrupts. Where there is no source, a line is an instruction. */
typedef enum crtmcu_move {
    CRTMCU_MOVE_INSTRUCTION,
    CRTMCU_MOVE_STEP,   /* to another source line */
    CRTMCU_MOVE_NEXT,   /* likewise, but over calls */
    CRTMCU_MOVE_FINISH, /* out of this call or interrupt; backwards, to where it was made */
    CRTMCU_MOVE_CONTINUE,
    CRTMCU_MOVE_NEXT_INSTRUCTION /* over calls */
} crtmcu_move;

typedef enum crtmcu_halt_cause {
    CRTMCU_HALT_LIMIT, /* the move is not over, and crtmcu_debugger_go_on() resumes it */
    CRTMCU_HALT_DONE,
    CRTMCU_HALT_BREAKPOINT,
    CRTMCU_HALT_HISTORY_BEGINS,
    CRTMCU_HALT_UNDEFINED_OPCODE,
    CRTMCU_HALT_FAILED
} crtmcu_halt_cause;

typedef struct crtmcu_halt {
    crtmcu_halt_cause cause;
    int breakpoint;
    const char *message; /* for a person; may be empty */
} crtmcu_halt;

/*
 * Abandons any move under way, and starts another. A forward move pauses at the time `limit`. A
 * backward move pauses at or before it, and ignores a limit that is not in the past. The result
 * lasts until the next move.
 */
const crtmcu_halt *crtmcu_debugger_move(crtmcu_debugger *debugger, crtmcu_move move, bool backwards,
                                        crtmcu_time limit);
const crtmcu_halt *crtmcu_debugger_go_on(crtmcu_debugger *debugger, crtmcu_time limit);

/*
 * Moves to the first step at or after `time`, or to where history begins. It ignores breakpoints.
 */
const crtmcu_halt *crtmcu_debugger_seek(crtmcu_debugger *debugger, crtmcu_time time);

/*
 * The callbacks of pin and bus watches should ignore calls while this is true. They then see each
 * forward move once. After any other move they should drop what they know of times after
 * crtmcu_now(), and get the levels anew from crtmcu_level().
 */
bool crtmcu_debugger_is_replaying(const crtmcu_debugger *debugger);

typedef struct crtmcu_history {
    crtmcu_time begins; /* moves on only when the changes that were made fill 8 MB */
    crtmcu_time ends;
    size_t bytes;    /* of memory */
    int64_t changes; /* made so far, including those since dropped */
} crtmcu_history;

/* It lasts until the next call. */
const crtmcu_history *crtmcu_debugger_history(crtmcu_debugger *debugger);

/* ---- Changes. Each becomes part of history. One made in the past drops the future. ---- */

/* As crtmcu_input(). A forward move that is under way can go on. */
bool crtmcu_debugger_input(crtmcu_debugger *debugger, crtmcu_time time, const char *assignment,
                           crtmcu_error *error);

/* Likewise for the typed inputs of <crtmcu/board.h>. */
bool crtmcu_debugger_drive_pin(crtmcu_debugger *debugger, crtmcu_time time, const crtmcu_pin *pin,
                               crtmcu_drive level, crtmcu_error *error);
bool crtmcu_debugger_drive_voltage(crtmcu_debugger *debugger, crtmcu_time time,
                                   const crtmcu_pin *pin, int millivolts, crtmcu_error *error);
const crtmcu_transfer *crtmcu_debugger_i2c_transfer(crtmcu_debugger *debugger, crtmcu_time time,
                                                    const crtmcu_i2c_message *messages,
                                                    size_t count, crtmcu_error *error);

/* `where` is an expression for memory, a register or a bit: "x", "*$80", "DACH0", "PT2.P20". */
bool crtmcu_debugger_assign(crtmcu_debugger *debugger, const char *where, int64_t value,
                            crtmcu_error *error);

/* Changes a byte of a part's `memory`, such as an EEPROM's, without a transfer. */
bool crtmcu_debugger_write_part(crtmcu_debugger *debugger, const crtmcu_part *which, size_t offset,
                                uint8_t value, crtmcu_error *error);

/* As crtmcu_forget_transfers(). In the past it does nothing, so as to keep the future. */
void crtmcu_debugger_forget_transfers(crtmcu_debugger *debugger);

/* ---- Breakpoints. They stop at the same places in both directions. ---- */

/* The comments give the `what` of each. All but the first stop after the step that caused them. */
typedef enum crtmcu_trigger {
    CRTMCU_ON_EXECUTE,   /* an address, a symbol, FILE:LINE or an expression */
    CRTMCU_ON_WRITE,     /* memory or a register, as "PLACE" or "PLACE@BYTES"; RAM must change */
    CRTMCU_ON_READ,      /* likewise */
    CRTMCU_ON_ACCESS,    /* likewise: any read or write */
    CRTMCU_ON_CHANGE,    /* an expression. It is worked out after every step, which is slow. */
    CRTMCU_ON_PIN,       /* a pin, for its edges */
    CRTMCU_ON_INTERRUPT, /* "irq", "nmi", or "" for both */
    CRTMCU_ON_RESET,     /* "" */
    CRTMCU_ON_I2C,       /* "[ADDRESS] [SCL SDA]"; by default any, on the connector and the parts */
    CRTMCU_ON_FINDING    /* its id, or "" for any */
} crtmcu_trigger;

/* `condition` is an expression, or NULL. Gives the breakpoint's number, or 0. */
int crtmcu_debugger_stop_on(crtmcu_debugger *debugger, crtmcu_trigger trigger, const char *what,
                            const char *condition, crtmcu_error *error);

/* The same for CRTMCU_ON_EXECUTE. */
int crtmcu_debugger_break(crtmcu_debugger *debugger, const char *what, const char *condition,
                          crtmcu_error *error);

/* These are false if there is no such breakpoint. */
bool crtmcu_debugger_delete(crtmcu_debugger *debugger, int breakpoint);
bool crtmcu_debugger_enable(crtmcu_debugger *debugger, int breakpoint, bool enabled);
bool crtmcu_debugger_condition(crtmcu_debugger *debugger, int breakpoint, const char *condition,
                               crtmcu_error *error);

/* It may inspect the machine and call crtmcu_debugger_evaluate(), and nothing else. */
typedef void crtmcu_log_callback(void *user, int breakpoint);

/* Makes it a log point: it stops no move, and a forward move calls `callback` at each hit. */
bool crtmcu_debugger_log(crtmcu_debugger *debugger, int breakpoint, crtmcu_log_callback *callback,
                         void *user);

typedef struct crtmcu_breakpoint {
    int number;
    crtmcu_trigger trigger;
    const char *what;
    const char *condition; /* may be NULL */
    uint16_t address;      /* of code or memory */
    unsigned namesakes;    /* other routines of that name, at which it stops too */
    bool enabled;
    int64_t hits; /* the moves that it has stopped */
} crtmcu_breakpoint;

/* From index 0 until NULL. Each lasts until it is deleted. */
const crtmcu_breakpoint *crtmcu_debugger_breakpoint_at(const crtmcu_debugger *debugger,
                                                       size_t index);

/* ---- Inspecting. It changes nothing, and a result lasts until the next call. ---- */

typedef struct crtmcu_value {
    int64_t number;
    int32_t address; /* of the memory or chip's register that holds it, or -1 */
    unsigned size;   /* bytes there; if more than two, `number` is the first, unless `is_whole` */
    bool is_bit;
    bool is_whole;    /* It is C's local variable, and a number of all its bytes. */
    bool is_compound; /* It is C's local array or struct, however short. */
    bool is_untyped;  /* It is C's local variable, and may be signed though `number` is not. */
} crtmcu_value;

const crtmcu_value *crtmcu_debugger_evaluate(crtmcu_debugger *debugger, const char *text,
                                             crtmcu_error *error);

typedef struct crtmcu_name {
    const char *name;
    uint16_t address;
    const crtmcu_value *variable; /* NULL for code, and for data in ROM */
} crtmcu_name;

/* The routines and variables by address, from index 0 until NULL. */
const crtmcu_name *crtmcu_debugger_name_at(crtmcu_debugger *debugger, size_t index);

typedef enum crtmcu_frame_kind {
    CRTMCU_FRAME_PRESENT,
    CRTMCU_FRAME_CALL,     /* `pc` is that of a JSR */
    CRTMCU_FRAME_INTERRUPT /* `pc` is that of the interrupted instruction, or of a BRK */
} crtmcu_frame_kind;

typedef struct crtmcu_frame {
    crtmcu_frame_kind kind;
    uint16_t pc;
    uint8_t s;       /* as it was there */
    bool is_guessed; /* the push was not found in history, but the bytes look like a call's */
} crtmcu_frame;

/* The backtrace, from index 0, which is the present, until NULL. */
const crtmcu_frame *crtmcu_debugger_frame_at(crtmcu_debugger *debugger, size_t index);

/*
 * Lets expressions name the C parameters and local variables of that frame, or of frame 0 after a
 * move. Their names then come before all others. The condition of a CRTMCU_ON_EXECUTE breakpoint
 * names those of its own function. Until the first call, expressions name none of them.
 */
void crtmcu_debugger_select_frame(crtmcu_debugger *debugger, size_t frame);

/* Later versions may add members at the end. */
typedef struct crtmcu_local {
    const char *name;
    bool is_parameter;
    const crtmcu_value *value; /* NULL if it cannot be known */
    const char *why_unknown;   /* such as "the function is returning" */
} crtmcu_local;

/* A frame's C parameters, and then its local variables in scope, from index 0 until NULL. */
const crtmcu_local *crtmcu_debugger_local_at(crtmcu_debugger *debugger, size_t frame, size_t index);

typedef struct crtmcu_writer {
    crtmcu_time time; /* when its step began */
    uint16_t pc;
    uint8_t value;
    bool is_interrupt;  /* it pushed the byte */
    bool is_assignment; /* it was crtmcu_debugger_assign() */
} crtmcu_writer;

/* The last write to the address at or after `since` and before `before`, or NULL. */
const crtmcu_writer *crtmcu_debugger_last_writer(crtmcu_debugger *debugger, uint16_t address,
                                                 crtmcu_time since, crtmcu_time before);

/* ---- Inspecting without a debugger ---- */

typedef struct crtmcu_register_info {
    const char *name;
    uint16_t address;
    /* Eight words from bit 7 down. An unused bit is "-", or the digit that it must be. */
    const char *read_bits;  /* NULL if write-only */
    const char *write_bits; /* NULL if read-only */
    uint8_t read;           /* what a read would give */
    uint8_t written;        /* the last value written, or that of the reset */
} crtmcu_register_info;

/* From index 0 until NULL. It lasts until the next call. */
const crtmcu_register_info *crtmcu_register_at(crtmcu *machine, size_t index);

/* Formats the instruction at the address, with symbols and register names. Gives its size. */
unsigned crtmcu_instruction_at(crtmcu *machine, uint16_t address, char *text, size_t size);

/* Where to list from, so that up to `count` instructions lead to `address`. It is a guess. */
uint16_t crtmcu_instructions_before(crtmcu *machine, uint16_t address, unsigned count);

/* Formats an address as "$8003 <main+3>", or "$8003" if it has no name. */
void crtmcu_spell_address(const crtmcu *machine, uint16_t address, char *text, size_t size);

/* What the CPU does next, if it is not the instruction at PC: "interrupt", "reset" or "held". */
const char *crtmcu_cpu_pending(const crtmcu *machine);

/* ---- An undefined opcode. This needs no debugger. ---- */

typedef struct crtmcu_jump {
    /* "jump", "indirect-jump", "branch", "call", "return", "interrupt-return", "interrupt", "brk"
     * or "reset" */
    const char *kind;
    int32_t from; /* the instruction, or the one that an interrupt put off; -1 if unknown */
    int32_t to;   /* -1 if unknown */
} crtmcu_jump;

/* Later versions may add members at the end. */
typedef struct crtmcu_undefined_opcode {
    uint16_t pc;
    uint8_t opcode;
    const char *on_65c02; /* "stz $80" */
    const char *on_nmos;  /* "nop $80" */

    /* These are inferred from the stack and the code. docs/undefined-opcodes.md has the limits. */
    const crtmcu_jump *jumps; /* Each may have been the last one. The likeliest is first. */
    size_t jump_count;
    int32_t fell_from; /* the instruction before `pc`, if the first jump landed earlier; else -1 */
    const crtmcu_jump *calls; /* the calls and interrupts under way, the innermost first */
    size_t call_count;

    /* The same for a person, as three phrases, and as sentences that hold all three. */
    const char *meaning;
    const char *path;
    const char *call_chain; /* empty if there are no calls */
    const char *message;
} crtmcu_undefined_opcode;

/*
 * Explains the undefined opcode at PC, as after CRTMCU_STOP_UNDEFINED_OPCODE. Gives NULL if there
 * is none. The result lasts until the next call.
 */
const crtmcu_undefined_opcode *crtmcu_explain_undefined_opcode(crtmcu *machine);

#ifdef __cplusplus
}
#endif

#endif
