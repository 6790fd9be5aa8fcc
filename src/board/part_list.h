/* The parts that have been fitted to a board. */
#ifndef BOARD_PART_LIST_H
#define BOARD_PART_LIST_H

#include "board/parts/part.h"

enum { MAX_PARTS = 256 };

typedef struct part_list {
    part *parts[MAX_PARTS];
    size_t count;
    chip *chip;
    struct ddc_host *host; /* NULL if the board has no connector */
} part_list;

/* These fit a part, and give NULL after an error. The first parses a kind and its settings. */
part *part_list_add(part_list *self, const char *name, const char *spec, crtmcu_error *error);
part *part_list_add_typed(part_list *self, const char *name, const char *kind,
                          const crtmcu_setting *list, size_t count, crtmcu_error *error);

/* `kind` is device_kind or custom_kind, and `text` holds only the settings. */
part *part_list_add_users(part_list *self, const char *name, const part_kind *kind,
                          const char *text, crtmcu_error *error);

/* Gives the fault of the first custom part that has one, or NULL. */
const char *part_list_fault(const part_list *self);

/* If a custom part's callback is under way, this makes `message` its fault and returns true. */
bool part_list_blame_callback(part_list *self, const char *message);

/* Finds a part by its name in any case, or gives NULL. */
part *part_list_find(const part_list *self, const char *name);

/* This gives NULL if the board has no part of that kind. */
part *part_list_first(const part_list *self, const part_kind *kind);

/* This finds a part that must be of `kind`. With a NULL `name` it takes the first. */
part *part_list_of_kind(const part_list *self, const part_kind *kind, const char *name,
                        crtmcu_error *error);

void part_list_supply_changed(part_list *self);
void part_list_free(part_list *self);

#endif
