/* Making a machine, running it and reading its results. */
#include "machine/machine.h"

#include "sim/array.h"

#include <string.h>

const crtmcu_chip *machine_chip_of(const crtmcu *machine)
{
    return &machine->chip.variant->info;
}

static const char *const reset_names[] = {
    [RESET_BY_WATCHDOG] = "watchdog",
    [RESET_BY_PIN] = "pin",
    [RESET_BY_SUPPLY] = "low-voltage",
};

static void keep_reset(crtmcu *machine, reset_cause cause, sim_time time)
{
    crtmcu_reset *grown = array_grow(machine->resets, machine->reset_count, sizeof *grown);
    machine->lost_a_reset |= !grown;
    if (!grown)
        return;
    machine->resets = grown;
    machine->resets[machine->reset_count++] = (crtmcu_reset){reset_names[cause], time};
}

static void note_reset(void *user, reset_cause cause, sim_time time)
{
    crtmcu *machine = user;
    keep_reset(machine, cause, time);
    checker_note_reset(&machine->checker, cause);
}

void serialize_resets(crtmcu *machine, serializer *s)
{
    size_t count = serialize_count(s, machine->reset_count);
    if (serializer_is_loading(s))
        machine->reset_count = 0;
    for (size_t i = 0; i < count && !s->failure; i++) {
        crtmcu_reset each = serializer_is_loading(s) ? (crtmcu_reset){0} : machine->resets[i];
        int cause = RESET_BY_SUPPLY;
        while (cause > 0 && reset_names[cause] != each.cause)
            cause--;
        cause = serialize_choice(s, cause, RESET_BY_SUPPLY);
        serialize_past_time(s, &each.time);
        if (serializer_is_loading(s))
            keep_reset(machine, (reset_cause)cause, each.time);
        if (machine->lost_a_reset)
            serializer_fail(s, serializer_no_memory);
    }
}

/* A program built against a later header runs here as long as it uses no later option. */
bool copy_options(const crtmcu_options *given, crtmcu_options *options, crtmcu_error *error)
{
    for (size_t i = sizeof *options; i < given->size; i++)
        if (((const uint8_t *)given)[i])
            return FAIL(error, "the options are those of a crtmcu later than " CRTMCU_VERSION);
    *options = (crtmcu_options){0};
    memcpy(options, given, given->size < sizeof *options ? given->size : sizeof *options);
    return true;
}

static bool read_options(const crtmcu_options *given, crtmcu_options *options, crtmcu_error *error)
{
    if (!given || given->size < offsetof(crtmcu_options, seed) || !given->chip)
        return FAIL(error, "the options need a size and a chip (use CRTMCU_OPTIONS)");
    if (!copy_options(given, options, error))
        return false;
    if (!options->crystal_hz)
        options->crystal_hz = NOMINAL_CRYSTAL_HZ;
    if (options->crystal_hz < MIN_CRYSTAL_HZ || options->crystal_hz > MAX_CRYSTAL_HZ)
        return FAIL(error, "the crystal must be from %dkHz to %dMHz, not %luHz",
                    MIN_CRYSTAL_HZ / 1000, MAX_CRYSTAL_HZ / 1000000,
                    (unsigned long)options->crystal_hz);
    if (!chip_variant_named(options->chip))
        return FAIL(error, "there is no chip \"%s\" (`crtmcu chips` lists them)", options->chip);
    const chip_variant *variant = chip_variant_named(options->chip);
    if (options->ddc_channel && options->ddc_channel >= variant->family->ddc_channels)
        return FAIL(error, "the %s has no DDC channel %d", variant->info.title,
                    options->ddc_channel);
    return true;
}

crtmcu *machine_new(const crtmcu_options *options, crtmcu_error *error)
{
    crtmcu_options chosen;
    if (!read_options(options, &chosen, error))
        return NULL;
    crtmcu *machine = calloc(1, sizeof *machine);
    if (machine)
        machine->sim.shortcuts = !chosen.no_shortcuts;
    if (!machine || !chip_init(&machine->chip, &machine->sim, chip_variant_named(chosen.chip),
                               chosen.crystal_hz, chosen.seed)) {
        free(machine);
        error_set(error, "out of memory");
        return NULL;
    }
    if (!chosen.no_native)
        cpu_allow_native(&machine->chip.cpu);
    machine->ddc_channel = chosen.ddc_channel;
    machine->chip.on_reset = note_reset;
    machine->chip.on_reset_user = machine;
    board_init(&machine->board, &machine->chip, chosen.ddc_channel);
    chip_power_up(&machine->chip);
    if (!checker_init(&machine->checker, &machine->findings, &machine->chip, !chosen.no_findings)) {
        machine_free(machine);
        error_set(error, "out of memory");
        return NULL;
    }
    return machine;
}

void machine_free(crtmcu *machine)
{
    if (!machine)
        return;
    board_free(&machine->board);
    free_watches(machine);
    free_attachments(machine);
    checker_free(&machine->checker);
    chip_free(&machine->chip);
    symbols_free(&machine->symbols);
    free(machine->resets);
    free(machine);
}

crtmcu_stop machine_run(crtmcu *machine, crtmcu_time until)
{
    part_list *parts = &machine->board.parts;
    if (machine->busy && part_list_blame_callback(parts, "a callback cannot run the machine"))
        return CRTMCU_STOP_PART_FAULT;
    machine->busy = true;
    cpu_stop stop = cpu_run(&machine->chip.cpu, until < CRTMCU_TIME_MAX ? until : CRTMCU_TIME_MAX);
    machine->busy = false;
    if (machine->lost_a_reset)
        return CRTMCU_STOP_NO_MEMORY;
    if (part_list_fault(parts))
        return CRTMCU_STOP_PART_FAULT;
    if (stop == CPU_STOP_TIME)
        return CRTMCU_STOP_TIME;
    return stop == CPU_STOP_BREAKPOINT ? CRTMCU_STOP_BREAKPOINT : CRTMCU_STOP_UNDEFINED_OPCODE;
}

crtmcu_time machine_now(const crtmcu *machine)
{
    return machine->sim.now;
}

int64_t machine_cycles(const crtmcu *machine)
{
    return machine->chip.cpu.cycle;
}

const crtmcu_transfer *machine_transfer_at(const crtmcu *machine, size_t index)
{
    return index < machine->board.transfer_count ? &machine->board.transfers[index]->result : NULL;
}

void machine_forget_transfers(crtmcu *machine)
{
    board_forget_transfers(&machine->board);
}

const crtmcu_reset *machine_reset_at(const crtmcu *machine, size_t index)
{
    return index < machine->reset_count ? &machine->resets[index] : NULL;
}

void machine_forget_resets(crtmcu *machine)
{
    machine->reset_count = 0;
}

const crtmcu_finding *machine_finding_at(const crtmcu *machine, size_t index)
{
    return index < machine->findings.count ? &machine->findings.entries[index].info : NULL;
}

const char *machine_pwm_at(const crtmcu *machine, size_t index, uint8_t *value)
{
    const chip_family *family = machine->chip.variant->family;
    if (index >= (size_t)family->pwm_count)
        return NULL;
    *value = machine->chip.written[family->pwms[index].address];
    return family->pwms[index].name;
}
