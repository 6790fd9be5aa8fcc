/* One line on standard error that shows how far a long run is, if a person is watching. */
#ifndef APP_COMMON_PROGRESS_H
#define APP_COMMON_PROGRESS_H

#include <crtmcu/crtmcu.h>

#define PROGRESS_UNKNOWN (-1.0)

/*
 * Call it as often as is handy: it draws nothing in the first second, and then ten times a second.
 * `done` is from 0 to 1, or PROGRESS_UNKNOWN; `simulated` is the machine's time.
 */
void progress_show(double done, crtmcu_time simulated);

/* From now on the line begins with this phrase, which must last. */
void progress_name_stage(const char *stage);

/* Takes the line away, before anything else is printed. */
void progress_clear(void);

/* For good, since other output goes to the terminal. */
void progress_disable(void);

#endif
