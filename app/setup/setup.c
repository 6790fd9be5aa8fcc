#include "setup/setup.h"

#include "common/command.h"
#include "common/embedded_files.h"
#include "common/files.h"
#include "setup/board.h"
#include "setup/readings.h"
#include "setup/reference.h"
#include "setup/snapshot.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool refuse_option(option_id id, const char *value, const crtmcu_error *cause, app_error *error)
{
    return FAIL(error, "--%s %.80s: %s", option_name(id), value, cause->message);
}

static bool parse_seed(const char *text, uint64_t *seed, app_error *error)
{
    char *end = NULL;
    errno = 0;
    *seed = strtoull(text, &end, strncmp(text, "0x", 2) == 0 ? 16 : 10);
    if (*text < '0' || *text > '9' || *end || errno)
        return FAIL(error, "--seed: \"%s\" is not a whole number of up to 64 bits", text);
    return true;
}

bool load_boot_rom(crtmcu *machine, const char *path, app_error *error)
{
    const embedded_file *own =
        strcmp(path, BUILT_IN) == 0 ? find_embedded_file(embedded_firmware, "boot.bin") : NULL;
    file_content file = {0};
    if (!own && !read_file(path, &file, error))
        return false;
    crtmcu_error cause;
    bool loaded = crtmcu_load_boot_rom(machine, path, own ? own->bytes : file.bytes,
                                       own ? own->size : file.size, &cause);
    free(file.bytes);
    return loaded || FAIL(error, "%s", cause.message);
}

static bool apply_readings(crtmcu *machine, const options *given, app_error *error)
{
    return set_given_readings(machine, given,
                              given->skips_foreign_readings ? SKIP_FOREIGN : REFUSE_FOREIGN, error);
}

bool make_machine(crtmcu **machine, const options *given, app_error *error)
{
    crtmcu_options chosen = {
        .size = sizeof chosen,
        .chip = option_value(given, OPTION_CHIP),
        .no_shortcuts = option_value(given, OPTION_NO_SHORTCUTS) != NULL,
        .no_native = option_value(given, OPTION_NO_NATIVE) != NULL,
        .no_findings = option_value(given, OPTION_NO_FINDINGS) != NULL,
    };
    const char *seed = option_value(given, OPTION_SEED);
    const char *crystal = option_value(given, OPTION_CRYSTAL);
    const char *channel = option_value(given, OPTION_DDC_CHANNEL);
    const char *boot_rom = option_value(given, OPTION_BOOT_ROM);
    crtmcu_error cause;
    if (!chosen.chip)
        return FAIL(error, "--chip is required (`crtmcu chips` lists them%s)",
                    given->image ? ", `crtmcu disasm IMAGE --guess` tells which fits, and `crtmcu "
                                   "explore` finds a board too"
                                 : "");
    if (seed && !parse_seed(seed, &chosen.seed, error))
        return false;
    if (crystal && !crtmcu_parse_frequency(crystal, &chosen.crystal_hz, &cause))
        return refuse_option(OPTION_CRYSTAL, crystal, &cause, error);
    if (channel && strcmp(channel, "0") != 0 && strcmp(channel, "1") != 0)
        return FAIL(error, "--ddc-channel is 0 or 1, not \"%s\"", channel);
    chosen.ddc_channel = channel && *channel == '1';
    *machine = crtmcu_new(&chosen, &cause);
    if (!*machine)
        return FAIL(error, "%s", cause.message);
    return apply_readings(*machine, given, error) &&
           (!boot_rom || load_boot_rom(*machine, boot_rom, error));
}

bool load_image_file(crtmcu *machine, const char *path, int32_t load_at, app_error *error)
{
    file_content file;
    if (!read_file(path, &file, error))
        return false;
    crtmcu_error cause;
    bool loaded = crtmcu_load_image(machine, path, file.bytes, file.size, load_at, &cause);
    free(file.bytes);
    return loaded || FAIL(error, "%s", cause.message);
}

bool load_given_image(crtmcu *machine, const options *given, app_error *error)
{
    const char *load_at = option_value(given, OPTION_LOAD_AT);
    uint16_t address = 0;
    crtmcu_error cause;
    if (is_symbol(load_at))
        return FAIL(error, "--load-at: \"%s\" is not an address (try 0x8000)", load_at);
    if (load_at && !crtmcu_parse_address(machine, load_at, &address, &cause))
        return refuse_option(OPTION_LOAD_AT, load_at, &cause, error);
    return load_image_file(machine, given->image, load_at ? address : CRTMCU_AT_END, error);
}

static bool load_firmware(crtmcu *machine, const options *given, app_error *error)
{
    const char *edid = option_value(given, OPTION_EDID);
    const char *symbols = option_value(given, OPTION_SYMBOLS);
    if (given->image) {
        static const option_id for_reference[] = {OPTION_WRITABLE_EDID, OPTION_QUIRK, OPTION_CLONE,
                                                  OPTION_VCP};
        for (size_t i = 0; i < sizeof for_reference / sizeof for_reference[0]; i++)
            if (option_value(given, for_reference[i]))
                return FAIL(error, "--%s is for the reference firmware, not for %s",
                            option_name(for_reference[i]), given->image);
        if (edid)
            return FAIL(error, "--edid is for the reference firmware; %s serves its own",
                        given->image);
        return load_given_image(machine, given, error) && load_given_symbols(machine, given, error);
    }
    if (symbols || option_value(given, OPTION_LOAD_AT))
        return FAIL(error, "--%s needs an image", symbols ? "symbols" : "load-at");
    return reference_load(machine, given, error) && load_given_symbols(machine, given, error);
}

/* Cuts `text` at the first `mark`: the part before goes to `head`, and the rest is returned. */
static const char *split(const char *text, char mark, char *head, size_t size)
{
    const char *at = strchr(text, mark);
    if (!at || (size_t)(at - text) >= size)
        return NULL;
    snprintf(head, size, "%.*s", (int)(at - text), text);
    return at + 1;
}

static bool explain(crtmcu_error *error, const char *message)
{
    snprintf(error->message, sizeof error->message, "%s", message);
    return false;
}

static bool parse_at(crtmcu *machine, const char *value, crtmcu_time *time, const char **assignment,
                     crtmcu_error *error)
{
    char when[64];
    *assignment = split(value, ':', when, sizeof when);
    if (!*assignment)
        return explain(error, "it takes TIME:WHAT=VALUE, such as 10ms:P15=0");
    return crtmcu_parse_time(machine, when, time, error);
}

static bool apply_at(crtmcu *machine, const options *given, const char *value, crtmcu_error *error)
{
    crtmcu_time time = 0;
    const char *assignment = NULL;
    if (!parse_at(machine, value, &time, &assignment, error) ||
        !crtmcu_input(machine, time, assignment, error))
        return false;
    if (time + CRTMCU_MS / 10 < crtmcu_now(machine))
        options_warn(given,
                     "--at %.80s happens at once, as times count from reset and the "
                     "snapshot is at %.6g ms",
                     value, (double)crtmcu_now(machine) / CRTMCU_MS);
    return true;
}

static bool apply_wire(crtmcu *machine, const char *value, crtmcu_error *error)
{
    char first[64];
    const char *second = split(value, '=', first, sizeof first);
    if (!second)
        return explain(error, "it takes two pins, such as SCL0=SCL1");
    return crtmcu_wire(machine, first, second, error);
}

/* --video and --i2c-rate are inputs of the same name at time 0. */
static bool apply_input(crtmcu *machine, option_id id, const char *value, crtmcu_error *error)
{
    size_t size = strlen(option_name(id)) + strlen(value) + 2;
    char *assignment = malloc(size);
    if (!assignment)
        return explain(error, "out of memory");
    snprintf(assignment, size, "%s=%s", option_name(id), value);
    bool applied = crtmcu_input(machine, 0, assignment, error);
    free(assignment);
    return applied;
}

static bool apply_address(crtmcu *machine, option_id id, const char *value, crtmcu_error *error)
{
    uint16_t address = 0;
    if (!crtmcu_parse_address(machine, value, &address, error))
        return false;
    if (id == OPTION_START)
        crtmcu_set(machine, CRTMCU_PC, address);
    else
        crtmcu_set_breakpoint(machine, address, true);
    return true;
}

static bool apply(crtmcu *machine, const options *given, option_id id, const char *value,
                  crtmcu_error *error)
{
    switch (id) {
    case OPTION_START:
    case OPTION_UNTIL:
        return apply_address(machine, id, value, error);
    case OPTION_WIRE:
        return apply_wire(machine, value, error);
    case OPTION_AT:
        return apply_at(machine, given, value, error);
    default:
        return apply_input(machine, id, value, error);
    }
}

bool apply_inputs(crtmcu *machine, const options *given, app_error *error)
{
    static const option_id order[] = {OPTION_START, OPTION_UNTIL,    OPTION_WIRE,
                                      OPTION_VIDEO, OPTION_I2C_RATE, OPTION_AT};
    /* The command line's readings override those that a board file or a snapshot has set. */
    if (!apply_readings(machine, given, error))
        return false;
    for (size_t i = 0; i < sizeof order / sizeof order[0]; i++) {
        size_t cursor = 0;
        crtmcu_error cause;
        for (const char *value; (value = option_next(given, order[i], &cursor));)
            if (!snapshot_has_option(machine, order[i], value) &&
                !apply(machine, given, order[i], value, &cause))
                return refuse_option(order[i], value, &cause, error);
    }
    return true;
}

void warn_of_late_inputs(const setup *ready, const options *given)
{
    if (option_value(given, OPTION_SAVE))
        return;
    size_t cursor = 0;
    for (const char *value; (value = option_next(given, OPTION_AT, &cursor));) {
        crtmcu_time time = 0;
        const char *assignment = NULL;
        crtmcu_error error;
        if (parse_at(ready->machine, value, &time, &assignment, &error) && time > ready->duration)
            options_warn(given, "--at %.80s comes after the run's end (--for gives more time)",
                         value);
    }
}

uint16_t reset_address(crtmcu *machine)
{
    return (uint16_t)(crtmcu_peek(machine, RESET_VECTOR) | crtmcu_peek(machine, RESET_VECTOR + 1)
                                                               << 8);
}

bool set_up(setup *self, const options *given, app_error *error)
{
    *self = (setup){.duration = CRTMCU_SECOND};
    bool made = option_value(given, OPTION_LOAD)
                    ? snapshot_load(self, given, error) &&
                          reference_replace_edid(self->machine, given, error)
                    : make_machine(&self->machine, given, error) &&
                          load_firmware(self->machine, given, error) &&
                          fit_board(&self->board, self->machine, given, error);
    if (!made)
        return false;
    const char *duration = option_value(given, OPTION_FOR);
    crtmcu_error cause;
    if (duration && !crtmcu_parse_time(self->machine, duration, &self->duration, &cause))
        return refuse_option(OPTION_FOR, duration, &cause, error);
    self->duration += self->begins;
    if (self->duration > CRTMCU_TIME_MAX)
        self->duration = CRTMCU_TIME_MAX;
    return apply_inputs(self->machine, given, error) &&
           snapshot_note_options(self->machine, given, error) &&
           code_log_open(&self->code_log, self->machine, given, error);
}

void tear_down(setup *self)
{
    crtmcu_original_free(self->original);
    crtmcu_code_log_free(self->code_log);
    crtmcu_free(self->machine);
    board_file_free(self->board);
    *self = (setup){0};
}
