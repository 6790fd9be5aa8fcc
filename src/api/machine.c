/* Making a machine, running it and reading its results. */
#include "machine/machine.h"

const char *crtmcu_version(void)
{
    return CRTMCU_VERSION;
}

const crtmcu_chip *crtmcu_chip_at(size_t index)
{
    const chip_variant *variant = chip_variant_at(index);
    return variant ? &variant->info : NULL;
}

const crtmcu_chip *crtmcu_chip_of(const crtmcu *machine)
{
    return machine_chip_of(machine);
}

crtmcu *crtmcu_new(const crtmcu_options *options, crtmcu_error *error)
{
    return machine_new(options, error);
}

void crtmcu_free(crtmcu *machine)
{
    machine_free(machine);
}

crtmcu_stop crtmcu_run(crtmcu *machine, crtmcu_time until)
{
    return machine_run(machine, until);
}

crtmcu_time crtmcu_now(const crtmcu *machine)
{
    return machine_now(machine);
}

int64_t crtmcu_cycles(const crtmcu *machine)
{
    return machine_cycles(machine);
}

bool crtmcu_input(crtmcu *machine, crtmcu_time time, const char *assignment, crtmcu_error *error)
{
    return machine_input(machine, time, assignment, error);
}

const crtmcu_transfer *crtmcu_transfer_at(const crtmcu *machine, size_t index)
{
    return machine_transfer_at(machine, index);
}

void crtmcu_forget_transfers(crtmcu *machine)
{
    machine_forget_transfers(machine);
}

const crtmcu_reset *crtmcu_reset_at(const crtmcu *machine, size_t index)
{
    return machine_reset_at(machine, index);
}

void crtmcu_forget_resets(crtmcu *machine)
{
    machine_forget_resets(machine);
}

const crtmcu_finding *crtmcu_finding_at(const crtmcu *machine, size_t index)
{
    return machine_finding_at(machine, index);
}

const char *crtmcu_pwm_at(const crtmcu *machine, size_t index, uint8_t *value)
{
    return machine_pwm_at(machine, index, value);
}
