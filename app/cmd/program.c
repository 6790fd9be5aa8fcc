/* crtmcu program */
#include "cmd/commands.h"
#include "common/progress.h"
#include "program/programmer.h"
#include "report/traces.h"
#include "setup/setup.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char not_novateks[] =
    "The boot ROM and its protocol are crtmcu's own, not Novatek's, which are unpublished.";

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

/* The library reads an image into a machine, so a second one stands in for the programmer's buffer.
 */
static bool read_image(const crtmcu *machine, const options *given, uint8_t *image,
                       app_error *error)
{
    crtmcu *buffer = crtmcu_new(CRTMCU_OPTIONS(.chip = crtmcu_chip_of(machine)->name), NULL);
    bool loaded = buffer ? !given->image || load_given_image(buffer, given, error)
                         : FAIL(error, "out of memory");
    for (uint32_t address = crtmcu_chip_of(machine)->rom_base; loaded && address <= 0xFFFF;
         address++)
        image[address] = crtmcu_peek(buffer, (uint16_t)address);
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

static bool prepare(programming *job, const options *given, uint8_t *image, app_error *error)
{
    crtmcu *machine = job->machine;
    if (!options_suit_the_part(machine, given, error) || !read_image(machine, given, image, error))
        return false;
    const char *part = option_value(given, OPTION_PART);
    const char *pulse = option_value(given, OPTION_PULSE);
    const char *channel = option_value(given, OPTION_DDC_CHANNEL);
    job->image = given->image || is_flash(machine) ? image : NULL;
    job->secure = option_value(given, OPTION_SECURE) != NULL;
    job->ddc_channel = channel && *channel == '1';
    job->pulse = 100 * CRTMCU_US;
    crtmcu_error cause;
    if (pulse && !crtmcu_parse_time(machine, pulse, &job->pulse, &cause))
        return refuse_option(OPTION_PULSE, pulse, &cause, error);
    if (job->pulse > CRTMCU_SECOND)
        return FAIL(error, "--pulse %s: a pulse lasts up to 1s", pulse);
    if (access(part, F_OK) == 0 && !load_part(machine, part, error))
        return false;
    if (is_flash(machine)) {
        programmer_input(job, 0, "i2c-rate=400kHz");
        if (!option_value(given, OPTION_BOOT_ROM) && !load_boot_rom(machine, BUILT_IN, error))
            return false;
    }
    return apply_inputs(machine, given, error);
}

static void report_json(const programming *job, const char *message)
{
    json_t *report = json_pack(
        "{ss sb sI ss}", "chip", crtmcu_chip_of(job->machine)->name, "ok", !job->message[0],
        "time_ns", (json_int_t)(crtmcu_now(job->machine) / CRTMCU_NS), "message", message);
    if (job->verify_failed)
        json_object_update_new(report, json_pack("{si si si}", "address", job->address, "wanted",
                                                 job->wanted, "read", job->read));
    json_dumpf(report, stdout, 0);
    putchar('\n');
    json_decref(report);
}

static void report(const programming *job, const options *given)
{
    const crtmcu_chip *chip = crtmcu_chip_of(job->machine);
    char done[200];
    if (is_flash(job->machine))
        snprintf(done, sizeof done, "%s and verified %uK over DDC channel %u. %s",
                 given->image ? "flashed" : "erased", chip->rom_size / 1024, job->ddc_channel,
                 not_novateks);
    else if (job->image)
        snprintf(done, sizeof done, "burnt and verified %uK%s.", chip->rom_size / 1024,
                 job->secure ? " and the security byte" : "");
    else
        snprintf(done, sizeof done, "burnt and verified the security byte.");
    if (option_value(given, OPTION_JSON))
        report_json(job, job->message[0] ? job->message : done);
    else if (!job->message[0])
        printf("%s: %s\nThat took it %.2f s. The part is in %s.\n", chip->title, done,
               (double)crtmcu_now(job->machine) / CRTMCU_SECOND, option_value(given, OPTION_PART));
    if (job->message[0])
        print_error("%s", job->message);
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
    bool succeeded = is_flash(job->machine) ? program_flash(job) : program_otp(job);
    progress_clear();
    app_error step;
    gather_error(error, traces_close(&files, job->machine, &step), &step);
    crtmcu_save_image(job->machine, write_text, &part);
    gather_error(error, output_commit(&part, &step), &step);
    if (*error->message)
        return STATUS_BAD_INPUT;
    report(job, given);
    if (succeeded)
        return STATUS_SUCCESS;
    return was_interrupted() ? STATUS_INTERRUPTED : STATUS_FIRMWARE_FAILED;
}

exit_status program_command(int argc, char **argv, app_error *error)
{
    options given;
    programming job = {0};
    uint8_t image[UINT16_MAX + 1];
    exit_status status = STATUS_BAD_INPUT;
    bool parsed = options_parse(&given, FOR_PROGRAM, argc, argv, error);
    if (parsed && option_value(&given, OPTION_HELP)) {
        print_help();
        status = STATUS_SUCCESS;
    } else if (parsed && make_machine(&job.machine, &given, error) &&
               prepare(&job, &given, image, error)) {
        status = program(&job, &given, error);
    }
    crtmcu_free(job.machine);
    options_free(&given);
    return status;
}
