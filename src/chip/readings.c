/* A chip's named readings: choosing them, noting doubtful reads, and keeping them in snapshots. */
#include "chip/chip.h"

#include "sim/backlog.h"
#include "sim/random.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(CHIP_MAX_REGISTERS <= 64, "doubtful_reads has a bit for each register");

static size_t count_of(const chip *self)
{
    return self->variant->family->reading_count;
}

void chip_init_readings(chip *self)
{
    for (size_t i = 0; i < count_of(self); i++) {
        const reading_row *row = &self->variant->family->readings[i];
        self->readings[i] = (reading){
            .info = {.id = row->id,
                     .section = row->section,
                     .question = row->question,
                     .choices = row->choices,
                     .choice_count = reading_row_choice_count(row),
                     .release_0_1 = row->release_0_1},
            .cpu = &self->cpu,
        };
    }
}

/* ---- Doubtful reads ---- */

static void gather_doubtful_reads(chip *self)
{
    self->doubtful_reads = 0;
    for (size_t i = 0; i < count_of(self); i++)
        self->doubtful_reads |= self->readings[i].doubtful_reads;
}

void chip_doubt_next_read(chip *self, int which, int address, bool is_doubtful)
{
    uint64_t *reads = &self->readings[which].doubtful_reads;
    if ((*reads >> address & 1) == is_doubtful)
        return;
    *reads ^= UINT64_C(1) << address;
    gather_doubtful_reads(self);
}

void chip_note_doubtful_read(chip *self, int address)
{
    for (size_t i = 0; i < count_of(self); i++) {
        if (!(self->readings[i].doubtful_reads >> address & 1))
            continue;
        reading_meet(&self->readings[i]);
        chip_doubt_next_read(self, (int)i, address, false);
    }
}

void chip_clear_doubtful_reads(chip *self)
{
    for (size_t i = 0; i < count_of(self); i++)
        self->readings[i].doubtful_reads = 0;
    self->doubtful_reads = 0;
}

/* ---- Choosing ---- */

static reading *find_reading(chip *self, const char *id)
{
    for (size_t i = 0; i < count_of(self); i++)
        if (strcmp(self->readings[i].info.id, id) == 0)
            return &self->readings[i];
    return NULL;
}

static bool choose(crtmcu_reading *info, const char *name)
{
    for (size_t i = 0; i < info->choice_count; i++) {
        if (strcmp(info->choices[i].name, name) == 0) {
            info->chosen = i;
            return true;
        }
    }
    return false;
}

static bool set_one(chip *self, const char *id, const char *choice, crtmcu_error *error)
{
    reading *found = find_reading(self, id);
    if (!found)
        return FAIL(error,
                    "the %s has no reading \"%.100s\" (`crtmcu readings --chip %s` lists them)",
                    self->variant->info.title, id, self->variant->info.name);
    crtmcu_reading *info = &found->info;
    if (choose(info, choice))
        return true;
    char names[256] = "";
    for (size_t i = 0; i < info->choice_count; i++) {
        const char *separator = i + 1 < info->choice_count ? ", " : " or ";
        size_t length = strlen(names);
        snprintf(names + length, sizeof names - length, "%s%s", i ? separator : "",
                 info->choices[i].name);
    }
    return FAIL(error, "the reading %s has no choice \"%.100s\"; give %s", id, choice, names);
}

static bool set_release(chip *self, const char *release, crtmcu_error *error)
{
    if (strcmp(release, "0.1") != 0 && strcmp(release, "0.1.0") != 0)
        return FAIL(error, "the readings of release \"%.100s\" are not known; give release=0.1",
                    release);
    for (size_t i = 0; i < count_of(self); i++)
        self->readings[i].info.chosen = self->readings[i].info.release_0_1;
    return true;
}

/* A choice depends on the seed and the reading's id alone, so a new row changes no other's. */
static bool set_mixture(chip *self, const char *text, crtmcu_error *error)
{
    errno = 0;
    uint64_t seed = strtoull(text, NULL, 10);
    if (!*text || text[strspn(text, "0123456789")] || errno)
        return FAIL(error, "a mixture's seed is a whole number, as in mix=7, not \"%.100s\"", text);
    for (size_t i = 0; i < count_of(self); i++) {
        crtmcu_reading *info = &self->readings[i].info;
        uint64_t state = seed;
        for (const char *letter = info->id; *letter; letter++)
            state = random_next(&state) ^ (uint8_t)*letter;
        info->chosen = (size_t)(random_next(&state) % info->choice_count);
    }
    return true;
}

bool chip_set_reading(chip *self, const char *id, const char *choice, crtmcu_error *error)
{
    /* Edges that lie in the past must meet the choices of the past. */
    for (int pin = 0; pin < self->variant->family->pin_count; pin++)
        net_end_backlog(&self->pins[pin]);
    bool is_set = false;
    if (strcmp(id, "release") == 0)
        is_set = set_release(self, choice, error);
    else if (strcmp(id, "mix") == 0)
        is_set = set_mixture(self, choice, error);
    else
        is_set = set_one(self, id, choice, error);
    if (is_set && self->variant->family->readings_changed)
        self->variant->family->readings_changed(self);
    return is_set;
}

/* ---- Snapshots ---- */

static void serialize_reading(chip *self, size_t index, serializer *s)
{
    bool is_loading = serializer_is_loading(s);
    reading *each = is_loading ? NULL : &self->readings[index];
    const char *id = serialize_text(s, each ? each->info.id : "");
    const char *choice = serialize_text(s, each ? each->info.choices[each->info.chosen].name : "");
    if (is_loading)
        each = find_reading(self, id);
    if (!each || !choose(&each->info, choice)) {
        serializer_fail(s, "it chooses a reading that this crtmcu lacks; load it with a newer one");
        return;
    }
    serialize_counter64(s, &each->info.count);
    serialize_word(s, &each->info.pc);
    serialize_past_time(s, &each->info.time);
    serialize_bits(s, &each->doubtful_reads);
}

/*
 * Readings go by name, so that rows can be added and moved. One that the snapshot lacks, as version
 * 1 lacks them all, was not yet a choice when it was saved, and gets that of release 0.1.
 */
void chip_serialize_readings(chip *self, serializer *s)
{
    if (serializer_is_loading(s)) {
        chip_init_readings(self);
        set_release(self, "0.1", NULL);
    }
    if (serializer_has_version(s, 2)) {
        size_t section = serializer_begin_section(s, "READ");
        size_t count = serialize_count(s, count_of(self));
        for (size_t i = 0; i < count && !s->failure; i++)
            serialize_reading(self, i, s);
        serializer_end_section(s, section);
    }
    gather_doubtful_reads(self);
}
