#include "web/analyser.h"

#include "common/command.h"

#include <crtmcu/probe.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef char channel_name[LONGEST_CHANNEL_NAME + 1];

static crtmcu_time edge_at(const channel *self, size_t index)
{
    return self->edges[(self->first + index) % CHANNEL_DEPTH];
}

static void record(void *user, crtmcu_time time, bool level)
{
    channel *self = user;
    if (crtmcu_debugger_is_replaying(self->owner->debugger) || level == self->level)
        return;
    if (self->count == CHANNEL_DEPTH) {
        self->since = edge_at(self, 0);
        self->first = (self->first + 1) % CHANNEL_DEPTH;
        self->count--;
    }
    self->edges[(self->first + self->count++) % CHANNEL_DEPTH] = time;
    self->level = level;
    self->owner->version++;
}

static void empty(channel *self, crtmcu *machine)
{
    self->since = crtmcu_now(machine);
    self->level = crtmcu_level(machine, self->name) == 1;
    self->count = 0;
}

static channel *channel_named(analyser *self, const char *name)
{
    for (channel *each = self->channels; each < self->channels + MAX_CHANNELS; each++)
        if (strcmp(each->name, name) == 0)
            return each;
    return NULL;
}

static bool is_among(channel_name *names, size_t count, const char *name)
{
    while (count > 0 && strcmp(names[count - 1], name) != 0)
        count--;
    return count > 0;
}

static bool parse_names(crtmcu *machine, const char *text, channel_name *names, size_t *count,
                        app_error *error)
{
    for (text += strspn(text, ", "); *text; text += strspn(text, ", ")) {
        channel_name name;
        snprintf(name, sizeof name, "%.*s", (int)strcspn(text, ", "), text);
        text += strcspn(text, ", ");
        crtmcu_probe pin = {.size = sizeof pin};
        crtmcu_error cause;
        if (!crtmcu_probe_pin(machine, name, &pin, &cause))
            return FAIL(error, "%s", cause.message);
        for (char *letter = name; *letter; letter++)
            *letter = (char)toupper((unsigned char)*letter);
        if (is_among(names, *count, name))
            continue;
        if (*count == MAX_CHANNELS)
            return FAIL(error, "the analyser has %d channels", MAX_CHANNELS);
        memcpy(names[(*count)++], name, sizeof name);
    }
    return true;
}

static bool add_channel(analyser *self, crtmcu *machine, const char *name, app_error *error)
{
    channel *found = channel_named(self, name);
    crtmcu_error cause;
    if (!found) {
        found = channel_named(self, "");
        if (!crtmcu_watch_pin(machine, name, record, found, &cause))
            return FAIL(error, "%s", cause.message);
        memcpy(found->name, name, sizeof found->name);
        found->owner = self;
        empty(found, machine);
    }
    self->order[self->count++] = found;
    return true;
}

bool analyser_probe(analyser *self, crtmcu *machine, const char *names, app_error *error)
{
    channel_name wanted[MAX_CHANNELS];
    size_t count = 0;
    if (!parse_names(machine, names, wanted, &count, error))
        return false;
    for (size_t i = 0; i < self->count; i++)
        if (!is_among(wanted, count, self->order[i]->name)) {
            crtmcu_unwatch_pins(machine, self->order[i]);
            self->order[i]->name[0] = '\0';
        }
    self->count = 0;
    self->version++;
    for (size_t i = 0; i < count; i++)
        if (!add_channel(self, machine, wanted[i], error))
            return false;
    return true;
}

void analyser_begin(analyser *self, crtmcu *machine, const crtmcu_debugger *debugger,
                    const char *names)
{
    char kept[MAX_CHANNELS * sizeof(channel_name) + 1] = "";
    for (size_t i = 0; i < self->count; i++) {
        snprintf(kept + strlen(kept), sizeof kept - strlen(kept), " %s", self->order[i]->name);
        self->order[i]->name[0] = '\0';
    }
    self->count = 0;
    self->poll_count = 0;
    self->debugger = debugger;
    analyser_probe(self, machine, names ? names : kept, NULL);
}

void analyser_note_poll(analyser *self, crtmcu_time from, crtmcu_time to)
{
    crtmcu_time *poll = self->polls[self->poll_count++ % MAX_POLLS];
    poll[0] = from;
    poll[1] = to;
}

void analyser_rewind(analyser *self, crtmcu *machine)
{
    crtmcu_time now = crtmcu_now(machine);
    for (size_t i = 0; i < self->count; i++) {
        channel *each = self->order[i];
        for (; each->count > 0 && edge_at(each, each->count - 1) > now; each->count--)
            each->level = !each->level;
        if (each->since > now)
            empty(each, machine);
        record(each, now, crtmcu_level(machine, each->name) == 1);
    }
    self->version++;
}

static double nanoseconds(crtmcu_time time)
{
    crtmcu_time whole = time / CRTMCU_NS;
    return (double)whole;
}

double *analyser_dump(const analyser *self, crtmcu_time now, size_t *size)
{
    size_t polls = self->poll_count < MAX_POLLS ? self->poll_count : MAX_POLLS;
    size_t count = 1 + 2 * polls;
    for (size_t i = 0; i < self->count; i++)
        count += 3 + self->order[i]->count;
    *size = count * sizeof(double);
    double *dump = malloc(*size);
    if (!dump)
        return NULL;
    double *next = dump;
    *next++ = nanoseconds(now);
    for (size_t i = 0; i < self->count; i++) {
        const channel *each = self->order[i];
        *next++ = nanoseconds(each->since);
        *next++ = each->level != each->count % 2;
        *next++ = (double)each->count;
        for (size_t edge = 0; edge < each->count; edge++)
            *next++ = nanoseconds(edge_at(each, edge));
    }
    for (size_t i = 0; i < 2 * polls; i++)
        *next++ = nanoseconds(self->polls[i / 2][i % 2]);
    return dump;
}
