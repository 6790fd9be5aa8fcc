/* Findings, for a person. Call load_source_lines() first, where there are any. */
#ifndef APP_REPORT_FINDINGS_H
#define APP_REPORT_FINDINGS_H

#include <crtmcu/crtmcu.h>
#include <stdio.h>

enum { FINDING_TEXT_SIZE = 768 };

/* One line, without its end: "main.c:12: rom-write at $8003 in main+3, 5 times: writes ...". */
void finding_format(const crtmcu *machine, const crtmcu_finding *found, char *text, size_t size);

/* Each with its rule on a second line, both after `indent`. Gives how many there are. */
size_t findings_print(const crtmcu *machine, FILE *to, const char *indent);

#endif
