/* What stands behind the public handle. */
#ifndef MACHINE_MACHINE_H
#define MACHINE_MACHINE_H

#include "board/board.h"
#include "check/checker.h"
#include "format/symbols.h"

#include <crtmcu/debug.h>

typedef struct pin_watch pin_watch;
typedef struct recording recording;
typedef struct attachment attachment;

struct crtmcu {
    chip chip;
    sim sim;
    board board;
    checker checker;
    finding_list findings;
    uint8_t ddc_channel;
    bool busy; /* firing events, so that a callback's input must wait its turn */

    symbol_table symbols;
    crtmcu_reset *resets;
    size_t reset_count;
    bool lost_a_reset;
    attachment *attachments;
    pin_watch *watches;
    recording *recording;
    crtmcu_register_info register_info; /* for crtmcu_register_at() to hand out */
};

/*
 * Puts the machine back to a snapshot of its own, made since its last part or wire was added.
 * Watches, breakpoints and symbols stay, and hear nothing of it.
 */
bool machine_restore(crtmcu *machine, const void *bytes, size_t size, crtmcu_error *error);

bool copy_options(const crtmcu_options *given, crtmcu_options *options, crtmcu_error *error);
void free_watches(crtmcu *machine);
void free_attachments(crtmcu *machine);
void stash_attachments(crtmcu *machine, stash *s);
void stash_resets(crtmcu *machine, stash *s);

#endif
