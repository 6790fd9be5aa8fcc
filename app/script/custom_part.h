/* The C side of a part that is written in Lua. Board files and scenarios share it. */
#ifndef APP_SCRIPT_CUSTOM_PART_H
#define APP_SCRIPT_CUSTOM_PART_H

#include "script/call_log.h"
#include "script/script.h"

#include <crtmcu/board.h>

enum { MAX_WATCHED_PINS = 64 };

typedef struct custom_part {
    crtmcu *const *machine; /* It points to NULL once a scenario has closed the machine. */
    crtmcu_custom *custom;
    call_log *log; /* NULL in a scenario. While it plays, the machine is left alone. */
    const crtmcu_pin *watched[MAX_WATCHED_PINS]; /* in the order of their first watch */
    size_t watched_count;
} custom_part;

/*
 * Takes the part as userdata at the top of the stack. Replaces it with the object that the user
 * gets, and then a table with the functions `edge` and `timer`.
 */
void custom_part_push(lua_State *lua);

/* Packs an edge into the byte that `edge` takes and a call log keeps. */
uint8_t custom_part_pack_edge(const custom_part *self, const crtmcu_pin *pin, bool level);

#endif
