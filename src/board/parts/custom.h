/*
 * A part that the library's caller implements. It can watch and drive any pin, and set timers.
 *
 * Shortcuts change the order in which nets announce the edges of one instant, and a listener may
 * not move listeners. So the part never acts from inside a net's update. Edges and the caller's
 * requests are only noted, and the part's own event handles them later in the same instant.
 *
 * Unless it has a comment, a function is documented at the public one that begins with crtmcu_.
 */
#ifndef BOARD_PARTS_CUSTOM_H
#define BOARD_PARTS_CUSTOM_H

#include "board/parts/part.h"

/* Returns false, and keeps the old callbacks, if `load` refuses the state from a snapshot. */
bool custom_connect(crtmcu_custom *self, const crtmcu_custom_callbacks *callbacks);

/* Sets the callbacks of a new part, without a call of `load`. */
void custom_set_callbacks(crtmcu_custom *self, const crtmcu_custom_callbacks *callbacks);

void custom_drive(crtmcu_custom *self, const crtmcu_pin *pin, crtmcu_drive level);
void custom_drive_voltage(crtmcu_custom *self, const crtmcu_pin *pin, int millivolts);
void custom_watch(crtmcu_custom *self, const crtmcu_pin *pin, bool watching);
void custom_set_timer(crtmcu_custom *self, unsigned timer, crtmcu_time delay);
void custom_fail(crtmcu_custom *self, const char *message);

/* Gives the part's fault as a sentence, or NULL. */
const char *custom_fault(const crtmcu_custom *self);

/* Tells whether one of the part's callbacks is under way. */
bool custom_is_in_callback(const crtmcu_custom *self);

#endif
