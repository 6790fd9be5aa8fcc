#include "setup/board.h"

#include "common/command.h"
#include "setup/reference.h"

#include <crtmcu/board.h>
#include <crtmcu/monitor.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LARGEST_EEPROM = 65536 };

static bool fit_board_file(board_file **board, crtmcu *machine, const char *path, app_error *error)
{
    if (!strpbrk(path, "./") && access(path, F_OK) != 0)
        return FAIL(error, "--board %s: a board is bare, monitor, monitor-osd or FILE.lua", path);
    file_content file;
    if (!read_file(path, &file, error))
        return false;
    bool loaded = board_file_load(board, machine, path, file.bytes, file.size, error);
    free(file.bytes);
    return loaded;
}

bool fit_board(board_file **board, crtmcu *machine, const options *given, app_error *error)
{
    const char *name = option_value(given, OPTION_BOARD);
    const char *channel = option_value(given, OPTION_DDC_CHANNEL);
    bool bus_is_taken = channel && *channel == '1';
    if (!name && (given->image || bus_is_taken))
        name = "bare";
    if (!name)
        name = given->prefers_menu && reference_has_menu(machine) ? "monitor-osd" : "monitor";
    if (option_is_path(OPTION_BOARD, name))
        return fit_board_file(board, machine, name, error);
    if (strcmp(name, "bare") == 0)
        return true;
    if (bus_is_taken)
        return FAIL(error,
                    "--board %s has its internal bus on DDC channel 1, so the connector "
                    "cannot be there (try --board bare)",
                    name);
    if (strcmp(name, "monitor-osd") == 0 && !given->image && !reference_has_menu(machine))
        return FAIL(error,
                    "--board monitor-osd would stay dark: with these options, the %s has no room "
                    "for the reference firmware's drivers (try --board monitor, or --chip nt68f62)",
                    crtmcu_chip_of(machine)->title);
    crtmcu_error cause;
    return crtmcu_add_reference_board(machine, name, &cause) || FAIL(error, "%s", cause.message);
}

static const crtmcu_part *first_eeprom(const crtmcu *machine, const char *name, app_error *error)
{
    const crtmcu_part *part = NULL;
    for (size_t i = 0; (part = crtmcu_part_at(machine, i)); i++)
        if (strcmp(part->kind, "eeprom") == 0)
            return part;
    set_error(error, "%s: the board has no EEPROM (try --board monitor)", name);
    return NULL;
}

bool eeprom_fill(crtmcu *machine, const char *name, const void *bytes, size_t size,
                 app_error *error)
{
    const crtmcu_part *part = first_eeprom(machine, name, error);
    if (!part)
        return false;
    crtmcu_error cause;
    if (size != part->memory_size)
        return crtmcu_load_eeprom(part, name, bytes, size, &cause) ||
               FAIL(error, "%s", cause.message);
    memcpy(part->memory, bytes, size);
    return true;
}

bool eeprom_load(crtmcu *machine, const char *path, app_error *error)
{
    const crtmcu_part *part = first_eeprom(machine, path, error);
    file_content file;
    if (!part || !read_file(path, &file, error))
        return false;
    crtmcu_error cause;
    bool loaded = crtmcu_load_eeprom(part, path, file.bytes, file.size, &cause);
    free(file.bytes);
    return loaded || FAIL(error, "%s", cause.message);
}

/* The file wins, since it is about to be replaced. */
static bool eeprom_load_over(crtmcu *machine, const char *path, const options *given,
                             app_error *error)
{
    const char *snapshot = option_value(given, OPTION_LOAD);
    const crtmcu_part *part = first_eeprom(machine, path, error);
    uint8_t before[LARGEST_EEPROM];
    size_t size = part->memory_size < sizeof before ? part->memory_size : sizeof before;
    memcpy(before, part->memory, size);
    if (!eeprom_load(machine, path, error))
        return false;
    if (snapshot && memcmp(before, part->memory, size) != 0)
        options_warn(given, "%s differs from the EEPROM in %s, and takes its place", path,
                     snapshot);
    return true;
}

bool eeprom_open(output_file *file, crtmcu *machine, const options *given, app_error *error)
{
    *file = (output_file){0};
    const char *path = option_value(given, OPTION_EEPROM);
    if (!path)
        return true;
    if (!first_eeprom(machine, path, error) || !overwrites_nothing(given, OPTION_EEPROM, error))
        return false;
    if (!is_replaceable(path))
        return FAIL(error, "--eeprom %s: it takes a regular file of its own", path);
    bool is_new = access(path, F_OK) != 0 && errno == ENOENT;
    return (is_new || eeprom_load_over(machine, path, given, error)) &&
           output_open(file, path, error);
}

static void write_piece(void *file, const char *bytes, size_t size)
{
    output_write(file, bytes, size);
}

/* The old file is still in place, and gives the form. A new one is binary. */
static bool write_as_before(output_file *file, const crtmcu_part *part)
{
    file_content old;
    app_error ignored;
    if (!is_replaceable(file->path) || !read_file(file->path, &old, &ignored))
        return false;
    bool written =
        crtmcu_save_eeprom(part, file->path, old.bytes, old.size, write_piece, file, NULL);
    free(old.bytes);
    return written;
}

bool eeprom_commit(output_file *file, const crtmcu *machine, app_error *error)
{
    const crtmcu_part *part = file->stream ? first_eeprom(machine, file->path, error) : NULL;
    if (part && !write_as_before(file, part))
        output_write(file, part->memory, part->memory_size);
    return output_commit(file, error);
}
