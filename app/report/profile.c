#include "report/profile.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { SELF, TOTAL, CALLS };

typedef struct short_text {
    char text[128];
} short_text;

static short_text name_of(const crtmcu *machine, uint16_t address)
{
    short_text name;
    unsigned offset = 0;
    const char *symbol = crtmcu_symbol_at(machine, address, &offset);
    if (!symbol)
        snprintf(name.text, sizeof name.text, "$%04X", address);
    else if (offset)
        snprintf(name.text, sizeof name.text, "%.100s+%u", symbol, offset);
    else
        snprintf(name.text, sizeof name.text, "%.100s", symbol);
    return name;
}

static void describe(char *text, size_t size, const crtmcu *machine, const crtmcu_worst *worst,
                     const char *test)
{
    unsigned line = 0;
    const char *file = crtmcu_source_at(machine, worst->pc, &line);
    short_text name = name_of(machine, worst->pc);
    int length =
        snprintf(text, size, "at %.6f s, $%04X", (double)worst->time / CRTMCU_SECOND, worst->pc);
    if (*name.text != '$')
        length += snprintf(text + length, size - (size_t)length, " %s", name.text);
    if (file)
        length += snprintf(text + length, size - (size_t)length, " (%.150s:%u)", file, line);
    if (test)
        snprintf(text + length, size - (size_t)length, ", in \"%.150s\"", test);
}

void profile_add(profile *self, const crtmcu *machine, crtmcu_profiler *profiler, const char *test)
{
    for (unsigned address = 0; address <= UINT16_MAX; address++) {
        const crtmcu_counts *counts = crtmcu_profiler_at(profiler, (uint16_t)address);
        if (!counts->calls && !counts->self_cycles)
            continue;
        unsigned line = 0;
        const char *file = crtmcu_source_at(machine, (uint16_t)address, &line);
        counter_table_add(&self->functions, file ? file : "",
                          name_of(machine, (uint16_t)address).text,
                          (counter_row){.line = line,
                                        .counts = {[SELF] = counts->self_cycles,
                                                   [TOTAL] = counts->total_cycles,
                                                   [CALLS] = counts->calls}});
    }
    counter_table_merge(&self->functions, COUNTER_SUM);
    for (crtmcu_measure each = CRTMCU_IRQ_LATENCY; each <= CRTMCU_STACK_DEPTH; each++) {
        const crtmcu_worst *worst = crtmcu_profiler_worst(profiler, each);
        if (!worst || worst->value <= self->worst[each].value)
            continue;
        self->worst[each].value = worst->value;
        describe(self->worst[each].text, sizeof self->worst[each].text, machine, worst, test);
    }
}

static int by_own_cycles(const void *first, const void *second)
{
    const counter_row *a = first;
    const counter_row *b = second;
    if (a->counts[SELF] != b->counts[SELF])
        return a->counts[SELF] < b->counts[SELF] ? 1 : -1;
    int order = strcmp(a->name, b->name);
    return order ? order : strcmp(a->file, b->file);
}

static void write_worst(const profile *self, FILE *to)
{
    static const char *const titles[][2] = {
        [CRTMCU_IRQ_LATENCY] = {"Worst IRQ latency", "cycles"},
        [CRTMCU_NMI_LATENCY] = {"Worst NMI latency", "cycles"},
        [CRTMCU_STACK_DEPTH] = {"Deepest stack", "bytes"},
    };
    for (crtmcu_measure each = CRTMCU_IRQ_LATENCY; each <= CRTMCU_STACK_DEPTH; each++)
        if (self->worst[each].value)
            fprintf(to, "%-19s%" PRId64 " %s, %s\n", titles[each][0], self->worst[each].value,
                    titles[each][1], self->worst[each].text);
        else
            fprintf(to, "%-19snone\n", titles[each][0]);
}

void profile_write(profile *self, FILE *to)
{
    counter_table *functions = &self->functions;
    int64_t cycles = 0;
    for (size_t i = 0; i < functions->count; i++)
        cycles += functions->entries[i].counts[SELF];
    fprintf(to, "%-19s%" PRId64 "\n", "Cycles", cycles);
    write_worst(self, to);
    if (!cycles)
        return;
    qsort(functions->entries, functions->count, sizeof *functions->entries, by_own_cycles);
    fprintf(to, "\n%12s %6s %12s %6s %10s  %s\n", "self", "%", "inclusive", "%", "calls",
            "function");
    for (size_t i = 0; i < functions->count; i++) {
        const counter_row *each = &functions->entries[i];
        const int64_t *counts = each->counts;
        fprintf(to, "%12" PRId64 " %6.1f %12" PRId64 " %6.1f %10" PRId64 "  %s", counts[SELF],
                100.0 * (double)counts[SELF] / (double)cycles, counts[TOTAL],
                100.0 * (double)counts[TOTAL] / (double)cycles, counts[CALLS], each->name);
        if (*each->file)
            fprintf(to, " (%s:%u)", each->file, each->line);
        fputc('\n', to);
    }
}
