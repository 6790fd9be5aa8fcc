/* crtmcu run */
#include "cmd/commands.h"
#include "common/progress.h"
#include "report/guess_report.h"
#include "report/readings.h"
#include "report/report.h"
#include "report/traces.h"
#include "setup/board.h"
#include "setup/drive.h"
#include "setup/reset_vector.h"
#include "setup/snapshot.h"

#include <crtmcu/debug.h>

/* Between two looks at Ctrl-C and at the trace files. Where a run is cut makes no difference. */
#define SLICE (20 * CRTMCU_MS)

static void print_help(void)
{
    puts("Usage: crtmcu run [IMAGE] --chip NAME [OPTION...]\n\n"
         "Runs a firmware image in any usual format, or without one the reference firmware.\n");
    options_print_help(FOR_RUN);
    puts(
        "\nExit status: 0 success; 1 undefined opcode, or a finding with --strict; 2 bad usage or\n"
        "input; 3 --until not reached.\n\n"
        "Example:\n"
        "  crtmcu run --chip nt68f62 --video 1024x768@85 --at '20ms:i2c=w1@0x50 0 r128'");
}

static bool run_in_slices(const setup *ready, const traces *files, drive *pins, crtmcu_stop *stop,
                          app_error *error)
{
    do {
        crtmcu_time next = crtmcu_now(ready->machine) + SLICE;
        next = next < ready->duration ? next : ready->duration;
        if (!drive_schedule(pins, &next, error))
            return false;
        *stop = crtmcu_run(ready->machine, next);
        progress_show(
            (double)(next - ready->begins) / (double)(ready->duration - ready->begins + 1), next);
    } while (*stop == CRTMCU_STOP_TIME && crtmcu_now(ready->machine) < ready->duration &&
             !was_interrupted() && !traces_failed(files) && !board_file_failure(ready->board));
    return true;
}

/* The traces are kept after a board's failure, as they show what led to it. */
static bool run_with_traces(const setup *ready, const options *given, crtmcu_stop *stop,
                            app_error *error)
{
    traces files;
    drive pins;
    if (!drive_open(&pins, ready->machine, given, error) ||
        !traces_open(&files, ready->machine, given, error)) {
        drive_close(&pins);
        return false;
    }
    bool driven = run_in_slices(ready, &files, &pins, stop, error);
    progress_clear();
    drive_close(&pins);
    app_error step;
    bool traced = traces_close(&files, ready->machine, &step);
    gather_error(error, traced, &step);
    const char *failure = board_file_failure(ready->board);
    return failure ? FAIL(error, "%s", failure) : traced && driven;
}

static ending ending_of(crtmcu_stop stop)
{
    if (stop == CRTMCU_STOP_TIME)
        return was_interrupted() ? ENDED_BY_INTERRUPT : ENDED_BY_TIME;
    return stop == CRTMCU_STOP_BREAKPOINT ? ENDED_BY_UNTIL : ENDED_BY_UNDEFINED_OPCODE;
}

static exit_status status_of(crtmcu *machine, ending how, const options *given)
{
    const char *until = option_value(given, OPTION_UNTIL);
    if (how == ENDED_BY_UNDEFINED_OPCODE) {
        print_error("%s", crtmcu_explain_undefined_opcode(machine)->message);
        return STATUS_FIRMWARE_FAILED;
    }
    if (option_value(given, OPTION_STRICT) && crtmcu_finding_at(machine, 0)) {
        print_error("there are findings, and --strict makes them a failure");
        return STATUS_FIRMWARE_FAILED;
    }
    if (how == ENDED_BY_TIME && until) {
        print_error("%s was not reached in time (--for gives more)", until);
        return STATUS_NOT_REACHED;
    }
    return how == ENDED_BY_INTERRUPT ? STATUS_INTERRUPTED : STATUS_SUCCESS;
}

static bool keep_traffic(const options *given, crtmcu_traffic *traffic, app_error *error)
{
    crtmcu_error cause;
    return !option_value(given, OPTION_SAVE) || crtmcu_traffic_keep(traffic, &cause) ||
           FAIL(error, "%s", cause.message);
}

static exit_status run(const setup *ready, const options *given, crtmcu_traffic *traffic,
                       app_error *error)
{
    crtmcu_stop stop = CRTMCU_STOP_TIME;
    output_file eeprom;
    output_file snapshot = {0};
    warn_of_late_inputs(ready, given);
    catch_interrupts();
    bool ran = eeprom_open(&eeprom, ready->machine, given, error) &&
               snapshot_open(&snapshot, given, error) &&
               run_with_traces(ready, given, &stop, error) && keep_traffic(given, traffic, error) &&
               snapshot_commit(&snapshot, ready, error) &&
               eeprom_commit(&eeprom, ready->machine, error) &&
               code_log_commit(ready->code_log, given, error);
    output_discard(&snapshot);
    output_discard(&eeprom);
    if (!ran)
        return STATUS_BAD_INPUT;
    /* The reference firmware meets readings as it starts, and works under all their choices. Its
     * lines would take longer to load than the rest of a short run. */
    bool as_json = option_value(given, OPTION_JSON) != NULL;
    if (crtmcu_finding_at(ready->machine, 0) || (given->image && has_met_readings(ready->machine)))
        load_source_lines(ready->machine, given, NULL);
    ending how = ending_of(stop);
    if (stop == CRTMCU_STOP_NO_MEMORY || (as_json && !report_json(ready->machine, how, traffic))) {
        print_error("out of memory");
        return STATUS_BAD_INPUT;
    }
    if (!as_json)
        report_summary(ready->machine, how, firmware_name(ready->machine), traffic);
    fflush(stdout);
    exit_status status = status_of(ready->machine, how, given);
    if (how == ENDED_BY_UNDEFINED_OPCODE || crtmcu_finding_at(ready->machine, 0))
        suggest_other_family(ready->machine, given);
    return status;
}

exit_status run_command(int argc, char **argv, app_error *error)
{
    options given;
    setup ready = {0};
    exit_status status = STATUS_BAD_INPUT;
    bool parsed = options_parse(&given, FOR_RUN, argc, argv, error);
    if (parsed && option_value(&given, OPTION_HELP)) {
        print_help();
        status = STATUS_SUCCESS;
    } else if (parsed && set_up(&ready, &given, error) &&
               check_reset_vector(ready.machine, &given, false, error)) {
        crtmcu_traffic *traffic = crtmcu_traffic_new(ready.machine, NULL);
        if (traffic || FAIL(error, "out of memory"))
            status = run(&ready, &given, traffic, error);
        crtmcu_traffic_free(traffic);
    }
    tear_down(&ready);
    options_free(&given);
    return status;
}
