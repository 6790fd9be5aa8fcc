/* crtmcu replay */
#include "cmd/commands.h"
#include "common/input_stream.h"
#include "common/progress.h"
#include "report/replay_report.h"
#include "report/traces.h"
#include "setup/board.h"
#include "setup/setup.h"

#include <crtmcu/debug.h>
#include <string.h>
#include <strings.h>

#define DEFAULT_BOOT (100 * CRTMCU_MS)
#define MAX_BOOT (3600 * CRTMCU_SECOND)

static void print_help(void)
{
    puts("Usage: crtmcu replay CAPTURE.vcd [OPTION...]\n\n"
         "Plays the master's side of a captured I2C bus against the monitor, or against one part,\n"
         "and lists the answers that differ. \"-\" is standard input. The default chip is "
         "nt68f62.\n");
    options_print_help(FOR_REPLAY);
    puts("\nExit status: 0 every answer matches; 1 one differs, or there is none; 2 bad usage or "
         "input.\n\n"
         "Examples:\n"
         "  crtmcu replay ddc.vcd --edid monitor.bin\n"
         "  crtmcu replay bus.vcd --scl D0 --sda D1 --device 24c02,page=16,write=3.5ms");
}

static bool complete_options(options *given, app_error *error)
{
    size_t cursor = 0;
    const char *first = option_next(given, OPTION_CAPTURE, &cursor);
    const char *second = option_next(given, OPTION_CAPTURE, &cursor);
    if (!first)
        return FAIL(error, "a capture is required: crtmcu replay CAPTURE.vcd");
    if (second)
        return FAIL(error,
                    "\"%s\" and \"%s\" cannot both be the capture (firmware goes after --image)",
                    first, second);
    given->image = option_value(given, OPTION_IMAGE);
    /* The list has a place for each argument, and the subcommand's name has left one free. */
    if (!option_value(given, OPTION_CHIP))
        given->given[given->count++] = (given_option){OPTION_CHIP, "nt68f62"};
    return true;
}

/* A part needs pins to sit on. A chip that is held in reset lends them, and keeps off the bus. */
static bool set_up_device(setup *ready, const options *given, const char *device, app_error *error)
{
    static const option_id for_monitor[] = {OPTION_IMAGE,      OPTION_EDID,    OPTION_BOARD,
                                            OPTION_LOAD_AT,    OPTION_SYMBOLS, OPTION_BOOT_ROM,
                                            OPTION_DDC_CHANNEL};
    for (size_t i = 0; i < sizeof for_monitor / sizeof for_monitor[0]; i++)
        if (option_value(given, for_monitor[i]))
            return FAIL(error, "--%s is for the monitor, and --device takes its place",
                        option_name(for_monitor[i]));
    char spec[512];
    /* A capture seldom begins at power-up, so an EEPROM's counter is random only on request. */
    bool starts_at_0 = strncasecmp(device, "24c", 3) == 0 && !strstr(device, "counter=") &&
                       !option_value(given, OPTION_SEED);
    if (snprintf(spec, sizeof spec, "%s,scl=SCL,sda=SDA%s", device,
                 starts_at_0 ? ",counter=0" : "") >= (int)sizeof spec)
        return FAIL(error, "--device %.40s...: it is too long", device);
    if (!make_machine(&ready->machine, given, error))
        return false;
    crtmcu_error cause;
    if (!crtmcu_add_part(ready->machine, "device", spec, &cause) ||
        !crtmcu_input(ready->machine, 0, "RESET=0", &cause))
        return refuse_option(OPTION_DEVICE, device, &cause, error);
    return apply_inputs(ready->machine, given, error);
}

static bool parse_boot(const crtmcu *machine, const options *given, crtmcu_time *boot,
                       app_error *error)
{
    const char *text = option_value(given, OPTION_BOOT);
    crtmcu_error cause;
    *boot = DEFAULT_BOOT;
    if (text && !crtmcu_parse_time(machine, text, boot, &cause))
        return refuse_option(OPTION_BOOT, text, &cause, error);
    return *boot <= MAX_BOOT || FAIL(error, "--boot %s: it takes up to an hour", text);
}

typedef struct playback {
    setup ready;
    input_stream file;
    crtmcu_replay *replay;
    const crtmcu_replay_result *result; /* once it has been played */
} playback;

static bool open_capture(playback *self, const options *given, app_error *error)
{
    if (!input_stream_open(&self->file, option_value(given, OPTION_CAPTURE), error))
        return false;
    crtmcu_replay_options wanted = {.size = sizeof wanted,
                                    .name = self->file.name,
                                    .read = input_stream_read,
                                    .user = &self->file,
                                    .scl = option_value(given, OPTION_SCL),
                                    .sda = option_value(given, OPTION_SDA)};
    if (!parse_boot(self->ready.machine, given, &wanted.start, error))
        return false;
    crtmcu_error cause;
    self->replay = crtmcu_replay_new(self->ready.machine, &wanted, &cause);
    return self->replay || FAIL(error, "%s", cause.message);
}

/* The traces are kept after a failure, as they show what led to it. */
static bool play(playback *self, const options *given, app_error *error)
{
    const setup *ready = &self->ready;
    traces files;
    if (!traces_open(&files, ready->machine, given, error))
        return false;
    while (crtmcu_replay_advance(self->replay) && !was_interrupted() && !traces_failed(&files) &&
           !board_file_failure(ready->board))
        progress_show(input_stream_progress(&self->file), crtmcu_now(ready->machine));
    progress_clear();
    crtmcu_error cause;
    self->result = crtmcu_replay_finish(self->replay, &cause);
    bool traced = traces_close(&files, ready->machine, error);
    if (board_file_failure(ready->board))
        return FAIL(error, "%s", board_file_failure(ready->board));
    if (self->result->status == CRTMCU_REPLAY_FAILED && !self->file.was_cut)
        return FAIL(error, "%s", cause.message);
    return traced;
}

static exit_status status_of(const playback *self)
{
    crtmcu *machine = self->ready.machine;
    const crtmcu_replay_result *result = self->result;
    if (was_interrupted())
        return STATUS_INTERRUPTED;
    if (result->status == CRTMCU_REPLAY_UNDEFINED_OPCODE)
        print_error("%s", crtmcu_explain_undefined_opcode(machine)->message);
    else if (result->status == CRTMCU_REPLAY_SCL_STUCK)
        print_error("SCL rose at %.6f ms in the capture, but stays low in the simulation; the "
                    "rest was not played",
                    (double)result->stuck_at / CRTMCU_MS);
    else if (!result->acknowledges)
        print_error("nothing was compared: %s has no START with a whole address after it (are "
                    "SCL and SDA swapped?)",
                    self->file.name);
    return result->matches ? STATUS_SUCCESS : STATUS_FIRMWARE_FAILED;
}

static exit_status replay(playback *self, const options *given, app_error *error)
{
    crtmcu *machine = self->ready.machine;
    output_file eeprom;
    catch_interrupts();
    bool played = eeprom_open(&eeprom, machine, given, error) && play(self, given, error) &&
                  eeprom_commit(&eeprom, machine, error);
    output_discard(&eeprom);
    if (!played)
        return STATUS_BAD_INPUT;
    if (!option_value(given, OPTION_JSON)) {
        replay_print(self->replay, self->result);
    } else if (!replay_print_json(self->replay, self->result)) {
        set_error(error, "out of memory");
        return STATUS_BAD_INPUT;
    }
    fflush(stdout);
    return status_of(self);
}

static exit_status set_up_and_replay(const options *given, app_error *error)
{
    const char *device = option_value(given, OPTION_DEVICE);
    playback self = {0};
    exit_status status = STATUS_BAD_INPUT;
    bool is_set_up = device ? set_up_device(&self.ready, given, device, error)
                            : set_up(&self.ready, given, error);
    if (is_set_up && open_capture(&self, given, error))
        status = replay(&self, given, error);
    crtmcu_replay_free(self.replay);
    input_stream_close(&self.file);
    tear_down(&self.ready);
    return status;
}

exit_status replay_command(int argc, char **argv, app_error *error)
{
    options given;
    exit_status status = STATUS_BAD_INPUT;
    bool parsed = options_parse(&given, FOR_REPLAY, argc, argv, error);
    if (parsed && option_value(&given, OPTION_HELP)) {
        print_help();
        status = STATUS_SUCCESS;
    } else if (parsed && complete_options(&given, error)) {
        status = set_up_and_replay(&given, error);
    }
    options_free(&given);
    return status;
}
