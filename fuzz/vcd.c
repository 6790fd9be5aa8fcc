/* VCDs and CSVs, as `replay` and `run --drive` take them. */
#include "host/capture.h"
#include "support/fuzz.h"

#include <string.h>

/* A capture may last for days, so only its start is played. All of it is read. */
#define PLAYED (2 * CRTMCU_MS)

typedef struct unread {
    const uint8_t *bytes;
    size_t size;
} unread;

/* The pieces are short and odd, so that words and UTF-16 units get split between them. */
static bool read_piece(void *user, void *buffer, size_t *size, crtmcu_error *error)
{
    enum { MAX_PIECE = 37 };
    (void)error;
    unread *rest = user;
    *size = *size < MAX_PIECE ? *size : MAX_PIECE;
    *size = *size < rest->size ? *size : rest->size;
    if (*size == 0)
        return true;
    memcpy(buffer, rest->bytes, *size);
    rest->bytes += *size;
    rest->size -= *size;
    return true;
}

static crtmcu *machine_in_reset(void)
{
    crtmcu *machine = fuzz_machine("nt68f62");
    REQUIRE(crtmcu_input(machine, 0, "RESET=0", NULL));
    return machine;
}

static crtmcu_replay_options replay_options(unread *file)
{
    return (crtmcu_replay_options){.size = sizeof(crtmcu_replay_options),
                                   .name = "fuzz.vcd",
                                   .read = read_piece,
                                   .user = file,
                                   .sda = file->size % 2 ? "SDA" : "bus[1]",
                                   .start = CRTMCU_US,
                                   .compares_ddc1 = true};
}

/* Gives whether it has the two signals. `has_header` is set if it is a capture at all. */
static bool read_all(unread file, bool *has_header)
{
    crtmcu_replay_options options = replay_options(&file);
    crtmcu_error error = {""};
    capture source;
    bool opened = capture_open(&source, &options, &error);
    REQUIRE(opened || *error.message);
    for (bus_step step; opened && capture_next(&source, &step);)
        REQUIRE(!step.is_clock || step.rise >= step.fall);
    *has_header = source.file != NULL;
    capture_close(&source);
    return opened;
}

static void play(unread file)
{
    crtmcu *machine = machine_in_reset();
    crtmcu_replay_options options = replay_options(&file);
    REQUIRE(crtmcu_add_part(machine, "device", "24c02,scl=SCL,sda=SDA", NULL));
    crtmcu_replay *replay = crtmcu_replay_new(machine, &options, NULL);
    REQUIRE(replay);
    while (crtmcu_now(machine) < PLAYED && crtmcu_replay_advance(replay))
        continue;
    crtmcu_error error = {""};
    bool failed = crtmcu_replay_finish(replay, &error)->status == CRTMCU_REPLAY_FAILED;
    REQUIRE(failed == (*error.message != '\0'));
    crtmcu_replay_free(replay);
    crtmcu_free(machine);
}

static void drive_pins(unread file)
{
    crtmcu *machine = machine_in_reset();
    crtmcu_stimulus_options options = {
        .size = sizeof options, .name = "fuzz.vcd", .read = read_piece, .user = &file};
    crtmcu_stimulus *stimulus = crtmcu_stimulus_new(machine, &options, NULL);
    crtmcu_time until = PLAYED;
    if (stimulus && crtmcu_stimulus_schedule(stimulus, &until, NULL))
        crtmcu_run(machine, until);
    crtmcu_stimulus_free(stimulus);
    crtmcu_free(machine);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    unread file = {bytes, size};
    bool has_header = false;
    if (read_all(file, &has_header))
        play(file);
    if (has_header)
        drive_pins(file);
    return 0;
}
