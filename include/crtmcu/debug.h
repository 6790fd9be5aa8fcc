/* A debugger that runs a machine both ways. */
#ifndef CRTMCU_DEBUG_H
#define CRTMCU_DEBUG_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct crtmcu_debugger crtmcu_debugger;

/* History begins here. From now on, only the debugger may run or change the machine. */
crtmcu_debugger *crtmcu_debugger_new(crtmcu *machine, crtmcu_error *error);
void crtmcu_debugger_free(crtmcu_debugger *debugger);

typedef enum crtmcu_move {
    CRTMCU_MOVE_INSTRUCTION,
    CRTMCU_MOVE_STEP, /* to another source line */
    CRTMCU_MOVE_NEXT, /* likewise, but over calls and interrupts */
    CRTMCU_MOVE_FINISH,
    CRTMCU_MOVE_CONTINUE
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
    const char *message; /* for a person */
} crtmcu_halt;

/* Gives up at the time `limit`. The result lasts until the next move. */
const crtmcu_halt *crtmcu_debugger_move(crtmcu_debugger *debugger, crtmcu_move move, bool backwards,
                                        crtmcu_time limit);
const crtmcu_halt *crtmcu_debugger_go_on(crtmcu_debugger *debugger, crtmcu_time limit);

/* As crtmcu_input(), but history knows of it. */
bool crtmcu_debugger_input(crtmcu_debugger *debugger, crtmcu_time time, const char *assignment,
                           crtmcu_error *error);

/* `what` is an address, a symbol or FILE:LINE; `condition` may be NULL. Gives its number, or 0. */
int crtmcu_debugger_break(crtmcu_debugger *debugger, const char *what, const char *condition,
                          crtmcu_error *error);
bool crtmcu_debugger_delete(crtmcu_debugger *debugger, int breakpoint);

/* ---- Looking, which needs no debugger ---- */

typedef struct crtmcu_register_info {
    const char *name;
    uint16_t address;
    const char *read_bits;  /* eight words from bit 7 down, "-" if unused; NULL if write-only */
    const char *write_bits; /* NULL if read-only */
    uint8_t read;           /* what a read would give */
    uint8_t written;        /* the last value written, or that of the reset */
} crtmcu_register_info;

/* From index 0 until NULL. It lasts until the next call. */
const crtmcu_register_info *crtmcu_register_at(crtmcu *machine, size_t index);

/* Spells the instruction at the address, with symbols and register names. Gives its size. */
unsigned crtmcu_instruction_at(crtmcu *machine, uint16_t address, char *text, size_t size);

#ifdef __cplusplus
}
#endif

#endif
