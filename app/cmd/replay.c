/* crtmcu replay */
#include "cmd/commands.h"
#include "common/input_stream.h"
#include "common/progress.h"
#include "report/replay_report.h"
#include "report/traces.h"
#include "setup/board.h"
#include "setup/reset_vector.h"
#include "setup/setup.h"

#include <crtmcu/debug.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DEFAULT_BOOT (100 * CRTMCU_MS)
#define MAX_BOOT (3600 * CRTMCU_SECOND)

enum { I2C_ADDRESSES = 128 };

static void print_help(void)
{
    puts("Usage: crtmcu replay CAPTURE [OPTION...]\n\n"
         "Plays the master's side of a captured I2C bus against the monitor, or against parts,\n"
         "and lists the answers that differ. CAPTURE is a VCD, a sigrok session (.sr), or the CSV\n"
         "of sigrok or Saleae. \"-\" is standard input. The default chip is nt68f62.\n");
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

/* The parts are named "device", "device2" and so on. */
static bool add_device(crtmcu *machine, const options *given, const char *device, size_t number,
                       app_error *error)
{
    char name[32] = "device";
    if (number > 1)
        snprintf(name, sizeof name, "device%zu", number);
    char spec[512];
    /* A capture seldom begins at power-up, so an EEPROM's counter is random only on request. */
    bool starts_at_0 = strncasecmp(device, "24c", 3) == 0 && !strstr(device, "counter=") &&
                       !option_value(given, OPTION_SEED);
    if (snprintf(spec, sizeof spec, "%s,scl=SCL,sda=SDA%s", device,
                 starts_at_0 ? ",counter=0" : "") >= (int)sizeof spec)
        return FAIL(error, "--device %.40s...: it is too long", device);
    crtmcu_error cause;
    return crtmcu_add_part(machine, name, spec, &cause) ||
           refuse_option(OPTION_DEVICE, device, &cause, error);
}

/* A part needs pins to sit on. A chip that is held in reset lends them, and keeps off the bus. */
static bool set_up_devices(setup *ready, const options *given, app_error *error)
{
    static const option_id for_monitor[] = {
        OPTION_IMAGE,    OPTION_EDID,        OPTION_BOARD, OPTION_LOAD_AT, OPTION_SYMBOLS,
        OPTION_BOOT_ROM, OPTION_DDC_CHANNEL, OPTION_CLONE, OPTION_VCP,     OPTION_VSYNC};
    for (size_t i = 0; i < sizeof for_monitor / sizeof for_monitor[0]; i++)
        if (option_value(given, for_monitor[i]))
            return FAIL(error, "--%s is for the monitor, and --device takes its place",
                        option_name(for_monitor[i]));
    if (!make_machine(&ready->machine, given, error))
        return false;
    size_t cursor = 0;
    size_t count = 0;
    for (const char *device; (device = option_next(given, OPTION_DEVICE, &cursor));)
        if (!add_device(ready->machine, given, device, ++count, error))
            return false;
    crtmcu_error cause;
    if (!crtmcu_input(ready->machine, 0, "RESET=0", &cause))
        return FAIL(error, "--device: %s", cause.message);
    return apply_inputs(ready->machine, given, error);
}

/* A bare "50" is refused, since it might be meant as hex or as decimal. */
static bool take_address(const char **cursor, unsigned long *address)
{
    char *end = NULL;
    if (strncasecmp(*cursor, "0x", 2) != 0)
        return false;
    *address = strtoul(*cursor, &end, 16);
    *cursor = end;
    return *address < I2C_ADDRESSES;
}

static bool mark_addresses(const char *text, bool marked[I2C_ADDRESSES])
{
    for (;; text++) {
        unsigned long first = 0;
        if (!take_address(&text, &first))
            return false;
        unsigned long last = first;
        if (*text == '-') {
            text++;
            if (!take_address(&text, &last) || last < first)
                return false;
        }
        while (first <= last)
            marked[first++] = true;
        if (*text != ',')
            return !*text;
    }
}

static bool parse_ignored(const options *given, uint8_t list[I2C_ADDRESSES], size_t *count,
                          app_error *error)
{
    bool marked[I2C_ADDRESSES] = {false};
    size_t cursor = 0;
    for (const char *text; (text = option_next(given, OPTION_IGNORE, &cursor));)
        if (!mark_addresses(text, marked))
            return FAIL(error,
                        "--ignore %.80s: it takes 7-bit addresses from 0x00 to 0x7F, such "
                        "as 0x37,0x48-0x4F",
                        text);
    for (unsigned address = 0; address < I2C_ADDRESSES; address++)
        if (marked[address])
            list[(*count)++] = (uint8_t)address;
    return true;
}

static bool is_video_given(const options *given)
{
    size_t cursor = 0;
    for (const char *text; (text = option_next(given, OPTION_AT, &cursor));)
        if (strstr(text, ":video=") || strstr(text, ":ddc1="))
            return true;
    const char *video = option_value(given, OPTION_VIDEO);
    return video && strcasecmp(video, "none") != 0;
}

/* The capture's Vsync and a video mode cannot both have the pin. */
static bool choose_ddc1(const options *given, crtmcu_replay_options *wanted, app_error *error)
{
    wanted->vsync = option_value(given, OPTION_VSYNC);
    if (wanted->vsync && strcmp(wanted->vsync, "none") == 0)
        return true;
    wanted->compares_ddc1 = !option_value(given, OPTION_DEVICE) && !is_video_given(given);
    return wanted->compares_ddc1 || !wanted->vsync ||
           FAIL(error, "--vsync and a video mode would both drive VSYNC; keep one");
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
    uint8_t ignored[I2C_ADDRESSES];
    crtmcu_replay_options wanted = {.size = sizeof wanted,
                                    .name = self->file.name,
                                    .read = input_stream_read,
                                    .user = &self->file,
                                    .scl = option_value(given, OPTION_SCL),
                                    .sda = option_value(given, OPTION_SDA),
                                    .warn = input_stream_warn,
                                    .ignored = ignored};
    if (!parse_boot(self->ready.machine, given, &wanted.start, error) ||
        !parse_ignored(given, ignored, &wanted.ignored_count, error) ||
        !choose_ddc1(given, &wanted, error))
        return false;
    crtmcu_error cause;
    self->replay = crtmcu_replay_new(self->ready.machine, &wanted, &cause);
    return self->replay || refuse_capture(&cause, error);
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
        return refuse_capture(&cause, error);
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
    else if (!result->acknowledges && !result->ddc1_bytes && result->ignored_messages)
        print_error("nothing was compared: --ignore leaves out every message of %s",
                    self->file.name);
    else if (!result->acknowledges && !result->ddc1_bytes)
        print_error("nothing was compared: %s has no START with a whole address after it (are "
                    "SCL and SDA swapped?)",
                    self->file.name);
    return result->matches ? STATUS_SUCCESS : STATUS_FIRMWARE_FAILED;
}

static exit_status replay(playback *self, const options *given, app_error *error)
{
    /* The dump is evidence, like the capture, so it is only read. */
    const char *eeprom = option_value(given, OPTION_EEPROM);
    catch_interrupts();
    if ((eeprom && !eeprom_load(self->ready.machine, eeprom, error)) || !play(self, given, error))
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
    playback self = {0};
    exit_status status = STATUS_BAD_INPUT;
    bool is_set_up = option_value(given, OPTION_DEVICE)
                         ? set_up_devices(&self.ready, given, error)
                         : set_up(&self.ready, given, error) &&
                               check_reset_vector(self.ready.machine, given, false, error);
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
