/* Finding and loading an image's symbols and sources. */
#ifndef APP_SETUP_SYMBOLS_H
#define APP_SETUP_SYMBOLS_H

#include "common/files.h"
#include "setup/options.h"

#include <crtmcu/crtmcu.h>

/* Whether the text, which may be NULL, is a name or FILE:LINE, and not a number. */
bool is_symbol(const char *text);

/* Whether an address is a bare decimal number that may have been meant as hex. It says why. */
bool is_doubtful_decimal(const crtmcu *machine, const char *text, app_error *warning);

/* Warns, once, if the debug file is not that of the machine's image. */
void warn_of_mismatch(crtmcu *machine, const options *given);

/* Those of --symbols, and what else --until and --start need. */
bool load_given_symbols(crtmcu *machine, const options *given, app_error *error);

/* Loads fw.lbl and fw.dbg for fw.bin; one must be there. `wanted` is the symbol that needs it. */
bool load_symbols_beside(crtmcu *machine, const char *image, const char *wanted, app_error *error);

/*
 * After set_up(): loads all that is known of the image or the reference firmware. That takes some
 * milliseconds, once. A missing file is no error, and a bad one only a warning. Names that the
 * machine gave before do not outlast it.
 */
bool load_source_lines(crtmcu *machine, const options *given, app_error *error);

bool has_source_lines(const crtmcu *machine);

/* Where a file that crtmcu_source_at() names is on the disk, for the caller to free; or NULL. */
char *find_source(const options *given, const char *file);

/* Its text, with a NUL after it. Quietly false if it is not found. */
bool read_source(const options *given, const char *file, file_content *text);

#endif
