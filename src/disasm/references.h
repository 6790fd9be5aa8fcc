/* Cross-references: the instructions and tables that name each address. */
#ifndef DISASM_REFERENCES_H
#define DISASM_REFERENCES_H

#include "disasm/code_map.h"

enum { REFERENCES_TEXT_SIZE = 256 };

typedef struct references references;

/* For the caller to free. NULL if memory is short. */
references *references_make(const code_map *map);

/* Writes "called from 8123 8200; read at 8300", or nothing. */
void references_describe(const references *self, uint16_t address, char text[REFERENCES_TEXT_SIZE]);

#endif
