#include "cpu/cpu.h"

#include "cpu/engines.h"

#include <crtmcu/crtmcu.h>
#include <string.h>

enum { PAGE = 0x100, STACK_PAGE = 0x100 };

void cpu_add_traps(cpu *self, uint32_t base, uint32_t size, uint8_t trap)
{
    for (uint32_t i = 0; i < size; i++)
        self->traps[(uint16_t)(base + i)] |= trap;
}

void cpu_init(cpu *self, sim *world, int64_t crystal_hz, cpu_bus bus)
{
    memset(self, 0, sizeof *self);
    memset(self->bytes, 0xFF, sizeof self->bytes);
    memset(self->traps, TRAP_WRITE, sizeof self->traps);
    /* A JSR here can push over its own operand, so it cannot be given up half done. */
    cpu_add_traps(self, STACK_PAGE - 2, PAGE + 2, TRAP_FETCH);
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
        cpu_add_traps(self, page - 2, PAGE + 2, TRAP_FETCH);
}

void cpu_mirror_stack(cpu *self, uint16_t base, uint16_t size, uint16_t target)
{
    cpu_map(self, base, size, CELL_REGISTER);
    cpu_add_traps(self, target - 2U, size + 2U, TRAP_FETCH);
    for (uint16_t i = 0; i < size; i++)
        self->stack_cells[base - STACK_PAGE + i] = target + i;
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

static int64_t first_cycle_from(const cpu *self, sim_time time)
{
    return time > 0 ? clock_tick(&self->crystal, time - 1) / 2 + 1 : 0;
}

static bool instruction_is_next(const cpu *self)
{
    return !self->reset_due && !self->interrupt_due;
}

static bool at_breakpoint(const cpu *self)
{
    return (self->traps[self->pc] & TRAP_BREAK) && instruction_is_next(self) &&
           self->cycle != self->stopped_at;
}

static bool may_run_fast(const cpu *self)
{
    for (const cpu_observer *each = self->observers; each; each = each->next)
        if (each->every_step)
            return false;
    bool interrupt_coming = self->nmi || (self->irq && !(self->p & FLAG_I));
    return self->sim->shortcuts && !self->tracer && instruction_is_next(self) && !interrupt_coming;
}

static void bring_machine_up(cpu *self)
{
    sim_advance(self->sim, cpu_cycle_time(self, self->cycle));
}

cpu_stop cpu_run(cpu *self, sim_time end)
{
    int64_t end_cycle = first_cycle_from(self, end);
    for (;;) {
        bring_machine_up(self);
        sim_time next_event = sim_next(self->sim);
        int64_t limit = next_event < end ? first_cycle_from(self, next_event) : end_cycle;
        if (!self->stop_requested && may_run_fast(self)) {
            cpu_run_fast(self, limit);
            bring_machine_up(self);
        }
        if (self->stop_requested) {
            self->stop_requested = false;
            return CPU_STOP_REQUESTED;
        }
        if (at_breakpoint(self)) {
            self->stopped_at = self->cycle;
            return CPU_STOP_BREAKPOINT;
        }
        if (self->cycle >= end_cycle)
            return CPU_STOP_TIME;
        if (self->held) {
            self->cycle = limit > self->cycle ? limit : self->cycle + 1;
        } else if (!cpu_step_exact(self)) {
            bring_machine_up(self);
            return CPU_STOP_UNDEFINED_OPCODE;
        }
    }
}

void cpu_stash(cpu *self, stash *s)
{
    self->cycle =
        stash_number(s, self->cycle, 0, first_cycle_from(self, CRTMCU_TIME_MAX) + LONGEST_STEP);
    self->sim->now = cpu_cycle_time(self, self->cycle);
    stash_word(s, &self->pc);
    stash_byte(s, &self->a);
    stash_byte(s, &self->x);
    stash_byte(s, &self->y);
    stash_byte(s, &self->s);
    stash_byte(s, &self->p);
    stash_bool(s, &self->irq);
    stash_bool(s, &self->irq_as_nmi);
    stash_bool(s, &self->nmi);
    stash_bool(s, &self->held);
    stash_bool(s, &self->reset_due);
    if (!self->reset_due)
        stash_bool(s, &self->interrupt_due);
    stash_require(s, (self->p & (FLAG_ONE | FLAG_B)) == FLAG_ONE && self->reset_due >= self->held);
}

void cpu_stash_memory(cpu *self, stash *s, uint32_t base, uint32_t size)
{
    stash_bytes(s, self->bytes + base, size);
}
