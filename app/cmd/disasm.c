/* crtmcu disasm */
#include "cmd/commands.h"
#include "common/files.h"
#include "report/guess_report.h"
#include "setup/setup.h"

#include <stdlib.h>
#include <string.h>

typedef struct job {
    const options *given;
    crtmcu *machine;
    file_content image;
    file_content symbols;
    uint16_t *entries;
    crtmcu_dump dump;
    crtmcu_code_log *log;
    output_file labels;
    guess_report guess;
    output_file output;
    bool has_begun;
} job;

static void print_help(void)
{
    puts("Usage: crtmcu disasm IMAGE [OPTION...]\n\n"
         "Finds the code, and writes source that ca65 assembles back to the image. A log from\n"
         "`crtmcu run --code-log` or `crtmcu explore` adds all that has run.\n"
         "Without --chip it reports which family fits best, and disassembles for that.\n"
         "The .lbl and .dbg files beside the image are read only for an --entry that is a "
         "symbol.\n");
    options_print_help(FOR_DISASM);
    puts("\nExit status: 0 success, even if it cannot tell the family; 2 bad usage or input.\n\n"
         "Example:\n"
         "  crtmcu disasm dump.bin --chip nt6862 --entry 0x9000 --output dump.s");
}

static bool options_agree(const options *given, app_error *error)
{
    bool guesses = option_value(given, OPTION_GUESS);
    if (!given->image)
        return FAIL(error, "give an image (`crtmcu disasm --help` has an example)");
    if (guesses && option_value(given, OPTION_CHIP))
        return FAIL(error, "--guess weighs every family; drop --chip");
    if (!guesses && option_value(given, OPTION_JSON))
        return FAIL(error, "--json needs --guess");
    if (guesses && (option_value(given, OPTION_LABELS) || option_value(given, OPTION_CODE_LOG)))
        return FAIL(error, "--guess disassembles nothing; drop --labels and --code-log");
    return overwrites_nothing(given, OPTION_OUTPUT, error) &&
           overwrites_nothing(given, OPTION_LABELS, error);
}

static bool choose_chip(job *self, const char *chip, app_error *error)
{
    const char *symbols = option_value(self->given, OPTION_SYMBOLS);
    crtmcu_error cause;
    crtmcu_free(self->machine);
    self->machine = crtmcu_new(CRTMCU_OPTIONS(.chip = chip), &cause);
    if (!self->machine ||
        (symbols && !crtmcu_load_symbols(self->machine, symbols, self->symbols.bytes,
                                         self->symbols.size, &cause)))
        return FAIL(error, "%s", cause.message);
    const char *entry = NULL;
    for (size_t cursor = 0; !symbols && (entry = option_next(self->given, OPTION_ENTRY, &cursor));)
        if (is_symbol(entry))
            return load_symbols_beside(self->machine, self->given->image, entry, error);
    return true;
}

static bool parse_addresses(job *self, app_error *error)
{
    const char *text = option_value(self->given, OPTION_LOAD_AT);
    uint16_t address = 0;
    crtmcu_error cause;
    if (is_symbol(text))
        return FAIL(error, "--load-at: \"%s\" is not an address (try 0x8000)", text);
    if (text && !crtmcu_parse_address(self->machine, text, &address, &cause))
        return refuse_option(OPTION_LOAD_AT, text, &cause, error);
    self->dump.load_at = text ? address : CRTMCU_AT_END;
    self->entries = calloc(self->given->count + 1, sizeof *self->entries);
    if (!self->entries)
        return FAIL(error, "out of memory");
    self->dump.entries = self->entries;
    for (size_t cursor = 0; (text = option_next(self->given, OPTION_ENTRY, &cursor));)
        if (!crtmcu_parse_address(self->machine, text, &self->entries[self->dump.entry_count++],
                                  &cause))
            return refuse_option(OPTION_ENTRY, text, &cause, error);
    return true;
}

/* An image that does not load gets its error from the disassembler. */
static void check_symbols(job *self)
{
    const crtmcu_dump *dump = &self->dump;
    if (has_source_lines(self->machine) && crtmcu_load_image(self->machine, dump->name, dump->bytes,
                                                             dump->byte_count, dump->load_at, NULL))
        warn_of_mismatch(self->machine, self->given);
}

static bool prepare(job *self, app_error *error)
{
    const char *chip = option_value(self->given, OPTION_CHIP);
    const char *symbols = option_value(self->given, OPTION_SYMBOLS);
    if (!read_file(self->given->image, &self->image, error) ||
        (symbols && !read_file(symbols, &self->symbols, error)))
        return false;
    self->dump = (crtmcu_dump){.size = sizeof self->dump,
                               .name = self->given->image,
                               .bytes = self->image.bytes,
                               .byte_count = self->image.size};
    /* The guess needs the entries, so a bare CPU holds their symbols until it is made. */
    if (!choose_chip(self, chip ? chip : "6502", error) || !parse_addresses(self, error))
        return false;
    crtmcu_error cause;
    if (!chip && !crtmcu_guess_chip(&self->dump, guess_add, &self->guess, &cause))
        return FAIL(error, "%s", cause.message);
    if (!chip && !choose_chip(self, guess_chip(&self->guess), error))
        return false;
    check_symbols(self);
    return true;
}

static bool read_logs(job *self, app_error *error)
{
    const crtmcu_dump *dump = &self->dump;
    crtmcu_error cause;
    if (!option_value(self->given, OPTION_CODE_LOG))
        return true;
    if (!crtmcu_load_image(self->machine, dump->name, dump->bytes, dump->byte_count, dump->load_at,
                           &cause) ||
        !(self->log = crtmcu_code_log_new(self->machine, &cause)))
        return FAIL(error, "%s", cause.message);
    size_t cursor = 0;
    for (const char *path; (path = option_next(self->given, OPTION_CODE_LOG, &cursor));)
        if (!code_log_add_file(self->log, path, error))
            return false;
    return true;
}

static void write_label(void *user, const char *text, size_t size)
{
    output_write(user, text, size);
}

static bool write_labels(job *self, app_error *error)
{
    crtmcu_error cause;
    return !self->labels.stream ||
           ((crtmcu_disassemble_with_log(self->machine, &self->dump, self->log,
                                         CRTMCU_LISTING_LABELS, write_label, &self->labels,
                                         &cause) ||
             FAIL(error, "%s", cause.message)) &&
            output_commit(&self->labels, error));
}

/* The report waits for the first line, so that a refused image prints nothing. */
static void write_source(void *user, const char *text, size_t size)
{
    job *self = user;
    if (!self->has_begun && self->guess.count) {
        guess_print(&self->guess, "; ", self->output.stream);
        output_write(&self->output, "\n", 1);
    }
    self->has_begun = true;
    output_write(&self->output, text, size);
}

static bool write_result(job *self, app_error *error)
{
    const char *path = option_value(self->given, OPTION_OUTPUT);
    bool to_file = path && is_replaceable(path);
    if (to_file)
        self->dump.source_name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *labels = option_value(self->given, OPTION_LABELS);
    if (!output_open(&self->output, path ? path : "-", error) ||
        (labels && !output_open(&self->labels, labels, error)))
        return false;
    crtmcu_error cause;
    if (option_value(self->given, OPTION_JSON))
        guess_print_json(&self->guess, self->output.stream);
    else if (option_value(self->given, OPTION_GUESS))
        guess_print(&self->guess, "", self->output.stream);
    else if (!crtmcu_disassemble_with_log(self->machine, &self->dump, self->log,
                                          CRTMCU_LISTING_SOURCE, write_source, self, &cause))
        return FAIL(error, "%s", cause.message);
    if (!output_commit(&self->output, error) || !write_labels(self, error))
        return false;
    if (to_file && self->has_begun && self->guess.count)
        guess_print(&self->guess, "", stdout);
    return true;
}

exit_status disasm_command(int argc, char **argv, app_error *error)
{
    options given;
    job self = {.given = &given};
    bool done = options_parse(&given, FOR_DISASM, argc, argv, error);
    if (done && option_value(&given, OPTION_HELP))
        print_help();
    else
        done = done && options_agree(&given, error) && prepare(&self, error) &&
               read_logs(&self, error) && write_result(&self, error);
    output_discard(&self.output);
    output_discard(&self.labels);
    crtmcu_code_log_free(self.log);
    crtmcu_free(self.machine);
    free(self.entries);
    free(self.symbols.bytes);
    free(self.image.bytes);
    options_free(&given);
    return done ? STATUS_SUCCESS : STATUS_BAD_INPUT;
}
