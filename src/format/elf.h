/* ELF executables of any class and byte order, as llvm-mos, vlink and objcopy write them. */
#ifndef FORMAT_ELF_H
#define FORMAT_ELF_H

#include "format/image_records.h"
#include "format/symbols.h"

bool is_elf(const source *file);

/* Gives each byte that the file loads, at its load address. */
bool elf_read(const source *file, record_sink *sink, void *context, crtmcu_error *error);

/* Free the list whatever this returns. */
bool elf_read_symbols(const source *file, symbol_list *labels, crtmcu_error *error);

#endif
