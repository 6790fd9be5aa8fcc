/*
 * The picture on the tube. An update reads the board's signals (tube_signals.c). Drawing makes a
 * frame of video from them (test_card.c, pattern.c) and a layer for the on-screen display
 * (osd.c), and sweeps both over the screen (beam.c).
 *
 * Each function is documented at the public one that has crtmcu_ before its name.
 */
#ifndef MONITOR_TUBE_H
#define MONITOR_TUBE_H

#include <crtmcu/monitor.h>

crtmcu_tube *tube_new(crtmcu_error *error);
void tube_free(crtmcu_tube *self);
const crtmcu_tube_state *tube_update(crtmcu_tube *self, crtmcu *machine);
const uint8_t *tube_pixels(crtmcu_tube *self);
const char *tube_control_at(const crtmcu_tube *self, size_t index, int *value);

#endif
