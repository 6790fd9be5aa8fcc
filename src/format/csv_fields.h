/* The fields of a logic analyser's CSV: splitting a row, and reading times, units and rates. */
#ifndef FORMAT_CSV_FIELDS_H
#define FORMAT_CSV_FIELDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CSV_MAX_COLUMNS = 256 };

typedef struct csv_row {
    char *fields[CSV_MAX_COLUMNS];
    size_t count; /* without the empty fields at the end */
} csv_row;

/* Tells the separator from a row of numbers, in which a comma may be a decimal mark. */
char csv_separator(const char *line);

/* Splits a line in place, and drops quotes and padding. False if there are too many fields. */
bool csv_split(char *line, char separator, csv_row *row);

/* Moves a field to the front, and keeps the order of the others. */
void csv_move_to_front(csv_row *row, size_t column);

/* Reads a whole field as a finite number, with a decimal point or a decimal comma. */
bool csv_number(const char *field, double *value);

/* A time is kept in two parts, since a date in one double would lose its nanoseconds. */
typedef struct csv_time {
    double whole;
    double fraction;
    bool is_date;
} csv_time;

/* Reads a number, or a date and time of ISO 8601, which gives seconds. */
bool csv_read_time(const char *field, csv_time *time);

/* Gives the seconds in the unit of a heading such as "Time [ms]" or "nanoseconds", or 0. */
double csv_time_unit(const char *heading);

/* Gives the hertz in a text such as "24 MHz" or "24000000", or 0. */
double csv_sample_rate(const char *text);

#endif
