/* X11 modelines, as in xorg.conf(5), and as logs, Switchres and xrandr write them. */
#ifndef FORMAT_VIDEO_MODELINE_H
#define FORMAT_VIDEO_MODELINE_H

#include "format/video_mode.h"

/* Whether a cleaned text is meant as a modeline, and not as a mode's name. */
bool is_modeline(const char *text);

/*
 * Reads up to a comma or the end of the text, into a zeroed mode. The caller judges the numbers;
 * those too large for their fields are UINT32_MAX.
 */
bool modeline_take(const char **cursor, video_mode *mode, crtmcu_error *error);

/*
 * Makes one trimmed line of a mode that came from a file or a web page, without comments, marks and
 * typeset characters. `clean` needs as much room as `text`.
 */
void modeline_clean(const char *text, char *clean);

#endif
