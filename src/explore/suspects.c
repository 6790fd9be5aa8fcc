/* A fork is a branch that goes some way in one trace and never in the other. */
#include "explore/suspects.h"

#include <stdlib.h>

enum { MAX_FORKS = 24 };

typedef struct traces {
    origin_tracker tracker;
    decision_table inside;
    decision_table outside;
} traces;

static void trace_mode(traces *self, rig *on, const origin_shadow *dark, const char *mode,
                       decision_table *into)
{
    self->tracker.decisions = into;
    self->tracker.shadow = *dark;
    bench_restore(&on->bench, &on->dark);
    bench_video(&on->bench, mode);
    origins_attach(&self->tracker, &on->bench);
    rig_await_picture(on);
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

static void add_suspects(suspect_list *list, const origins *from, int group)
{
    for (int i = 0; i < MAX_ORIGINS && from->addresses[i]; i++)
        if (list->count < MAX_SUSPECTS && !is_listed(list, from->addresses[i]))
            list->each[list->count++] = (suspect){from->addresses[i], group};
}

/* The branches of a division fork too, but each goes both ways for one set of origins or another.
 */
static bool goes_one_way(const decision_table *table, uint16_t pc)
{
    bool ways[2] = {false, false};
    for (const decision *each = table->slots; each < table->slots + DECISION_SLOTS; each++)
        for (int way = 0; way < 2 && each->pc == pc; way++)
            ways[way] |= each->first_cycle[way] != 0;
    return ways[0] != ways[1];
}

static bool is_decisive(const traces *self, uint16_t pc)
{
    return goes_one_way(&self->inside, pc) || goes_one_way(&self->outside, pc);
}

static const decision *next_fork(const traces *self, bool must_decide, int64_t *after)
{
    const decision *next = NULL;
    int64_t next_cycle = INT64_MAX;
    for (const decision *each = self->outside.slots; each < self->outside.slots + DECISION_SLOTS;
         each++) {
        const decision *twin = each->pc ? decision_like(&self->inside, each) : each;
        int64_t cycle = fork_cycle(each, twin) ? fork_cycle(each, twin) : fork_cycle(twin, each);
        if (cycle > *after && cycle < next_cycle && each->from.addresses[0] &&
            (!must_decide || is_decisive(self, each->pc))) {
            next = each;
            next_cycle = cycle;
        }
    }
    *after = next_cycle;
    return next;
}

/* Origins are lost in a multiplication, so the data that was read just before a fork counts too. */
static void add_forks(const traces *self, bool must_decide, int count, suspect_list *list)
{
    const decision *forks[MAX_FORKS];
    int64_t after = 0;
    int found = 0;
    while (found < count && (forks[found] = next_fork(self, must_decide, &after)))
        found++;
    for (int i = 0; i < found; i++) {
        int group = list->count;
        add_suspects(list, &forks[i]->from, group);
        add_suspects(list, &forks[i]->before, group);
    }
    for (int i = 0; i < found; i++)
        add_suspects(list, &forks[i]->recent_data, list->count);
}

void list_suspects(rig *on, const origin_shadow *dark, const char *inside_mode,
                   const char *outside_mode, suspect_list *list)
{
    traces *self = calloc(1, sizeof *self);
    list->count = 0;
    if (!self) {
        workshop_fail(on->bench.shop, "out of memory");
        return;
    }
    trace_mode(self, on, dark, inside_mode, &self->inside);
    trace_mode(self, on, dark, outside_mode, &self->outside);
    add_forks(self, true, MAX_FORKS / 6, list);
    add_forks(self, false, MAX_FORKS, list);
    list->bytes_read = self->tracker.bytes_read;
    free(self);
}
