#include "report/readings.h"

bool has_met_readings(const crtmcu *machine)
{
    for (size_t i = 0; crtmcu_reading_at(machine, i); i++)
        if (crtmcu_reading_at(machine, i)->count)
            return true;
    return false;
}

void reading_format_place(const crtmcu *machine, const crtmcu_reading *reading,
                          char place[READING_PLACE_SIZE])
{
    unsigned line = 0;
    unsigned offset = 0;
    const char *file = crtmcu_source_at(machine, reading->pc, &line);
    const char *symbol = crtmcu_symbol_at(machine, reading->pc, &offset);
    char routine[128] = "";
    char source[256] = "";
    if (symbol)
        snprintf(routine, sizeof routine, offset ? " in %.100s+%u" : " in %.100s", symbol, offset);
    if (file)
        snprintf(source, sizeof source, " (%.200s:%u)", file, line);
    snprintf(place, READING_PLACE_SIZE, "$%04X%s%s", reading->pc, routine, source);
}

void readings_print_met(const crtmcu *machine, FILE *to)
{
    if (has_met_readings(machine))
        fputs("Doubtful readings met (`crtmcu readings` has the other choices):\n", to);
    const crtmcu_reading *each = NULL;
    for (size_t i = 0; (each = crtmcu_reading_at(machine, i)); i++) {
        if (!each->count)
            continue;
        char place[READING_PLACE_SIZE];
        reading_format_place(machine, each, place);
        fprintf(to, "  %s=%s at %s", each->id, each->choices[each->chosen].name, place);
        if (each->count > 1)
            fprintf(to, ", %lld times", (long long)each->count);
        fputc('\n', to);
    }
}
