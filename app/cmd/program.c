/* crtmcu program */
#include "cmd/commands.h"
#include "common/progress.h"
#include "report/traces.h"
#include "setup/reset_vector.h"
#include "setup/setup.h"

#include <crtmcu/program.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char not_novateks[] =
    "The boot ROM and its protocol are crtmcu's own, not Novatek's, which are unpublished.";

typedef struct programming {
    crtmcu *machine;
    uint8_t rom[UINT16_MAX + 1];
    crtmcu_program_options options;
    bool succeeded;
    crtmcu_error failure;
    crtmcu_verify_result verify;
} programming;

static void print_help(void)
{
    puts("Usage: crtmcu program [IMAGE] --chip NAME --part FILE [OPTION...]\n\n"
         "Burns an OTP part through its pins, or reflashes an NT68F62 over DDC.");
    printf("%s\n\n", not_novateks);
    options_print_help(FOR_PROGRAM);
    puts("\nExit status: 0 success; 1 programming or its verify failed; 2 bad usage or input.\n\n"
         "Example:\n"
         "  crtmcu program fw.bin --chip nt68p61a --part chip.hex");
}

static bool is_flash(const crtmcu *machine)
{
    return strcmp(crtmcu_chip_of(machine)->rom_kind, "flash") == 0;
}

static bool options_suit_the_part(const crtmcu *machine, const options *given, app_error *error)
{
    static const option_id for_otp[] = {OPTION_SECURE, OPTION_PULSE};
    static const option_id for_flash[] = {OPTION_ERASE, OPTION_I2C_RATE};
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    if (!chip->rom_kind || strcmp(chip->rom_kind, "ROM") == 0)
        return FAIL(error,
                    "the %s has %s, so it cannot be programmed (`crtmcu run` takes the image)",
                    chip->title, chip->rom_kind ? "a mask ROM" : "no ROM");
    for (size_t i = 0; i < 2; i++) {
        option_id foreign = is_flash(machine) ? for_otp[i] : for_flash[i];
        if (option_value(given, foreign))
            return FAIL(error, "--%s is not for the %s's %s", option_name(foreign), chip->title,
                        chip->rom_kind);
    }
    const char *part = option_value(given, OPTION_PART);
    if (!part)
        return FAIL(error, "--part FILE is required: the file that keeps the part");
    if (given->image && same_file(given->image, part))
        return FAIL(error, "%s cannot be both the image and the part", part);
    if (given->image && option_value(given, OPTION_ERASE))
        return FAIL(error, "--erase takes no image; programming one erases by itself");
    if (!given->image && !option_value(given, OPTION_ERASE) && !option_value(given, OPTION_SECURE))
        return FAIL(error, "give an image, or %s", is_flash(machine) ? "--erase" : "--secure");
    return true;
}

/* Records may fill part of a ROM and leave its vectors for later. No raw image loads at 0. */
static bool is_patch(crtmcu *buffer, const options *given)
{
    app_error ignored;
    return given->image && (crtmcu_peek(buffer, 0xFFFC) & crtmcu_peek(buffer, 0xFFFD)) == 0xFF &&
           load_image_file(buffer, given->image, 0, &ignored);
}

/* The library reads images only into machines, so a second machine serves as the buffer. */
static bool read_image(const crtmcu *machine, const options *given, uint8_t *rom, app_error *error)
{
    crtmcu *buffer = crtmcu_new(CRTMCU_OPTIONS(.chip = crtmcu_chip_of(machine)->name), NULL);
    bool loaded = buffer ? !given->image || load_given_image(buffer, given, error)
                         : FAIL(error, "out of memory");
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    for (uint32_t i = 0; loaded && i < chip->rom_size; i++)
        rom[i] = crtmcu_peek(buffer, (uint16_t)(chip->rom_base + i));
    loaded = loaded && check_reset_vector(buffer, given, is_patch(buffer, given), error);
    crtmcu_free(buffer);
    return loaded;
}

static bool is_erased(crtmcu *machine)
{
    uint32_t address = crtmcu_chip_of(machine)->rom_base;
    while (address <= 0xFFFF && crtmcu_peek(machine, (uint16_t)address) == 0xFF)
        address++;
    return address > 0xFFFF;
}

/* A blank file is no firmware, and loads only at a given address; but it is a fair part. */
static bool load_part(crtmcu *machine, const char *path, app_error *error)
{
    file_content file;
    if (!read_file(path, &file, error))
        return false;
    int32_t rom_base = (int32_t)crtmcu_chip_of(machine)->rom_base;
    crtmcu_error cause;
    bool loaded = crtmcu_load_image(machine, path, file.bytes, file.size, CRTMCU_AT_END, &cause) ||
                  ((crtmcu_load_image(machine, path, file.bytes, file.size, 0, NULL) ||
                    crtmcu_load_image(machine, path, file.bytes, file.size, rom_base, NULL)) &&
                   is_erased(machine));
    free(file.bytes);
    return loaded || FAIL(error, "%s", cause.message);
}

static bool show_progress(void *machine, double done)
{
    progress_show(done, crtmcu_now(machine));
    return !was_interrupted();
}

static bool parse_pulse(programming *job, const char *text, app_error *error)
{
    crtmcu_time pulse = 0;
    crtmcu_error cause;
    if (!crtmcu_parse_time(job->machine, text, &pulse, &cause))
        return refuse_option(OPTION_PULSE, text, &cause, error);
    if (pulse > CRTMCU_SECOND)
        return FAIL(error, "--pulse %s: a pulse lasts up to 1s", text);
    /* To the library 0 means the usual width, so the shortest that there is stands for it. */
    job->options.pulse = pulse ? pulse : 1;
    return true;
}

static bool prepare(programming *job, const options *given, app_error *error)
{
    crtmcu *machine = job->machine;
    if (!options_suit_the_part(machine, given, error) ||
        !read_image(machine, given, job->rom, error))
        return false;
    const char *part = option_value(given, OPTION_PART);
    const char *pulse = option_value(given, OPTION_PULSE);
    job->options = (crtmcu_program_options){.size = sizeof job->options,
                                            .rom = given->image ? job->rom : NULL,
                                            .rom_size = crtmcu_chip_of(machine)->rom_size,
                                            .secure = option_value(given, OPTION_SECURE) != NULL,
                                            .progress = show_progress,
                                            .user = machine};
    if (pulse && !parse_pulse(job, pulse, error))
        return false;
    if (access(part, F_OK) == 0 && !load_part(machine, part, error))
        return false;
    if (is_flash(machine)) {
        crtmcu_input(machine, 0, "i2c-rate=400kHz", NULL);
        if (!option_value(given, OPTION_BOOT_ROM) && !load_boot_rom(machine, BUILT_IN, error))
            return false;
    }
    return apply_inputs(machine, given, error);
}

static void report_json(const programming *job, const char *message)
{
    json_t *report = json_pack(
        "{ss sb sI ss}", "chip", crtmcu_chip_of(job->machine)->name, "ok", job->succeeded,
        "time_ns", (json_int_t)(crtmcu_now(job->machine) / CRTMCU_NS), "message", message);
    if (job->verify.failed)
        json_object_update_new(report,
                               json_pack("{si si si}", "address", job->verify.address, "wanted",
                                         job->verify.wanted, "read", job->verify.read));
    json_dumpf(report, stdout, 0);
    putchar('\n');
    json_decref(report);
}

static void report(const programming *job, const options *given)
{
    const crtmcu_chip *chip = crtmcu_chip_of(job->machine);
    const char *channel = option_value(given, OPTION_DDC_CHANNEL);
    char done[200];
    if (is_flash(job->machine))
        snprintf(done, sizeof done, "%s and verified %uK over DDC channel %d. %s",
                 given->image ? "flashed" : "erased", chip->rom_size / 1024,
                 channel && *channel == '1', not_novateks);
    else if (job->options.rom)
        snprintf(done, sizeof done, "burnt and verified %uK%s.", chip->rom_size / 1024,
                 job->options.secure ? " and the security byte" : "");
    else
        snprintf(done, sizeof done, "burnt and verified the security byte.");
    if (option_value(given, OPTION_JSON))
        report_json(job, job->succeeded ? done : job->failure.message);
    else if (job->succeeded)
        printf("%s: %s\nThat took it %.2f s. The part is in %s.\n", chip->title, done,
               (double)crtmcu_now(job->machine) / CRTMCU_SECOND, option_value(given, OPTION_PART));
    if (!job->succeeded)
        print_error("%s", job->failure.message);
}

static void write_text(void *file, const char *text, size_t size)
{
    output_write(file, text, size);
}

static exit_status program(programming *job, const options *given, app_error *error)
{
    output_file part;
    traces files;
    catch_interrupts();
    if (!output_open(&part, option_value(given, OPTION_PART), error))
        return STATUS_BAD_INPUT;
    if (!traces_open(&files, job->machine, given, error)) {
        output_discard(&part);
        return STATUS_BAD_INPUT;
    }
    job->succeeded = crtmcu_program(job->machine, &job->options, &job->verify, &job->failure);
    progress_clear();
    app_error step;
    gather_error(error, traces_close(&files, job->machine, &step), &step);
    crtmcu_save_image(job->machine, write_text, &part);
    gather_error(error, output_commit(&part, &step), &step);
    if (*error->message)
        return STATUS_BAD_INPUT;
    report(job, given);
    if (job->succeeded)
        return STATUS_SUCCESS;
    return was_interrupted() ? STATUS_INTERRUPTED : STATUS_FIRMWARE_FAILED;
}

exit_status program_command(int argc, char **argv, app_error *error)
{
    options given;
    programming job = {.verify.size = sizeof job.verify};
    exit_status status = STATUS_BAD_INPUT;
    bool parsed = options_parse(&given, FOR_PROGRAM, argc, argv, error);
    if (parsed && option_value(&given, OPTION_HELP)) {
        print_help();
        status = STATUS_SUCCESS;
    } else if (parsed && make_machine(&job.machine, &given, error) &&
               prepare(&job, &given, error)) {
        status = program(&job, &given, error);
    }
    crtmcu_free(job.machine);
    options_free(&given);
    return status;
}
