/* The summary's lines about the video modes that a run was given. */
#ifndef APP_REPORT_VIDEO_H
#define APP_REPORT_VIDEO_H

#include <crtmcu/crtmcu.h>

/* Names each mode that was made by formula, since its line rate may not be the one expected. */
void print_formula_modes(const crtmcu *machine);

#endif
