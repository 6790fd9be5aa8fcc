#include "common/sigrok_metadata.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static double parse_rate(const char *text)
{
    static const char prefixes[] = "kmgt";
    char *unit = NULL;
    double hz = strtod(text, &unit);
    unit += strspn(unit, " ");
    const char *prefix = *unit ? strchr(prefixes, tolower((unsigned char)*unit)) : NULL;
    for (const char *each = prefixes; prefix && each <= prefix; each++)
        hz *= 1000;
    return hz;
}

/* GLib's key files write a leading space as "\s". In a VCD, "$" would begin a keyword. */
static void copy_name(char name[SIGROK_MAX_NAME], const char *text)
{
    size_t length = 0;
    for (; *text && length < SIGROK_MAX_NAME - 1; text++) {
        char c = *text;
        if (c == '\\' && text[1] && *++text != '\\')
            c = ' ';
        if (c == '$' || (unsigned char)c < ' ')
            c = '_';
        if (length || c != ' ')
            name[length++] = c;
    }
    name[length] = '\0';
}

/* Gives the number in a key such as "probe3", or 0. */
static unsigned long number_after(const char *key, const char *prefix)
{
    size_t length = strlen(prefix);
    return strncmp(key, prefix, length) == 0 ? strtoul(key + length, NULL, 10) : 0;
}

static bool take_key(sigrok_metadata *self, const char *key, const char *value, app_error *error)
{
    unsigned long probe = number_after(key, "probe");
    unsigned long analog = number_after(key, "analog");
    if (probe > SIGROK_MAX_LOGIC || (analog && self->analog_count == SIGROK_MAX_ANALOG))
        return FAIL(error,
                    "it has over %d logic or %d analog channels (choose some with "
                    "`sigrok-cli -C`)",
                    SIGROK_MAX_LOGIC, SIGROK_MAX_ANALOG);
    if (probe) {
        copy_name(self->logic[probe - 1], value);
    } else if (analog) {
        self->analog[self->analog_count].number = analog;
        copy_name(self->analog[self->analog_count++].name, value);
    } else if (strcmp(key, "samplerate") == 0) {
        self->sample_hz = parse_rate(value);
    } else if (strcmp(key, "unitsize") == 0) {
        self->unit_size = strtoul(value, NULL, 10);
    } else if (strcmp(key, "capturefile") == 0) {
        copy_name(self->logic_file, value);
    }
    return true;
}

bool sigrok_metadata_parse(sigrok_metadata *self, char *text, app_error *error)
{
    bool in_device = false;
    char *rest = NULL;
    for (char *line = strtok_r(text, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest)) {
        char *equals = strchr(line, '=');
        if (*line == '[')
            in_device = strncmp(line, "[device 1]", strlen("[device 1]")) == 0;
        if (!in_device || !equals)
            continue;
        *equals = '\0';
        line[strcspn(line, " ")] = '\0';
        if (!take_key(self, line, equals + 1, error))
            return false;
    }
    if (!*self->logic_file && !self->analog_count)
        return FAIL(error, "its metadata names no samples (export it as a VCD or a CSV)");
    if (!(self->sample_hz >= 1 && self->sample_hz <= 1e12))
        return FAIL(error, "it has no sample rate (set one, and save it again)");
    if (*self->logic_file && (self->unit_size < 1 || self->unit_size > SIGROK_MAX_LOGIC / 8))
        return FAIL(error, "its unitsize is not from 1 to %d", SIGROK_MAX_LOGIC / 8);
    for (size_t bit = *self->logic_file ? 8 * self->unit_size : 0; bit < SIGROK_MAX_LOGIC; bit++)
        self->logic[bit][0] = '\0';
    return true;
}
