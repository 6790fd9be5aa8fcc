/*
 * Named readings. Where a datasheet can be read in more than one way, and firmware could tell the
 * difference, the model offers each reading as a choice. None has been compared with silicon.
 *
 *     crtmcu_set_reading(machine, "ad0-high-bits", "zeros", &error);
 *     crtmcu_run(machine, CRTMCU_SECOND);
 *     for (size_t i = 0; crtmcu_reading_at(machine, i); i++)
 *         if (crtmcu_reading_at(machine, i)->count > 0)
 *             ...the firmware met that case, so another choice might change the run...
 */
#ifndef CRTMCU_READINGS_H
#define CRTMCU_READINGS_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct crtmcu_choice {
    const char *name; /* "zeros" */
    const char *text; /* a sentence that says what the chip does under this choice */
} crtmcu_choice;

typedef struct crtmcu_reading {
    const char *id;      /* "ad0-high-bits" */
    const char *section; /* of the datasheet */
    const char *question;
    const crtmcu_choice *choices; /* the first is the default */
    size_t choice_count;
    size_t release_0_1; /* the index of the choice that release 0.1 made */
    size_t chosen;      /* the index of this machine's choice */

    /* How often the firmware has met a case in which the choices differ, and the first place. */
    int64_t count;
    uint16_t pc;
    crtmcu_time time;
} crtmcu_reading;

/* The readings of the machine's chip, from index 0 until NULL. They last until free. */
const crtmcu_reading *crtmcu_reading_at(const crtmcu *machine, size_t index);

/*
 * Makes a choice, which holds from now on and is kept in snapshots. Do not call it from a callback,
 * or while a debugger is attached. Two further ids set all of the chip's readings at once:
 *
 *     "release", "0.1"   the choices of that release
 *     "mix", "7"         a mixture of choices that depends only on that decimal seed
 */
bool crtmcu_set_reading(crtmcu *machine, const char *id, const char *choice, crtmcu_error *error);

#ifdef __cplusplus
}
#endif

#endif
