#include "setup/options.h"

#include "common/command.h"
#include "common/files.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* getopt_long()'s own results are all below this. */
enum { FIRST_CODE = 256, NOT_AN_OPTION = 1 };

static const struct {
    int commands;
    const char *name;
    const char *value; /* NULL for a flag */
    const char *help;
} table[OPTION_COUNT] = {
    [OPTION_SCENARIO] = {0, "", "FILE", ""},
    [OPTION_CAPTURE] = {0, "", "FILE", ""},
    [OPTION_DEVICE] = {FOR_REPLAY, "device", "PART",
                       "Repeatable. Play against parts alone: 24c02,page=16."},
    [OPTION_SCL] = {FOR_REPLAY, "scl", "NAME", "The capture's clock signal. Default SCL."},
    [OPTION_SDA] = {FOR_REPLAY, "sda", "NAME", "The capture's data signal. Default SDA."},
    [OPTION_VSYNC] = {FOR_REPLAY, "vsync", "NAME",
                      "DDC1's clock, or none. Default VSYNC or VCLK, if there."},
    [OPTION_IGNORE] = {FOR_REPLAY, "ignore", "ADDR,ADDR",
                       "Repeatable. Do not compare these slaves: 0x37,0x48-0x4F."},
    [OPTION_BOOT] = {FOR_REPLAY, "boot", "TIME", "From reset to the capture. Default 100ms."},
    [OPTION_JUNIT] = {FOR_TEST, "junit", "FILE", "Also write the results as JUnit XML."},
    [OPTION_ONLY] = {FOR_TEST, "only", "TEXT", "Run only the tests with this in their names."},
    [OPTION_JOBS] = {FOR_TEST | FOR_EXPLORE, "jobs", "N",
                     "Run so many at once. Default: one for each processor."},
    [OPTION_EACH_READING] = {FOR_TEST, "each-reading", NULL,
                             "Repeat the tests under the other choices of the readings\n"
                             "that they met, and fail if the firmware depends on one."},
    [OPTION_CHIP] = {FOR_ALL | FOR_NEW | FOR_DISASM | FOR_READINGS | FOR_EXPLORE, "chip", "NAME",
                     "The chip, from `crtmcu chips`."},
    [OPTION_EXAMPLE] = {FOR_NEW, "example", "NAME",
                        "blink (default), dimmer, or edid (NT68F62, NT6862)."},
    [OPTION_IMAGE] = {FOR_TEST | FOR_REPLAY, "image", "FILE",
                      "The firmware. Default: the reference firmware."},
    [OPTION_PART] = {FOR_PROGRAM, "part", "FILE", "Keeps the part. A new one is blank. Required."},
    [OPTION_SECURE] = {FOR_PROGRAM, "secure", NULL, "OTP: burn the security byte."},
    [OPTION_PULSE] = {FOR_PROGRAM, "pulse", "TIME", "OTP: the programming pulse. Default 100us."},
    [OPTION_ERASE] = {FOR_PROGRAM, "erase", NULL, "Flash: erase it, in place of an image."},
    [OPTION_DDC_CHANNEL] = {FOR_ALL, "ddc-channel", "0|1",
                            "The one that the connector is on. Default 0."},
    [OPTION_BOOT_ROM] = {FOR_ALL, "boot-rom", "FILE",
                         "NT68F62: a dump for $7800, or builtin for crtmcu's own."},
    [OPTION_BOARD] = {FOR_RUN | FOR_TEST | FOR_REPLAY | FOR_EXPLORE, "board", "FILE",
                      "A board file in Lua; or bare, the default with an image;\n"
                      "or monitor, the default without; or monitor-osd, which\n"
                      "has an on-screen menu."},
    [OPTION_EEPROM] = {FOR_RUN | FOR_TEST | FOR_REPLAY | FOR_EXPLORE, "eeprom", "FILE",
                       "The board's first EEPROM: a dump, binary or in hex."},
    [OPTION_CRYSTAL] = {FOR_ALL, "crystal", "FREQUENCY", "Up to 24MHz. Default 8MHz."},
    [OPTION_LOAD_AT] = {FOR_ALL | FOR_DISASM | FOR_EXPLORE, "load-at", "ADDR",
                        "Where the image's address 0 lies. Raw ones end at $FFFF."},
    [OPTION_SYMBOLS] = {FOR_RUN | FOR_TEST | FOR_REPLAY | FOR_DISASM, "symbols", "FILE",
                        "From ld65's --dbgfile or -Ln. Default: IMAGE's .dbg or .lbl."},
    [OPTION_ENTRY] = {FOR_DISASM, "entry", "WHERE",
                      "Repeatable. Code begins at this address or symbol too."},
    [OPTION_OUTPUT] = {FOR_DISASM | FOR_EXPLORE, "output", "FILE",
                       "Write here, not to standard output."},
    [OPTION_LABELS] = {FOR_DISASM, "labels", "FILE", "Write the labels too, for --symbols."},
    [OPTION_GUESS] = {FOR_DISASM, "guess", NULL, "Only report which family fits. Takes --json."},
    [OPTION_BUDGET] = {FOR_EXPLORE, "budget", "TIME",
                       "Simulated time for all its trials. Default 900s."},
    [OPTION_EDID] = {FOR_RUN | FOR_TEST | FOR_REPLAY, "edid", "FILE",
                     "Serve this EDID from the reference firmware."},
    [OPTION_WRITABLE_EDID] = {FOR_RUN | FOR_TEST, "writable-edid", NULL,
                              "Let a host write that EDID, as it would a 24C02."},
    [OPTION_QUIRK] = {FOR_RUN | FOR_TEST, "quirk", "NAME",
                      "Repeatable. A fault of real monitors for that firmware,\n"
                      "such as slow. A wrong name lists them all."},
    [OPTION_CLONE] = {FOR_RUN | FOR_TEST | FOR_REPLAY, "clone", "FILE",
                      "Repeatable. That firmware answers as the monitor in a\n"
                      "capabilities string, ddcutil's output or ddccontrol-db."},
    [OPTION_VCP] = {FOR_RUN | FOR_TEST | FOR_REPLAY, "vcp", "CODE=VALUE/MAX",
                    "Repeatable. Give it a feature, as in 60=0x0F/0x12."},
    [OPTION_READING] = {FOR_ALL, "reading", "ID=CHOICE",
                        "Repeatable. A choice from `crtmcu readings`; or all at\n"
                        "once, with release=0.1 or mix=SEED."},
    [OPTION_FOR] = {FOR_RUN, "for", "TIME", "500ns, 250us, 50ms, 2s or 1200cy. Default 1s."},
    [OPTION_UNTIL] = {FOR_RUN, "until", "WHERE",
                      "Stop before the instruction at an address or symbol."},
    [OPTION_START] = {FOR_RUN, "start", "ADDR",
                      "Skip the reset sequence: cycle 0 fetches from ADDR."},
    [OPTION_VIDEO] = {FOR_RUN | FOR_TEST | FOR_REPLAY, "video", "MODE",
                      "none, 1024x768@85, 71.5kHz@60 or an X11 modeline;\n"
                      "then ,composite ,composite-xor ,standby ,suspend ,off."},
    [OPTION_AT] = {FOR_RUN | FOR_TEST | FOR_PROGRAM | FOR_REPLAY, "at", "TIME:WHAT=VALUE",
                   "Repeatable. P15=0, P15=z, ADC0=2.35V, VDD=3.5V,\n"
                   "video=MODE, ddc1=128 or 'i2c=w1@0x50 0 r128'."},
    [OPTION_DRIVE] = {FOR_RUN, "drive", "FILE",
                      "Drive the pins that are named in this VCD, .sr or CSV."},
    [OPTION_MAP] = {FOR_RUN, "map", "SIGNAL=PIN", "Repeatable. Drive a pin from another signal."},
    [OPTION_WIRE] = {FOR_RUN | FOR_TEST | FOR_REPLAY, "wire", "PIN=PIN",
                     "Repeatable. Join two pins, or tie one: P16=GND."},
    [OPTION_I2C_RATE] = {FOR_ALL & ~FOR_REPLAY, "i2c-rate", "FREQUENCY",
                         "The DDC host's clock, up to 400kHz."},
    [OPTION_VCD] = {FOR_ALL, "vcd", "FILE", "Write the probed pins as a VCD."},
    [OPTION_PROBE] = {FOR_ALL, "probe", "PIN,PIN", "Repeatable. The pins for --vcd. Default: all."},
    [OPTION_BUS_TRACE] = {FOR_RUN | FOR_PROGRAM | FOR_REPLAY, "bus-trace", "FILE",
                          "Write a line a cycle: CYCLE r|w ADDR DATA."},
    [OPTION_JSON] = {FOR_RUN | FOR_PROGRAM | FOR_REPLAY | FOR_DISASM | FOR_READINGS | FOR_EXPLORE,
                     "json", NULL, "Print the result as one JSON object."},
    [OPTION_LOG] = {FOR_EXEC, "log", "FILE", "Write the traffic, decoded. - is standard error."},
    [OPTION_SCREENSHOT] = {FOR_RUN, "screenshot", "FILE", "Draw the tube at the end, as a PNG."},
    [OPTION_COVERAGE] = {FOR_RUN | FOR_TEST, "coverage", "FILE",
                         "Write the lines, or a dump's addresses, that ran, for lcov."},
    [OPTION_PROFILE] = {FOR_RUN | FOR_TEST, "profile", "FILE",
                        "Write cycles by function, interrupt latency, stack depth."},
    [OPTION_CODE_LOG] = {FOR_RUN | FOR_DISASM, "code-log", "FILE",
                         "What has run of the image. Runs add to it; disasm reads it."},
    [OPTION_SAVE] = {FOR_RUN, "save", "FILE", "Write a snapshot at the end."},
    [OPTION_LOAD] = {FOR_RUN, "load", "FILE", "Start from a snapshot. --for is then time to add."},
    [OPTION_COMMANDS] = {FOR_DEBUG, "commands", "FILE", "Repeatable. Run these commands first."},
    [OPTION_PORT] = {FOR_SERVE, "port", "N", "On 127.0.0.1. Default 6502; 0 picks a free one."},
    [OPTION_STRICT] = {FOR_RUN | FOR_TEST, "strict", NULL, "Make any finding a failure."},
    [OPTION_NO_FINDINGS] = {FOR_RUN | FOR_TEST, "no-findings", NULL,
                            "Do not check against the datasheet's rules."},
    [OPTION_SEED] = {FOR_ALL, "seed", "N", "For RAM and registers at power-up. Default 0."},
    [OPTION_NO_SHORTCUTS] = {FOR_ALL, "no-shortcuts", NULL,
                             "Deliver every edge: slower, same results."},
    [OPTION_NO_NATIVE] = {FOR_ALL, "no-native", NULL, "Only interpret: slower, same results."},
    [OPTION_HELP] = {FOR_ALL | FOR_NEW | FOR_DISASM | FOR_READINGS | FOR_EXPLORE, "help", NULL,
                     "Print this help."},
};

const char *option_name(option_id id)
{
    return table[id].name;
}

void options_print_help(int command)
{
    for (int id = 0; id < OPTION_COUNT; id++) {
        if (!(table[id].commands & command))
            continue;
        bool is_folder = command == FOR_EXPLORE && id == OPTION_OUTPUT;
        const char *value = is_folder ? "DIR" : table[id].value;
        char head[40];
        snprintf(head, sizeof head, "--%s %s", table[id].name, value ? value : "");
        for (const char *line = is_folder ? "The folder for its files. Required." : table[id].help;
             *line; head[0] = '\0') {
            int length = (int)strcspn(line, "\n");
            printf("  %-22s %.*s\n", head, length, line);
            line += length + (line[length] == '\n');
        }
    }
}

static bool take_operand(options *self, int command, const char *path, app_error *error)
{
    if (command == FOR_TEST || command == FOR_REPLAY) {
        option_id id = command == FOR_TEST ? OPTION_SCENARIO : OPTION_CAPTURE;
        self->given[self->count++] = (given_option){id, path};
        return true;
    }
    if (self->image)
        return FAIL(error,
                    "\"%s\" and \"%s\" cannot both be the image (a value with spaces needs "
                    "quotes)",
                    self->image, path);
    self->image = path;
    return true;
}

/* An abbreviation is refused, since any new option could make it ambiguous. */
static bool take_option(options *self, int code, const char *typed, const char *command,
                        app_error *error)
{
    int length = (int)strcspn(typed, "=");
    int id = code == 'h' ? OPTION_HELP : (code < FIRST_CODE ? optopt : code) - FIRST_CODE;
    if (id < 0 || (code != 'h' && (size_t)length != strlen(table[id].name) + 2))
        return FAIL(error, "there is no option %.*s (`crtmcu %s --help` lists them)", length, typed,
                    command);
    if (code == ':')
        return FAIL(error, "%s needs a value: %s", typed, table[id].value);
    if (code == '?')
        return FAIL(error, "--%s takes no value", table[id].name);
    self->given[self->count++] = (given_option){(option_id)id, table[id].value ? optarg : ""};
    return true;
}

bool options_parse(options *self, int command, int argc, char **argv, app_error *error)
{
    *self = (options){.given = calloc((size_t)argc, sizeof *self->given)};
    if (!self->given)
        return FAIL(error, "out of memory");
    struct option known[OPTION_COUNT + 1] = {0};
    for (int id = 0, count = 0; id < OPTION_COUNT; id++)
        if (table[id].commands & command)
            known[count++] =
                (struct option){table[id].name, table[id].value ? required_argument : no_argument,
                                NULL, FIRST_CODE + id};
    while (optind < argc) {
        const char *typed = argv[optind];
        if (typed[0] == '-' && typed[1] != '-' && strlen(typed) > 2)
            return FAIL(error, "there is no option %s (options begin with two dashes)", typed);
        int code = getopt_long(argc, argv, "-:h", known, NULL);
        if (code == -1)
            break;
        if (code == NOT_AN_OPTION ? !take_operand(self, command, optarg, error)
                                  : !take_option(self, code, typed, argv[0], error))
            return false;
    }
    for (; optind < argc; optind++)
        if (!take_operand(self, command, argv[optind], error))
            return false;
    return true;
}

void options_free(options *self)
{
    free(self->given);
}

const char *option_next(const options *self, option_id id, size_t *cursor)
{
    while (*cursor < self->count) {
        const given_option *each = &self->given[(*cursor)++];
        if (each->id == id)
            return each->value;
    }
    return NULL;
}

const char *option_value(const options *self, option_id id)
{
    for (size_t i = self->count; i > 0; i--)
        if (self->given[i - 1].id == id)
            return self->given[i - 1].value;
    return NULL;
}

bool option_is_path(option_id id, const char *value)
{
    if (id == OPTION_BOARD)
        return strcmp(value, "bare") != 0 && strcmp(value, "monitor") != 0 &&
               strcmp(value, "monitor-osd") != 0;
    if (id == OPTION_BOOT_ROM)
        return strcmp(value, BUILT_IN) != 0;
    return table[id].value && strcmp(table[id].value, "FILE") == 0;
}

bool overwrites_nothing(const options *given, option_id id, app_error *error)
{
    const char *path = option_value(given, id);
    bool clashes = path && given->image && same_file(path, given->image);
    for (size_t i = 0; path && !clashes && i < given->count; i++) {
        const given_option *other = &given->given[i];
        bool is_update = id == OPTION_SAVE && other->id == OPTION_LOAD;
        clashes = other->id != id && !is_update && option_is_path(other->id, other->value) &&
                  same_file(path, other->value);
    }
    return !clashes ||
           FAIL(error, "--%s %s would overwrite another file of this run", option_name(id), path);
}

void options_warn(const options *self, const char *format, ...)
{
    app_error warning = {"warning: "};
    size_t used = strlen(warning.message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message + used, sizeof warning.message - used, format, arguments);
    va_end(arguments);
    if (self->warn)
        self->warn(self->warn_user, warning.message);
    else
        print_error("%s", warning.message);
}
