/* The debugger's functions, except for moves and searches through history. */
#include "debugger/debugger.h"
#include "debugger/local_names.h"
#include "debugger/names.h"
#include "format/text.h"
#include "machine/memory.h"
#include "machine/symbol_check.h"

#include <stdlib.h>

crtmcu_debugger *debugger_new(crtmcu *machine, crtmcu_error *error)
{
    crtmcu_debugger *debugger = calloc(1, sizeof *debugger);
    if (!(debugger || FAIL(error, "out of memory")) ||
        !history_init(&debugger->past, machine, error)) {
        free(debugger);
        return NULL;
    }
    debugger->machine = debugger->points.machine = machine;
    debugger->points.debugger = debugger;
    machine_symbols_mismatch(machine);
    return debugger;
}

void debugger_free(crtmcu_debugger *debugger)
{
    if (!debugger)
        return;
    points_disarm(&debugger->points);
    while (debugger->points.count)
        points_delete(&debugger->points, debugger->points.all[0]);
    history_free(&debugger->past);
    free(debugger);
}

const crtmcu_halt *debugger_move(crtmcu_debugger *debugger, crtmcu_move move, bool backwards,
                                 crtmcu_time limit)
{
    int64_t now = history_now(&debugger->past);
    motion *fresh = &debugger->motion;
    *fresh = (motion){.is_on = true,
                      .backwards = backwards,
                      .move = move,
                      .awaited_cell = NO_CELL,
                      .origin = now,
                      .cursor = now,
                      .candidate = -1};
    if ((unsigned)move > CRTMCU_MOVE_NEXT_INSTRUCTION)
        return halt_by(debugger, CRTMCU_HALT_FAILED, "there is no such move");
    if (move == CRTMCU_MOVE_STEP || move == CRTMCU_MOVE_NEXT)
        fresh->line = line_at(debugger, debugger->past.cpu->pc);
    if (move == CRTMCU_MOVE_FINISH) {
        const crtmcu_frame *caller = debugger_frame_at(debugger, 1);
        if (!caller)
            return halt_by(debugger, CRTMCU_HALT_FAILED, "the CPU is in no call or interrupt");
        fresh->awaited_cell = caller->s;
    }
    points_refresh(&debugger->points);
    return debugger_resume(debugger, limit);
}

const crtmcu_halt *debugger_resume(crtmcu_debugger *debugger, crtmcu_time limit)
{
    int64_t cycle = history_cycle_from(&debugger->past, limit);
    debugger->selected_frame = 0;
    if (!debugger->motion.is_on)
        return halt_by(debugger, CRTMCU_HALT_FAILED, "no move is under way");
    if (!debugger->motion.backwards)
        return move_forwards(debugger, cycle);
    return move_backwards(debugger, limit < machine_now(debugger->machine) ? cycle : 0);
}

const crtmcu_halt *debugger_seek(crtmcu_debugger *debugger, crtmcu_time time)
{
    history *past = &debugger->past;
    int64_t cycle = history_cycle_from(past, time);
    debugger->selected_frame = 0;
    points_disarm(&debugger->points);
    if (cycle < history_now(past))
        replay_to(debugger, cycle, false);
    while (!past->failed && history_now(past) < cycle)
        history_run(past, cycle);
    if (cycle < history_begin(past))
        return halt_by(debugger, CRTMCU_HALT_HISTORY_BEGINS, "history begins here");
    return halt_by(debugger, CRTMCU_HALT_DONE, "");
}

bool debugger_is_replaying(const crtmcu_debugger *debugger)
{
    return debugger->is_replaying;
}

const crtmcu_history *debugger_history(crtmcu_debugger *debugger)
{
    const history *past = &debugger->past;
    debugger->history_info = (crtmcu_history){cpu_cycle_time(past->cpu, history_begin(past)),
                                              cpu_cycle_time(past->cpu, past->end),
                                              history_bytes(past), past->generation};
    return &debugger->history_info;
}

/* A change ends a backward move, since that move's findings lie in the future that is dropped. */
static bool make_change(crtmcu_debugger *self, change made, crtmcu_error *error)
{
    if (self->past.failed)
        return FAIL(error, "%s", self->past.failure.message);
    if (!history_change(&self->past, made, error))
        return false;
    self->motion.is_on &= !self->motion.backwards;
    return true;
}

bool debugger_input(crtmcu_debugger *debugger, crtmcu_time time, const char *assignment,
                    crtmcu_error *error)
{
    change made = {.kind = CHANGE_INPUT, .time = time, .assignment = assignment};
    return make_change(debugger, made, error);
}

bool debugger_drive_pin(crtmcu_debugger *debugger, crtmcu_time time, const crtmcu_pin *pin,
                        crtmcu_drive level, crtmcu_error *error)
{
    change made = {.kind = CHANGE_DRIVE, .time = time, .pin = pin, .level = (int)level};
    return make_change(debugger, made, error);
}

bool debugger_drive_voltage(crtmcu_debugger *debugger, crtmcu_time time, const crtmcu_pin *pin,
                            int millivolts, crtmcu_error *error)
{
    change made = {.kind = CHANGE_VOLTAGE, .time = time, .pin = pin, .level = millivolts};
    return make_change(debugger, made, error);
}

const crtmcu_transfer *debugger_i2c_transfer(crtmcu_debugger *debugger, crtmcu_time time,
                                             const crtmcu_i2c_message *messages, size_t count,
                                             crtmcu_error *error)
{
    size_t index = debugger->machine->board.transfer_count;
    change made = {
        .kind = CHANGE_TRANSFER, .time = time, .messages = messages, .message_count = count};
    return make_change(debugger, made, error) ? machine_transfer_at(debugger->machine, index)
                                              : NULL;
}

void debugger_forget_transfers(crtmcu_debugger *debugger)
{
    if (history_now(&debugger->past) == debugger->past.end &&
        machine_transfer_at(debugger->machine, 0))
        make_change(debugger, (change){.kind = CHANGE_FORGET_TRANSFERS}, NULL);
}

bool debugger_write_part(crtmcu_debugger *debugger, const crtmcu_part *which, size_t offset,
                         uint8_t value, crtmcu_error *error)
{
    if (!which->memory || offset >= which->memory_size)
        return FAIL(error, "%s has %zu bytes, and so none at offset %zu", which->name,
                    which->memory_size, offset);
    change made = {.kind = CHANGE_PART_MEMORY, .part = which, .offset = offset, .value = value};
    return make_change(debugger, made, error);
}

static change_kind kind_of_write(const crtmcu *machine, uint16_t address)
{
    return variant_has_register(machine->chip.variant, address) ? CHANGE_CHIP_REGISTER
                                                                : CHANGE_MEMORY;
}

static bool is_writable(crtmcu *machine, uint16_t address, crtmcu_error *error)
{
    const chip_variant *variant = machine->chip.variant;
    uint16_t cell = chip_unmirror(&machine->chip, address);
    if (kind_of_write(machine, address) == CHANGE_CHIP_REGISTER)
        return variant->family->registers[address].write_bits ||
               FAIL(error, "%s is read-only", variant->family->registers[address].name);
    return cell - variant->info.ram_base < variant->info.ram_size ||
           cell - variant->info.rom_base < variant->info.rom_size ||
           FAIL(error, "there is no RAM, ROM or register at $%04X", address);
}

/* The other bits of a chip's register keep what was last written, which a read may not give. */
static int64_t with_bit(crtmcu *machine, const outcome *where, int64_t value)
{
    uint16_t address = (uint16_t)where->address;
    unsigned old = 0;
    if (where->cpu_register >= 0)
        old = machine_get(machine, (crtmcu_register)where->cpu_register);
    else if (kind_of_write(machine, address) == CHANGE_CHIP_REGISTER)
        old = machine->chip.written[address];
    else
        old = machine_peek(machine, address);
    return (old & ~(1U << where->bit)) | (unsigned)value << where->bit;
}

bool debugger_assign(crtmcu_debugger *debugger, const char *where, int64_t value,
                     crtmcu_error *error)
{
    crtmcu *machine = debugger->machine;
    outcome found;
    if (!expression_outcome(debugger, where, &found, error))
        return false;
    if (found.address < 0 && found.cpu_register < 0 &&
        names_local((name_scope){.debugger = debugger}, text_skip_spaces(where)))
        return FAIL(error, "%s has no place in memory here (try after `next` or `finish`)", where);
    if (found.address < 0 && found.cpu_register < 0)
        return FAIL(error, "\"%s\" is not memory or a register (memory is *$80)", where);
    if (found.size > 2 && found.bit < 0 && !found.is_whole)
        return FAIL(error, "%s has %u bytes (try %s[0])", where, found.size, where);
    int64_t span = found.bit >= 0 ? 2 : INT64_C(1) << 8 * found.size;
    if (value >= span || value < (found.bit >= 0 ? 0 : -span / 2))
        return FAIL(error, "%lld does not fit in %s", (long long)value, where);
    uint64_t bits = (uint64_t)(found.bit >= 0 ? with_bit(machine, &found, value) : value);
    unsigned size = found.bit >= 0 ? 1 : found.size;
    bool made = true;
    if (found.cpu_register >= 0) {
        change one = {.kind = CHANGE_CPU_REGISTER,
                      .where = (uint16_t)found.cpu_register,
                      .value = (uint16_t)bits};
        made = make_change(debugger, one, error);
        size = 0;
    }
    for (unsigned i = 0; made && i < size; i++)
        made = is_writable(machine, (uint16_t)((unsigned)found.address + i), error);
    for (unsigned i = 0; made && i < size; i++, bits >>= 8) {
        uint16_t address = (uint16_t)((unsigned)found.address + i);
        change one = {
            .kind = kind_of_write(machine, address), .where = address, .value = (uint8_t)bits};
        made = make_change(debugger, one, error);
    }
    points_disarm(&debugger->points);
    return made;
}

static const crtmcu_value *keep_value(crtmcu_debugger *self, outcome found)
{
    self->value = (crtmcu_value){found.number,   found.address,     found.size,      found.bit >= 0,
                                 found.is_whole, found.is_compound, found.is_untyped};
    return &self->value;
}

const crtmcu_value *debugger_evaluate(crtmcu_debugger *debugger, const char *text,
                                      crtmcu_error *error)
{
    outcome found;
    return expression_outcome(debugger, text, &found, error) ? keep_value(debugger, found) : NULL;
}

void debugger_select_frame(crtmcu_debugger *debugger, size_t frame)
{
    debugger->names_locals = true;
    debugger->selected_frame = frame;
}

const crtmcu_local *debugger_local_at(crtmcu_debugger *debugger, size_t frame, size_t index)
{
    local_list list;
    locals_in_frame(debugger, frame, &list);
    if (index >= list.count)
        return NULL;
    const local *found = &list.all[index];
    debugger->local = (crtmcu_local){found->name, found->is_parameter, NULL, found->why};
    expression load = {.count = 0};
    if (found->home != LOCAL_NOWHERE && emit_local(&load, found, list.pointer)) {
        outcome loaded = expression_evaluate(&load, debugger->machine, (trigger_values){0});
        loaded.is_untyped = !found->type.kind && loaded.is_whole;
        debugger->local.value = keep_value(debugger, loaded);
    }
    return &debugger->local;
}

const crtmcu_name *debugger_name_at(crtmcu_debugger *debugger, size_t index)
{
    const symbol_table *symbols = &debugger->machine->symbols;
    if (index >= symbols->place_count)
        return NULL;
    uint16_t address = (uint16_t)symbols->places[index].start;
    meaning meant = meaning_at(debugger->machine, address);
    debugger->name = (crtmcu_name){symbols->places[index].name, address, NULL};
    if (meant.load) {
        expression load = {{meant.operation, {OP_LOAD, meant.load}}, 2};
        debugger->name.variable = keep_value(
            debugger, expression_evaluate(&load, debugger->machine, (trigger_values){0}));
    }
    return &debugger->name;
}

int debugger_stop_on(crtmcu_debugger *debugger, crtmcu_trigger trigger, const char *what,
                     const char *condition, crtmcu_error *error)
{
    const point *fresh = points_add(&debugger->points, trigger, what, condition, error);
    return fresh ? fresh->info.number : 0;
}

int debugger_break(crtmcu_debugger *debugger, const char *what, const char *condition,
                   crtmcu_error *error)
{
    return debugger_stop_on(debugger, CRTMCU_ON_EXECUTE, what, condition, error);
}

bool debugger_delete(crtmcu_debugger *debugger, int breakpoint)
{
    point *found = points_find(&debugger->points, breakpoint);
    if (found)
        points_delete(&debugger->points, found);
    return found != NULL;
}

bool debugger_enable(crtmcu_debugger *debugger, int breakpoint, bool enabled)
{
    point *found = points_find(&debugger->points, breakpoint);
    points_disarm(&debugger->points);
    if (found)
        found->info.enabled = enabled;
    return found != NULL;
}

bool debugger_condition(crtmcu_debugger *debugger, int breakpoint, const char *condition,
                        crtmcu_error *error)
{
    point *found = points_find(&debugger->points, breakpoint);
    return found ? point_set_condition(found, condition, error)
                 : FAIL(error, "there is no breakpoint %d", breakpoint);
}

bool debugger_log(crtmcu_debugger *debugger, int breakpoint, crtmcu_log_callback *callback,
                  void *user)
{
    point *found = points_find(&debugger->points, breakpoint);
    if (found) {
        found->log = callback;
        found->log_user = user;
    }
    return found != NULL;
}

const crtmcu_breakpoint *debugger_breakpoint_at(const crtmcu_debugger *debugger, size_t index)
{
    return index < debugger->points.count ? &debugger->points.all[index]->info : NULL;
}
