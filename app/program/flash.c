/* The host's side of the project's own boot ROM for the NT68F62: see firmware/boot/boot.s. */
#include "program/programmer.h"

#include <stdio.h>

enum { BOOT_ADDRESS = 0x3C, PAGE = 256, LAST_PAGE = 0xFF };

typedef struct flasher {
    programming *job;
    size_t transfers; /* so far, the user's own included */
} flasher;

/* Both lines are held low while the power is cycled. */
static bool enter_boot_rom(programming *job)
{
    static const char *const lines[] = {"SCL", "SDA"};
    programmer_input(job, 0, "VDD=0V");
    programmer_input(job, 2 * CRTMCU_MS, "VDD=5V");
    for (size_t i = 0; i < 2; i++) {
        programmer_input(job, 0, "%s%u=0", lines[i], job->ddc_channel);
        programmer_input(job, 3 * CRTMCU_MS, "%s%u=z", lines[i], job->ddc_channel);
    }
    return programmer_wait(job, 4 * CRTMCU_MS);
}

/* NULL after a failure. */
static const crtmcu_transfer *transfer(flasher *self, unsigned page, const char *messages)
{
    programming *job = self->job;
    while (crtmcu_transfer_at(job->machine, self->transfers))
        self->transfers++;
    programmer_input(job, 0, "i2c=%s", messages);
    const crtmcu_transfer *result = crtmcu_transfer_at(job->machine, self->transfers);
    while (result && result->status == CRTMCU_TRANSFER_UNFINISHED)
        if (!programmer_wait(job, 100 * CRTMCU_US))
            return NULL;
    if (result && result->status == CRTMCU_TRANSFER_OK)
        return result;
    snprintf(job->message, sizeof job->message,
             "the boot ROM stopped answering at $%02X00; the part can be programmed again", page);
    return NULL;
}

/* `bytes` is NULL to erase only. */
static bool write_page(flasher *self, unsigned page, const uint8_t *bytes)
{
    char messages[32 + PAGE * sizeof " 255"];
    int used = snprintf(messages, sizeof messages, "w%d@%d %u", PAGE + 1, BOOT_ADDRESS, page);
    for (int i = 0; i < PAGE; i++)
        used += snprintf(messages + used, sizeof messages - (size_t)used, " %d",
                         bytes ? bytes[i] : 0xFF);
    return transfer(self, page, messages) != NULL;
}

static bool verify_page(flasher *self, unsigned page, const uint8_t *bytes)
{
    char messages[32];
    snprintf(messages, sizeof messages, "w1@%d %u r%d", BOOT_ADDRESS, page, PAGE);
    const crtmcu_transfer *result = transfer(self, page, messages);
    for (unsigned i = 0; result && i < PAGE; i++)
        if (!programmer_verify(self->job, (uint16_t)(page * PAGE + i), bytes[i], result->read[i]))
            return false;
    return result != NULL;
}

/* The vectors go first and come back last, so that half an image does not start. */
bool program_flash(programming *job)
{
    flasher self = {.job = job};
    if (!enter_boot_rom(job) || !write_page(&self, LAST_PAGE, NULL))
        return false;
    for (unsigned page = crtmcu_chip_of(job->machine)->rom_base / PAGE; page <= LAST_PAGE; page++) {
        const uint8_t *bytes = job->image + page * PAGE;
        if (!write_page(&self, page, bytes) || !verify_page(&self, page, bytes))
            return false;
    }
    return true;
}
