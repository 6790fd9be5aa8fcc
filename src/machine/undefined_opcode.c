#include "machine/undefined_opcode.h"

#include "machine/inspect.h"
#include "machine/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ERASED = 0xFF, MAX_CALLS_IN_TEXT = 6, ADDRESS_TEXT_SIZE = 112 };

static const struct {
    const char *id;
    const char *with_source; /* The address follows. */
    const char *without_source;
} kinds[] = {
    [JUMP_DIRECT] = {"jump", "the JMP at ", NULL},
    [JUMP_INDIRECT] = {"indirect-jump", "the indirect JMP at ", NULL},
    [JUMP_BRANCH] = {"branch", "the branch at ", NULL},
    [JUMP_CALL] = {"call", "the JSR at ", NULL},
    [JUMP_RETURN] = {"return", "the RTS at ", "an RTS"},
    [JUMP_RESUME] = {"interrupt-return", NULL, "an RTI"},
    [JUMP_INTERRUPT] = {"interrupt", "an interrupt at ", NULL},
    [JUMP_BREAK] = {"brk", "the BRK at ", NULL},
    [JUMP_RESET] = {"reset", NULL, "the reset vector"},
};

static void append(char text[UNDEFINED_TEXT_SIZE], const char *format, ...) PRINTF_LIKE(2, 3);
static void append(char text[UNDEFINED_TEXT_SIZE], const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text + used, UNDEFINED_TEXT_SIZE - used, format, arguments);
    va_end(arguments);
    if (used + (size_t)length >= UNDEFINED_TEXT_SIZE)
        memcpy(text + UNDEFINED_TEXT_SIZE - sizeof "...", "...", sizeof "...");
}

static void append_address(char *text, const crtmcu *machine, const char *before, int32_t address)
{
    char name[ADDRESS_TEXT_SIZE];
    machine_format_address(machine, (uint16_t)address, name, sizeof name);
    append(text, "%s%s", before, name);
}

static void append_jump(char *text, const crtmcu *machine, const jump *each)
{
    if (each->from == UNKNOWN_ADDRESS)
        append(text, "%s", kinds[each->kind].without_source);
    else
        append_address(text, machine, kinds[each->kind].with_source, each->from);
}

static void describe_meaning(undefined_report *self, const uint8_t *memory, uint16_t pc)
{
    format_as_65c02(memory, pc, self->on_65c02);
    format_as_nmos(memory, pc, self->on_nmos);
    append(self->meaning, "\"%s\" on a 65C02, and the undocumented \"%s\" on the NMOS 6502",
           self->on_65c02, self->on_nmos);
    if (memory[pc] == ERASED)
        append(self->meaning, "; erased ROM and unmapped addresses also read $FF");
}

static void describe_path(char *text, const crtmcu *machine, const arrival *found)
{
    const cpu *core = &machine->chip.cpu;
    if (!found->jump_count)
        append(text, "by a way that the stack and the code do not show");
    for (const jump *each = found->jumps; each < found->jumps + found->jump_count; each++) {
        append(text, each == found->jumps ? "by " : ", or by ");
        append_jump(text, machine, each);
        if (each->to != core->pc)
            append_address(text, machine, " to ", each->to);
        if (each->kind == JUMP_RETURN &&
            opcode_table[core->bytes[(uint16_t)(each->to - JSR_SIZE)]].flow != FLOW_CALL)
            append(text, " (with an address that no JSR pushed)");
        if (each == found->jumps && found->fell_from != UNKNOWN_ADDRESS)
            append_address(text, machine, " and then by falling through from ", found->fell_from);
    }
}

static void describe_calls(char *text, const crtmcu *machine, const arrival *found)
{
    for (size_t i = 0; i < found->call_count && i < MAX_CALLS_IN_TEXT; i++) {
        append(text, "%s", i ? ", within " : "");
        append_jump(text, machine, &found->calls[i]);
    }
    if (found->call_count > MAX_CALLS_IN_TEXT)
        append(text, ", and %zu more", found->call_count - MAX_CALLS_IN_TEXT);
}

static const crtmcu_jump *publish(crtmcu_jump *list, const jump *jumps, size_t count)
{
    for (size_t i = 0; i < count; i++)
        list[i] = (crtmcu_jump){kinds[jumps[i].kind].id, jumps[i].from, jumps[i].to};
    return list;
}

/* Code may have run in a mirror or in the registers, which cpu.bytes does not hold. */
static uint8_t *read_memory(crtmcu *machine)
{
    uint8_t *memory = malloc(CPU_ADDRESSES);
    for (unsigned address = 0; memory && address < CPU_ADDRESSES; address++)
        memory[address] = machine_peek(machine, (uint16_t)address);
    return memory;
}

/* A register may have changed since it was fetched from, so the last step knows best. */
static uint8_t opcode_at_pc(crtmcu *machine)
{
    const cpu *core = &machine->chip.cpu;
    const cpu_step *last = &core->step;
    bool stopped_here = last->cycles == 1 && !last->abandoned && last->pc == core->pc &&
                        last->cycle + 1 == core->cycle;
    return stopped_here ? last->accesses[0].value : machine_peek(machine, core->pc);
}

const crtmcu_undefined_opcode *machine_explain_undefined_opcode(crtmcu *machine)
{
    const cpu *core = &machine->chip.cpu;
    undefined_report *self = &machine->undefined;
    uint8_t opcode = opcode_at_pc(machine);
    if (opcode_table[opcode].kind != OPCODE_UNDEFINED)
        return NULL;
    arrival found;
    uint8_t *memory = read_memory(machine);
    if (memory)
        memory[core->pc] = opcode;
    memset(self, 0, sizeof *self);
    arrival_find(&found, core, memory ? memory : core->bytes);
    describe_meaning(self, memory ? memory : core->bytes, core->pc);
    free(memory);
    describe_path(self->path, machine, &found);
    describe_calls(self->call_chain, machine, &found);
    append(self->message, "undefined opcode $%02X", opcode);
    append_address(self->message, machine, " at ", core->pc);
    append(self->message, ". It is %s. Execution came there %s.", self->meaning, self->path);
    if (found.call_count)
        append(self->message, " The call chain is %s.", self->call_chain);
    self->info = (crtmcu_undefined_opcode){
        .pc = core->pc,
        .opcode = opcode,
        .on_65c02 = self->on_65c02,
        .on_nmos = self->on_nmos,
        .fell_from = found.fell_from,
        .jumps = publish(self->jumps, found.jumps, found.jump_count),
        .jump_count = found.jump_count,
        .calls = publish(self->calls, found.calls, found.call_count),
        .call_count = found.call_count,
        .meaning = self->meaning,
        .path = self->path,
        .call_chain = self->call_chain,
        .message = self->message,
    };
    return &self->info;
}
