/* crtmcu new */
#include "cmd/commands.h"
#include "common/embedded_files.h"
#include "common/files.h"
#include "setup/options.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_NAME = 64, MAX_FILES = 12 };

typedef struct project_file {
    char name[LONGEST_NAME];
    const embedded_file *content;
} project_file;

typedef struct project {
    const char *folder;
    crtmcu_chip chip;
    char command[PATH_MAX];
    project_file files[MAX_FILES];
    size_t count;
} project;

static void print_help(void)
{
    puts("Usage: crtmcu new DIR --chip NAME [--example NAME]\n\n"
         "Makes a firmware project for cc65, which builds and passes its scenario with `make "
         "test`.\n");
    options_print_help(FOR_NEW);
    puts("\nExample:\n  crtmcu new blinker --chip nt68f62 && make -C blinker test");
}

/* False if there is no such source. */
static bool add_file(project *self, const char *name, const embedded_file *table,
                     const char *source)
{
    project_file *file = &self->files[self->count];
    file->content = find_embedded_file(table, source);
    snprintf(file->name, sizeof file->name, "%s", name);
    self->count += file->content != NULL;
    return file->content != NULL;
}

static bool add_example_file(project *self, const char *name, const char *example, const char *stem,
                             const char *extension)
{
    char source[4 * LONGEST_NAME];
    snprintf(source, sizeof source, "examples/%.*s/%s.%s", LONGEST_NAME, example, stem, extension);
    return add_file(self, name, embedded_kit, source);
}

static bool choose_files(project *self, const char *example, app_error *error)
{
    const char *family = self->chip.family;
    if (!add_example_file(self, "test.lua", example, "test", "lua"))
        return FAIL(error, "there is no example \"%s\" (`crtmcu new --help` lists them)", example);
    if (!add_example_file(self, "main.c", example, family, "c") &&
        !add_example_file(self, "main.s", example, family, "s"))
        return FAIL(error, "the example %s is not for the %s", example, self->chip.title);
    add_file(self, "Makefile", embedded_kit, "project/Makefile");
    add_file(self, "README.md", embedded_kit, "project/README.md");
    add_file(self, "board.lua", embedded_kit, "project/board.lua");
    add_file(self, ".gitignore", embedded_kit, "project/gitignore");
    add_file(self, "kit/startup.s", embedded_kit, "kit/startup.s");
    static const char *const extensions[] = {"cfg", "h", "inc"};
    for (size_t i = 0; i < sizeof extensions / sizeof extensions[0]; i++) {
        char name[LONGEST_NAME];
        snprintf(name, sizeof name, "kit/%s.%s", family, extensions[i]);
        if (!add_file(self, name, embedded_kit, name))
            add_file(self, name, embedded_firmware, name + strlen("kit/"));
    }
    return true;
}

/* For the Makefile, in case crtmcu is not on the PATH. A path that make would mangle is left out.
 */
static void find_own_path(project *self)
{
    ssize_t length = readlink("/proc/self/exe", self->command, sizeof self->command - 1);
    if (length <= 0 || strpbrk(self->command, "'\"$#\\`()\n"))
        snprintf(self->command, sizeof self->command, "crtmcu");
}

static void write_filled_in(const project *self, output_file *out, const char *text)
{
    char rom_size[16];
    snprintf(rom_size, sizeof rom_size, "0x%04X", self->chip.rom_size);
    const char *const fields[][2] = {
        {"@CHIP@", self->chip.name}, {"@TITLE@", self->chip.title}, {"@FAMILY@", self->chip.family},
        {"@ROM_SIZE@", rom_size},    {"@CRTMCU@", self->command},
    };
    const size_t count = sizeof fields / sizeof fields[0];
    while (*text) {
        size_t i = 0;
        while (i < count && strncmp(text, fields[i][0], strlen(fields[i][0])) != 0)
            i++;
        output_write(out, i < count ? fields[i][1] : text, i < count ? strlen(fields[i][1]) : 1);
        text += i < count ? strlen(fields[i][0]) : 1;
    }
}

static const char *path_in(const project *self, const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s", self->folder, name);
    return path;
}

static bool write_files(const project *self, app_error *error)
{
    char path[PATH_MAX];
    if (mkdir(path_in(self, "kit", path), 0777) != 0)
        return FAIL(error, "cannot make %s: %s", path, strerror(errno));
    for (size_t i = 0; i < self->count; i++) {
        output_file out;
        if (!output_open(&out, path_in(self, self->files[i].name, path), error))
            return false;
        write_filled_in(self, &out, (const char *)self->files[i].content->bytes);
        if (!output_commit(&out, error))
            return false;
    }
    return true;
}

static bool folder_is_empty(const char *path, app_error *error)
{
    DIR *folder = opendir(path);
    if (!folder)
        return FAIL(error, "cannot use %s: %s", path, strerror(errno));
    bool empty = true;
    for (const struct dirent *entry; empty && (entry = readdir(folder));)
        empty = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0;
    closedir(folder);
    return empty || FAIL(error, "%s is not empty; a new project needs a new or empty folder", path);
}

/* Half a project is taken away again. */
static bool write_project(const project *self, app_error *error)
{
    if (strlen(self->folder) >= PATH_MAX - 2 * LONGEST_NAME)
        return FAIL(error, "the folder's path is too long");
    bool made = mkdir(self->folder, 0777) == 0;
    if (!made && errno != EEXIST)
        return FAIL(error, "cannot make %s: %s", self->folder, strerror(errno));
    if (!made && !folder_is_empty(self->folder, error))
        return false;
    if (write_files(self, error))
        return true;
    char path[PATH_MAX];
    for (size_t i = 0; i < self->count; i++)
        unlink(path_in(self, self->files[i].name, path));
    rmdir(path_in(self, "kit", path));
    if (made)
        rmdir(self->folder);
    return false;
}

static bool make_project(const options *given, app_error *error)
{
    project self = {.folder = given->image};
    const char *chip = option_value(given, OPTION_CHIP);
    const char *example = option_value(given, OPTION_EXAMPLE);
    if (!self.folder || !chip)
        return FAIL(error, "new needs a folder and a chip: crtmcu new DIR --chip NAME");
    crtmcu_error cause;
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = chip), &cause);
    if (!machine)
        return FAIL(error, "%s", cause.message);
    self.chip = *crtmcu_chip_of(machine);
    crtmcu_free(machine);
    if (!self.chip.rom_size)
        return FAIL(error, "the %s has no ROM, so there is no kit for it", self.chip.title);
    find_own_path(&self);
    if (!choose_files(&self, example ? example : "blink", error) || !write_project(&self, error))
        return false;
    printf("Made a project for the %s in %s. Next, run `make test` there.\n", self.chip.title,
           self.folder);
    return true;
}

exit_status new_command(int argc, char **argv, app_error *error)
{
    options given;
    bool succeeded = options_parse(&given, FOR_NEW, argc, argv, error);
    if (succeeded && option_value(&given, OPTION_HELP))
        print_help();
    else if (succeeded)
        succeeded = make_project(&given, error);
    options_free(&given);
    return succeeded ? STATUS_SUCCESS : STATUS_BAD_INPUT;
}
