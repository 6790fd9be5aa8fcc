#include "host/programmer.h"

#include "board/pin.h"
#include "machine/inputs.h"
#include "machine/memory.h"

void programmer_drive(programmer *self, crtmcu_time delay, int pin, crtmcu_drive level)
{
    crtmcu *machine = self->machine;
    if (!machine_drive_pin(machine, machine_now(machine) + delay,
                           pin_handle(machine->chip.variant, pin), level, self->error))
        self->lost_an_input = true;
}

void programmer_voltage(programmer *self, crtmcu_time delay, const net *pin, int millivolts)
{
    crtmcu *machine = self->machine;
    const crtmcu_pin *handle = pin_handle(machine->chip.variant, (int)(pin - machine->chip.pins));
    if (!machine_drive_voltage(machine, machine_now(machine) + delay, handle, millivolts,
                               self->error))
        self->lost_an_input = true;
}

bool programmer_wait(programmer *self, crtmcu_time duration)
{
    crtmcu *machine = self->machine;
    if (self->lost_an_input)
        return false;
    if (duration > CRTMCU_TIME_MAX - machine_now(machine))
        return FAIL(self->error, "simulated time has run out");
    crtmcu_stop stop = machine_run(machine, machine_now(machine) + duration);
    unsigned pc = machine_get(machine, CRTMCU_PC);
    if (stop == CRTMCU_STOP_UNDEFINED_OPCODE)
        return FAIL(self->error, "the part left programming, and met an undefined opcode at $%04X",
                    pc);
    if (stop == CRTMCU_STOP_NO_MEMORY)
        return FAIL(self->error, "out of memory");
    if (stop != CRTMCU_STOP_TIME)
        return FAIL(self->error, "the machine stopped at $%04X, before programming had ended", pc);
    if (self->options.progress && !self->options.progress(self->options.user, self->done))
        return FAIL(self->error, "programming was interrupted");
    return true;
}

bool programmer_verify(programmer *self, uint16_t address, uint8_t wanted, uint8_t read)
{
    const crtmcu_chip *info = machine_chip_of(self->machine);
    if (address >= info->rom_base)
        self->done = (double)(address - info->rom_base) / info->rom_size;
    if (read == wanted)
        return true;
    self->verify =
        (crtmcu_verify_result){.failed = true, .address = address, .wanted = wanted, .read = read};
    return FAIL(self->error, "verify failed at $%04X: wanted $%02X, read $%02X (%s)", address,
                wanted, read, wanted & ~read ? "bits only go from 1 to 0" : "bits stayed at 1");
}
