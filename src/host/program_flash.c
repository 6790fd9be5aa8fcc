/* The host's side of the project's own boot ROM for the NT68F62: see firmware/boot/boot.s. */
#include "host/programmer.h"
#include "machine/inputs.h"

#include <string.h>

enum { BOOT_ADDRESS = 0x3C, PAGE = 256, LAST_PAGE = 0xFF, ERASED = 0xFF, SUPPLY_MV = 5000 };

/* Both DDC lines are held low while the power is cycled. */
static bool enter_boot_rom(programmer *self)
{
    const chip *target = &self->machine->chip;
    const i2c_pins *bus = &target->variant->family->buses[self->machine->ddc_channel];
    programmer_voltage(self, 0, target->supply_pin, 0);
    programmer_voltage(self, 2 * CRTMCU_MS, target->supply_pin, SUPPLY_MV);
    programmer_drive(self, 0, bus->scl, CRTMCU_LOW);
    programmer_drive(self, 0, bus->sda, CRTMCU_LOW);
    programmer_drive(self, 3 * CRTMCU_MS, bus->scl, CRTMCU_RELEASED);
    programmer_drive(self, 3 * CRTMCU_MS, bus->sda, CRTMCU_RELEASED);
    return programmer_wait(self, 4 * CRTMCU_MS);
}

/* The first byte of the first message is the page. It gives NULL after a failure. */
static const crtmcu_transfer *run_transfer(programmer *self, const crtmcu_i2c_message *messages,
                                           size_t count)
{
    const crtmcu_transfer *result =
        machine_i2c_transfer(self->machine, 0, messages, count, self->error);
    while (result && result->status == CRTMCU_TRANSFER_UNFINISHED)
        if (!programmer_wait(self, 100 * CRTMCU_US))
            return NULL;
    if (!result || result->status == CRTMCU_TRANSFER_OK)
        return result;
    error_set(self->error,
              "the boot ROM stopped answering at $%02X00; the part can be programmed again",
              messages->data[0]);
    return NULL;
}

/* `bytes` is NULL to erase only. */
static bool write_page(programmer *self, unsigned page, const uint8_t *bytes)
{
    uint8_t data[1 + PAGE] = {(uint8_t)page};
    if (bytes)
        memcpy(data + 1, bytes, PAGE);
    else
        memset(data + 1, ERASED, PAGE);
    crtmcu_i2c_message message = {.address = BOOT_ADDRESS, .length = sizeof data, .data = data};
    return run_transfer(self, &message, 1) != NULL;
}

static bool verify_page(programmer *self, unsigned page, const uint8_t *bytes)
{
    const crtmcu_i2c_message messages[] = {
        {.address = BOOT_ADDRESS, .length = 1, .data = &(uint8_t){(uint8_t)page}},
        {.address = BOOT_ADDRESS, .length = PAGE, .flags = CRTMCU_I2C_READ},
    };
    const crtmcu_transfer *result = run_transfer(self, messages, 2);
    for (unsigned i = 0; result && i < PAGE; i++)
        if (!programmer_verify(self, (uint16_t)(page * PAGE + i), bytes ? bytes[i] : ERASED,
                               result->read[i]))
            return false;
    return result != NULL;
}

/* The vectors' page is erased first and written last, so that half an image does not start. */
bool program_flash(programmer *self)
{
    if (!enter_boot_rom(self) || !write_page(self, LAST_PAGE, NULL))
        return false;
    const uint8_t *rom = self->options.rom;
    unsigned first_page = machine_chip_of(self->machine)->rom_base / PAGE;
    for (unsigned page = first_page; page <= LAST_PAGE; page++) {
        const uint8_t *bytes = rom ? rom + (size_t)(page - first_page) * PAGE : NULL;
        if (!write_page(self, page, bytes) || !verify_page(self, page, bytes))
            return false;
    }
    return true;
}
