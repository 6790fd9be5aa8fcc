/* The video modes of a run that were made by formula, whose line rates may be unexpected. */
#ifndef APP_REPORT_VIDEO_H
#define APP_REPORT_VIDEO_H

#include <crtmcu/crtmcu.h>

enum { MAX_FORMULA_MODES = 4 };

typedef struct formula_mode {
    const char *name; /* It lasts as long as the machine's options. */
    int name_length;  /* without the suffixes */
    double line_hz;
} formula_mode;

typedef struct formula_modes {
    formula_mode modes[MAX_FORMULA_MODES];
    size_t count;
    bool has_more;
} formula_modes;

formula_modes find_formula_modes(const crtmcu *machine);

/* Prints the summary's lines about them. */
void print_formula_modes(const crtmcu *machine);

#endif
