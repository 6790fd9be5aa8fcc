/* The deflection, the guns and the glass: from a frame of video to what the eye sees. */
#ifndef APP_WEB_TUBE_BEAM_H
#define APP_WEB_TUBE_BEAM_H

#include "web/tube/tube.h"

void beam_draw(picture *screen, const picture *video, const tube_signals *signals);

#endif
