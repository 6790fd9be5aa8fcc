#include "machine/inputs.h"

/* An input for the present takes effect at once, unless a callback has made it. */
static void fire_due_events(crtmcu *machine)
{
    if (machine->busy)
        return;
    machine->busy = true;
    sim_advance(&machine->sim, machine->sim.now);
    machine->busy = false;
}

static bool schedule(crtmcu *machine, crtmcu_time time, const input *what, const char *text,
                     crtmcu_error *error)
{
    if (!board_schedule(&machine->board, time, what, text, error))
        return false;
    fire_due_events(machine);
    return true;
}

bool machine_input(crtmcu *machine, crtmcu_time time, const char *assignment, crtmcu_error *error)
{
    input what;
    return input_parse(machine->chip.variant, &machine->board.parts, assignment, &what, error) &&
           schedule(machine, time, &what, assignment, error);
}

const crtmcu_pin *machine_find_pin(const crtmcu *machine, const char *name, crtmcu_error *error)
{
    int pin = 0;
    const chip_variant *variant = machine->chip.variant;
    return find_pin(variant, name, &pin, error) ? pin_handle(variant, pin) : NULL;
}

int machine_pin_level(crtmcu *machine, const crtmcu_pin *pin)
{
    int index = 0;
    if (!pin_index(machine->chip.variant, pin, &index, NULL))
        return -1;
    return net_level(&machine->chip.pins[index]);
}

int machine_pin_millivolts(crtmcu *machine, const crtmcu_pin *pin)
{
    int index = 0;
    if (!pin_index(machine->chip.variant, pin, &index, NULL))
        return -1;
    return net_millivolts(&machine->chip.pins[index], board_supply_mv(&machine->chip));
}

bool machine_drive_pin(crtmcu *machine, crtmcu_time time, const crtmcu_pin *pin, crtmcu_drive level,
                       crtmcu_error *error)
{
    input what;
    return input_of_drive(machine->chip.variant, pin, level, &what, error) &&
           schedule(machine, time, &what, "", error);
}

bool machine_drive_voltage(crtmcu *machine, crtmcu_time time, const crtmcu_pin *pin, int millivolts,
                           crtmcu_error *error)
{
    input what;
    return input_of_voltage(machine->chip.variant, pin, millivolts, &what, error) &&
           schedule(machine, time, &what, "", error);
}

const crtmcu_transfer *machine_i2c_transfer(crtmcu *machine, crtmcu_time time,
                                            const crtmcu_i2c_message *messages, size_t count,
                                            crtmcu_error *error)
{
    input what;
    if (!input_of_messages(machine->chip.variant, messages, count, &what, error) ||
        !schedule(machine, time, &what, "", error))
        return NULL;
    return &what.transfer->result;
}

bool machine_i2c_rate(crtmcu *machine, crtmcu_time time, uint32_t hz, crtmcu_error *error)
{
    input what;
    return input_of_rate(machine->chip.variant, hz, &what, error) &&
           schedule(machine, time, &what, "", error);
}
