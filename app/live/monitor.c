#include "live/monitor.h"

#include "common/command.h"
#include "report/findings.h"
#include "setup/board.h"
#include "setup/reset_vector.h"
#include "setup/snapshot.h"

#include <crtmcu/debug.h>
#include <crtmcu/probe.h>
#include <time.h>

#define BOOT_TIME (500 * CRTMCU_MS)
#define SLICE (20 * CRTMCU_MS)
#define FIRST_SLICE (100 * CRTMCU_US)
#define MAX_LAG (100 * CRTMCU_MS)
#define LAST_COMMAND_TIME (100 * CRTMCU_MS)

/* The reference firmware saves two seconds after the last change. */
#define SAVING_TIME (3 * CRTMCU_SECOND)

enum { MAX_RESETS = 100 };

static int64_t wall_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * (CRTMCU_SECOND / CRTMCU_NS) + now.tv_nsec;
}

static crtmcu_time now(const monitor *self)
{
    return crtmcu_now(self->ready.machine);
}

static crtmcu_time due(const monitor *self)
{
    return (wall_ns() - self->epoch_ns) * CRTMCU_NS;
}

static void set_clock(monitor *self)
{
    self->epoch_ns = wall_ns() - now(self) / CRTMCU_NS - 1;
}

/* ---- Running ---- */

void monitor_pause(monitor *self, const char *why)
{
    self->is_paused = true;
    snprintf(self->halt, sizeof self->halt, "%s", why ? why : "");
}

static void stop(monitor *self, const char *why)
{
    self->has_stopped = true;
    monitor_pause(self, why);
    if (self->debugger || board_file_failure(self->ready.board))
        print_error("%s", why);
    else
        print_error("i2c-%u: %s", self->bus, why);
}

static void check_for_failure(monitor *self, bool met_undefined_opcode)
{
    crtmcu *machine = self->ready.machine;
    const char *failure = board_file_failure(self->ready.board);
    if (!failure && met_undefined_opcode) {
        const crtmcu_undefined_opcode *found = crtmcu_explain_undefined_opcode(machine);
        failure = found ? found->message : "undefined opcode";
    }
    if (!failure && now(self) >= CRTMCU_TIME_MAX)
        failure = "simulated time has run out";
    if (failure)
        stop(self, failure);
}

static void heed(monitor *self, const crtmcu_halt *halt)
{
    if (halt->cause != CRTMCU_HALT_LIMIT)
        monitor_pause(self, halt->message);
    if (halt->cause == CRTMCU_HALT_BREAKPOINT)
        snprintf(self->halt, sizeof self->halt, "breakpoint at %s", halt->message);
    check_for_failure(self, halt->cause == CRTMCU_HALT_UNDEFINED_OPCODE);
}

void monitor_run_for(monitor *self, crtmcu_time time)
{
    if (self->is_paused || time <= 0)
        return;
    if (self->debugger) {
        heed(self, crtmcu_debugger_go_on(self->debugger, now(self) + time));
        return;
    }
    crtmcu_stop stopped = crtmcu_run(self->ready.machine, now(self) + time);
    if (stopped == CRTMCU_STOP_NO_MEMORY)
        stop(self, "out of memory");
    else
        check_for_failure(self, stopped == CRTMCU_STOP_UNDEFINED_OPCODE);
}

static void run_slice(monitor *self, crtmcu_time until)
{
    monitor_run_for(self, until - now(self) < SLICE ? until - now(self) : SLICE);
}

bool monitor_is_running(const monitor *self)
{
    return !self->is_paused && !atomic_load(&self->is_unplugged);
}

void monitor_catch_up(monitor *self)
{
    for (crtmcu_time until = due(self); monitor_is_running(self) && now(self) < until;)
        run_slice(self, until);
}

/*
 * A client's sleep counts from here, so a lead over the wall clock is kept. A machine that is too
 * slow is let off its lag, which would otherwise grow with every transfer.
 */
void monitor_settle_clock(monitor *self)
{
    crtmcu_time lag = due(self) - now(self);
    if (lag < 0 || lag > MAX_LAG)
        set_clock(self);
}

bool monitor_await_change(monitor *self)
{
    if (self->has_stopped || atomic_load(&self->is_unplugged))
        return false;
    pthread_cond_wait(&self->changed, &self->lock);
    return true;
}

bool monitor_input(monitor *self, const char *assignment, crtmcu_error *error)
{
    monitor_catch_up(self);
    return self->debugger ? crtmcu_debugger_input(self->debugger, now(self), assignment, error)
                          : crtmcu_input(self->ready.machine, now(self), assignment, error);
}

void monitor_forget_transfers(monitor *self)
{
    const crtmcu_transfer *first = crtmcu_transfer_at(self->ready.machine, 0);
    if (self->has_client || !first || first->status == CRTMCU_TRANSFER_UNFINISHED)
        return;
    if (self->debugger)
        crtmcu_debugger_forget_transfers(self->debugger);
    else
        crtmcu_forget_transfers(self->ready.machine);
}

void monitor_move(monitor *self, crtmcu_move move, bool backwards)
{
    self->has_stopped = self->is_paused = false;
    self->halt[0] = '\0';
    heed(self, crtmcu_debugger_move(self->debugger, move, backwards,
                                    backwards ? 0 : now(self) + FIRST_SLICE));
    if (backwards && now(self) < self->rewound_to)
        self->rewound_to = now(self);
    set_clock(self);
    pthread_cond_broadcast(&self->changed);
}

bool monitor_debug(monitor *self, const setup *other, app_error *error)
{
    crtmcu_error cause;
    crtmcu_debugger *debugger =
        crtmcu_debugger_new((other ? other : &self->ready)->machine, &cause);
    if (!debugger)
        return FAIL(error, "%s", cause.message);
    crtmcu_debugger_select_frame(debugger, 0);
    if (other) {
        app_error unsaved;
        if (!code_log_commit(self->ready.code_log, self->given, &unsaved))
            print_error("%s", unsaved.message);
        crtmcu_debugger_free(self->debugger);
        tear_down(&self->ready);
        self->ready = *other;
    }
    self->debugger = debugger;
    self->rewound_to = -1;
    self->client_ended = 0;
    self->has_stopped = false;
    monitor_pause(self, NULL);
    return true;
}

/* ---- From beginning to end ---- */

bool monitor_open(monitor *self, const options *given, unsigned bus, output_file *log,
                  app_error *error)
{
    *self = (monitor){.bus = bus, .given = given, .log = log};
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->changed, NULL);
    /* These two are only tried now, so that not even SIGKILL leaves half of one behind. */
    output_file eeprom = {0};
    output_file snapshot = {0};
    bool opened = set_up(&self->ready, given, error) &&
                  check_reset_vector(self->ready.machine, given, false, error) &&
                  eeprom_open(&eeprom, self->ready.machine, given, error) &&
                  snapshot_open(&snapshot, given, error) &&
                  traces_open(&self->files, self->ready.machine, given, error);
    output_discard(&snapshot);
    output_discard(&eeprom);
    if (!opened)
        self->files = (traces){0};
    return opened;
}

void monitor_free(monitor *self)
{
    output_discard(&self->files.vcd);
    output_discard(&self->files.bus);
    analysis_discard(self->files.analysis);
    screenshot_discard(self->files.screenshot);
    crtmcu_debugger_free(self->debugger);
    tear_down(&self->ready);
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
}

bool monitor_boot(monitor *self)
{
    pthread_mutex_lock(&self->lock);
    monitor_run_for(self, BOOT_TIME);
    pthread_mutex_unlock(&self->lock);
    return !board_file_failure(self->ready.board);
}

void monitor_start_clock(monitor *self)
{
    pthread_mutex_lock(&self->lock);
    set_clock(self);
    pthread_mutex_unlock(&self->lock);
}

void monitor_keep_pace(monitor *self)
{
    /* A transfer does this itself, and signals must not wait for a long one. */
    if (pthread_mutex_trylock(&self->lock) != 0)
        return;
    /* Someone who watches would rather not see lost time made up. */
    if (self->debugger && due(self) - now(self) > CRTMCU_SECOND)
        set_clock(self);
    run_slice(self, due(self));
    monitor_forget_transfers(self);
    /* Firmware that never clears the watchdog adds two a second, to each checkpoint too. */
    if (self->debugger && crtmcu_reset_at(self->ready.machine, MAX_RESETS))
        crtmcu_forget_resets(self->ready.machine);
    pthread_mutex_unlock(&self->lock);
}

void monitor_unplug(monitor *self)
{
    atomic_store(&self->is_unplugged, true);
    pthread_mutex_lock(&self->lock);
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->lock);
}

static bool save_eeprom(monitor *self, app_error *error)
{
    const char *path = option_value(self->given, OPTION_EEPROM);
    if (!path)
        return true;
    monitor_run_for(self, SAVING_TIME);
    output_file file;
    return board_file_failure(self->ready.board) ||
           (output_open(&file, path, error) && eeprom_commit(&file, self->ready.machine, error));
}

static bool save_snapshot(monitor *self, app_error *error)
{
    output_file file;
    bool saved =
        snapshot_open(&file, self->given, error) && snapshot_commit(&file, &self->ready, error);
    output_discard(&file);
    return saved;
}

/* Adds the errors of the files that it could not write to `all`. */
static void finish(monitor *self, app_error *all)
{
    pthread_mutex_lock(&self->lock);
    /* A machine that is far behind does not keep the user waiting. */
    crtmcu_time lag = due(self) - now(self);
    monitor_run_for(self, (lag < CRTMCU_SECOND ? lag : CRTMCU_SECOND) + LAST_COMMAND_TIME);
    app_error step;
    gather_error(all, code_log_commit(self->ready.code_log, self->given, &step), &step);
    gather_error(all, traces_close(&self->files, self->ready.machine, &step), &step);
    gather_error(all, board_file_failure(self->ready.board) || save_snapshot(self, &step), &step);
    gather_error(all, save_eeprom(self, &step), &step);
    pthread_mutex_unlock(&self->lock);
}

static bool report_findings(const monitor *self)
{
    crtmcu *machine = self->ready.machine;
    if (!crtmcu_finding_at(machine, 0))
        return false;
    /* A debugger's machine has its symbols, and may not be running the command line's image. */
    if (self->debugger) {
        print_error("the firmware has findings:");
    } else {
        load_source_lines(machine, self->given, NULL);
        print_error("i2c-%u: the firmware has findings:", self->bus);
    }
    return findings_print(machine, stderr, "  ") > 0;
}

/* COMMAND's own failure says more than any of ours, so only its success is overruled. */
int monitors_finish(monitor *monitors, size_t count, bool is_strict, int status)
{
    app_error all = {""};
    app_error step;
    bool board_failed = false;
    bool failed = false;
    for (monitor *each = monitors; each < monitors + count; each++) {
        finish(each, &all);
        board_failed |= board_file_failure(each->ready.board) != NULL;
        bool is_faulty = mistakes_report(&each->mistakes, each->bus);
        is_faulty |= report_findings(each);
        failed |= each->has_stopped || (is_faulty && is_strict);
    }
    gather_error(&all, output_commit(monitors->log, &step), &step);
    if (*all.message)
        print_error("%s", all.message);
    if (status != STATUS_SUCCESS)
        return status;
    if (*all.message || board_failed)
        return STATUS_BAD_INPUT;
    return failed ? STATUS_FIRMWARE_FAILED : STATUS_SUCCESS;
}
