#include "format/csv_fields.h"

#include "format/text.h"

#include <string.h>

char csv_separator(const char *line)
{
    for (const char *each = "\t;|,"; *each; each++)
        if (strchr(line, *each))
            return *each;
    return strchr(text_skip_spaces(line), ' ') ? ' ' : ',';
}

static bool is_padding(char c, char separator)
{
    return c == ' ' || (c == '\t' && separator != '\t');
}

bool csv_split(char *line, char separator, csv_row *row)
{
    row->count = 0;
    for (size_t index = 0; line; index++) {
        while (is_padding(*line, separator))
            line++;
        char *field = line;
        char *end = line;
        for (bool in_quotes = false; *line && (in_quotes || *line != separator); line++) {
            in_quotes ^= *line == '"';
            if (*line != '"')
                *end++ = *line;
        }
        line = *line ? line + 1 : NULL;
        while (end > field && is_padding(end[-1], separator))
            end--;
        *end = '\0';
        if (index < CSV_MAX_COLUMNS)
            row->fields[index] = field;
        else if (*field)
            return false;
        if (*field)
            row->count = index + 1;
    }
    return true;
}

void csv_move_to_front(csv_row *row, size_t column)
{
    if (column == 0 || column >= row->count)
        return;
    char *field = row->fields[column];
    memmove(row->fields + 1, row->fields, column * sizeof field);
    row->fields[0] = field;
}

bool csv_number(const char *field, double *value)
{
    char copy[64];
    const char *comma = strchr(field, ',');
    if (comma && strlen(field) < sizeof copy) {
        memcpy(copy, field, strlen(field) + 1);
        copy[comma - field] = '.';
        field = copy;
    }
    return text_take_real(&field, value) && !*field && *value > -1e30 && *value < 1e30;
}

/* Counts from March, so that a leap day is the last of its year. */
static double day_number(uint32_t year, uint32_t month, uint32_t day)
{
    int64_t years = (int64_t)year - (month < 3);
    int64_t months = (month + 9) % 12;
    int64_t days = 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5;
    return (double)(days + day);
}

/* Logic 2 can write "2024-03-01T12:00:00.000125000+00:00". The zone is the same in every row. */
static bool read_date(const char *at, csv_time *time)
{
    static const char *const marks[] = {"-", "-", "T ", ":", ":"};
    uint32_t parts[6] = {0};
    for (size_t i = 0; i < 6; i++) {
        if (!text_take_number(&at, &parts[i]) || parts[i] > 9999)
            return false;
        if (i < 5 && (!*at || !strchr(marks[i], *at++)))
            return false;
    }
    *time = (csv_time){.whole = day_number(parts[0], parts[1], parts[2]) * 86400 +
                                parts[3] * 3600.0 + parts[4] * 60.0 + parts[5],
                       .is_date = true};
    double weight = 1;
    if (text_take(&at, "."))
        for (; text_is_digit(*at); at++) {
            weight /= 10;
            time->fraction += (*at - '0') * weight;
        }
    return !*at || strchr("Z+-", *at);
}

bool csv_read_time(const char *field, csv_time *time)
{
    *time = (csv_time){0};
    return csv_number(field, &time->whole) || read_date(field, time);
}

double csv_time_unit(const char *heading)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {
        {"s", 1},
        {"sec", 1},
        {"seconds", 1},
        {"ms", 1e-3},
        {"milliseconds", 1e-3},
        {"us", 1e-6},
        {"\xC2\xB5s", 1e-6},
        {"microseconds", 1e-6},
        {"ns", 1e-9},
        {"nanoseconds", 1e-9},
        {"ps", 1e-12},
        {"picoseconds", 1e-12},
    };
    if (!text_take(&heading, "timestamp"))
        text_take(&heading, "time");
    heading += strspn(heading, " _[(");
    size_t length = strcspn(heading, "])");
    for (size_t i = 0; i < sizeof units / sizeof units[0]; i++)
        if (strlen(units[i].name) == length && text_equal_nocase_n(heading, units[i].name, length))
            return units[i].seconds;
    return 0;
}

double csv_sample_rate(const char *text)
{
    double hz = 0;
    text = text_skip_spaces(text);
    if (!text_take_real(&text, &hz))
        return 0;
    text = text_skip_spaces(text);
    hz *= text_take(&text, "k")   ? 1e3
          : text_take(&text, "M") ? 1e6
          : text_take(&text, "G") ? 1e9
                                  : 1;
    return hz >= 1 && hz <= 1e12 ? hz : 0;
}
