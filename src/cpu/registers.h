/*
 * How a shortcut reaches the chip's registers without the exact engine.
 *
 * This is for an access in an instruction's last cycle. The instruction has polled for interrupts
 * by then, so nothing that the chip does in answer can change its course. `cycle` is that of the
 * access, and cpu.pc must be the instruction's, since findings name it. After a call, an event may
 * have moved and an interrupt may be pending: see cpu_deadline() and cpu_is_undisturbed().
 *
 * Firmware that waits makes the same accesses over and over, and two kinds need not reach the chip:
 * - A steady read. The chip has promised a register's value up to some cycle, so it is a load.
 * - A deferred write. Only the last of its repetitions matters, as with a watchdog clear, so it is
 *   a store of the cycle.
 * Both are learned from an access that did reach the chip, and last until anything else happens to
 * the machine. An engine may test for them inline, provided that no event is due by `cycle`.
 */
#ifndef CPU_REGISTERS_H
#define CPU_REGISTERS_H

#include "cpu/cpu.h"

/* These give -1 or false, with nothing done, if the exact engine must run the instruction. */
int cpu_read_register(cpu *self, uint16_t address, int64_t cycle);
bool cpu_write_register(cpu *self, uint16_t address, uint8_t value, int64_t cycle);

/*
 * These make the access in cpu.cycle, where callbacks expect to find the CPU. They are for an
 * engine that has itself ruled out an observer's trap, a due event, a steady read and a deferred
 * write.
 */
uint8_t registers_read(cpu *self, uint16_t address);
void registers_write(cpu *self, uint16_t address, uint8_t value);

static inline bool register_is_steady(const cpu *self, uint16_t address, int64_t cycle)
{
    return address < CACHED_REGISTERS && cycle < self->engines.registers.steady_until[address];
}

static inline bool register_defers(const cpu *self, uint16_t address, uint8_t value)
{
    return address < CACHED_REGISTERS && self->engines.registers.deferrable[address] == value;
}

void registers_init(cpu *self);

/* Only for registers_forget(). */
void registers_drop_known(cpu *self);

/* Makes the deferred write and drops all promises. Call it before anything changes the machine. */
static inline void registers_forget(cpu *self)
{
    self->engines.registers.seen = 0;
    if (self->engines.registers.known)
        registers_drop_known(self);
}

#endif
