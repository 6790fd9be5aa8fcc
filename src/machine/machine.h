/* The state behind the public handle crtmcu. */
#ifndef MACHINE_MACHINE_H
#define MACHINE_MACHINE_H

#include "board/board.h"
#include "check/checker.h"
#include "format/symbols.h"
#include "machine/undefined_opcode.h"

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
    bool busy; /* events are firing, so a callback's input is only queued */

    uint16_t guessed_origin; /* for a warning about the image last loaded, or 0 */
    symbol_table symbols;
    crtmcu_reset *resets;
    size_t reset_count;
    bool lost_a_reset;
    attachment *attachments;
    pin_watch *watches;
    recording *recording;
    crtmcu_register_info register_info; /* what machine_register_at() points to */
    undefined_report undefined;         /* for machine_explain_undefined_opcode() */
};

/* Each of these is documented at the public function that has crtmcu_ for machine_. */
const crtmcu_chip *machine_chip_of(const crtmcu *machine);
crtmcu *machine_new(const crtmcu_options *options, crtmcu_error *error);
void machine_free(crtmcu *machine);
crtmcu_stop machine_run(crtmcu *machine, crtmcu_time until);
crtmcu_time machine_now(const crtmcu *machine);
int64_t machine_cycles(const crtmcu *machine);
bool machine_input(crtmcu *machine, crtmcu_time time, const char *assignment, crtmcu_error *error);
const crtmcu_transfer *machine_transfer_at(const crtmcu *machine, size_t index);
void machine_forget_transfers(crtmcu *machine);
const crtmcu_reset *machine_reset_at(const crtmcu *machine, size_t index);
void machine_forget_resets(crtmcu *machine);
const crtmcu_finding *machine_finding_at(const crtmcu *machine, size_t index);
const char *machine_pwm_at(const crtmcu *machine, size_t index, uint8_t *value);

/*
 * Puts the machine back to a snapshot of its own, made since its last part or wire was added.
 * Watches, breakpoints and symbols stay, and no callback is called.
 */
bool machine_restore(crtmcu *machine, const void *bytes, size_t size, crtmcu_error *error);

bool copy_options(const crtmcu_options *given, crtmcu_options *options, crtmcu_error *error);
void free_watches(crtmcu *machine);
void free_attachments(crtmcu *machine);
void serialize_attachments(crtmcu *machine, serializer *s);
void serialize_resets(crtmcu *machine, serializer *s);

#endif
