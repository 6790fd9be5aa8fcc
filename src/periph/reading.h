/*
 * A named reading: a doubtful passage of a datasheet, which the model can follow in several ways.
 *
 * A family lists its readings as rows (see chip/nt6862/readings.c), and the chip keeps a `reading`
 * for each, in chip.readings[]. A block that families share is handed a pointer to one.
 *
 * A block asks for the choice at the moment when it matters, and does not cache it, because the
 * user may choose at any time. A block whose wiring depends on a choice rewires itself in its
 * family's `readings_changed`.
 *
 * A block notes a case only where the choices would really behave differently, and does so under
 * every choice. Notes are in snapshots, so they must be the same with and without shortcuts:
 * - Note from a register write, from an event, or from an edge that the block never sleeps through.
 * - For what a register reads as, use chip_doubt_next_read(). A skipped polling loop reads less
 *   often than a real one, and a debugger's peek is not the firmware's doing.
 */
#ifndef PERIPH_READING_H
#define PERIPH_READING_H

#include "cpu/cpu.h"

#include <crtmcu/readings.h>

enum { READING_MAX_CHOICES = 4 };

/* Snapshots and users' scripts hold ids and the names of choices, so those never change. */
typedef struct reading_row {
    const char *id;
    const char *section;
    const char *question;
    crtmcu_choice choices[READING_MAX_CHOICES]; /* the first is the default */
    size_t release_0_1;                         /* the index of the choice that release 0.1 made */
} reading_row;

typedef struct reading {
    crtmcu_reading info;
    const cpu *cpu;
    uint64_t doubtful_reads; /* a bit for each register address: see chip_doubt_next_read() */
} reading;

static inline size_t reading_row_choice_count(const reading_row *row)
{
    size_t count = 0;
    while (count < READING_MAX_CHOICES && row->choices[count].name)
        count++;
    return count;
}

/* The index of the choice that is in force. */
static inline int reading_choice(const reading *self)
{
    return (int)self->info.chosen;
}

/* Records that the instruction at `pc` has met a case in which the choices differ. */
static inline void reading_note_at(reading *self, uint16_t pc)
{
    if (self->info.count++ > 0)
        return;
    self->info.pc = pc;
    self->info.time = self->cpu->sim->now;
}

/* Notes the case at the instruction under way, and gives the choice. */
static inline int reading_meet(reading *self)
{
    reading_note_at(self, self->cpu->pc);
    return reading_choice(self);
}

#endif
