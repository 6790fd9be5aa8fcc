#include "format/csv_reader.h"

#include "format/csv_header.h"
#include "format/text.h"

#include <stdlib.h>
#include <string.h>

struct csv_reader {
    csv_layout layout;
    csv_row row;
    int64_t rows_taken;
    size_t columns[VCD_MAX_TRACKS]; /* of each track */
};

bool csv_open(vcd_reader *file)
{
    csv_reader *self = file->csv = calloc(1, sizeof *self);
    return self ? csv_header_read(&self->layout, &file->header, &file->in, &self->row)
                : FAIL_AT_WORD(&file->in, "out of memory");
}

static bool read_row(csv_reader *self, vcd_lexer *in)
{
    while (lexer_next_line(in))
        if (!csv_is_remark(in->text) && strcmp(in->text, self->layout.heading) != 0)
            return csv_split(in->text, self->layout.separator, &self->row) ||
                   FAIL_AT_WORD(in, "there are over %d columns", CSV_MAX_COLUMNS);
    return false;
}

static bool take_time(vcd_reader *file)
{
    csv_reader *self = file->csv;
    const csv_layout *layout = &self->layout;
    const char *field = self->row.fields[0];
    csv_time read = {.whole = (double)self->rows_taken};
    if (layout->has_time && !csv_read_time(field, &read))
        return FAIL_AT_WORD(&file->in, "\"%.40s\" is not a time", field);
    double units = (read.whole - layout->origin) + (read.fraction - layout->origin_fraction);
    double seconds = units * layout->unit;
    if (seconds > VCD_MAX_DAYS * 86400.0)
        return FAIL_AT_WORD(&file->in, "this row is later than %d days", VCD_MAX_DAYS);
    crtmcu_time time = seconds < 0 ? -1 : (crtmcu_time)(seconds * 1e12 + 0.5);
    if (time < file->time)
        return FAIL_AT_WORD(&file->in, "time goes back to %.40s", field);
    file->time = time;
    return true;
}

/* Gives '0', '1', 'x', 'z', or 'r' for a voltage. It gives 0 for any other text. */
static char value_of(const char *field, const vcd_signal *signal, double *real)
{
    if (signal->is_real)
        return csv_number(field, real) ? 'r' : '\0';
    if (field[0] && !field[1] && strchr("01xz", field[0]))
        return field[0];
    double number = 0;
    if (text_equal_nocase(field, "true") || text_equal_nocase(field, "high"))
        return '1';
    if (text_equal_nocase(field, "false") || text_equal_nocase(field, "low"))
        return '0';
    if (!csv_number(field, &number) || (number != 0 && number != 1))
        return '\0';
    return number == 1 ? '1' : '0';
}

static char bit_of(const char *field, int base, size_t place)
{
    uint32_t word = 0;
    text_take(&field, base == 2 ? "0b" : "0x");
    if (!*field)
        return '\0';
    for (; *field; field++) {
        int digit = text_hex_digit(*field);
        if (*field != ' ' && (digit < 0 || digit >= base))
            return '\0';
        word = *field == ' ' ? word : word * (uint32_t)base + (uint32_t)digit;
    }
    return word >> place & 1 ? '1' : '0';
}

static bool take_value(vcd_reader *file, size_t index)
{
    const csv_layout *layout = &file->csv->layout;
    vcd_track *track = &file->tracks[index];
    size_t column = file->csv->columns[index];
    const vcd_signal *signal = &file->header.signals[column - layout->has_time];
    const char *field = column < file->csv->row.count ? file->csv->row.fields[column] : "";
    double real = 0;
    char value = (char)(layout->word_base ? bit_of(field, layout->word_base, track->place)
                                          : value_of(field, signal, &real));
    if (!value)
        return FAIL_AT_WORD(&file->in, "%.40s is \"%.40s\", which is not %s", signal->name, field,
                            signal->width > 1 || signal->is_real
                                ? "a number"
                                : "0 or 1 (for volts, end the column's name with [V])");
    track->changed = track->value != value || track->real != real;
    track->value = value;
    track->real = real;
    return true;
}

static void find_columns(vcd_reader *file)
{
    for (size_t i = 0; i < file->track_count; i++)
        for (size_t signal = 0; signal < file->header.count; signal++)
            if (file->header.signals[signal].code == file->tracks[i].code)
                file->csv->columns[i] = signal + file->csv->layout.has_time;
}

bool csv_next(vcd_reader *file)
{
    csv_reader *self = file->csv;
    vcd_lexer *in = &file->in;
    if (!self->rows_taken)
        find_columns(file);
    /* The header's reader has left the first row behind. */
    while (!in->failed && (!self->rows_taken || read_row(self, in))) {
        crtmcu_time before = self->rows_taken ? file->time : -1;
        if (self->row.count > self->layout.column_count)
            return FAIL_AT_WORD(in, "this row has %zu values, and the first has %zu",
                                self->row.count, self->layout.column_count);
        if (self->row.count <= self->layout.time_column)
            return FAIL_AT_WORD(in, "this row has no time");
        if (self->rows_taken)
            csv_move_to_front(&self->row, self->layout.time_column);
        if (!take_time(file))
            return false;
        self->rows_taken++;
        bool changed = false;
        for (size_t i = 0; i < file->track_count && take_value(file, i); i++)
            changed |= file->tracks[i].changed;
        /* The order of the edges would be a guess. A spreadsheet does this by rounding. */
        if (changed && file->time == before)
            return FAIL_AT_WORD(in,
                                "a signal changes, but the time is still %.40s (export the "
                                "times with all of their digits, or without times)",
                                self->row.fields[0]);
        if (changed)
            return !in->failed;
    }
    return false;
}
