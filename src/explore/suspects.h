/* The ROM bytes that may hold a limit, from traces of a rate on each side of it. */
#ifndef EXPLORE_SUSPECTS_H
#define EXPLORE_SUSPECTS_H

#include "explore/origins.h"

enum { MAX_SUSPECTS = 48 };

typedef struct suspect {
    uint16_t address;
    int group; /* Those of a group were found together, as the halves of a word are. */
} suspect;

/* The likeliest come first. */
typedef struct suspect_list {
    suspect each[MAX_SUSPECTS];
    int count;
    code_set bytes_read; /* of the ROM, in either trace */
} suspect_list;

/* `dark` holds the origins at the rig's dark checkpoint. */
void list_suspects(rig *on, const origin_shadow *dark, const char *inside_mode,
                   const char *outside_mode, suspect_list *list);

#endif
