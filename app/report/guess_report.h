/* What `crtmcu disasm` says about the family that a dump is for. */
#ifndef APP_REPORT_GUESS_REPORT_H
#define APP_REPORT_GUESS_REPORT_H

#include "setup/options.h"

#include <crtmcu/crtmcu.h>
#include <stdio.h>

enum { MAX_FITS = 8 };

typedef struct guess_report {
    crtmcu_fit fits[MAX_FITS]; /* the best first */
    size_t count;
} guess_report;

/* A crtmcu_fit_callback. */
void guess_add(void *report, const crtmcu_fit *fit);

/* The part to disassemble for. */
const char *guess_chip(const guess_report *report);

/* Each line begins with `prefix`. */
void guess_print(const guess_report *report, const char *prefix, FILE *to);
void guess_print_json(const guess_report *report, FILE *to);

/* For when the image has gone wrong. Silent unless it plainly fits another family. */
void suggest_other_family(const crtmcu *machine, const options *given);

#endif
