/* The doubtful cases that a machine's firmware has met, for a person. */
#ifndef APP_REPORT_READINGS_H
#define APP_REPORT_READINGS_H

#include <crtmcu/readings.h>
#include <stdio.h>

enum { READING_PLACE_SIZE = 400 };

bool has_met_readings(const crtmcu *machine);

/* Where it was first met: "$8003 in main+3 (main.c:12)", with as much as is known. */
void reading_format_place(const crtmcu *machine, const crtmcu_reading *reading,
                          char place[READING_PLACE_SIZE]);

/* A heading and a line for each, or nothing if none was met. */
void readings_print_met(const crtmcu *machine, FILE *to);

#endif
