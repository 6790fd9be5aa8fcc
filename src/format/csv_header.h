/* What the lines before a CSV's first row of values say about its columns and its times. */
#ifndef FORMAT_CSV_HEADER_H
#define FORMAT_CSV_HEADER_H

#include "format/csv_fields.h"
#include "format/vcd_header.h"

typedef struct csv_layout {
    char separator;
    size_t column_count;
    bool has_time;      /* The first column is the time. Otherwise each row is the next sample. */
    size_t time_column; /* Where the file has the times. They are moved to the front of each row. */
    double unit;        /* the seconds in one unit of that column, or in one row */
    double origin;      /* the value that stands for time 0 */
    double origin_fraction;
    int word_base; /* 2, 10 or 16 if one column holds all channels as a number; otherwise 0 */
    char heading[VCD_MAX_WORD + 1]; /* the line with the columns' names, or empty */
} csv_layout;

/*
 * Reads up to the first row of values, which it leaves in `row`, and declares a signal for each
 * column but the time. Errors stay in `in`. `self` begins zeroed.
 */
bool csv_header_read(csv_layout *self, vcd_header *header, vcd_lexer *in, csv_row *row);

/* Whether a line has no values: an empty row, a comment, or something that sigrok-cli prints. */
bool csv_is_remark(const char *line);

#endif
