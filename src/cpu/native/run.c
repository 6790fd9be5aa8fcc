/* Decides what is hot, enters translated code, and serves its calls to the chip. */
#include "cpu/native/backend.h"
#include "cpu/native/native.h"
#include "sim/hints.h"

#include <string.h>

#if NATIVE_HAS_BACKEND

/*
 * Costs, in the cycles that the interpreter runs in the same time. A short run never earns the
 * first translation, and a program that keeps changing spends at most about half its time on them.
 */
enum { FIRST_COST = 400000, REGION_COST = 20000, INSTRUCTION_COST = 500 };
enum { SWITCH_COST = 100, MAX_CREDIT = 10 * FIRST_COST };

/* An address is hot when so many of the interpreter's slices have begun there. */
enum { HOT = 8 };

/* In cycles. The slice doubles while native code runs for less than pays for entering it. */
enum { MIN_SLICE = 24, MAX_SLICE = 1024, WORTHWHILE_RUN = 48 };

static void load_flags(native_frame *frame, uint8_t p)
{
    frame->nz = (uint32_t)(p & FLAG_N) << 8 | !(p & FLAG_Z);
    frame->carry = p & FLAG_C;
    frame->overflow = (p & FLAG_V) != 0;
}

/* Generated code stores PC, A, X, Y and S itself. */
static inline void store_state(cpu *core)
{
    const native_frame *frame = &core->engines.native.frame;
    core->cycle = frame->limit - frame->cycles_left;
    core->p = (uint8_t)((core->p & FLAG_I) | FLAG_ONE | frame->carry | frame->overflow * FLAG_V |
                        ((uint8_t)frame->nz ? 0 : FLAG_Z) | (frame->nz & 0x8080 ? FLAG_N : 0));
}

static inline void renew_countdown(cpu *core)
{
    native_state *self = &core->engines.native;
    bool goes_on = cpu_is_undisturbed(core) && !self->is_stale;
    self->frame.limit = goes_on ? cpu_deadline(core, self->end) : 0;
    self->frame.cycles_left = self->frame.limit - core->cycle;
}

unsigned native_read_register(cpu *core, unsigned address)
{
    store_state(core);
    unsigned value = registers_read(core, (uint16_t)address);
    renew_countdown(core);
    return value;
}

void native_write_register(cpu *core, unsigned address, unsigned value)
{
    store_state(core);
    registers_write(core, (uint16_t)address, (uint8_t)value);
    renew_countdown(core);
}

static native_exit enter(cpu *core, int64_t end)
{
    native_state *self = &core->engines.native;
    const uint8_t *code = self->cache->code + self->cache->entrance;
    native_entrance *entrance;
    memcpy(&entrance, &code, sizeof entrance);
    int64_t began = core->cycle;
    self->end = end;
    self->frame.limit = cpu_deadline(core, end);
    self->frame.cycles_left = self->frame.limit - began;
    load_flags(&self->frame, core->p);
    native_exit reason = (native_exit)entrance(core);
    store_state(core);
    core->engines.counters.native_cycles += core->cycle - began;
    if (core->cycle - began >= WORTHWHILE_RUN)
        self->slice = 0;
    return reason;
}

NEVER_INLINE static void translate_if_hot(cpu *core)
{
    native_state *self = &core->engines.native;
    uint8_t *heat = &self->heat[core->pc % NATIVE_HEAT_SLOTS];
    if (!self->is_eager && (self->credit < FIRST_COST || ++*heat < HOT))
        return;
    *heat = 0;
    int instructions = native_translate(core, REGION_MAX_INSTRUCTIONS);
    if (self->credit > MAX_CREDIT)
        self->credit = MAX_CREDIT;
    if (instructions)
        self->credit -= REGION_COST + instructions * INSTRUCTION_COST;
}

static bool has_entry_here(const cpu *core)
{
    const native_cache *cache = core->engines.native.cache;
    return cache && cache->entries[core->pc].code;
}

native_exit native_run(cpu *core, int64_t end)
{
    if (core->engines.native.is_stale)
        cache_flush(core);
    if (core->p & FLAG_D)
        return NATIVE_NO_CODE;
    if (!has_entry_here(core)) {
        translate_if_hot(core);
        if (!has_entry_here(core))
            return NATIVE_NO_CODE;
    }
    native_exit reason = enter(core, end);
    /* Where translated code keeps leaving, the next region should begin. */
    if (reason == NATIVE_NO_CODE && !core->engines.native.is_stale)
        translate_if_hot(core);
    return reason;
}

int64_t native_next_try(cpu *core, native_exit reason, int64_t end)
{
    native_state *self = &core->engines.native;
    if (self->slice < MAX_SLICE && !(self->is_eager && self->slice))
        self->slice = self->slice ? 2 * self->slice : MIN_SLICE;
    self->credit += SWITCH_COST;
    int64_t next = (reason == NATIVE_LATE ? cpu_deadline(core, end) : core->cycle) + self->slice;
    return next < end ? next : end;
}

#endif
