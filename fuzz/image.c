/* Firmware images, as each command loads them. The size picks the chip, so that seeds are files. */
#include "support/fuzz.h"

static void take_fit(void *user, const crtmcu_fit *fit)
{
    (void)user;
    REQUIRE(fit->chip);
}

static void load(const char *chip, const crtmcu_dump *dump)
{
    crtmcu *machine = fuzz_machine(chip);
    uint8_t before = crtmcu_peek(machine, 0xFFFC);
    crtmcu_error error = {""};
    if (!crtmcu_load_image(machine, dump->name, dump->bytes, dump->byte_count, dump->load_at,
                           &error)) {
        REQUIRE(strstr(error.message, dump->name));
        REQUIRE(crtmcu_peek(machine, 0xFFFC) == before);
    } else if (dump->byte_count % 16 == 0) {
        REQUIRE(crtmcu_disassemble(machine, dump, fuzz_take_text, NULL, NULL));
    }
    if (dump->load_at == CRTMCU_AT_END)
        crtmcu_load_boot_rom(machine, dump->name, dump->bytes, dump->byte_count, NULL);
    crtmcu_free(machine);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    crtmcu_dump dump = {sizeof dump, "input", bytes, size, .load_at = CRTMCU_AT_END};
    load(fuzz_chip(size), &dump);
    load("nt6861-4k", &dump);
    if (size % 16 == 0)
        crtmcu_guess_chip(&dump, take_fit, NULL, NULL);
    if (size % 4 == 1) {
        dump.load_at = bytes[size / 2] << 8;
        load("nt6862", &dump);
    }
    return 0;
}
