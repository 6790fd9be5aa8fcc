/*
 * Calls are not tracked while the machine runs, since that would keep it off the fast engine. A
 * backtrace replays history instead, to find the step that pushed each byte of the stack.
 *
 * It replays the latest segment between checkpoints, and then only segments whose first checkpoint
 * lacks one of those bytes. Frames from before history began, or beyond MAX_SEGMENTS segments, are
 * guessed from the bytes on the stack.
 */
#include "debugger/debugger.h"
#include "debugger/locals.h"
#include "machine/memory.h"

enum { MAX_SEGMENTS = 12 };

typedef enum origin_state { ORIGIN_UNKNOWN, ORIGIN_IN_THIS_PIECE, ORIGIN_KNOWN } origin_state;

typedef struct search {
    crtmcu_debugger *debugger;
    int first_cell; /* the lowest that is in use */
    uint8_t stack[STACK_CELLS];
    uint8_t states[STACK_CELLS];
    step_record origins[STACK_CELLS]; /* the step that pushed each cell, or else the last reset */
    int32_t pointer_address;          /* of cc65's stack pointer, or -1 */
    uint16_t pointers[STACK_CELLS];   /* its value at each of those steps */
} search;

static void on_step(void *owner, const cpu_step *step)
{
    search *self = owner;
    step_record record = record_of(step, self->debugger->past.cpu);
    const uint8_t *pointer = &self->debugger->past.cpu->bytes[(uint8_t)self->pointer_address];
    int count = step->kind == STEP_RESET ? STACK_CELLS : record.pushes;
    for (int i = 0; i < count; i++) {
        uint8_t cell = (uint8_t)(step->s - i);
        if (self->states[cell] == ORIGIN_KNOWN)
            continue;
        self->states[cell] = ORIGIN_IN_THIS_PIECE;
        self->origins[cell] = record;
        self->pointers[cell] = (uint16_t)(pointer[0] | pointer[1] << 8);
    }
}

static bool lacks_a_wanted_byte(const search *self, const checkpoint *before)
{
    for (int cell = self->first_cell; cell < STACK_CELLS; cell++)
        if (self->states[cell] == ORIGIN_UNKNOWN &&
            (cell <= before->s || before->stack[cell] != self->stack[cell]))
            return true;
    return false;
}

static void search_piece(search *self, int64_t from, int64_t end)
{
    replay_to(self->debugger, from, false);
    for (int cell = self->first_cell; cell < STACK_CELLS; cell++)
        if (self->states[cell] == ORIGIN_UNKNOWN)
            trap_stack_cell(self->debugger, cell, true);
    cpu_observer observer = {.stepped = on_step, .owner = self};
    replay_for(self->debugger, &observer, end);
    for (int cell = self->first_cell; cell < STACK_CELLS; cell++) {
        if (self->states[cell] != ORIGIN_KNOWN)
            trap_stack_cell(self->debugger, cell, false);
        if (self->states[cell] == ORIGIN_IN_THIS_PIECE)
            self->states[cell] = ORIGIN_KNOWN;
    }
}

static void find_origins(search *self)
{
    history *past = &self->debugger->past;
    int64_t present = history_now(past);
    int segments = 0;
    for (int64_t end = present; end > history_begin(past) && segments < MAX_SEGMENTS;) {
        const checkpoint *before = history_checkpoint_by(past, end - 1);
        int64_t from = before->cycle;
        if (!segments || lacks_a_wanted_byte(self, before)) {
            search_piece(self, from, end);
            segments++;
        }
        end = from;
    }
    replay_to(self->debugger, present, false);
}

/* Whether the pushes found so far show a whole frame that begins at the cell. */
static bool known_frame(const search *self, int cell, crtmcu_frame *frame)
{
    const step_record *origin = &self->origins[cell];
    int top = cell + origin->pushes - 1;
    *frame = (crtmcu_frame){origin->pushes == 2 ? CRTMCU_FRAME_CALL : CRTMCU_FRAME_INTERRUPT,
                            origin->pc, origin->s, false};
    return origin->pushes >= 2 && top == origin->s && self->origins[top].cycle == origin->cycle;
}

static bool guessed_frame(const search *self, int cell, crtmcu_frame *frame)
{
    if (cell + 1 == STACK_CELLS || self->states[cell + 1] != ORIGIN_UNKNOWN)
        return false;
    uint16_t pc = (uint16_t)((self->stack[cell] | self->stack[cell + 1] << 8) + 1 - JSR_SIZE);
    *frame = (crtmcu_frame){CRTMCU_FRAME_CALL, pc, (uint8_t)(cell + 1), true};
    return opcode_table[machine_peek(self->debugger->machine, pc)].flow == FLOW_CALL;
}

static void trace(crtmcu_debugger *self)
{
    const cpu *core = self->past.cpu;
    search found = {.debugger = self, .first_cell = core->reset_due ? STACK_CELLS : core->s + 1};
    found.pointer_address = c_stack_pointer_address(self->machine);
    for (int cell = 0; cell < STACK_CELLS; cell++)
        found.stack[cell] = core->bytes[core->stack_cells[cell]];
    if (found.first_cell < STACK_CELLS)
        find_origins(&found);
    self->frames[0] = (crtmcu_frame){CRTMCU_FRAME_PRESENT, core->pc, core->s, false};
    self->frame_count = 1;
    for (int cell = found.first_cell; cell < STACK_CELLS; cell++) {
        crtmcu_frame frame;
        if (found.states[cell] == ORIGIN_KNOWN ? known_frame(&found, cell, &frame)
                                               : guessed_frame(&found, cell, &frame)) {
            self->frame_pointers[self->frame_count] =
                frame.is_guessed || found.pointer_address < 0 ? -1 : found.pointers[cell];
            self->frames[self->frame_count++] = frame;
            cell = frame.s;
        }
    }
}

const crtmcu_frame *debugger_frame_at(crtmcu_debugger *debugger, size_t index)
{
    if (!debugger->frame_count || debugger->frames_cycle != history_now(&debugger->past) ||
        debugger->frames_generation != debugger->past.generation) {
        trace(debugger);
        debugger->frames_cycle = history_now(&debugger->past);
        debugger->frames_generation = debugger->past.generation;
    }
    return index < debugger->frame_count ? &debugger->frames[index] : NULL;
}
