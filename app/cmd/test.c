/* crtmcu test */
#include "cmd/commands.h"
#include "common/jobs.h"
#include "lua/each_reading.h"
#include "lua/junit.h"
#include "setup/board.h"
#include "setup/readings.h"
#include "setup/reference.h"
#include "setup/reset_vector.h"
#include "setup/setup.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct counter {
    unsigned counts[TEST_VERDICT_COUNT];
    unsigned total;
    unsigned with_findings;
    junit xml;
    const options *given;
    size_t suite_cursor; /* past the files whose suites have ended */
    each_reading repeats;
} counter;

static void print_help(void)
{
    puts("Usage: crtmcu test FILE.lua... [OPTION...]\n\n"
         "Runs the tests in scenario files. The machine's options are defaults for the machines\n"
         "that they make. --eeprom is only read, and --vcd keeps the last machine.\n"
         "--coverage and --profile are the sum of all machines.\n");
    options_print_help(FOR_TEST);
    puts("\nExit status: 0 all passed; 1 a test failed; 2 bad usage or input, or no tests.\n\n"
         "Example:\n"
         "  crtmcu test scenarios/*.lua --chip nt68f62 --image fw.bin --junit results.xml");
}

static void note_result(void *user, const test_result *result)
{
    static const char *const labels[] = {[TEST_PASSED] = "ok",
                                         [TEST_FAILED] = "FAIL",
                                         [TEST_SKIPPED] = "skip",
                                         [TEST_BROKEN] = "ERROR"};
    counter *self = user;
    self->counts[result->verdict]++;
    self->total++;
    junit_add(&self->xml, result);
    each_reading_plan(&self->repeats, result);
    printf("%-6s%s\n", labels[result->verdict], result->name);
    if (result->verdict != TEST_BROKEN)
        print_test_details(result->message);
    if (result->findings) {
        print_test_details(result->findings);
        self->with_findings++;
    }
    fflush(stdout);
    if (result->verdict == TEST_BROKEN)
        print_error("%s%s", result->message,
                    strstr(result->message, "nil value (global 'chip')") ? "; give --chip" : "");
}

static void end_suite(void *user, FILE *result, const char *failure)
{
    (void)result;
    (void)failure;
    counter *self = user;
    junit_end_suite(&self->xml, option_next(self->given, OPTION_SCENARIO, &self->suite_cursor));
}

static bool inputs_are_readable(const options *given, app_error *error)
{
    for (size_t i = 0; i < given->count; i++) {
        const given_option *each = &given->given[i];
        bool is_input = each->id != OPTION_JUNIT && each->id != OPTION_VCD &&
                        each->id != OPTION_COVERAGE && each->id != OPTION_PROFILE &&
                        each->id != OPTION_SCENARIO && option_is_path(each->id, each->value);
        if (is_input && access(each->value, R_OK) != 0)
            return FAIL(error, "--%s %s: %s", option_name(each->id), each->value, strerror(errno));
    }
    return true;
}

/* A mistake on the command line is then one message, and not a failure of every test. */
static bool defaults_make_a_machine(const options *given, app_error *error)
{
    if (!option_value(given, OPTION_CHIP))
        return check_given_readings(given, error);
    setup trial = {0};
    bool made = make_machine(&trial.machine, given, error);
    bool has_firmware = made && (given->image || crtmcu_chip_of(trial.machine)->rom_size);
    tear_down(&trial);
    const char *eeprom = option_value(given, OPTION_EEPROM);
    if (has_firmware)
        made = set_up(&trial, given, error) &&
               (!eeprom || !trial.board || eeprom_load(trial.machine, eeprom, error));
    if (has_firmware && made)
        warn_of_reset_vector(trial.machine, given);
    tear_down(&trial);
    return made;
}

static exit_status conclude(const counter *results)
{
    const unsigned *counts = results->counts;
    if (results->total) {
        printf("\n%u passed, %u failed", counts[TEST_PASSED], counts[TEST_FAILED]);
        if (counts[TEST_SKIPPED])
            printf(", %u skipped", counts[TEST_SKIPPED]);
        if (counts[TEST_BROKEN])
            printf(", %u could not run", counts[TEST_BROKEN]);
        if (results->with_findings)
            printf("; %u had findings", results->with_findings);
        puts(".");
        fflush(stdout);
    }
    if (was_interrupted()) {
        print_error("interrupted");
        return STATUS_INTERRUPTED;
    }
    if (counts[TEST_BROKEN] || !results->total)
        return STATUS_BAD_INPUT;
    return counts[TEST_FAILED] ? STATUS_FIRMWARE_FAILED : STATUS_SUCCESS;
}

/* Gives the exit status, which is `status` unless a repeat makes it worse. */
static exit_status repeat_under_each_reading(counter *results, const options *given,
                                             exit_status status, app_error *error)
{
    if (!each_reading_run(&results->repeats, given, &results->xml, error))
        return STATUS_BAD_INPUT;
    if (was_interrupted()) {
        print_error("interrupted");
        return STATUS_INTERRUPTED;
    }
    return status == STATUS_SUCCESS && results->repeats.failures ? STATUS_FIRMWARE_FAILED : status;
}

static exit_status run_scenarios(const options *given, app_error *error)
{
    counter results = {.given = given};
    catch_interrupts();
    analysis *counts = NULL;
    if (!analysis_open(&counts, NULL, given, error) ||
        !junit_open(&results.xml, option_value(given, OPTION_JUNIT), error)) {
        analysis_discard(counts);
        return STATUS_BAD_INPUT;
    }
    bool in_place = true;
    size_t cursor = 0;
    for (const char *path;
         in_place && !was_interrupted() && (path = option_next(given, OPTION_SCENARIO, &cursor));) {
        in_place = scenario_run_file(path, given, counts, note_result, &results, error);
        jobs_start((job){.finish = end_suite, .user = &results});
    }
    jobs_await_turn();
    const char *only = option_value(given, OPTION_ONLY);
    if (!results.total && !was_interrupted() && only)
        print_error("there are no tests with \"%s\" in their names", only);
    else if (!results.total && !was_interrupted())
        print_error("there are no tests (declare one with test(\"name\", function() ... end))");
    exit_status status = conclude(&results);
    if (status == STATUS_FIRMWARE_FAILED && !given->image)
        print_error("note: with no --image, machines run the reference firmware by default");
    if (option_value(given, OPTION_EACH_READING) && results.total && in_place && !was_interrupted())
        status = repeat_under_each_reading(&results, given, status, error);
    each_reading_free(&results.repeats);
    app_error step;
    gather_error(error, junit_commit(&results.xml, &step), &step);
    if (results.total && in_place)
        gather_error(error, analysis_commit(counts, NULL, &step), &step);
    else
        analysis_discard(counts);
    return !*error->message ? status : STATUS_BAD_INPUT;
}

static bool check_usage(const options *given, app_error *error)
{
    if (!option_value(given, OPTION_SCENARIO))
        return FAIL(error, "give a scenario file (`crtmcu test --help` has an example)");
    return jobs_set_limit(option_value(given, OPTION_JOBS), error) &&
           inputs_are_readable(given, error) && overwrites_nothing(given, OPTION_JUNIT, error) &&
           overwrites_nothing(given, OPTION_VCD, error) && defaults_make_a_machine(given, error);
}

exit_status test_command(int argc, char **argv, app_error *error)
{
    options given;
    exit_status status = STATUS_BAD_INPUT;
    bool parsed = options_parse(&given, FOR_TEST, argc, argv, error);
    given.image = option_value(&given, OPTION_IMAGE);
    if (parsed && option_value(&given, OPTION_HELP)) {
        print_help();
        status = STATUS_SUCCESS;
    } else if (parsed && check_usage(&given, error)) {
        status = run_scenarios(&given, error);
    }
    options_free(&given);
    return status;
}
