/* Finds the bit of a VCD that the user has named. */
#include "format/text.h"
#include "format/vcd_header.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A better match hides the worse ones, so that every signal has a name that is its alone. */
typedef enum match { NO_MATCH, MATCHES_END, MATCHES_PATH, MATCHES_PATH_AND_CASE } match;

static match match_path(const char *path, const char *name, size_t length)
{
    size_t path_length = strlen(path);
    if (path_length < length)
        return NO_MATCH;
    const char *end = path + path_length - length;
    if (!text_equal_nocase_n(end, name, length))
        return NO_MATCH;
    if (end == path)
        return strncmp(end, name, length) == 0 ? MATCHES_PATH_AND_CASE : MATCHES_PATH;
    return end[-1] == '.' ? MATCHES_END : NO_MATCH;
}

typedef struct candidate {
    match match;
    vcd_bit bit;
    bool is_whole_vector;
} candidate;

static candidate consider(const vcd_signal *signal, const char *name)
{
    candidate whole = {match_path(signal->path, name, strlen(name)),
                       {signal, 0},
                       signal->width != 1 && !signal->is_real};
    const char *bracket = strrchr(name, '[');
    if (whole.match || !bracket || signal->is_real)
        return whole;
    char *end = NULL;
    long bit = strtol(bracket + 1, &end, 10);
    bool is_inside = (bit <= signal->left && bit >= signal->right) ||
                     (bit >= signal->left && bit <= signal->right);
    if (end == bracket + 1 || strcmp(end, "]") != 0 || !is_inside)
        return whole;
    return (candidate){match_path(signal->path, name, (size_t)(bracket - name)),
                       {signal, (size_t)labs(bit - signal->right)},
                       false};
}

/*
 * Adds a list and the way out to the error. The list is of all signals if `name` is NULL, and else
 * of those that match it with that quality.
 */
static void offer_matches(const vcd_header *self, const char *name, match quality,
                          const char *option, crtmcu_error *error)
{
    enum { ROOM_FOR_END = 64 };
    if (!error)
        return;
    char list[sizeof error->message] = "";
    crtmcu_error start = *error;
    size_t room = sizeof list - strlen(start.message);
    size_t used = 0;
    size_t left_out = 0;
    for (const vcd_signal *each = self->signals; each < self->signals + self->count; each++) {
        if (name && consider(each, name).match != quality)
            continue;
        if (left_out || used + strlen(each->path) + ROOM_FOR_END > room)
            left_out++;
        else
            used +=
                (size_t)snprintf(list + used, room - used, "%s%s", used ? ", " : "", each->path);
    }
    if (left_out)
        snprintf(list + used, room - used, " and %zu more", left_out);
    error_set(error, "%s%s %s (choose with %s)", start.message, name ? ":" : "; it has", list,
              option);
}

void vcd_offer_signals(const vcd_header *self, const char *option, crtmcu_error *error)
{
    offer_matches(self, NULL, NO_MATCH, option, error);
}

bool vcd_find(const vcd_header *self, const char *file, const char *name, const char *option,
              vcd_bit *found, crtmcu_error *error)
{
    candidate best = {0};
    bool is_ambiguous = false;
    for (size_t i = 0; i < self->count; i++) {
        candidate each = consider(&self->signals[i], name);
        if (each.match > best.match) {
            best = each;
            is_ambiguous = false;
        } else if (each.match && each.match == best.match) {
            /* A net that passes through ports has one identifier in all of its scopes. */
            is_ambiguous |= strcmp(each.bit.signal->code, best.bit.signal->code) != 0;
        }
    }
    if (!best.match) {
        error_set(error, "%s has no signal \"%s\"", file, name);
        vcd_offer_signals(self, option, error);
        return false;
    }
    if (is_ambiguous) {
        error_set(error, "%s has several signals \"%s\"", file, name);
        offer_matches(self, name, best.match, option, error);
        return false;
    }
    const vcd_signal *signal = best.bit.signal;
    if (best.is_whole_vector)
        return FAIL(error, "%s: %s has %ld bits (choose one, such as %s[%ld], with %s)", file,
                    signal->path, signal->width, signal->name, signal->right, option);
    *found = best.bit;
    return true;
}
