#include "machine/snapshot.h"

#include "format/snapshot.h"

#include <stdlib.h>

/* What machine_new() needs. */
static void serialize_options(crtmcu_options *options, serializer *s)
{
    size_t section = serializer_begin_section(s, "HEAD");
    options->chip = serialize_text(s, options->chip);
    options->crystal_hz =
        (uint32_t)serialize_number(s, options->crystal_hz, MIN_CRYSTAL_HZ, MAX_CRYSTAL_HZ);
    options->ddc_channel = (uint8_t)serialize_choice(s, options->ddc_channel, CHIP_I2C_BUSES - 1);
    serializer_end_section(s, section);
}

static void serialize_machine(crtmcu *machine, serializer *s)
{
    s->sim = &machine->sim;
    board_serialize_fittings(&machine->board, s);
    chip_serialize(&machine->chip, s);
    board_serialize(&machine->board, s);
    checker_serialize(&machine->checker, s);

    size_t section = serializer_begin_section(s, "RSTS");
    serialize_resets(machine, s);
    serializer_end_section(s, section);

    section = serializer_begin_section(s, "NOTE");
    serialize_attachments(machine, s);
    serializer_end_section(s, section);
}

bool machine_save(crtmcu *machine, crtmcu_text_callback *callback, void *user, crtmcu_error *error)
{
    if (machine->busy)
        return FAIL(error, "a machine cannot be saved from a callback");
    machine->busy = true;
    serialize_machine(machine, &(serializer){.mode = SERIALIZE_PREPARE});
    sim_advance(&machine->sim, machine->sim.now);
    serializer s = {.mode = SERIALIZE_SAVE};
    snapshot_begin(&s);
    serialize_options(CRTMCU_OPTIONS(.chip = machine_chip_of(machine)->name,
                                     .crystal_hz = (uint32_t)machine->chip.cpu.crystal.hz,
                                     .ddc_channel = machine->ddc_channel),
                      &s);
    serialize_machine(machine, &s);
    snapshot_end(&s);
    machine->busy = false;
    if (!s.failure)
        callback(user, (const char *)s.saved, s.at);
    free(s.saved);
    return !s.failure || FAIL(error, "the machine cannot be saved: %s", s.failure);
}

static bool refuse(const char *name, const serializer *s, crtmcu_error *error)
{
    if (s->failure == serializer_damaged)
        return FAIL(error, "%s is damaged: %s in its section \"%s\"", name, s->failure, s->section);
    return FAIL(error, "%s: %s", name, s->failure);
}

/* After a failure the machine can only be freed. */
static bool load_into(crtmcu *machine, const char *name, serializer *s, crtmcu_error *error)
{
    machine->busy = true;
    serialize_machine(machine, s);
    machine->busy = false;
    if (!serializer_require(s, s->at == s->end))
        return refuse(name, s, error);
    nets_resume_after_loading(s);
    /* Only a watcher's event, which snapshots do not keep, can lie in the past now. */
    while (sim_next(&machine->sim) < machine->sim.now)
        event_after(machine->sim.first, 0);
    return true;
}

crtmcu *machine_load(const char *name, const void *bytes, size_t size,
                     const crtmcu_options *options, crtmcu_error *error)
{
    serializer s;
    crtmcu_options chosen = {0};
    if ((options && !copy_options(options, &chosen, error)) ||
        !snapshot_unwrap(&s, &(source){name, bytes, size}, error))
        return NULL;
    chosen.size = sizeof chosen;
    serialize_options(&chosen, &s);
    if (s.failure) {
        refuse(name, &s, error);
        return NULL;
    }
    crtmcu_error cause;
    crtmcu *machine = machine_new(&chosen, &cause);
    if (!machine) {
        error_set(error, "%s: %s", name, cause.message);
        return NULL;
    }
    if (!load_into(machine, name, &s, error)) {
        machine_free(machine);
        return NULL;
    }
    /* This lets the next run leave the breakpoint at which the snapshot was saved. */
    machine->chip.cpu.stopped_at = machine_cycles(machine) ? machine_cycles(machine) : -1;
    return machine;
}

bool machine_restore(crtmcu *machine, const void *bytes, size_t size, crtmcu_error *error)
{
    const char *name = "the checkpoint";
    serializer s;
    if (!snapshot_unwrap(&s, &(source){name, bytes, size}, error))
        return false;
    serialize_options(&(crtmcu_options){0}, &s);
    machine->chip.cpu.stopped_at = -1;
    machine->chip.cpu.stop_requested = false;
    return load_into(machine, name, &s, error);
}

static void load_copy(void *user, const char *bytes, size_t size)
{
    crtmcu **copy = user;
    *copy = machine_load("the copy", bytes, size, CRTMCU_OPTIONS(.no_findings = true), NULL);
}

crtmcu *machine_copy(crtmcu *machine)
{
    crtmcu *copy = NULL;
    machine_save(machine, load_copy, &copy, NULL);
    return copy;
}
