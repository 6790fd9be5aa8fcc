#include "report/findings.h"

void finding_format(const crtmcu *machine, const crtmcu_finding *found, char *text, size_t size)
{
    unsigned line = 0;
    unsigned offset = 0;
    const char *file = crtmcu_source_at(machine, found->pc, &line);
    const char *symbol = crtmcu_symbol_at(machine, found->pc, &offset);
    char source[256] = "";
    char routine[128] = "";
    char pin[48] = "";
    char count[32] = "";
    if (file)
        snprintf(source, sizeof source, "%.200s:%u: ", file, line);
    if (symbol)
        snprintf(routine, sizeof routine, offset ? " in %.100s+%u" : " in %.100s", symbol, offset);
    if (found->pin)
        snprintf(pin, sizeof pin, " on %s, with the CPU", found->pin);
    if (found->count > 1)
        snprintf(count, sizeof count, ", %lld times", (long long)found->count);
    snprintf(text, size, "%s%s%s at $%04X%s%s: %s", source, found->id, pin, found->pc, routine,
             count, found->message);
}

size_t findings_print(const crtmcu *machine, FILE *to, const char *indent)
{
    size_t count = 0;
    for (const crtmcu_finding *each; (each = crtmcu_finding_at(machine, count)); count++) {
        char text[FINDING_TEXT_SIZE];
        finding_format(machine, each, text, sizeof text);
        fprintf(to, "%s%s\n%s  rule: %s\n", indent, text, indent, each->rule);
    }
    return count;
}
