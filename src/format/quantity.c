#include "format/quantity.h"

#include "format/text.h"

#include <string.h>

typedef struct unit {
    const char *name;
    int64_t scale;
} unit;

static const unit time_units[] = {
    {"ps", 1},
    {"ns", NANOSECOND},
    {"us", MICROSECOND},
    {"\xC2\xB5s", MICROSECOND}, /* the micro sign and the Greek letter, in UTF-8 */
    {"\xCE\xBCs", MICROSECOND},
    {"ms", MILLISECOND},
    {"s", SECOND},
    {NULL, 0},
};
static const unit cycle_units[] = {{"cy", 1}, {NULL, 0}};
static const unit voltage_units[] = {{"mV", 1}, {"V", 1000}, {NULL, 0}};
static const unit resistance_units[] = {{"", 1}, {"k", 1000}, {"M", 1000000}, {NULL, 0}};
static const unit frequency_units[] = {
    {"", 1}, {"Hz", 1}, {"k", 1000}, {"kHz", 1000}, {"M", 1000000}, {"MHz", 1000000}, {NULL, 0},
};

static int64_t add_saturating(int64_t a, int64_t b)
{
    return a > INT64_MAX - b ? INT64_MAX : a + b;
}

static int64_t multiply_saturating(int64_t a, int64_t b)
{
    return a > INT64_MAX / b ? INT64_MAX : a * b;
}

/* In the least of the units, rounded down; INT64_MAX if too large. */
static bool parse_quantity(const char *text, const unit *units, int64_t *value)
{
    size_t whole_digits = strspn(text, "0123456789");
    const char *fraction = text + whole_digits + (text[whole_digits] == '.');
    size_t fraction_digits = strspn(fraction, "0123456789");
    const char *name = text_skip_spaces(fraction + fraction_digits);
    while (units->name && !text_equal_nocase(units->name, name))
        units++;
    if (!units->name || whole_digits + fraction_digits == 0)
        return false;
    int64_t sum = 0;
    for (size_t i = 0; i < whole_digits; i++)
        sum = add_saturating(multiply_saturating(sum, 10), text[i] - '0');
    sum = multiply_saturating(sum, units->scale);
    int64_t place = units->scale;
    for (size_t i = 0; i < fraction_digits; i++) {
        place /= 10;
        sum = add_saturating(sum, place * (fraction[i] - '0'));
    }
    *value = sum;
    return true;
}

bool parse_time(const char *text, const sim_clock *crystal, sim_time *time, crtmcu_error *error)
{
    int64_t value = 0;
    if (!strchr(text, '.') && parse_quantity(text, cycle_units, &value)) {
        bool fits = value <= clock_tick(crystal, CRTMCU_TIME_MAX) / 2;
        value = fits ? clock_time(crystal, 2 * value) : NEVER;
    } else if (strcmp(text, "0") != 0 && !parse_quantity(text, time_units, &value)) {
        return FAIL(error, "\"%s\" is not a time (try 500ns, 250us, 50ms, 2s or 1200cy)", text);
    }
    if (value > CRTMCU_TIME_MAX)
        return FAIL(error, "%s is too long; a machine runs for up to %llds", text,
                    (long long)(CRTMCU_TIME_MAX / SECOND));
    *time = value;
    return true;
}

bool parse_frequency(const char *text, uint32_t *hz, crtmcu_error *error)
{
    int64_t value = 0;
    if (!parse_quantity(text, frequency_units, &value) || value < 1 || value > UINT32_MAX)
        return FAIL(error, "\"%s\" is not a frequency (try 8MHz or 400kHz)", text);
    *hz = (uint32_t)value;
    return true;
}

bool parse_millivolts(const char *text, int64_t *millivolts)
{
    return parse_quantity(text, voltage_units, millivolts);
}

bool parse_ohms(const char *text, int64_t *ohms)
{
    return parse_quantity(text, resistance_units, ohms);
}

bool take_integer(const char **cursor, uint32_t *value)
{
    const char *at = *cursor;
    if (!text_take(&at, "0x") && !text_take(&at, "$"))
        return text_take_number(cursor, value);
    if (text_hex_digit(*at) < 0)
        return false;
    for (*value = 0; text_hex_digit(*at) >= 0; at++)
        *value =
            *value > UINT32_MAX / 16 ? UINT32_MAX : *value * 16 + (uint32_t)text_hex_digit(*at);
    *cursor = at;
    return true;
}
