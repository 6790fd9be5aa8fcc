/* Names and source lines for addresses. <crtmcu/crtmcu.h> includes this. */
#ifndef CRTMCU_SYMBOLS_H
#define CRTMCU_SYMBOLS_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * A label file of `ld65 -Ln` or a debug file of `ld65 --dbgfile`, of up to 16 MB. It replaces the
 * last of its kind. Load both: only the first names cc65's library, and only the second has lines.
 * Names from the functions below last until the next load.
 */
bool crtmcu_load_symbols(crtmcu *machine, const char *name, const void *bytes, size_t size,
                         crtmcu_error *error);

/*
 * A sentence that says how the debug file contradicts the chip or its present ROM, or else NULL. A
 * patch is no contradiction. The sentence lasts until the next call or load.
 */
const char *crtmcu_symbols_mismatch(crtmcu *machine);

/* Gives the text of a file that the debug file names, or NULL. It must last until the next call. */
typedef const void *crtmcu_source_callback(void *user, const char *file, size_t *size);

/*
 * Call this after the debug file is loaded. It reads the declarations in the C sources, for the
 * types of local variables, the names of static ones, and those of inner blocks. It is false if a
 * source has changed since the build; the others are still read. Further calls for the same
 * debug file do nothing.
 */
bool crtmcu_load_sources(crtmcu *machine, crtmcu_source_callback *read, void *user,
                         crtmcu_error *error);

/*
 * Adds one label, as if it ended the label file, or takes the last of that name away. Either counts
 * as a load. A name that stands for another address is refused.
 */
bool crtmcu_add_label(crtmcu *machine, const char *name, uint16_t address, crtmcu_error *error);
bool crtmcu_remove_label(crtmcu *machine, const char *name);

/*
 * "0x8000", "$8000", "32768", a symbol, or the first instruction of a line: "main.c:12". One path
 * must end in the other. A line without code stands for the next that has some.
 */
bool crtmcu_parse_address(const crtmcu *machine, const char *text, uint16_t *address,
                          crtmcu_error *error);

/* The routine or variable that holds the address, which is *offset bytes into it; or NULL. */
const char *crtmcu_symbol_at(const crtmcu *machine, uint16_t address, unsigned *offset);

/* The file and *line that the address was made from, C rather than assembly; or NULL. */
const char *crtmcu_source_at(const crtmcu *machine, uint16_t address, unsigned *line);

#ifdef __cplusplus
}
#endif

#endif
