/*
 * The ROM bytes that hold a limit. A suspect is proven if one change to it lets a rate just outside
 * the limit in, and the opposite change shuts a rate just inside it out, while the other three
 * limits stay where they were.
 */
#include "explore/parallel.h"
#include "explore/suspects.h"
#include "machine/memory.h"

#include <stdlib.h>
#include <string.h>

/* These are each one part in so many of a rate. */
enum { MARGIN = 300, TRACE_MARGIN = 150 };

/* A limit's number is its axis times END_COUNT, plus its end. */
enum { LIMIT_COUNT = AXIS_COUNT * END_COUNT };

#define LONGEST_TRACED_START (6 * SECOND)

/* What the trials of all limits share. */
typedef struct hunt {
    results *found;
    uint8_t rom[CODE_SIZE];
    origin_shadow dark_shadow;
    code_set read_at_start;
    checkpoint after_checksum;
    bool takes_edge[LIMIT_COUNT][2]; /* whether the unpatched firmware takes each edge_rate() */
    rate_limit limits[LIMIT_COUNT];  /* the results */
} hunt;

/* The trials of one limit. */
typedef struct inquiry {
    const hunt *hunt;
    rig *rig;
    int number;
    rate_limit *limit;
    suspect_list suspects;
    bool takes_shared; /* A byte may move the other axis too, as a factor or a tolerance does. */
    checkpoint patched_dark;
} inquiry;

static const rate_limit *limit_of(const hunt *self, int number)
{
    return &self->found->ranges[number / END_COUNT].ends[number % END_COUNT];
}

static bool is_measured(const hunt *self, int number)
{
    return self->found->ranges[number / END_COUNT].is_known;
}

static mode_name mode_at(const hunt *self, int number, int rate)
{
    return mode_on_axis(self->found, (axis)(number / END_COUNT), rate);
}

/* At the very limit counts jitter, so this is one part in `margin` further inside or outside. */
static int edge_rate(const hunt *self, int number, bool is_outside, int margin)
{
    const rate_limit *limit = limit_of(self, number);
    int outwards = (number % END_COUNT == END_MAX ? 1 : -1) * limit->inside / margin;
    return is_outside && limit->outside ? limit->outside + outwards : limit->inside - outwards;
}

/* A shorter way to the dark checkpoint, for trials that have to begin at power-up. */
static void run_into_the_dark(rig *on)
{
    bench *b = &on->bench;
    const assessment *picture = &on->result;
    sim_time lit = (picture->score ? picture->picture_time : picture->last_step) + PRESS_TIME / 4;
    if (lit > LONGEST_TRACED_START && b->cost > 1)
        lit = LONGEST_TRACED_START;
    if (lit > bench_now(b))
        bench_run(b, lit - bench_now(b));
    bench_video(b, "none");
    bench_run(b, picture->mute_delay + PRESS_TIME);
}

static void trace_start(hunt *self, rig *on, origin_tracker *tracker)
{
    bench *b = &on->bench;
    const char *mode = first_mode(b->board.mode)->name;
    bench_restore(b, &on->start);
    bench_video(b, mode);
    origins_attach(tracker, b);
    run_into_the_dark(on);
    origins_detach(tracker);
    self->dark_shadow = tracker->shadow;
    self->read_at_start = tracker->bytes_read;
    self->found->checksum = origins_find_scan(tracker);
    bench_restore(b, &on->start);
    bench_video(b, mode);
    bench_run(b, self->found->checksum.ended + 2 * MILLISECOND * self->found->checksum.is_found);
    bench_save(b, &self->after_checksum);
}

/* ---- Patches ---- */

typedef struct patch {
    uint16_t address;
    uint8_t value;
    uint16_t low_address; /* of a second byte, or 0 */
    uint8_t low_value;
    const checkpoint *dark;
} patch;

static void apply(bench *b, const patch *change)
{
    b->is_patched = true;
    if (b->machine)
        machine_poke(b->machine, change->address, change->value);
    if (b->machine && change->low_address)
        machine_poke(b->machine, change->low_address, change->low_value);
}

/* A byte that the firmware copies to RAM as it starts has to be changed before that. */
static void prepare(inquiry *self, patch *change)
{
    bench *b = &self->rig->bench;
    change->dark = &self->rig->dark;
    if (code_has(&self->suspects.bytes_read, change->address) ||
        !code_has(&self->hunt->read_at_start, change->address))
        return;
    bench_restore(b, &self->hunt->after_checksum);
    apply(b, change);
    run_into_the_dark(self->rig);
    bench_save(b, &self->patched_dark);
    change->dark = &self->patched_dark;
}

static bool accepts(const inquiry *self, const patch *change, int number, int rate)
{
    bench *b = &self->rig->bench;
    bench_restore(b, change->dark);
    apply(b, change);
    bench_video(b, mode_at(self->hunt, number, rate).text);
    /* From another checkpoint the first count may be cut short, and cost a second lock. */
    return rig_await_picture(self->rig) ||
           (change->dark != &self->rig->dark && rig_await_picture(self->rig));
}

static bool keeps_other_limits(const inquiry *self, const patch *change)
{
    const hunt *all = self->hunt;
    for (int i = 1; i < (self->takes_shared ? END_COUNT : LIMIT_COUNT); i++) {
        int other = self->number ^ i;
        for (int side = 0; side < 2 && is_measured(all, other); side++)
            if (accepts(self, change, other, edge_rate(all, other, side, MARGIN)) !=
                all->takes_edge[other][side])
                return false;
    }
    return workshop_is_open(self->rig->bench.shop);
}

static bool widens(inquiry *self, patch change)
{
    prepare(self, &change);
    return accepts(self, &change, self->number, self->limit->outside) &&
           keeps_other_limits(self, &change);
}

static uint8_t stepped_byte(const limit_byte *byte, int step)
{
    int value = byte->value + step;
    return (uint8_t)(value < 0 ? 0 : value > 0xFF ? 0xFF : value);
}

/* A high byte needs a step of 1. A low byte may need more to show, since counts jitter. */
static const int steps[] = {1, -1, 6, -6, 48, -48};

static bool narrows(inquiry *self, const limit_byte *byte, int direction)
{
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        patch change = {.address = byte->address, .value = stepped_byte(byte, steps[i])};
        if (change.value == byte->value || steps[i] * direction < 0)
            continue;
        prepare(self, &change);
        if (!accepts(self, &change, self->number, self->limit->inside) &&
            keeps_other_limits(self, &change))
            return true;
    }
    return false;
}

/* The low bytes of a factor tip the very edge too, but cannot move one limit far. */
static bool moves_far(inquiry *self, limit_byte *byte, int widening, bool is_wider)
{
    int rate = edge_rate(self->hunt, self->number, is_wider, TRACE_MARGIN);
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        patch change = {.address = byte->address, .value = stepped_byte(byte, steps[i])};
        if (change.value == byte->value || (steps[i] * widening > 0) != is_wider)
            continue;
        prepare(self, &change);
        if (accepts(self, &change, self->number, rate) == is_wider &&
            keeps_other_limits(self, &change)) {
            byte->far_step = is_wider ? abs(steps[i]) : -abs(steps[i]);
            return true;
        }
    }
    return false;
}

static bool holds_limit(inquiry *self, limit_byte *byte)
{
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        patch change = {.address = byte->address, .value = stepped_byte(byte, steps[i])};
        if (change.value == byte->value || !widens(self, change))
            continue;
        byte->wider = change.value;
        byte->is_proven =
            (byte->value == (steps[i] > 0 ? 0x00 : 0xFF) || narrows(self, byte, -steps[i])) &&
            (moves_far(self, byte, steps[i], true) || moves_far(self, byte, steps[i], false));
        return byte->is_proven;
    }
    return false;
}

/* A step of a high byte alone can go too far, so the low one turns over as in a carry. */
static bool is_high_half(inquiry *self, limit_byte *byte, const limit_byte *low)
{
    int step = low->wider > low->value ? 1 : -1;
    patch change = {byte->address, stepped_byte(byte, step), low->address, step > 0 ? 0x00 : 0xFF,
                    NULL};
    if (!low->is_proven || change.value == byte->value || !widens(self, change))
        return false;
    byte->wider = change.value;
    byte->is_proven = byte->needs_carry = true;
    return true;
}

/* ---- The hunt for one limit ---- */

static limit_byte byte_at(const inquiry *self, unsigned address)
{
    return (limit_byte){.address = (uint16_t)address,
                        .value = self->hunt->rom[address - CODE_BASE]};
}

static void add_byte(rate_limit *limit, const limit_byte *byte)
{
    int index = limit->byte_count++;
    for (; index && limit->bytes[index - 1].address > byte->address; index--)
        limit->bytes[index] = limit->bytes[index - 1];
    limit->bytes[index] = *byte;
}

/* The other half of a word may never have been looked at, or be at the end of its range. */
static void try_other_half(inquiry *self, unsigned address)
{
    rate_limit *limit = self->limit;
    if (address < CODE_BASE || address >= CODE_END || limit->byte_count != 1 ||
        address == limit->bytes[0].address || code_has(&self->rig->bench.shop->executed, address))
        return;
    limit_byte byte = byte_at(self, address);
    bool is_extreme = byte.value == 0x00 || byte.value == 0xFF;
    bool is_next = abs((int)address - limit->bytes[0].address) == 1;
    if ((is_next && holds_limit(self, &byte)) || is_high_half(self, &byte, &limit->bytes[0]) ||
        (is_next && is_extreme && narrows(self, &byte, 0)))
        add_byte(limit, &byte);
}

/* A word has one low byte. If that can widen the range, one that cannot is a tolerance. */
static void drop_tolerances(rate_limit *limit)
{
    bool has_low_byte = false;
    for (int i = 0; i < limit->byte_count; i++)
        has_low_byte |= limit->bytes[i].far_step > 1;
    int kept = 0;
    for (int i = 0; i < limit->byte_count; i++)
        if (!has_low_byte || limit->bytes[i].far_step > 0)
            limit->bytes[kept++] = limit->bytes[i];
    limit->byte_count = kept;
}

/* Returns the end of the first group that holds any of the limit. */
static int try_suspects(inquiry *self)
{
    rate_limit *limit = self->limit;
    const suspect_list *list = &self->suspects;
    int index = 0;
    for (; index < list->count && limit->byte_count < MAX_LIMIT_BYTES; index++) {
        if (limit->byte_count && list->each[index].group != list->each[index - 1].group)
            break;
        limit_byte byte = byte_at(self, list->each[index].address);
        if (!holds_limit(self, &byte))
            continue;
        byte.is_shared = self->takes_shared;
        byte.is_proven = !byte.is_shared;
        add_byte(limit, &byte);
    }
    return index;
}

static void find_bytes(inquiry *self)
{
    rate_limit *limit = self->limit;
    const suspect_list *list = &self->suspects;
    int end = try_suspects(self);
    drop_tolerances(limit);
    /* A limit that is tested in two places cannot be widened from one. */
    for (int i = 0; i < list->count && i < MAX_SUSPECTS / 4 && !limit->byte_count; i++) {
        limit_byte byte = byte_at(self, list->each[i].address);
        if (narrows(self, &byte, 0))
            add_byte(limit, &byte);
    }
    if (!limit->byte_count)
        return;
    try_other_half(self, limit->bytes[0].address - 1U);
    try_other_half(self, limit->bytes[0].address + 1U);
    for (int i = end - 1; i >= 0 && list->each[i].group == list->each[end - 1].group; i--)
        try_other_half(self, list->each[i].address);
}

static void hunt_limit(void *owner, rig *on, int number)
{
    hunt *all = owner;
    inquiry self = {.hunt = all, .rig = on, .number = number, .limit = &all->limits[number]};
    *self.limit = *limit_of(all, number);
    if (!is_measured(all, number) || !self.limit->outside)
        return;
    list_suspects(on, &all->dark_shadow,
                  mode_at(all, number, edge_rate(all, number, false, TRACE_MARGIN)).text,
                  mode_at(all, number, edge_rate(all, number, true, TRACE_MARGIN)).text,
                  &self.suspects);
    find_bytes(&self);
    self.takes_shared = true;
    self.suspects.count =
        self.suspects.count < MAX_SUSPECTS / 4 ? self.suspects.count : MAX_SUSPECTS / 4;
    if (!self.limit->byte_count)
        try_suspects(&self);
    text_buffer_free(&self.patched_dark.snapshot);
}

void find_limit_bytes(rig *on, results *found)
{
    hunt *self = on->bench.machine ? calloc(1, sizeof *self) : NULL;
    origin_tracker *tracker = self ? calloc(1, sizeof *tracker) : NULL;
    if (!tracker) {
        workshop_fail(on->bench.shop, "out of memory");
        free(self);
        return;
    }
    memcpy(self->rom, on->bench.machine->chip.cpu.bytes + CODE_BASE, CODE_SIZE);
    self->found = found;
    trace_start(self, on, tracker);
    free(tracker);
    for (int number = 0; number < LIMIT_COUNT; number++)
        for (int side = 0; side < 2 && is_measured(self, number); side++)
            self->takes_edge[number][side] =
                rig_accepts(on, mode_at(self, number, edge_rate(self, number, side, MARGIN)).text);
    rig_run_trials(on, LIMIT_COUNT, hunt_limit, self);
    for (int number = 0; number < LIMIT_COUNT; number++)
        found->ranges[number / END_COUNT].ends[number % END_COUNT] = self->limits[number];
    bench_restore(&on->bench, &on->lit);
    text_buffer_free(&self->after_checksum.snapshot);
    free(self);
}
