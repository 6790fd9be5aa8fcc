/* VESA's Generalized Timing Formula, with its default parameters and no margins. */
#ifndef FORMAT_GTF_H
#define FORMAT_GTF_H

#include "format/video_mode.h"

/*
 * Fills in the clock, the axes and `interlaced`. Fails where the formula has no answer: at line
 * rates too low to leave room for Hsync, and at field rates too high to leave room for a picture.
 */
bool gtf_compute(uint16_t width, uint16_t height, double field_hz, bool interlaced,
                 video_mode *mode, crtmcu_error *error);

#endif
