/* Whether the debug file describes the image. It is documented at crtmcu_symbols_mismatch(). */
#ifndef MACHINE_SYMBOL_CHECK_H
#define MACHINE_SYMBOL_CHECK_H

#include "machine/machine.h"

/* It keeps the result in the symbol table. */
const char *machine_symbols_mismatch(crtmcu *machine);

#endif
