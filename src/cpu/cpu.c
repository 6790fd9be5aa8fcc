#include "cpu/cpu.h"

#include "cpu/native/native.h"
#include "cpu/registers.h"

#include <crtmcu/crtmcu.h>
#include <string.h>

enum { PAGE = 0x100, STACK_PAGE = 0x100 };

void cpu_set_trap(cpu *self, uint16_t address, uint8_t trap, bool set)
{
    uint8_t old = self->traps[address];
    self->traps[address] = (uint8_t)(set ? old | trap : old & ~trap);
    if ((old ^ self->traps[address]) & TRAPS_AT_OPCODE)
        cpu_invalidate(self, address, 1);
    else if (old != self->traps[address])
        native_invalidate(self, address, 1);
}

void cpu_add_traps(cpu *self, uint32_t base, uint32_t size, uint8_t trap)
{
    for (uint32_t i = 0; i < size; i++)
        self->traps[base + i] |= trap;
    if (trap & TRAPS_AT_OPCODE)
        cpu_invalidate(self, base, size);
    else
        native_invalidate(self, base, size);
}

void cpu_init(cpu *self, sim *world, int64_t crystal_hz, cpu_bus bus)
{
    memset(self->bytes, 0xFF, sizeof self->bytes);
    memset(self->traps, TRAP_WRITE, sizeof self->traps);
    /* A JSR here can push over its own operand, so the fast engine cannot bail out of it. */
    cpu_add_traps(self, STACK_PAGE - 2, PAGE + 2, TRAP_FETCH);
    /* The fast engine does not let PC wrap. */
    cpu_add_traps(self, CPU_ADDRESSES - 3, 3, TRAP_FETCH);
    for (int s = 0; s < PAGE; s++)
        self->stack_cells[s] = (uint16_t)(STACK_PAGE + s);
    self->vectors = CPU_VECTORS;
    self->s = 0xFF;
    self->p = FLAG_ONE | FLAG_I;
    self->reset_due = true;
    self->stopped_at = -1;
    self->sim = world;
    self->crystal = clock_make(crystal_hz);
    self->bus = bus;
    registers_init(self);
}

void cpu_allow_native(cpu *self)
{
    self->engines.native.is_on = true;
}

void cpu_free(cpu *self)
{
    native_free(self);
}

void cpu_map(cpu *self, uint32_t base, uint32_t size, cpu_cell kind)
{
    for (uint32_t i = 0; i < size; i++)
        self->traps[base + i] &= (uint8_t) ~(TRAP_READ | TRAP_WRITE);
    if (kind != CELL_RAM)
        cpu_add_traps(self, base, size, TRAP_WRITE);
    if (kind != CELL_REGISTER)
        return;
    cpu_add_traps(self, base, size, TRAP_READ);
    /* An instruction fetches two bytes ahead, and a branch anywhere in the page of the next. */
    for (uint32_t page = base / PAGE * PAGE; page < base + size; page += PAGE)
        cpu_add_traps(self, page ? page - 2 : 0, page ? PAGE + 2 : PAGE, TRAP_FETCH);
}

void cpu_mirror_stack(cpu *self, uint16_t base, uint16_t size, uint16_t target)
{
    cpu_map(self, base, size, CELL_REGISTER);
    cpu_add_traps(self, base, size, TRAP_CHECK);
    cpu_add_traps(self, target - 2U, size + 2U, TRAP_FETCH);
    for (uint16_t i = 0; i < size; i++)
        self->stack_cells[base - STACK_PAGE + i] = target + i;
}

void cpu_set_tracer(cpu *self, cpu_tracer *tracer, void *user)
{
    self->tracer = tracer;
    self->tracer_user = user;
    /* A callback may do this in the middle of a run. The next step works the value out anew. */
    self->engines.sync.trace_all = true;
}

static cpu_observer **link_to(cpu *self, const cpu_observer *observer)
{
    cpu_observer **link = &self->observers;
    while (*link != observer)
        link = &(*link)->next;
    return link;
}

void cpu_add_observer(cpu *self, cpu_observer *observer)
{
    observer->next = NULL;
    *link_to(self, NULL) = observer;
}

void cpu_remove_observer(cpu *self, cpu_observer *observer)
{
    *link_to(self, observer) = observer->next;
}

void cpu_hold(cpu *self, bool held)
{
    self->held = held;
    self->reset_due = true;
}

void cpu_jump(cpu *self, uint16_t address)
{
    self->pc = address;
    self->reset_due = self->held;
}

void cpu_serialize(cpu *self, serializer *s)
{
    self->cycle =
        serialize_number(s, self->cycle, 0, cpu_cycle_from(self, CRTMCU_TIME_MAX) + LONGEST_STEP);
    self->sim->now = cpu_cycle_time(self, self->cycle);
    serialize_word(s, &self->pc);
    serialize_byte(s, &self->a);
    serialize_byte(s, &self->x);
    serialize_byte(s, &self->y);
    serialize_byte(s, &self->s);
    serialize_byte(s, &self->p);
    serialize_bool(s, &self->irq);
    serialize_bool(s, &self->irq_as_nmi);
    serialize_bool(s, &self->nmi);
    serialize_bool(s, &self->held);
    serialize_bool(s, &self->reset_due);
    if (!self->reset_due)
        serialize_bool(s, &self->interrupt_due);
    serializer_require(s, (self->p & (FLAG_ONE | FLAG_B)) == FLAG_ONE &&
                              self->reset_due >= self->held);
}

void cpu_serialize_memory(cpu *self, serializer *s, uint32_t base, uint32_t size)
{
    serialize_bytes(s, self->bytes + base, size);
    if (serializer_is_loading(s))
        cpu_invalidate(self, base, size);
}
