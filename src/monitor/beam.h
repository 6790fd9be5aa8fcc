/* The deflection, the guns and the glass: from a frame of video to what the eye sees. */
#ifndef MONITOR_BEAM_H
#define MONITOR_BEAM_H

#include "monitor/osd.h"
#include "monitor/picture.h"
#include "monitor/tube_signals.h"

void beam_draw(picture *screen, const picture *video, const osd_layer *osd,
               const tube_signals *signals);

#endif
