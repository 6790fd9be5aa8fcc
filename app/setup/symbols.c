#include "setup/symbols.h"

#include "common/command.h"
#include "common/embedded_files.h"
#include "setup/reference.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_FILE = 16 << 20 };

typedef struct path_text {
    char text[FILENAME_MAX];
} path_text;

typedef enum outcome { ABSENT, DAMAGED, LOADED } outcome;

static const char *extension_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot : path + strlen(path);
}

static path_text with_extension(const char *path, const char *extension)
{
    path_text made;
    snprintf(made.text, sizeof made.text, "%.*s%s", (int)(extension_of(path) - path), path,
             extension);
    return made;
}

/* What the user did not name is read only if that can neither block nor fail. */
static bool is_plain_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size <= LARGEST_FILE &&
           access(path, R_OK) == 0;
}

static bool load_file(crtmcu *machine, const char *path, crtmcu_error *error)
{
    file_content file;
    app_error cause;
    if (!read_file(path, &file, &cause)) {
        snprintf(error->message, sizeof error->message, "%.500s", cause.message);
        return false;
    }
    bool loaded = crtmcu_load_symbols(machine, path, file.bytes, file.size, error);
    free(file.bytes);
    return loaded;
}

static outcome load_sibling(crtmcu *machine, const char *of, const char *extension,
                            crtmcu_error *error)
{
    path_text path = with_extension(of, extension);
    if (access(path.text, F_OK) != 0)
        return ABSENT;
    if (is_plain_file(path.text))
        return load_file(machine, path.text, error) ? LOADED : DAMAGED;
    snprintf(error->message, sizeof error->message, "%.180s is not a readable file of up to %d MB",
             path.text, LARGEST_FILE >> 20);
    return DAMAGED;
}

static bool is_elf_file(const char *path)
{
    char mark[4] = "";
    FILE *stream = is_plain_file(path) ? fopen(path, "rb") : NULL;
    if (!stream)
        return false;
    bool is_elf = fread(mark, sizeof mark, 1, stream) && memcmp(mark, "\177ELF", sizeof mark) == 0;
    fclose(stream);
    return is_elf;
}

/* A stripped ELF image is no fault. */
static outcome load_labels(crtmcu *machine, const char *image, crtmcu_error *error)
{
    static const char *const extensions[] = {".lbl", ".sym", ".vice", ".vs", ".mlb"};
    if (is_elf_file(image) && load_file(machine, image, error))
        return LOADED;
    outcome found = ABSENT;
    for (size_t i = 0; found == ABSENT && i < sizeof extensions / sizeof *extensions; i++)
        found = load_sibling(machine, image, extensions[i], error);
    return found;
}

/* Every machine of a scenario meets the same two files. */
static void warn_once(const crtmcu_error *error)
{
    static crtmcu_error last[2];
    if (strcmp(last[0].message, error->message) == 0 ||
        strcmp(last[1].message, error->message) == 0)
        return;
    last[1] = last[0];
    last[0] = *error;
    print_warning("%s (the file is ignored)", error->message);
}

static void try_sibling(crtmcu *machine, const char *of, const char *extension)
{
    crtmcu_error error;
    if (load_sibling(machine, of, extension, &error) == DAMAGED)
        warn_once(&error);
}

bool is_symbol(const char *text)
{
    return text && *text && (!strchr("$0123456789", *text) || strchr(text, ':'));
}

bool is_doubtful_decimal(const crtmcu *machine, const char *text, app_error *warning)
{
    enum { HEX_DIGITS = 4 };
    size_t digits = text ? strspn(text, "0123456789") : 0;
    unsigned long address = digits ? strtoul(text, NULL, 10) : 0;
    if (address < 10 || address > UINT16_MAX || text[digits])
        return false;
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    bool is_memory =
        address - chip->ram_base < chip->ram_size || address - chip->rom_base < chip->rom_size;
    bool fits_hex = digits <= HEX_DIGITS;
    set_error(warning, "%s is decimal for $%04lX%s%s%s", text, address,
              is_memory ? "" : ", which is outside ROM and RAM",
              fits_hex ? "; in hex, write $" : "", fits_hex ? text : "");
    /* Only a listing in hex has leading zeros. */
    return !is_memory || (*text == '0' && fits_hex);
}

/* Each machine of a scenario has the same files. */
void warn_of_mismatch(crtmcu *machine, const options *given)
{
    static crtmcu_error last;
    const char *mismatch = crtmcu_symbols_mismatch(machine);
    if (!mismatch || strcmp(last.message, mismatch) == 0)
        return;
    snprintf(last.message, sizeof last.message, "%s", mismatch);
    options_warn(given, "%s", mismatch);
}

bool load_symbols_beside(crtmcu *machine, const char *image, const char *wanted, app_error *error)
{
    crtmcu_error label_error;
    crtmcu_error debug_error;
    outcome labels = load_labels(machine, image, &label_error);
    outcome debug = load_sibling(machine, image, ".dbg", &debug_error);
    if (labels == ABSENT && debug == ABSENT)
        return FAIL(error,
                    "\"%s\" is no address (try 0x8000), and there is no %s to find it in (try "
                    "--symbols FILE)",
                    wanted, with_extension(image, strchr(wanted, ':') ? ".dbg" : ".lbl").text);
    const crtmcu_error *cause = labels == DAMAGED ? &label_error : &debug_error;
    if (labels != LOADED && debug != LOADED)
        return FAIL(error, "%s", cause->message);
    if (labels == DAMAGED || debug == DAMAGED)
        warn_once(cause);
    return true;
}

static bool load_named(crtmcu *machine, const char *path, app_error *error)
{
    file_content file;
    if (!read_file(path, &file, error))
        return false;
    crtmcu_error cause;
    bool loaded = crtmcu_load_symbols(machine, path, file.bytes, file.size, &cause);
    free(file.bytes);
    if (!loaded)
        return FAIL(error, "%s", cause.message);
    /* The debug file lacks the names of cc65's library. */
    if (strcmp(extension_of(path), ".dbg") == 0 && has_source_lines(machine))
        try_sibling(machine, path, ".lbl");
    return true;
}

/* The files beside the image are read only where an option needs them. */
static bool load_needed_symbols(crtmcu *machine, const options *given, app_error *error)
{
    const char *symbols = option_value(given, OPTION_SYMBOLS);
    if (symbols && !load_named(machine, symbols, error))
        return false;
    const char *wanted = option_value(given, OPTION_UNTIL);
    if (!is_symbol(wanted))
        wanted = option_value(given, OPTION_START);
    if (!is_symbol(wanted))
        return true;
    return given->image && !symbols ? load_symbols_beside(machine, given->image, wanted, error)
                                    : load_source_lines(machine, given, error);
}

bool load_given_symbols(crtmcu *machine, const options *given, app_error *error)
{
    app_error warning;
    size_t cursor = 0;
    for (const char *until; (until = option_next(given, OPTION_UNTIL, &cursor));)
        if (is_doubtful_decimal(machine, until, &warning))
            options_warn(given, "--until %s", warning.message);
    if (is_doubtful_decimal(machine, option_value(given, OPTION_START), &warning))
        options_warn(given, "--start %s", warning.message);
    if (!load_needed_symbols(machine, given, error))
        return false;
    warn_of_mismatch(machine, given);
    return true;
}

bool has_source_lines(const crtmcu *machine)
{
    unsigned line = 0;
    for (unsigned address = UINT16_MAX + 1; address-- > 0;)
        if (crtmcu_source_at(machine, (uint16_t)address, &line))
            return true;
    return false;
}

static bool is_reference(const options *given)
{
    return !given->image && !option_value(given, OPTION_SYMBOLS);
}

bool load_source_lines(crtmcu *machine, const options *given, app_error *error)
{
    const char *symbols = option_value(given, OPTION_SYMBOLS);
    if (has_source_lines(machine))
        return true;
    if (symbols) {
        if (strcmp(extension_of(symbols), ".lbl") == 0)
            try_sibling(machine, symbols, ".dbg");
    } else if (given->image) {
        crtmcu_error cause;
        if (load_labels(machine, given->image, &cause) == DAMAGED)
            warn_once(&cause);
        try_sibling(machine, given->image, ".dbg");
    } else if (!reference_load_lines(machine, error)) {
        return false;
    }
    warn_of_mismatch(machine, given);
    return true;
}

static char *find_beside(const char *neighbour, const char *file)
{
    const char *slash = strrchr(neighbour, '/');
    path_text path;
    int length =
        snprintf(path.text, sizeof path.text, "%.*s%s",
                 slash && *file != '/' ? (int)(slash + 1 - neighbour) : 0, neighbour, file);
    if (length < 0 || (size_t)length >= sizeof path.text)
        return NULL;
    /* The firmware may have been built on Windows. */
    for (char *at = path.text + length - strlen(file); (at = strchr(at, '\\'));)
        *at = '/';
    return is_plain_file(path.text) ? realpath(path.text, NULL) : NULL;
}

/* The working folder comes last, since another project's main.c may be there. */
char *find_source(const options *given, const char *file)
{
    const char *neighbours[] = {option_value(given, OPTION_SYMBOLS), given->image, ""};
    char *found = NULL;
    for (size_t i = 0; !is_reference(given) && !found && i < sizeof neighbours / sizeof *neighbours;
         i++)
        found = neighbours[i] ? find_beside(neighbours[i], file) : NULL;
    return found;
}

static bool copy_embedded(const char *file, file_content *text)
{
    const embedded_file *own = find_embedded_file(embedded_sources, file);
    text->bytes = own ? malloc(own->size + 1) : NULL;
    if (!text->bytes)
        return false;
    memcpy(text->bytes, own->bytes, own->size + 1);
    text->size = own->size;
    return true;
}

bool read_source(const options *given, const char *file, file_content *text)
{
    *text = (file_content){0};
    if (is_reference(given))
        return copy_embedded(file, text);
    char *path = find_source(given, file);
    bool found = path && read_file(path, text, NULL);
    free(path);
    /* read_file(&error) always has room for a byte more. */
    if (found)
        text->bytes[text->size] = '\0';
    return found;
}
