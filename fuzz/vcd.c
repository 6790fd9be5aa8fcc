/* VCDs, as `replay` and `run --drive` take them. */
#include "replay/drive.h"
#include "replay/player.h"
#include "support/fuzz.h"

/* A capture may last for days, so only its start is played. All of it is read. */
#define PLAYED (2 * CRTMCU_MS)

static crtmcu *machine_in_reset(void)
{
    crtmcu *machine = fuzz_machine("nt68f62");
    REQUIRE(crtmcu_input(machine, 0, "RESET=0", NULL));
    return machine;
}

static void replay(capture *source)
{
    crtmcu *machine = machine_in_reset();
    player playing;
    REQUIRE(crtmcu_add_part(machine, "device", "24c02,scl=SCL,sda=SDA", NULL));
    REQUIRE(player_begin(&playing, machine, source, "SCL", "SDA", CRTMCU_US));
    while (crtmcu_now(machine) < PLAYED && player_advance(&playing))
        continue;
    player_end(&playing);
    crtmcu_free(machine);
    for (bus_step step; capture_next(source, &step);)
        REQUIRE(!step.is_clock || step.rise >= step.fall);
}

static void drive_pins(const char *path)
{
    crtmcu *machine = machine_in_reset();
    options given = {.given = &(given_option){OPTION_DRIVE, path}, .count = 1};
    drive *pins = NULL;
    crtmcu_time until = PLAYED;
    if (drive_open(&pins, machine, &given) && drive_ahead(pins, &until))
        crtmcu_run(machine, until);
    drive_close(pins);
    crtmcu_free(machine);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *path = fuzz_file(bytes, size);
    capture source;
    if (capture_open(&source, path, "SCL", size % 2 ? "SDA" : "bus[1]"))
        replay(&source);
    if (source.file)
        drive_pins(path);
    capture_close(&source);
    return 0;
}
