/* crtmcu replay */
#include "cmd/commands.h"
#include "common/progress.h"
#include "replay/verdict.h"
#include "report/traces.h"
#include "setup/board.h"
#include "setup/setup.h"

#include <string.h>

#define DEFAULT_BOOT (100 * CRTMCU_MS)
#define LONGEST_BOOT (3600 * CRTMCU_SECOND)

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

static const char *value_or(const options *given, option_id id, const char *otherwise)
{
    const char *value = option_value(given, id);
    return value ? value : otherwise;
}

static const char *scl_pin(const options *given)
{
    return strcmp(value_or(given, OPTION_DDC_CHANNEL, "0"), "1") == 0 ? "SCL1" : "SCL";
}

static const char *sda_pin(const options *given)
{
    return strcmp(value_or(given, OPTION_DDC_CHANNEL, "0"), "1") == 0 ? "SDA1" : "SDA";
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
    if (snprintf(spec, sizeof spec, "%s,scl=SCL,sda=SDA", device) >= (int)sizeof spec)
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
    return *boot <= LONGEST_BOOT || FAIL(error, "--boot %s: it takes up to an hour", text);
}

/* The traces are kept after a failure, as they show what led to it. */
static bool play(player *playing, const setup *ready, const options *given, app_error *error)
{
    traces files;
    if (!traces_open(&files, ready->machine, given, error))
        return false;
    while (player_advance(playing) && !was_interrupted() && !traces_failed(&files) &&
           !board_file_failure(ready->board))
        progress_show(words_share_read(&playing->source->file->in), crtmcu_now(ready->machine));
    progress_clear();
    bool traced = traces_close(&files, ready->machine, error);
    if (board_file_failure(ready->board))
        return FAIL(error, "%s", board_file_failure(ready->board));
    if (playing->state == PLAYER_OUT_OF_MEMORY)
        return FAIL(error, "out of memory");
    return traced && !vcd_failed(playing->source->file);
}

static exit_status status_of(const player *played)
{
    uint16_t pc = (uint16_t)crtmcu_get(played->machine, CRTMCU_PC);
    if (was_interrupted())
        return STATUS_INTERRUPTED;
    if (played->state == PLAYER_UNDEFINED_OPCODE)
        print_error("undefined opcode $%02X at $%04X", crtmcu_peek(played->machine, pc), pc);
    else if (played->state == PLAYER_SCL_STUCK)
        print_error("SCL rose at %.6f ms in the capture, but stays low in the simulation; the "
                    "rest was not played",
                    (double)played->step.rise / CRTMCU_MS);
    else if (!played->result.acknowledges)
        print_error("nothing was compared: %s has no START with a whole address after it (are "
                    "SCL and SDA swapped?)",
                    played->source->file->in.name);
    return replay_matches(played) ? STATUS_SUCCESS : STATUS_FIRMWARE_FAILED;
}

static exit_status replay(const setup *ready, capture *source, const options *given,
                          app_error *error)
{
    crtmcu_time boot = 0;
    player playing;
    if (!parse_boot(ready->machine, given, &boot, error) ||
        !player_begin(&playing, ready->machine, source, scl_pin(given), sda_pin(given), boot))
        return STATUS_BAD_INPUT;
    output_file eeprom;
    catch_interrupts();
    bool played = eeprom_open(&eeprom, ready->machine, given, error) &&
                  play(&playing, ready, given, error) &&
                  eeprom_commit(&eeprom, ready->machine, error);
    output_discard(&eeprom);
    player_end(&playing);
    if (!played)
        return STATUS_BAD_INPUT;
    if (!option_value(given, OPTION_JSON)) {
        print_verdict(&playing);
    } else if (!print_verdict_json(&playing)) {
        print_error("out of memory");
        return STATUS_BAD_INPUT;
    }
    fflush(stdout);
    return status_of(&playing);
}

static exit_status set_up_and_replay(const options *given, app_error *error)
{
    const char *device = option_value(given, OPTION_DEVICE);
    setup ready = {0};
    capture source = {0};
    exit_status status = STATUS_BAD_INPUT;
    if ((device ? set_up_device(&ready, given, device, error) : set_up(&ready, given, error)) &&
        capture_open(&source, option_value(given, OPTION_CAPTURE),
                     value_or(given, OPTION_SCL, "SCL"), value_or(given, OPTION_SDA, "SDA")))
        status = replay(&ready, &source, given, error);
    capture_close(&source);
    tear_down(&ready);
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
