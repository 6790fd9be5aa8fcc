/* crtmcu explore */
#include "cmd/commands.h"
#include "common/files.h"
#include "common/jobs.h"
#include "common/progress.h"
#include "common/threads.h"
#include "report/screenshot.h"
#include "setup/eeprom_dump.h"
#include "setup/setup.h"

#include <crtmcu/board.h>
#include <crtmcu/explore.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define SCREENSHOT "screenshot.png"
#define BOARD "board.lua"

static const struct {
    const char *name;
    crtmcu_explored text;
} files[] = {
    {BOARD, CRTMCU_EXPLORED_BOARD},
    {"firmware.s", CRTMCU_EXPLORED_SOURCE},
    {"firmware.lbl", CRTMCU_EXPLORED_LABELS},
    {"code.log", CRTMCU_EXPLORED_CODE_LOG},
    {"scenario.lua", CRTMCU_EXPLORED_SCENARIO},
    {"report.md", CRTMCU_EXPLORED_REPORT},
};

enum { FILE_COUNT = sizeof files / sizeof files[0], LONGEST_NAME = 32 };
typedef struct task {
    const options *given;
    const char *folder;
    file_content image;
    uint8_t *eeprom;
    file_content board;
    char *board_source;
    char image_path[PATH_MAX];
    crtmcu_dump dump;
    crtmcu_explore_options request;
    crtmcu_exploration *found;
} task;

static void print_help(void)
{
    puts("Usage: crtmcu explore IMAGE --output DIR [OPTION...]\n\n"
         "Finds by experiment the chip of a dump, a board on which it shows a picture, its keys "
         "and\n"
         "outputs, and its limits with the ROM bytes that hold them. It writes a board file, a\n"
         "disassembly, a scenario and a report. --chip, --board and --eeprom tell it what you "
         "know.\n");
    options_print_help(FOR_EXPLORE);
    puts("\nExit status: 0 a picture; 1 none, and the report says where the firmware is stuck;\n"
         "2 bad usage or input, such as a file that is no firmware.\n\n"
         "Example:\n"
         "  crtmcu explore dump.bin --output found");
}

static const char *path_in(const task *self, const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s", self->folder, name);
    return path;
}

static bool keeps_inputs(const task *self, const char *name, app_error *error)
{
    const char *inputs[] = {self->given->image, option_value(self->given, OPTION_BOARD),
                            option_value(self->given, OPTION_EEPROM)};
    char path[PATH_MAX];
    for (size_t i = 0; i < sizeof inputs / sizeof inputs[0]; i++)
        if (inputs[i] && same_file(inputs[i], path_in(self, name, path)))
            return FAIL(error, "--output %s would overwrite %s (choose another folder)",
                        self->folder, inputs[i]);
    return true;
}

static bool options_agree(task *self, app_error *error)
{
    struct stat status;
    self->folder = option_value(self->given, OPTION_OUTPUT);
    if (!self->given->image)
        return FAIL(error, "give an image (`crtmcu explore --help` has an example)");
    if (!self->folder || !*self->folder || strcmp(self->folder, "-") == 0)
        return FAIL(error, "give a folder for the files, as in --output found");
    if (strlen(self->folder) >= PATH_MAX - LONGEST_NAME)
        return FAIL(error, "--output: the folder's path is too long");
    if (stat(self->folder, &status) == 0 && !S_ISDIR(status.st_mode))
        return FAIL(error, "--output %s is a file, and explore writes a folder", self->folder);
    for (int i = 0; i < FILE_COUNT; i++)
        if (!keeps_inputs(self, files[i].name, error))
            return false;
    return keeps_inputs(self, SCREENSHOT, error);
}

static bool parse_numbers(task *self, app_error *error)
{
    const char *budget = option_value(self->given, OPTION_BUDGET);
    const char *load_at = option_value(self->given, OPTION_LOAD_AT);
    crtmcu_error cause;
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = "6502"), &cause);
    uint16_t address = 0;
    bool parsed = machine || FAIL(error, "%s", cause.message);
    if (parsed && budget && !crtmcu_parse_time(machine, budget, &self->request.budget, &cause))
        parsed = refuse_option(OPTION_BUDGET, budget, &cause, error);
    if (parsed && budget && self->request.budget < CRTMCU_SECOND)
        parsed = FAIL(error, "--budget %s is too little for one trial (try 100s)", budget);
    if (parsed && load_at && !crtmcu_parse_address(machine, load_at, &address, &cause))
        parsed = refuse_option(OPTION_LOAD_AT, load_at, &cause, error);
    self->dump.load_at = load_at ? address : CRTMCU_AT_END;
    crtmcu_free(machine);
    return parsed;
}

static bool fit_users_board(void *user, crtmcu *machine, void **board, crtmcu_error *error)
{
    const task *self = user;
    board_file *file = NULL;
    app_error cause;
    bool fitted = board_file_load(&file, machine, option_value(self->given, OPTION_BOARD),
                                  self->board_source, strlen(self->board_source), &cause);
    *board = file;
    if (!fitted)
        snprintf(error->message, sizeof error->message, "%.500s", cause.message);
    return fitted;
}

static void free_users_board(void *user, void *board)
{
    (void)user;
    board_file_free(board);
}

/* The text goes into the middle of another file, so it loses any byte-order mark or "#!" line. */
static bool read_board(task *self, const char *name, app_error *error)
{
    const char *text = "reference_board()";
    size_t size = strlen(text);
    if (option_is_path(OPTION_BOARD, name)) {
        if (!read_file(name, &self->board, error))
            return false;
        text = (const char *)self->board.bytes;
        size = self->board.size;
    }
    if (self->board.size && memchr(self->board.bytes, '\0', self->board.size))
        return FAIL(
            error, "%s is not in UTF-8, which the board that explore writes is (convert it)", name);
    size_t mark = size >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    self->board_source = size ? strndup(text + mark, size - mark) : strdup("");
    if (!self->board_source)
        return FAIL(error, "out of memory");
    if (strncmp(self->board_source, "#!", 2) == 0)
        self->board_source[0] = self->board_source[1] = '-';
    self->request.board_source = self->board_source;
    self->request.fit_board = fit_users_board;
    self->request.free_board = free_users_board;
    return true;
}

static bool read_eeprom(task *self, const char *path, app_error *error)
{
    file_content file;
    if (!read_file(path, &file, error))
        return false;
    file_content memory = {0};
    bool is_decoded = eeprom_dump_decode(path, &file, &memory, error);
    free(file.bytes);
    self->request.eeprom = self->eeprom = memory.bytes;
    self->request.eeprom_size = memory.size;
    return is_decoded;
}

static bool show_progress(void *user, const char *stage, crtmcu_time spent)
{
    (void)user;
    progress_name_stage(stage);
    progress_show(PROGRESS_UNKNOWN, spent);
    return !was_interrupted();
}

static void run_jobs(void *user, size_t count, void (*work)(void *jobs, size_t index), void *jobs)
{
    (void)user;
    threads_run(jobs_limit(), count, work, jobs);
}

static bool prepare(task *self, app_error *error)
{
    const char *image = self->given->image;
    const char *board = option_value(self->given, OPTION_BOARD);
    const char *eeprom = option_value(self->given, OPTION_EEPROM);
    self->request =
        *CRTMCU_EXPLORE(.dump = &self->dump, .progress = show_progress, .user = self,
                        .run_jobs = run_jobs, .chip = option_value(self->given, OPTION_CHIP));
    self->dump = (crtmcu_dump){.size = sizeof self->dump, .name = image};
    if (!jobs_set_limit(option_value(self->given, OPTION_JOBS), error) ||
        !parse_numbers(self, error) || !read_file(image, &self->image, error) ||
        (eeprom && !read_eeprom(self, eeprom, error)) ||
        (board && strcmp(board, "bare") != 0 && !read_board(self, board, error)))
        return false;
    self->dump.bytes = self->image.bytes;
    self->dump.byte_count = self->image.size;
    self->request.image_path = realpath(image, self->image_path);
    return true;
}

static bool write_file(const task *self, const char *name, const void *bytes, size_t size,
                       app_error *error)
{
    char path[PATH_MAX];
    output_file out;
    if (!output_open(&out, path_in(self, name, path), error))
        return false;
    output_write(&out, bytes, size);
    return output_commit(&out, error);
}

static bool make_folders(const char *folder, app_error *error)
{
    char path[PATH_MAX];
    for (size_t length = 1; length <= strlen(folder); length++) {
        snprintf(path, sizeof path, "%.*s", (int)length, folder);
        if ((folder[length] == '/' || !folder[length]) && mkdir(path, 0777) != 0 && errno != EEXIST)
            return FAIL(error, "cannot make %s: %s", path, strerror(errno));
    }
    return true;
}

/* It is taken as `crtmcu run` would take it, from the board file as it was written. */
static bool take_screenshot(const task *self, app_error *error)
{
    char board[PATH_MAX];
    char picture[PATH_MAX];
    given_option list[] = {
        {OPTION_CHIP, self->found->chip},
        {OPTION_BOARD, path_in(self, BOARD, board)},
        {OPTION_VIDEO, self->found->video},
        {OPTION_SCREENSHOT, path_in(self, SCREENSHOT, picture)},
        {OPTION_LOAD_AT, option_value(self->given, OPTION_LOAD_AT)},
    };
    options run = {.image = self->given->image, .given = list, .count = sizeof list / sizeof *list};
    run.count -= !list[run.count - 1].value;
    setup ready;
    screenshot *shot = NULL;
    bool taken = set_up(&ready, &run, error) && screenshot_open(&shot, ready.machine, &run, error);
    if (taken) {
        crtmcu_run(ready.machine, self->found->settled + 3 * CRTMCU_SECOND);
        taken = screenshot_commit(shot, ready.machine, error);
    }
    tear_down(&ready);
    return taken;
}

static bool write_results(const task *self, app_error *error)
{
    if (!make_folders(self->folder, error))
        return false;
    for (int i = 0; i < FILE_COUNT; i++) {
        const char *text = crtmcu_exploration_text(self->found, files[i].text);
        if (!write_file(self, files[i].name, text, strlen(text), error))
            return false;
    }
    app_error cause;
    if (!take_screenshot(self, &cause))
        print_warning("there is no screenshot: %s", cause.message);
    if (option_value(self->given, OPTION_JSON)) {
        fputs(crtmcu_exploration_text(self->found, CRTMCU_EXPLORED_JSON), stdout);
        return true;
    }
    fputs(crtmcu_exploration_text(self->found, CRTMCU_EXPLORED_SUMMARY), stdout);
    printf("\n%s/report.md has the evidence. To see the monitor:\n"
           "  crtmcu serve %s --chip %s --board %s/" BOARD " --video %s\n",
           self->folder, self->given->image, self->found->chip, self->folder, self->found->video);
    return true;
}

static exit_status run(task *self, app_error *error)
{
    if (!options_agree(self, error) || !prepare(self, error))
        return STATUS_BAD_INPUT;
    crtmcu_error cause;
    catch_interrupts();
    self->found = crtmcu_explore(&self->request, &cause);
    progress_clear();
    if (!self->found) {
        set_error(error, "%s", cause.message);
        return was_interrupted() ? STATUS_INTERRUPTED : STATUS_BAD_INPUT;
    }
    if (!write_results(self, error))
        return STATUS_BAD_INPUT;
    return self->found->has_picture ? STATUS_SUCCESS : STATUS_FIRMWARE_FAILED;
}

exit_status explore_command(int argc, char **argv, app_error *error)
{
    options given;
    task self = {.given = &given};
    exit_status status = STATUS_BAD_INPUT;
    bool parsed = options_parse(&given, FOR_EXPLORE, argc, argv, error);
    if (parsed && option_value(&given, OPTION_HELP)) {
        print_help();
        status = STATUS_SUCCESS;
    } else if (parsed) {
        status = run(&self, error);
    }
    crtmcu_exploration_free(self.found);
    free(self.image.bytes);
    free(self.eeprom);
    free(self.board.bytes);
    free(self.board_source);
    options_free(&given);
    return status;
}
