#include "symbols.h"

#include "command.h"
#include "files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool load_symbols(crtmcu *machine, const char *path)
{
    file_content file;
    if (!read_file(path, &file))
        return false;
    crtmcu_error error;
    bool loaded = crtmcu_load_symbols(machine, path, file.bytes, file.size, &error);
    free(file.bytes);
    return loaded || COMPLAIN("%s", error.message);
}

bool is_symbol(const char *text)
{
    return text && *text && !strchr("$0123456789", *text);
}

bool load_symbols_beside(crtmcu *machine, const char *image, const char *wanted)
{
    const char *dot = strrchr(image, '.');
    size_t stem = dot && !strchr(dot, '/') ? (size_t)(dot - image) : strlen(image);
    char path[FILENAME_MAX];
    snprintf(path, sizeof path, "%.*s.lbl", (int)stem, image);
    if (access(path, F_OK) != 0)
        return COMPLAIN("\"%s\" is no address (try 0x8000), and there is no %s to find it in (try "
                        "--symbols FILE)",
                        wanted, path);
    return load_symbols(machine, path);
}

/* fw.lbl beside fw.bin is read only where an option needs it, so that a stray one does no harm. */
bool load_given_symbols(crtmcu *machine, const options *given)
{
    const char *symbols = option_value(given, OPTION_SYMBOLS);
    if (symbols)
        return load_symbols(machine, symbols);
    if (!given->image)
        return true;
    const char *wanted = option_value(given, OPTION_UNTIL);
    if (!is_symbol(wanted))
        wanted = option_value(given, OPTION_START);
    return !is_symbol(wanted) || load_symbols_beside(machine, given->image, wanted);
}
