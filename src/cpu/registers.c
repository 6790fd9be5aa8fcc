#include "cpu/registers.h"

#include "cpu/engines.h"
#include "sim/hints.h"

enum { NOT_DEFERRABLE = -1, NOTHING_DEFERRED = -1 };

static uint64_t bit_of(uint16_t address)
{
    return address < CACHED_REGISTERS ? UINT64_C(1) << address : 0;
}

void registers_init(cpu *self)
{
    register_cache *cache = &self->engines.registers;
    for (int address = 0; address < CACHED_REGISTERS; address++)
        cache->deferrable[address] = NOT_DEFERRABLE;
    cache->deferred_cycle = NOTHING_DEFERRED;
}

/* Reads may have come since, but they cannot tell whether it has been made. */
static void make_deferred_write(cpu *self)
{
    register_cache *cache = &self->engines.registers;
    sim_time now = self->sim->now;
    self->sim->now = cpu_cycle_time(self, cache->deferred_cycle);
    self->bus.access(self->bus.owner, &cache->write);
    self->sim->now = now;
    cache->deferred_cycle = NOTHING_DEFERRED;
    self->engines.counters.deferred_writes++;
}

void registers_drop_known(cpu *self)
{
    register_cache *cache = &self->engines.registers;
    if (cache->deferred_cycle != NOTHING_DEFERRED)
        make_deferred_write(self);
    cache->deferrable[cache->write.address] = NOT_DEFERRABLE;
    for (int i = 0; i < cache->steady_count; i++)
        cache->steady_until[cache->steady[i]] = 0;
    cache->steady_count = 0;
    cache->known = false;
}

/* If an event has been fired early, the machine is already past the cycle. */
static bool may_reach_chip(const cpu *self, uint16_t address, access_kind kind, int64_t cycle)
{
    const engine_sync *sync = &self->engines.sync;
    unsigned traps = traps_hit(self, address, traps_for(kind));
    return traps && !(traps & ~(unsigned)TRAPS_OF_CHIP) && cycle < sync->event_cycle &&
           cycle >= sync->synced_cycle;
}

static inline void reach_chip(cpu *self, cpu_access *access)
{
    self->bus.access(self->bus.owner, access);
    cpu_find_next_event(self);
    self->engines.counters.direct_accesses++;
}

static void learn_steady_read(cpu *self, const cpu_access *access)
{
    register_cache *cache = &self->engines.registers;
    sim_time until = self->bus.repeats_until(self->bus.owner, access, 0xFF);
    if (until == 0)
        return;
    if (cache->steady_until[access->address] == 0)
        cache->steady[cache->steady_count++] = (uint8_t)access->address;
    cache->steady_until[access->address] = cpu_cycle_of_deadline(self, until);
    cache->values[access->address] = access->value;
    cache->known = true;
    self->engines.counters.steady_reads++;
}

/* Asking for a promise costs as much as a read, so only a register's second read does. */
uint8_t registers_read(cpu *self, uint16_t address)
{
    register_cache *cache = &self->engines.registers;
    cpu_access access = {.address = address, .kind = ACCESS_READ};
    self->sim->now = cpu_cycle_time(self, self->cycle);
    if (cache->known && self->bus.repeats_until(self->bus.owner, &access, 0) == 0)
        registers_forget(self);
    reach_chip(self, &access);
    if (cache->seen & bit_of(address))
        learn_steady_read(self, &access);
    cache->seen |= bit_of(address);
    return access.value;
}

NEVER_INLINE static void write_repeatable(cpu *self, cpu_access *access)
{
    register_cache *cache = &self->engines.registers;
    bool repeats = self->bus.repeats_until(self->bus.owner, access, 0) == NEVER;
    /* Only one value can be deferred at a time. */
    if (!repeats || cache->deferrable[access->address] != NOT_DEFERRABLE)
        registers_forget(self);
    reach_chip(self, access);
    if (repeats) {
        cache->write = *access;
        cache->deferrable[access->address] = access->value;
        cache->known = true;
    }
}

void registers_write(cpu *self, uint16_t address, uint8_t value)
{
    cpu_access access = {.address = address, .value = value, .kind = ACCESS_WRITE};
    self->sim->now = cpu_cycle_time(self, self->cycle);
    if (address == self->bus.repeatable_write) {
        write_repeatable(self, &access);
        return;
    }
    registers_forget(self);
    reach_chip(self, &access);
}

int cpu_read_register(cpu *self, uint16_t address, int64_t cycle)
{
    if (!may_reach_chip(self, address, ACCESS_READ, cycle))
        return -1;
    if (register_is_steady(self, address, cycle))
        return self->engines.registers.values[address];
    int64_t before = self->cycle;
    self->cycle = cycle;
    uint8_t value = registers_read(self, address);
    self->cycle = before;
    return value;
}

bool cpu_write_register(cpu *self, uint16_t address, uint8_t value, int64_t cycle)
{
    if (!may_reach_chip(self, address, ACCESS_WRITE, cycle))
        return false;
    if (register_defers(self, address, value)) {
        self->engines.registers.deferred_cycle = cycle;
        return true;
    }
    int64_t before = self->cycle;
    self->cycle = cycle;
    registers_write(self, address, value);
    self->cycle = before;
    return true;
}
