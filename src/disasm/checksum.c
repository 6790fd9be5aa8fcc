#include "disasm/checksum.h"

#include "disasm/balance.h"
#include "machine/snapshot.h"

#include <stdlib.h>
#include <string.h>

#define LONGEST_BOOT (4 * SECOND)

enum {
    PATH_LENGTH = 128,
    MAX_STEPS_AFTER_SUM = 100 * 1000,
    MAX_STEPS_TO_COMPARISON = 200,
    MAX_STORED_BYTES = 4,
};

/* One boot. */
typedef struct boot {
    cpu *cpu;
    bool has_read_first;
    bool has_read_last;
    int handler_depth;
    long steps_after_sum;
    bool has_run[CPU_ADDRESSES];
    uint16_t path[PATH_LENGTH]; /* the instructions that run for the first time after the sum */
    size_t length;
    bool is_over;

    uint16_t loaded_from; /* the address in ROM that the last load read, or 0 */
    uint16_t stored_at;   /* the first byte of ROM that was compared with another value, or 0 */
    uint8_t computed;     /* that value */
} boot;

typedef struct experiment {
    crtmcu_original *original;
    const uint8_t *patched;
    code_log log;
    summed_rom rom;
    boot wanted; /* the original's */
    boot latest;
    uint8_t tried[CPU_ADDRESSES];
    size_t best_agreement;
} experiment;

static void keep_snapshot(void *user, const char *bytes, size_t size)
{
    crtmcu_original *self = user;
    self->snapshot = malloc(size);
    self->snapshot_size = size;
    if (self->snapshot)
        memcpy(self->snapshot, bytes, size);
}

crtmcu_original *original_new(crtmcu *machine, crtmcu_error *error)
{
    crtmcu_original *self = calloc(1, sizeof *self);
    if (!self) {
        error_set(error, "out of memory");
        return NULL;
    }
    memcpy(self->bytes, machine->chip.cpu.bytes, sizeof self->bytes);
    machine_save(machine, keep_snapshot, self, NULL);
    return self;
}

void original_free(crtmcu_original *self)
{
    if (self)
        free(self->snapshot);
    free(self);
}

/* A copy of the original machine, about to boot this ROM. */
static crtmcu *machine_with(const crtmcu_original *original, const uint8_t *bytes)
{
    crtmcu *copy = machine_load("the copy", original->snapshot, original->snapshot_size,
                                CRTMCU_OPTIONS(.no_findings = true), NULL);
    if (!copy)
        return NULL;
    const crtmcu_chip *info = machine_chip_of(copy);
    cpu *core = &copy->chip.cpu;
    memcpy(core->bytes + info->rom_base, bytes + info->rom_base, info->rom_size);
    cpu_invalidate(core, info->rom_base, info->rom_size);
    cpu_hold(core, core->held);
    return copy;
}

/* A sweep that passes over code is a checksum's. Others copy a font, or the like. */
static bool find_range(experiment *self)
{
    crtmcu *copy = machine_with(self->original, self->original->bytes);
    if (!copy)
        return false;
    code_log_attach(&self->log, &copy->chip.cpu);
    machine_run(copy, machine_now(copy) + LONGEST_BOOT);
    code_log_detach(&self->log);
    machine_free(copy);
    self->rom = (summed_rom){self->original->bytes, &self->log, .first = UINT16_MAX};
    for (unsigned pc = 0; pc < CPU_ADDRESSES; pc++) {
        const logged_reads *reads = &self->log.reads[pc];
        bool has_code = false;
        for (unsigned at = reads->first; code_log_sweeps(&self->log, pc) && at <= reads->last; at++)
            has_code |= self->log.marks[at] & LOG_CODE;
        if (!has_code)
            continue;
        self->rom.first = reads->first < self->rom.first ? reads->first : self->rom.first;
        self->rom.last = reads->last > self->rom.last ? reads->last : self->rom.last;
        self->original->result.pc = (uint16_t)pc;
    }
    return true;
}

static void note_comparison(experiment *self, const cpu_step *step, const cpu_access *last)
{
    boot *run = &self->latest;
    const opcode_info *op = step_opcode(step);
    uint16_t rom_address =
        last->kind == ACCESS_READ && last->address >= self->original->rom_base ? last->address : 0;
    if (op->kind == OPCODE_LOAD)
        run->loaded_from = rom_address;
    bool compares = (op->kind == OPCODE_COMPARE && op->mnemonic != MNEMONIC_bit) ||
                    op->mnemonic == MNEMONIC_eor || op->mnemonic == MNEMONIC_sbc;
    uint8_t held = op->reads & USES_X ? step->x : op->reads & USES_Y ? step->y : step->a;
    uint16_t stored = rom_address ? rom_address : run->loaded_from;
    if (!compares || held == last->value || run->stored_at || !stored ||
        (stored >= self->rom.first && stored <= self->rom.last))
        return;
    run->stored_at = stored;
    run->computed = rom_address ? held : last->value;
}

/* From where the firmware uses the patch, it is meant to go another way. */
static bool uses_patch(const experiment *self, const cpu_step *step)
{
    for (int i = 0; i < step->cycles && !code_log_sweeps(&self->log, step->pc); i++) {
        uint16_t address = step->accesses[i].address;
        if (address >= self->rom.first && address <= self->rom.last &&
            step->accesses[i].kind != ACCESS_DUMMY &&
            self->patched[address] != self->original->bytes[address])
            return true;
    }
    return false;
}

static void stepped(void *owner, const cpu_step *step)
{
    experiment *self = owner;
    boot *run = &self->latest;
    if (step->kind != STEP_INSTRUCTION || step->abandoned) {
        run->handler_depth = step->kind == STEP_INTERRUPT ? run->handler_depth + 1 : 0;
        return;
    }
    const cpu_access *last = &step->accesses[step->cycles - 1];
    bool has_summed = run->has_read_first && run->has_read_last;
    if (code_log_sweeps(&self->log, step->pc)) {
        run->has_read_first |= last->address == self->rom.first;
        run->has_read_last |= last->address == self->rom.last;
    } else if (has_summed && !run->handler_depth && !run->is_over) {
        if (run->steps_after_sum++ < MAX_STEPS_TO_COMPARISON)
            note_comparison(self, step, last);
        if (!run->has_run[step->pc])
            run->path[run->length++] = step->pc;
        run->is_over = run->length == PATH_LENGTH || run->steps_after_sum == MAX_STEPS_AFTER_SUM ||
                       uses_patch(self, step);
        run->cpu->stop_requested = run->is_over;
    }
    run->has_run[step->pc] = true;
    run->handler_depth -= run->handler_depth && step_opcode(step)->flow == FLOW_RESUME;
}

static void try_boot(experiment *self, const uint8_t *bytes)
{
    memset(&self->latest, 0, sizeof self->latest);
    crtmcu *copy = machine_with(self->original, bytes);
    if (!copy)
        return;
    self->latest.cpu = &copy->chip.cpu;
    cpu_observer observer = {.stepped = stepped, .owner = self, .every_step = true};
    cpu_add_observer(&copy->chip.cpu, &observer);
    machine_run(copy, machine_now(copy) + LONGEST_BOOT);
    cpu_remove_observer(&copy->chip.cpu, &observer);
    machine_free(copy);
}

/* Boots `tried`, and keeps it if it goes further along the original's path than any before. */
static bool passes(experiment *self, const char *method)
{
    try_boot(self, self->tried);
    size_t agreed = 0;
    while (agreed < self->latest.length && agreed < self->wanted.length &&
           self->latest.path[agreed] == self->wanted.path[agreed])
        agreed++;
    if (agreed > self->best_agreement) {
        self->best_agreement = agreed;
        self->original->result.method = method;
        memcpy(self->original->mended, self->tried, CPU_ADDRESSES);
    }
    return agreed == self->wanted.length;
}

static bool try_repairs(experiment *self)
{
    for (int i = 0; i < MAX_STORED_BYTES && self->latest.stored_at; i++) {
        self->tried[self->latest.stored_at] = self->latest.computed;
        if (passes(self, "stored sum"))
            return true;
    }
    for (int kind = 0; kind < SUM_KIND_COUNT; kind++) {
        memcpy(self->tried, self->patched, CPU_ADDRESSES);
        if (balance(&self->rom, (sum_kind)kind, self->tried) && passes(self, sum_names[kind]))
            return true;
    }
    return false;
}

static crtmcu_checksum_state run_experiment(experiment *self)
{
    if (!self->rom.last)
        return CRTMCU_CHECKSUM_NONE;
    try_boot(self, self->original->bytes);
    self->wanted = self->latest;
    memcpy(self->tried, self->patched, CPU_ADDRESSES);
    if (passes(self, NULL))
        return CRTMCU_CHECKSUM_PASSES;
    if (try_repairs(self))
        return CRTMCU_CHECKSUM_MENDED;
    /* The time that a sum takes can depend on the bytes, and that may change the path later on. */
    if (self->original->result.method && self->best_agreement >= PATH_LENGTH / 4)
        return CRTMCU_CHECKSUM_MENDED;
    memcpy(self->original->mended, self->patched, CPU_ADDRESSES);
    return CRTMCU_CHECKSUM_FAILS;
}

const crtmcu_checksum *mend_checksum(crtmcu_original *self, const crtmcu *patched,
                                     crtmcu_error *error)
{
    experiment *trials = self->snapshot ? calloc(1, sizeof *trials) : NULL;
    self->result = (crtmcu_checksum){.memory = self->mended};
    self->rom_base = machine_chip_of(patched)->rom_base;
    memcpy(self->mended, patched->chip.cpu.bytes, CPU_ADDRESSES);
    if (trials) {
        trials->original = self;
        trials->patched = patched->chip.cpu.bytes;
    }
    bool ran = trials && find_range(trials);
    if (ran) {
        self->result.state = run_experiment(trials);
        self->result.first = (uint16_t)trials->rom.first;
        self->result.last = (uint16_t)trials->rom.last;
    } else {
        error_set(error, "the machine cannot be copied, to look for a checksum");
    }
    free(trials);
    return ran ? &self->result : NULL;
}
