#include "script/osd_file.h"

#include "common/files.h"

#include <crtmcu/monitor.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* A font of all 256 glyphs takes 64 KB, and four times that in UTF-32. */
enum { LARGEST_FILE_MB = 1 };

static bool leaves_folder(const char *file)
{
    return *file == '/' || strncmp(file, "../", 3) == 0 || strstr(file, "/../");
}

static bool load(crtmcu *machine, const char *part, const osd_file *file, bool is_font,
                 app_error *error)
{
    crtmcu_error cause;
    return (is_font ? crtmcu_osd_load_font : crtmcu_osd_load_glyph_map)(
               machine, part, file->name, file->bytes, file->size, &cause) ||
           FAIL(error, "%s", cause.message);
}

/* A browser gives no folders, so only the last part of the path counts. */
static bool load_dropped(crtmcu *machine, const char *part, const osd_files *dropped,
                         const char *file, bool is_font, app_error *error)
{
    const osd_file *found = is_font ? &dropped->font : &dropped->glyph_map;
    const char *slash = strrchr(file, '/');
    const char *name = slash ? slash + 1 : file;
    if (!found->bytes || strcasecmp(found->name, name) != 0)
        return FAIL(error, "it needs the %s %s; drop that file together with the board",
                    is_font ? "font" : "glyph map", name);
    return load(machine, part, found, is_font, error);
}

bool osd_file_load(crtmcu *machine, const char *part, const char *board_path,
                   const osd_files *dropped, const char *file, bool is_font, app_error *error)
{
    if (dropped)
        return load_dropped(machine, part, dropped, file, is_font, error);
    if (leaves_folder(file))
        return FAIL(
            error, "%s must be in the board file's folder or below it, and named from there", file);
    const char *slash = strrchr(board_path, '/');
    int folder_length = slash ? (int)(slash + 1 - board_path) : 0;
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%.*s%s", folder_length, board_path, file) >= PATH_MAX)
        return FAIL(error, "the path of %.80s... is too long", file);
    struct stat status;
    if (stat(path, &status) == 0 &&
        (!S_ISREG(status.st_mode) || status.st_size > LARGEST_FILE_MB << 20))
        return FAIL(error, "%s is not a regular file of up to %d MB", path, LARGEST_FILE_MB);
    file_content content;
    if (!read_file(path, &content, error))
        return false;
    bool loaded =
        load(machine, part, &(osd_file){path, content.bytes, content.size}, is_font, error);
    free(content.bytes);
    return loaded;
}
