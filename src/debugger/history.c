#include "debugger/history.h"

#include "machine/inputs.h"
#include "machine/memory.h"
#include "machine/parts.h"
#include "machine/snapshot.h"
#include "sim/array.h"

#include <string.h>

/* Work is counted in cycles of the fast engine. The work between two checkpoints takes a few ms. */
enum { WORK_OF_EXACT_STEP = 100, WORK_BETWEEN_CHECKPOINTS = 1 << 22, LONGEST_RUN = 1 << 18 };

/* In cycles. A long seek leaves a checkpoint this far before its end, for the next step back. */
enum { RUN_UP = 1 << 16 };

enum { MAX_CHECKPOINT_BYTES = 24 << 20, MAX_JOURNAL_BYTES = 8 << 20 };

/* People also go back to see the firmware start, so the first checkpoints are thinned less. */
enum { WEIGHT_OF_BEGINNING = 16 };

typedef struct buffer {
    uint8_t *bytes;
    size_t size;
    size_t room;
    bool failed;
} buffer;

static void append(void *user, const char *text, size_t size)
{
    buffer *self = user;
    if (!self->failed && self->size + size > self->room) {
        self->room = self->size ? 2 * (self->size + size) : size;
        uint8_t *grown = realloc(self->bytes, self->room);
        self->failed = !grown;
        self->bytes = grown ? grown : self->bytes;
    }
    if (self->failed || !size)
        return;
    memcpy(self->bytes + self->size, text, size);
    self->size += size;
}

static bool capture(history *self, checkpoint *fresh, crtmcu_error *error)
{
    buffer saved = {0};
    if (!machine_save(self->machine, append, &saved, error) || saved.failed) {
        free(saved.bytes);
        return saved.failed && FAIL(error, "out of memory");
    }
    uint8_t *trimmed = saved.size < saved.room ? realloc(saved.bytes, saved.size) : NULL;
    *fresh = (checkpoint){.cycle = history_now(self),
                          .entries_made = self->entries_made,
                          .bytes = trimmed ? trimmed : saved.bytes,
                          .size = saved.size,
                          .s = self->cpu->s};
    for (int s = 0; s < STACK_CELLS; s++)
        fresh->stack[s] = self->cpu->bytes[self->cpu->stack_cells[s]];
    return true;
}

static size_t checkpoint_bytes(const history *self)
{
    size_t bytes = 0;
    for (size_t i = 0; i < self->checkpoint_count; i++)
        bytes += self->checkpoints[i].size;
    return bytes;
}

size_t history_bytes(const history *self)
{
    return sizeof *self + checkpoint_bytes(self) + self->journal_bytes;
}

static void drop_checkpoint(history *self, size_t index)
{
    free(self->checkpoints[index].bytes);
    self->checkpoint_count--;
    memmove(&self->checkpoints[index], &self->checkpoints[index + 1],
            (self->checkpoint_count - index) * sizeof(checkpoint));
}

/*
 * How much a checkpoint is worth keeping: the gap that dropping it would leave, relative to its
 * distance from where the user is likely to go.
 */
static double worth(const history *self, size_t index)
{
    const checkpoint *each = &self->checkpoints[index];
    int64_t after = index + 1 < self->checkpoint_count ? each[1].cycle : self->end;
    int64_t from_now = llabs(history_now(self) - each->cycle);
    int64_t from_begin = (each->cycle - history_begin(self)) * WEIGHT_OF_BEGINNING;
    return (double)(after - each[-1].cycle) /
           (double)(1 + (from_now < from_begin ? from_now : from_begin));
}

static void thin(history *self)
{
    while (self->checkpoint_count > MAX_CHECKPOINTS ||
           (self->checkpoint_count > 2 && checkpoint_bytes(self) > MAX_CHECKPOINT_BYTES)) {
        size_t min = 1;
        for (size_t i = 2; i < self->checkpoint_count; i++)
            if (worth(self, i) < worth(self, min))
                min = i;
        drop_checkpoint(self, min);
    }
}

const checkpoint *history_checkpoint_by(const history *self, int64_t cycle)
{
    size_t index = self->checkpoint_count - 1;
    while (index > 0 && self->checkpoints[index].cycle > cycle)
        index--;
    return &self->checkpoints[index];
}

/* If memory is short no checkpoint is taken, which only makes replays longer. */
void history_mark(history *self)
{
    const checkpoint *before = history_checkpoint_by(self, history_now(self));
    size_t index = (size_t)(before - self->checkpoints) + 1;
    checkpoint fresh;
    self->work = 0;
    if (before->cycle == history_now(self) || !capture(self, &fresh, NULL))
        return;
    memmove(&self->checkpoints[index + 1], &self->checkpoints[index],
            (self->checkpoint_count++ - index) * sizeof fresh);
    self->checkpoints[index] = fresh;
    thin(self);
}

static void on_step(void *owner, const cpu_step *step)
{
    history *self = owner;
    self->work += WORK_OF_EXACT_STEP;
    self->met_undefined_opcode =
        step->kind == STEP_INSTRUCTION && step->cycles == 1 && !step->abandoned;
}

/* Observers are not called for a step that only accesses a register, but it is just as slow. */
static void count_access(void *owner, cpu_access *access)
{
    history *self = owner;
    self->work += WORK_OF_EXACT_STEP;
    self->chip_bus.access(self->chip_bus.owner, access);
}

static sim_time ask_chip(void *owner, const cpu_access *access, uint8_t bits)
{
    const history *self = owner;
    return self->chip_bus.repeats_until(self->chip_bus.owner, access, bits);
}

bool history_init(history *self, crtmcu *machine, crtmcu_error *error)
{
    *self = (history){.machine = machine,
                      .cpu = &machine->chip.cpu,
                      .observer = {.stepped = on_step, .owner = self},
                      .end = machine_cycles(machine)};
    if (!capture(self, &self->checkpoints[0], error))
        return false;
    self->checkpoint_count = 1;
    cpu_add_observer(self->cpu, &self->observer);
    self->chip_bus = self->cpu->bus;
    self->cpu->bus = (cpu_bus){count_access, ask_chip, self, self->chip_bus.repeatable_write};
    return true;
}

static size_t entry_bytes(const journal_entry *entry)
{
    size_t bytes = sizeof *entry + (entry->text ? strlen(entry->text) + 1 : 0);
    for (size_t i = 0; i < entry->messages.count; i++) {
        const i2c_message *each = &entry->messages.list[i];
        bytes += sizeof *each + (each->data ? each->length : 0);
    }
    return bytes;
}

static void free_entry(journal_entry *entry)
{
    free(entry->text);
    i2c_messages_free(&entry->messages);
}

/* Gives the entry its own copy of the caller's text or messages. */
static bool copy_arguments(journal_entry *entry, crtmcu_error *error)
{
    change *made = &entry->change;
    if (made->kind == CHANGE_TRANSFER) {
        if (!i2c_messages_copy(made->messages, made->message_count, &entry->messages, error))
            return false;
        made->messages = entry->messages.list;
    } else if (made->assignment) {
        size_t size = strlen(made->assignment) + 1;
        entry->text = malloc(size);
        if (!entry->text)
            return FAIL(error, "out of memory");
        made->assignment = memcpy(entry->text, made->assignment, size);
    }
    return true;
}

static void drop_entries(history *self, size_t first, size_t count)
{
    if (!count)
        return;
    for (size_t i = first; i < first + count; i++) {
        self->journal_bytes -= entry_bytes(&self->journal[i]);
        free_entry(&self->journal[i]);
    }
    self->entry_count -= count;
    memmove(&self->journal[first], &self->journal[first + count],
            (self->entry_count - first) * sizeof(journal_entry));
}

void history_free(history *self)
{
    cpu_remove_observer(self->cpu, &self->observer);
    self->cpu->bus = self->chip_bus;
    while (self->checkpoint_count)
        drop_checkpoint(self, self->checkpoint_count - 1);
    drop_entries(self, 0, self->entry_count);
    free(self->journal);
}

static bool make(history *self, const change *made, crtmcu_error *error)
{
    switch (made->kind) {
    case CHANGE_INPUT:
        return machine_input(self->machine, made->time, made->assignment, error);
    case CHANGE_DRIVE:
        return machine_drive_pin(self->machine, made->time, made->pin, (crtmcu_drive)made->level,
                                 error);
    case CHANGE_VOLTAGE:
        return machine_drive_voltage(self->machine, made->time, made->pin, made->level, error);
    case CHANGE_TRANSFER:
        return machine_i2c_transfer(self->machine, made->time, made->messages, made->message_count,
                                    error) != NULL;
    case CHANGE_MEMORY:
        return machine_poke(self->machine, made->where, (uint8_t)made->value) ||
               FAIL(error, "there is no RAM, ROM or register at $%04X", made->where);
    case CHANGE_PART_MEMORY:
        made->part->memory[made->offset] = (uint8_t)made->value;
        break;
    case CHANGE_CHIP_REGISTER:
        self->cpu->bus.access(self->cpu->bus.owner, &(cpu_access){.address = made->where,
                                                                  .value = (uint8_t)made->value,
                                                                  .kind = ACCESS_REWRITE});
        machine_run(self->machine, 0); /* for the events that the write has made due */
        break;
    case CHANGE_CPU_REGISTER:
        machine_set(self->machine, (crtmcu_register)made->where, made->value);
        break;
    case CHANGE_FORGET_TRANSFERS:
        machine_forget_transfers(self->machine);
        break;
    }
    return true;
}

static int64_t next_change(const history *self)
{
    return self->entries_made < self->entry_count ? self->journal[self->entries_made].cycle
                                                  : INT64_MAX;
}

static void make_due_changes(history *self)
{
    while (!self->failed && next_change(self) <= history_now(self))
        self->failed = !make(self, &self->journal[self->entries_made++].change, &self->failure);
}

static void drop_future(history *self)
{
    self->end = history_now(self);
    while (self->checkpoints[self->checkpoint_count - 1].cycle > self->end)
        drop_checkpoint(self, self->checkpoint_count - 1);
    drop_entries(self, self->entries_made, self->entry_count - self->entries_made);
}

static void drop_far_past(history *self)
{
    while (self->journal_bytes > MAX_JOURNAL_BYTES && self->checkpoint_count > 1) {
        drop_checkpoint(self, 0);
        size_t spent = self->checkpoints[0].entries_made;
        drop_entries(self, 0, spent);
        self->entries_made -= spent;
        for (size_t i = 0; i < self->checkpoint_count; i++)
            self->checkpoints[i].entries_made -= spent;
    }
}

bool history_change(history *self, change made, crtmcu_error *error)
{
    journal_entry *grown = array_grow(self->journal, self->entry_count, sizeof *grown);
    if (!grown)
        return FAIL(error, "out of memory");
    self->journal = grown;
    journal_entry entry = {.change = made};
    if (!copy_arguments(&entry, error) || !make(self, &made, error)) {
        free_entry(&entry);
        return false;
    }
    drop_future(self);
    entry.cycle = history_now(self);
    entry.pc = self->cpu->pc;
    self->journal[self->entry_count++] = entry;
    self->entries_made++;
    self->journal_bytes += entry_bytes(&entry);
    self->generation++;
    drop_far_past(self);
    return true;
}

int64_t history_cycle_from(const history *self, crtmcu_time time)
{
    time = time < CRTMCU_TIME_MAX ? time : CRTMCU_TIME_MAX;
    return time > 0 ? clock_tick(&self->cpu->crystal, time - 1) / 2 + 1 : 0;
}

void history_run(history *self, int64_t end)
{
    int64_t began = history_now(self);
    end = end < began + LONGEST_RUN ? end : began + LONGEST_RUN;
    end = end < next_change(self) ? end : next_change(self);
    self->met_undefined_opcode = false;
    self->cpu->stop_requested = false;
    self->cpu->stopped_at = began;
    crtmcu_stop stop = machine_run(self->machine, cpu_cycle_time(self->cpu, end));
    if (stop == CRTMCU_STOP_NO_MEMORY)
        self->failed = !FAIL(&self->failure, "out of memory");
    else if (stop == CRTMCU_STOP_PART_FAULT)
        self->failed = !FAIL(&self->failure, "%s", machine_part_fault(self->machine));
    make_due_changes(self);
    self->cpu->stop_requested = false;
    self->cpu->stopped_at = -1;
    int64_t now = history_now(self);
    self->work += now - began;
    if (now > self->end)
        self->end = now;
    else if (history_checkpoint_by(self, now)->cycle > began)
        self->work = 0;
    if (self->work >= WORK_BETWEEN_CHECKPOINTS)
        history_mark(self);
}

static void run_to(history *self, int64_t cycle)
{
    while (!self->failed && history_now(self) < cycle)
        history_run(self, cycle);
}

void history_seek(history *self, int64_t cycle)
{
    const checkpoint *from = history_checkpoint_by(self, cycle);
    if (!self->failed && (history_now(self) > cycle || history_now(self) < from->cycle)) {
        self->failed = !machine_restore(self->machine, from->bytes, from->size, &self->failure);
        self->entries_made = from->entries_made;
        self->work = 0;
        make_due_changes(self);
    }
    if (cycle - history_now(self) > 4 * RUN_UP) {
        run_to(self, cycle - RUN_UP);
        history_mark(self);
    }
    run_to(self, cycle);
}
