/* The parts that have been fitted to a board. */
#ifndef BOARD_PART_LIST_H
#define BOARD_PART_LIST_H

#include "board/parts/part.h"

enum { MAX_PARTS = 256 };

/* Zeroed, it is empty. */
typedef struct part_list {
    part *parts[MAX_PARTS];
    size_t count;
} part_list;

/* `spec` is a kind and its settings; with `device`, only the settings. */
bool part_list_add(part_list *self, chip *target, const char *name, const char *spec,
                   const crtmcu_i2c_device *device, crtmcu_error *error);

/* In any case; NULL if there is none. */
part *part_list_find(const part_list *self, const char *name);
void part_list_supply_changed(part_list *self);
void part_list_free(part_list *self);

#endif
