/*
 * The ROM bytes that hold a limit. A rate just inside it and one just outside are traced, and the
 * first branches that go different ways name the suspects. A suspect is proven if one change to it
 * lets the outside rate in, and the opposite change shuts the inside rate out, while the other end
 * of the range stays where it was.
 */
#include "explore/origins.h"
#include "machine/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SUSPECTS = 24, MAX_FORKS = 12 };

/* These are each one part in so many of a rate. */
enum { MARGIN = 300, TRACE_MARGIN = 150 };

#define LONGEST_TRACED_START (6 * SECOND)

typedef struct suspect {
    uint16_t address;
    int fork;
} suspect;

typedef struct suspect_list {
    suspect each[MAX_SUSPECTS];
    int count;
} suspect_list;

typedef struct hunt {
    rig *rig;
    results *found;
    origin_tracker tracker;
    origin_shadow dark_shadow;
    code_set read_at_start;
    decision_table inside;
    decision_table outside;
    checkpoint after_checksum;
    checkpoint patched_dark;

    axis axis;
    int end;
    suspect_list suspects[END_COUNT];
    origins first_origins[END_COUNT]; /* of each end's first fork */
} hunt;

/* A shorter way to the dark checkpoint, for trials that have to begin at power-up. */
static void run_into_the_dark(const hunt *self)
{
    bench *b = &self->rig->bench;
    const assessment *picture = &self->rig->result;
    sim_time lit = (picture->score ? picture->picture_time : picture->last_step) + PRESS_TIME / 4;
    if (lit > LONGEST_TRACED_START && b->cost > 1)
        lit = LONGEST_TRACED_START;
    if (lit > bench_now(b))
        bench_run(b, lit - bench_now(b));
    bench_video(b, "none");
    bench_run(b, picture->mute_delay + PRESS_TIME);
}

static void trace_start(hunt *self)
{
    bench *b = &self->rig->bench;
    const char *mode = first_mode(b->board.mode)->name;
    bench_restore(b, &self->rig->start);
    bench_video(b, mode);
    origins_attach(&self->tracker, b);
    run_into_the_dark(self);
    origins_detach(&self->tracker);
    self->dark_shadow = self->tracker.shadow;
    self->read_at_start = self->tracker.bytes_read;
    self->found->checksum = origins_find_scan(&self->tracker);
    bench_restore(b, &self->rig->start);
    bench_video(b, mode);
    bench_run(b, self->found->checksum.ended + 2 * MILLISECOND * self->found->checksum.is_found);
    bench_save(b, &self->after_checksum);
}

static void trace_rate(hunt *self, int rate, decision_table *into)
{
    bench *b = &self->rig->bench;
    memset(into, 0, sizeof *into);
    self->tracker.decisions = into;
    self->tracker.shadow = self->dark_shadow;
    bench_restore(b, &self->rig->dark);
    bench_video(b, mode_on_axis(self->found, self->axis, rate).text);
    origins_attach(&self->tracker, b);
    rig_await_picture(self->rig);
    origins_detach(&self->tracker);
}

/* When a branch first went a way in one trace that it never went in the other, or 0. */
static int64_t fork_cycle(const decision *here, const decision *there)
{
    for (int way = 0; way < 2 && here->pc && there->pc; way++)
        if (here->first_cycle[way] && !there->first_cycle[way])
            return here->first_cycle[way];
    return 0;
}

static bool is_listed(const suspect_list *list, uint16_t address)
{
    for (int i = 0; i < list->count; i++)
        if (list->each[i].address == address)
            return true;
    return false;
}

static void add_suspects(suspect_list *list, const origins *from, int fork)
{
    for (int i = 0; i < MAX_ORIGINS && from->addresses[i]; i++)
        if (list->count < MAX_SUSPECTS && !is_listed(list, from->addresses[i]))
            list->each[list->count++] = (suspect){from->addresses[i], fork};
}

static const decision *next_fork(const hunt *self, int64_t *after)
{
    const decision *next = NULL;
    int64_t next_cycle = INT64_MAX;
    for (const decision *each = self->outside.slots; each < self->outside.slots + DECISION_SLOTS;
         each++) {
        const decision *twin = each->pc ? decision_like(&self->inside, each) : each;
        int64_t cycle = fork_cycle(each, twin) ? fork_cycle(each, twin) : fork_cycle(twin, each);
        if (cycle > *after && cycle < next_cycle && each->from.addresses[0]) {
            next = each;
            next_cycle = cycle;
        }
    }
    *after = next_cycle;
    return next;
}

static void list_suspects(hunt *self)
{
    const rate_limit *limit = &self->found->ranges[self->axis].ends[self->end];
    /* At the very limit, counts that jitter would go both ways in both traces. */
    int outwards = (self->end == END_MAX ? 1 : -1) * limit->inside / TRACE_MARGIN;
    trace_rate(self, limit->inside - outwards, &self->inside);
    trace_rate(self, limit->outside + outwards, &self->outside);
    int64_t after = 0;
    const decision *fork = NULL;
    for (int i = 0; i < MAX_FORKS && (fork = next_fork(self, &after)); i++) {
        add_suspects(&self->suspects[self->end], &fork->from, i);
        add_suspects(&self->suspects[self->end], &fork->before, i);
        if (i == 0)
            self->first_origins[self->end] = fork->from;
    }
}

typedef struct patch {
    uint16_t address;
    uint8_t value;
    const checkpoint *dark;
} patch;

static void apply(bench *b, const patch *change)
{
    b->is_patched = true;
    if (b->machine)
        machine_poke(b->machine, change->address, change->value);
}

/* A byte that the firmware copies to RAM as it starts has to be changed before that. */
static patch make_patch(hunt *self, uint16_t address, int value)
{
    bench *b = &self->rig->bench;
    patch change = {address, (uint8_t)value, &self->rig->dark};
    if (code_has(&self->tracker.bytes_read, address) || !code_has(&self->read_at_start, address))
        return change;
    bench_restore(b, &self->after_checksum);
    apply(b, &change);
    run_into_the_dark(self);
    bench_save(b, &self->patched_dark);
    change.dark = &self->patched_dark;
    return change;
}

static bool accepts(const hunt *self, const patch *change, int rate)
{
    bench *b = &self->rig->bench;
    bench_restore(b, change->dark);
    apply(b, change);
    bench_video(b, mode_on_axis(self->found, self->axis, rate).text);
    return rig_await_picture(self->rig);
}

static bool keeps_other_end(const hunt *self, const patch *change)
{
    const rate_limit *other = &self->found->ranges[self->axis].ends[!self->end];
    int inwards = (self->end == END_MAX ? 1 : -1) * other->inside / MARGIN;
    return accepts(self, change, other->inside + inwards) &&
           (!other->outside || !accepts(self, change, other->outside - inwards));
}

static int clamp_byte(int value)
{
    return value < 0 ? 0 : value > 0xFF ? 0xFF : value;
}

/* A high byte needs a step of 1. A low byte may need more to show, since counts jitter. */
static const int steps[] = {1, -1, 48, -48};

static bool narrows(hunt *self, const limit_byte *byte, int direction)
{
    const rate_limit *limit = &self->found->ranges[self->axis].ends[self->end];
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        int value = clamp_byte(byte->value + steps[i]);
        if (value == byte->value || steps[i] * direction < 0)
            continue;
        patch change = make_patch(self, byte->address, value);
        if (!accepts(self, &change, limit->inside) && keeps_other_end(self, &change))
            return true;
    }
    return false;
}

static bool holds_limit(hunt *self, limit_byte *byte)
{
    const rate_limit *limit = &self->found->ranges[self->axis].ends[self->end];
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        int value = clamp_byte(byte->value + steps[i]);
        if (value == byte->value)
            continue;
        patch change = make_patch(self, byte->address, value);
        if (!accepts(self, &change, limit->outside) || !keeps_other_end(self, &change))
            continue;
        byte->wider = (uint8_t)value;
        byte->is_proven =
            byte->value == (steps[i] > 0 ? 0x00 : 0xFF) || narrows(self, byte, -steps[i]);
        return byte->is_proven;
    }
    return false;
}

static void add_byte(rate_limit *limit, const limit_byte *byte)
{
    int index = limit->byte_count++;
    for (; index && limit->bytes[index - 1].address > byte->address; index--)
        limit->bytes[index] = limit->bytes[index - 1];
    limit->bytes[index] = *byte;
}

/* What both ends' tests depend on is part of the measurement, such as a factor to scale it. */
static bool is_common(const hunt *self, uint16_t address)
{
    int count = 0;
    for (int end = 0; end < END_COUNT; end++)
        for (int i = 0; i < MAX_ORIGINS; i++)
            count += self->first_origins[end].addresses[i] == address;
    /* A first reading that is cut short can make both fork at the same test. */
    return count == END_COUNT &&
           self->first_origins[END_MIN].addresses[0] != self->first_origins[END_MAX].addresses[0];
}

/* The other half of a word in a table may never have been looked at, or be at the end of its range.
 */
static void try_neighbours(hunt *self, const uint8_t *rom, rate_limit *limit)
{
    const workshop *shop = self->rig->bench.shop;
    unsigned found = limit->bytes[0].address;
    for (unsigned address = found - 1; address <= found + 1; address += 2) {
        if (address < CODE_BASE || address >= CODE_END || code_has(&shop->executed, address) ||
            limit->byte_count > 1)
            continue;
        limit_byte byte = {(uint16_t)address, rom[address - CODE_BASE], 0, false};
        bool is_extreme = byte.value == 0x00 || byte.value == 0xFF;
        if ((holds_limit(self, &byte) || (is_extreme && narrows(self, &byte, 0))) &&
            workshop_is_open(shop))
            add_byte(limit, &byte);
    }
}

static void try_suspects(hunt *self, const uint8_t *rom)
{
    rate_limit *limit = &self->found->ranges[self->axis].ends[self->end];
    const suspect_list *list = &self->suspects[self->end];
    const workshop *shop = self->rig->bench.shop;
    for (const suspect *each = list->each; each < list->each + list->count; each++) {
        if (limit->byte_count == MAX_LIMIT_BYTES ||
            (limit->byte_count && each->fork != each[-1].fork))
            break;
        limit_byte byte = {each->address, rom[each->address - CODE_BASE], 0, false};
        if (!is_common(self, each->address) && holds_limit(self, &byte) && workshop_is_open(shop))
            add_byte(limit, &byte);
    }
    /* A limit that is tested in two places cannot be widened from one. */
    for (int i = 0; i < list->count && i < MAX_SUSPECTS / 2 && !limit->byte_count; i++) {
        uint16_t address = list->each[i].address;
        limit_byte byte = {address, rom[address - CODE_BASE], 0, false};
        if (!is_common(self, address) && narrows(self, &byte, 0) && workshop_is_open(shop))
            add_byte(limit, &byte);
    }
    if (limit->byte_count == 1)
        try_neighbours(self, rom, limit);
}

static void hunt_on_axis(hunt *self, const uint8_t *rom)
{
    const rate_range *range = &self->found->ranges[self->axis];
    memset(self->suspects, 0, sizeof self->suspects);
    memset(self->first_origins, 0, sizeof self->first_origins);
    self->tracker.bytes_read = (code_set){0};
    for (self->end = 0; self->end < END_COUNT; self->end++)
        if (range->ends[self->end].outside)
            list_suspects(self);
    for (self->end = END_MAX; self->end >= END_MIN; self->end--)
        try_suspects(self, rom);
}

static bool holds(const rate_limit *limit, uint16_t address)
{
    for (int i = 0; i < limit->byte_count; i++)
        if (limit->bytes[i].address == address)
            return true;
    return false;
}

/* A byte that moves a limit of each axis is a factor or a tolerance, unless there is no other. */
static void drop_shared_bytes(rate_limit *limit, const rate_range *other_axis)
{
    int kept = 0;
    rate_limit all = *limit;
    for (const limit_byte *each = all.bytes; each < all.bytes + all.byte_count; each++)
        if (!holds(&other_axis->ends[END_MIN], each->address) &&
            !holds(&other_axis->ends[END_MAX], each->address))
            limit->bytes[kept++] = *each;
    limit->byte_count = kept ? kept : all.byte_count;
}

void find_limit_bytes(rig *on, results *found)
{
    hunt *self = on->bench.machine ? calloc(1, sizeof *self) : NULL;
    uint8_t *rom = self ? malloc(CODE_SIZE) : NULL;
    if (!rom) {
        workshop_fail(on->bench.shop, "out of memory");
        free(self);
        return;
    }
    memcpy(rom, on->bench.machine->chip.cpu.bytes + CODE_BASE, CODE_SIZE);
    self->rig = on;
    self->found = found;
    trace_start(self);
    for (self->axis = 0; self->axis < AXIS_COUNT; self->axis++)
        if (found->ranges[self->axis].is_known)
            hunt_on_axis(self, rom);
    const rate_range both[AXIS_COUNT] = {found->ranges[AXIS_H], found->ranges[AXIS_V]};
    for (int i = 0; i < AXIS_COUNT * END_COUNT; i++)
        drop_shared_bytes(&found->ranges[i / END_COUNT].ends[i % END_COUNT],
                          &both[!(i / END_COUNT)]);
    bench_restore(&on->bench, &on->lit);
    text_buffer_free(&self->after_checksum.snapshot);
    text_buffer_free(&self->patched_dark.snapshot);
    free(rom);
    free(self);
}
