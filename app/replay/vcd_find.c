/* From a name that the user gave to one bit of a VCD. */
#include "common/command.h"
#include "replay/vcd_header.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A better match hides the worse ones, so that every signal has a name that is its alone. */
typedef enum match { NO_MATCH, MATCHES_END, MATCHES_PATH, MATCHES_PATH_AND_CASE } match;

static match match_path(const char *path, const char *name, size_t length)
{
    size_t path_length = strlen(path);
    if (path_length < length)
        return NO_MATCH;
    const char *end = path + path_length - length;
    if (strncasecmp(end, name, length) != 0)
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

/* Of all signals where `name` is NULL, and else of those that match it so well. */
static void list_matches(const vcd_header *self, const char *name, match quality, char *list,
                         size_t size)
{
    enum { ROOM_FOR_COUNT = 32 };
    size_t used = 0;
    size_t left_out = 0;
    list[0] = '\0';
    for (const vcd_signal *each = self->signals; each < self->signals + self->count; each++) {
        if (name && consider(each, name).match != quality)
            continue;
        if (left_out || used + strlen(each->path) + ROOM_FOR_COUNT > size)
            left_out++;
        else
            used +=
                (size_t)snprintf(list + used, size - used, "%s%s", used ? ", " : "", each->path);
    }
    if (left_out)
        snprintf(list + used, size - used, " and %zu more", left_out);
}

void vcd_list_signals(const vcd_header *self, char *list, size_t size)
{
    list_matches(self, NULL, NO_MATCH, list, size);
}

bool vcd_find(const vcd_header *self, const char *file, const char *name, const char *option,
              vcd_bit *found)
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
    char list[800];
    if (!best.match) {
        vcd_list_signals(self, list, sizeof list);
        return REPORT_ERROR("%s has no signal \"%s\"; it has %s (choose with %s)", file, name, list,
                            option);
    }
    if (is_ambiguous) {
        list_matches(self, name, best.match, list, sizeof list);
        return REPORT_ERROR("%s has several signals \"%s\": %s (choose with %s)", file, name, list,
                            option);
    }
    const vcd_signal *signal = best.bit.signal;
    if (best.is_whole_vector)
        return REPORT_ERROR("%s: %s has %ld bits (choose one, such as %s[%ld], with %s)", file,
                            signal->path, signal->width, signal->name, signal->right, option);
    *found = best.bit;
    return true;
}
