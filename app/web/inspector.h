/*
 * What the page's debugger keeps beside the machine: the console's session, the image as it was
 * loaded, and the user's labels. All of it is for the holder of the monitor's lock.
 */
#ifndef APP_WEB_INSPECTOR_H
#define APP_WEB_INSPECTOR_H

#include "debug/session.h"
#include "live/monitor.h"

enum { ADDRESS_COUNT = 0x10000, MAX_OWN_LABELS = 2048, MAX_KEPT_BREAKPOINTS = 64 };

typedef struct own_label {
    uint16_t address;
    char name[64];
} own_label;

/* As it was typed, so that a symbol's breakpoint follows it in new firmware. */
typedef struct kept_breakpoint {
    crtmcu_trigger trigger;
    bool enabled;
    char what[256];
    char condition[LONGEST_LINE];
} kept_breakpoint;

/* Zeroed, it is ready for inspector_begin(). */
typedef struct inspector {
    session console;
    uint8_t loaded[ADDRESS_COUNT]; /* the ROM before any patch, by address */
    uint32_t loaded_size;
    own_label labels[MAX_OWN_LABELS];
    size_t label_count;

    /* These are on their way from one machine to the next. */
    uint8_t patched[ADDRESS_COUNT];
    kept_breakpoint breakpoints[MAX_KEPT_BREAKPOINTS];
    size_t breakpoint_count; /* Between two changes, it counts those that wait for their symbol. */
} inspector;

/* Notes the breakpoints and the patched ROM of a machine that is about to be replaced. */
void inspector_keep(inspector *self, const monitor *old);

/* For each new machine. It gets the breakpoints, and if its image is the same, the patches and
 * labels too. */
void inspector_begin(inspector *self, monitor *fresh, const options *given);

/*
 * Runs a command of `crtmcu debug`, and gives what it printed for the caller to free, with any
 * error as the last line. NULL if memory is short. A move leaves the machine paused.
 */
char *inspector_run(inspector *self, monitor *target, const char *line, bool *succeeded);

/* Each line is "ADDRESS NAME" with the address in hex, or "ADDRESS" to take its label away. */
bool inspector_set_labels(inspector *self, const char *lines, app_error *error);

/* Puts back each byte of ROM that differs from the image as it was loaded. */
bool inspector_undo_patches(inspector *self, app_error *error);

/*
 * The bytes of "ram", "rom", "loaded" (the ROM before any patch) or "part:NAME", for the caller to
 * free. NULL after an error.
 */
uint8_t *inspector_read(const inspector *self, const char *space, size_t *size, app_error *error);

/* `offset` counts from the start of a space of inspector_read(). */
bool inspector_write(inspector *self, const char *space, size_t offset, uint8_t value,
                     app_error *error);

#endif
