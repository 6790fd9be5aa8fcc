/* Finds the last write to an address, by replaying history, latest first, with a trap on it. */
#include "debugger/debugger.h"

typedef struct search {
    crtmcu_debugger *debugger;
    uint16_t address;
    int64_t since;
    int64_t before;
    int64_t found; /* its cycle, or -1 */
} search;

static void on_step(void *owner, const cpu_step *step)
{
    search *self = owner;
    const chip *target = &self->debugger->machine->chip;
    if (step->cycle < self->since || step->cycle < self->found)
        return;
    for (int i = 0; i < step->cycles; i++) {
        const cpu_access *access = &step->accesses[i];
        if (!access_writes(access) || chip_unmirror(target, access->address) != self->address)
            continue;
        self->found = step->cycle;
        self->debugger->writer = (crtmcu_writer){.time = cpu_cycle_time(&target->cpu, step->cycle),
                                                 .pc = step->pc,
                                                 .value = access->value,
                                                 .is_interrupt = step->kind == STEP_INTERRUPT};
    }
}

static void search_journal(search *self)
{
    const history *past = &self->debugger->past;
    for (size_t i = 0; i < past->entries_made; i++) {
        const journal_entry *entry = &past->journal[i];
        change made = entry->change;
        if ((made.kind != CHANGE_MEMORY && made.kind != CHANGE_CHIP_REGISTER) ||
            chip_unmirror(&past->machine->chip, made.where) != self->address ||
            entry->cycle < self->since || entry->cycle >= self->before)
            continue;
        self->found = entry->cycle;
        self->debugger->writer = (crtmcu_writer){.time = cpu_cycle_time(past->cpu, entry->cycle),
                                                 .pc = entry->pc,
                                                 .value = (uint8_t)made.value,
                                                 .is_assignment = true};
    }
}

const crtmcu_writer *debugger_last_writer(crtmcu_debugger *debugger, uint16_t address,
                                          crtmcu_time since, crtmcu_time before)
{
    history *past = &debugger->past;
    int64_t present = history_now(past);
    search self = {debugger, chip_unmirror(&debugger->machine->chip, address),
                   history_cycle_from(past, since), history_cycle_from(past, before), -1};
    search_journal(&self);
    history_mark(past);
    cpu_observer observer = {.stepped = on_step, .owner = &self};
    int64_t end = self.before < present ? self.before : present;
    while (!past->failed && end > history_begin(past) && end > self.since && end > self.found) {
        int64_t from = history_checkpoint_by(past, end - 1)->cycle;
        replay_to(debugger, from, false);
        points_trap(&debugger->points, self.address, true);
        replay_for(debugger, &observer, end);
        points_trap(&debugger->points, self.address, false);
        end = from;
    }
    replay_to(debugger, present, false);
    return self.found >= 0 ? &debugger->writer : NULL;
}
