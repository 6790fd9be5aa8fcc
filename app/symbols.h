/* Finding and loading an image's symbols. All here print their own errors. */
#ifndef APP_SYMBOLS_H
#define APP_SYMBOLS_H

#include "options.h"

#include <crtmcu/crtmcu.h>

/* Whether the text, which may be NULL, is a name and not a number. */
bool is_symbol(const char *text);

/* Those of --symbols, or else those beside the image, if there is one. */
bool load_given_symbols(crtmcu *machine, const options *given);

/* Loads fw.lbl for fw.bin. `wanted` is the symbol that calls for it. */
bool load_symbols_beside(crtmcu *machine, const char *image, const char *wanted);

#endif
