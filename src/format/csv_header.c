#include "format/csv_header.h"

#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TITLE_LINES = 100, WORD_BITS = 16 };

typedef struct parser {
    csv_layout *layout;
    vcd_lexer *in;
    double sample_hz; /* from a comment, or 0 */
    double row_unit;  /* the seconds in the unit that a second row of headings gives, or 0 */
    bool is_sigrok;   /* A comment has listed the channels. */
    csv_row channels;
    csv_row headings;
    char channel_text[VCD_MAX_WORD + 1];
    char heading_text[VCD_MAX_WORD + 1];
    char scratch[VCD_MAX_WORD + 1];
} parser;

/* A cell such as "#DIV/0!" has lost its value, and is no comment. */
static bool is_spreadsheet_error(const char *line)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"};
    for (size_t i = 0; *line == '#' && i < sizeof errors / sizeof errors[0]; i++)
        if (strncmp(line, errors[i], strlen(errors[i])) == 0)
            return true;
    return false;
}

bool csv_is_remark(const char *line)
{
    line += strspn(line, " \t\"");
    if (text_is_digit(*line) && !strchr(line, ':'))
        return false;
    if (is_spreadsheet_error(line))
        return false;
    /* sigrok-cli also prints each analog sample on its own, as in "A0: 3.30 V DC". */
    const char *colon = strstr(line, ": ");
    return *line == ';' || *line == '#' || !line[strspn(line, " \t\",;|")] ||
           strncmp(line, "```", 3) == 0 || strncmp(line, "FRAME-", 6) == 0 ||
           (colon && colon < line + strcspn(line, ",;\t"));
}

static void read_remark(parser *self, const char *line)
{
    line += strspn(line, " \t\";#");
    text_take(&line, "META ");
    if (text_take(&line, "samplerate:") || text_take(&line, "sample rate:")) {
        self->sample_hz = csv_sample_rate(line);
    } else if (text_take(&line, "Channels (") && strchr(line, ':')) {
        /* A spreadsheet may have split the list, and joined it again with its own separator. */
        line = strchr(line, ':') + 1;
        char *to = self->channel_text;
        for (; *line; line++)
            if (*line != '"')
                *to++ = (char)(strchr(";\t|", *line) ? ',' : *line);
        *to = '\0';
        self->is_sigrok = csv_split(self->channel_text, ',', &self->channels);
    }
}

/* sigrok's channels may have numbers for names, so a row that repeats them is the heading. */
static bool has_values(parser *self, const char *line)
{
    csv_row row;
    csv_time time;
    memcpy(self->scratch, line, strlen(line) + 1);
    if (!csv_split(self->scratch, csv_separator(line), &row) || !row.count ||
        !csv_read_time(row.fields[0], &time))
        return false;
    if (row.count == 1 && !self->is_sigrok && self->sample_hz == 0)
        return false;
    bool repeats_names = !*self->layout->heading && row.count == self->channels.count;
    for (size_t i = 0; repeats_names && i < row.count; i++)
        repeats_names = strcmp(row.fields[i], self->channels.fields[i]) == 0;
    return !repeats_names;
}

/* After a heading such as "Time [s],...", a row that is damaged must not be taken for another. */
static bool has_final_heading(parser *self)
{
    const char *heading = self->layout->heading + strspn(self->layout->heading, " \"");
    return text_equal_nocase_n(heading, "time", 4) && csv_time_unit(heading) > 0;
}

/* Oscilloscopes put the units in a second row of headings, as in "(ms),(V)". */
static bool take_unit_row(parser *self, const char *line)
{
    char unit[16];
    line += strspn(line, " \"");
    snprintf(unit, sizeof unit, "%.*s", (int)strcspn(line, ",;\t\""), line);
    if (!text_equal_nocase_n(self->layout->heading + strspn(self->layout->heading, " \""), "time",
                             4) ||
        self->row_unit > 0 || text_equal_nocase_n(unit, "time", 4))
        return false;
    self->row_unit = csv_time_unit(unit);
    return self->row_unit > 0;
}

static bool find_first_row(parser *self)
{
    vcd_lexer *in = self->in;
    for (int titles = 0; titles < MAX_TITLE_LINES && lexer_next_line(in);) {
        if (csv_is_remark(in->text)) {
            read_remark(self, in->text);
        } else if (take_unit_row(self, in->text)) {
            continue;
        } else if (has_final_heading(self) || has_values(self, in->text)) {
            return true;
        } else {
            memcpy(self->layout->heading, in->text, in->length + 1);
            titles++;
        }
    }
    if (strstr(self->layout->heading, "\"I2C") || strstr(self->layout->heading, "I2C,"))
        return FAIL_AT_WORD(in, "this is a decoder's table (export the raw digital data instead)");
    return FAIL_AT_WORD(in, "no row of samples was found (a capture is a VCD, a sigrok session, "
                            "or a CSV with a column for each signal)");
}

static bool starts_with(const char *text, const char *prefix)
{
    return text_take(&text, prefix);
}

static bool names_time(const char *heading)
{
    return starts_with(heading, "time") || starts_with(heading, "sample") ||
           (strlen(heading) > 2 && csv_time_unit(heading) > 0);
}

/* sigrok's unit is the largest of s, ms, us, ns and ps that is no longer than a sample. */
static void choose_sigrok_unit(parser *self, double first)
{
    csv_layout *layout = self->layout;
    double per_second = 1;
    while (per_second < self->sample_hz)
        per_second *= 1000;
    layout->unit = layout->unit > 0 ? layout->unit : 1 / per_second;
    /* libsigrok 0.5 adds a period that it has rounded down, so 24 MHz counts 41, 82, 123 ns. */
    double step = (double)(int64_t)(per_second / self->sample_hz);
    if (first == step && layout->unit * per_second > 0.5 && layout->unit * per_second < 2) {
        layout->unit = 1 / (self->sample_hz * step);
        layout->origin = first;
    }
}

static bool choose_times(parser *self, const char *first_field)
{
    csv_layout *layout = self->layout;
    const char *heading = self->headings.count ? self->headings.fields[0] : "";
    csv_time first;
    csv_read_time(first_field, &first);
    layout->has_time = *heading ? names_time(heading) || first.is_date
                                : layout->column_count > self->channels.count;
    if (!layout->has_time || starts_with(heading, "sample")) {
        if (self->sample_hz == 0)
            return FAIL_AT_WORD(self->in, "there is neither a column of times, such as "
                                          "\"Time [s]\", nor a sample rate (add a first line such "
                                          "as \"; Samplerate: 4 MHz\")");
        layout->unit = 1 / self->sample_hz;
    } else {
        layout->unit = first.is_date        ? 1
                       : self->row_unit > 0 ? self->row_unit
                                            : csv_time_unit(heading);
        if (self->is_sigrok && self->sample_hz > 0)
            choose_sigrok_unit(self, first.whole);
    }
    if (layout->unit == 0)
        return FAIL_AT_WORD(self->in,
                            "the column \"%.40s\" has no unit (write \"Time [s]\", or "
                            "ms, us or ns)",
                            heading);
    /* Times before a trigger are negative, and a clock's times begin years after 0. */
    if (layout->has_time && (first.whole < 0 || first.whole * layout->unit > 86400)) {
        layout->origin = first.whole;
        layout->origin_fraction = first.fraction;
    }
    return true;
}

/* Analysers write a level as 0 or 1, and a voltage with at least three decimals. */
static bool is_analog(const char *heading, const char *first_value)
{
    double value = 0;
    const char *mark = strpbrk(first_value, ".,");
    return strcmp(heading, "V") == 0 || starts_with(heading, "V DC") || strstr(heading, "[V]") ||
           (csv_number(first_value, &value) &&
            ((value != 0 && value != 1) || (mark && strlen(mark) > 3)));
}

/* Logic 1 can put all channels in one number, under "Data[Hex]". */
static int base_of(const char *heading)
{
    if (!text_take(&heading, "Data"))
        return 0;
    heading = text_skip_spaces(heading);
    return starts_with(heading, "[Hex")   ? 16
           : starts_with(heading, "[Dec") ? 10
           : starts_with(heading, "[Bin") ? 2
                                          : 0;
}

static bool declare_column(parser *self, vcd_header *header, size_t column, const char *value)
{
    csv_layout *layout = self->layout;
    size_t channel = column - layout->has_time;
    const char *heading = column < self->headings.count ? self->headings.fields[column] : "";
    if (strcmp(heading, "Packet ID") == 0)
        return FAIL_AT_WORD(self->in,
                            "this is a decoder's table (export the raw digital data instead)");
    if (starts_with(heading, "time") && csv_time_unit(heading) > 0)
        return FAIL_AT_WORD(self->in, "only one column may hold times (export the digital "
                                      "channels alone, with one column of times)");
    layout->word_base = layout->column_count == 2 ? base_of(heading) : 0;
    if (layout->word_base)
        return vcd_header_declare(header, self->in, "Data", WORD_BITS, false);
    char name[256];
    bool is_listed = channel < self->channels.count;
    snprintf(name, sizeof name, "%s", is_listed ? self->channels.fields[channel] : heading);
    char *volts = strstr(name, "[V]");
    while (volts && volts > name && volts[-1] == ' ')
        volts--;
    if (volts)
        *volts = '\0';
    if (!*name)
        snprintf(name, sizeof name, "D%zu", channel);
    return vcd_header_declare(header, self->in, name, 1, is_analog(heading, value));
}

static size_t find_time_column(const csv_row *headings)
{
    for (size_t i = 0; i < headings->count; i++)
        if (i ? starts_with(headings->fields[i], "time") && csv_time_unit(headings->fields[i]) > 0
              : names_time(headings->fields[0]))
            return i;
    return 0;
}

static bool read_layout(parser *self, vcd_header *header, csv_row *row)
{
    csv_layout *layout = self->layout;
    vcd_lexer *in = self->in;
    if (!find_first_row(self))
        return false;
    layout->separator = csv_separator(in->text);
    memcpy(self->heading_text, layout->heading, strlen(layout->heading) + 1);
    if (!csv_split(in->text, layout->separator, row) ||
        !csv_split(self->heading_text, layout->separator, &self->headings))
        return FAIL_AT_WORD(in, "there are over %d columns", CSV_MAX_COLUMNS);
    if (!row->count)
        return FAIL_AT_WORD(in, "this row has no values");
    layout->column_count = row->count;
    if (self->headings.count && self->headings.count < row->count)
        return FAIL_AT_WORD(in, "this row has %zu values, but \"%.60s\" names %zu columns",
                            row->count, layout->heading, self->headings.count);
    if (self->headings.count)
        layout->column_count = self->headings.count;
    layout->time_column = find_time_column(&self->headings);
    csv_move_to_front(&self->headings, layout->time_column);
    csv_move_to_front(row, layout->time_column);
    if (!choose_times(self, row->fields[0]))
        return false;
    for (size_t i = layout->has_time; i < layout->column_count; i++)
        if (!declare_column(self, header, i, i < row->count ? row->fields[i] : ""))
            return false;
    return vcd_header_index(header, in);
}

bool csv_header_read(csv_layout *self, vcd_header *header, vcd_lexer *in, csv_row *row)
{
    parser *state = calloc(1, sizeof *state);
    if (!state)
        return FAIL_AT_WORD(in, "out of memory");
    state->layout = self;
    state->in = in;
    bool is_read = read_layout(state, header, row);
    free(state);
    return is_read;
}
