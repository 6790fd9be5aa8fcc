#include "report/coverage.h"

#include "setup/symbols.h"

#include <crtmcu/dump.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* In the order of a tracefile. */
enum { KIND_FUNCTION, KIND_BRANCH, KIND_LINE };
enum { RUNS, TAKEN };
enum { BRANCH_MASK = 0x1F, BRANCH_BITS = 0x10 };

/* With a `dump`, that is the file and the address is the line. */
static void add_instruction(counter_table *own, crtmcu *machine, const char *dump, uint16_t address,
                            const crtmcu_counts *counts)
{
    unsigned line = address;
    const char *file = dump ? dump : crtmcu_source_at(machine, address, &line);
    if (!file)
        return;
    counter_table_add(own, file, "",
                      (counter_row){.kind = KIND_LINE, .line = line, .counts = {counts->runs}});
    if ((crtmcu_peek(machine, address) & BRANCH_MASK) == BRANCH_BITS)
        counter_table_add(own, file, "",
                          (counter_row){.kind = KIND_BRANCH,
                                        .line = line,
                                        .index = address,
                                        .counts = {counts->runs, counts->taken}});
    unsigned offset = 0;
    const char *name = counts->is_function ? crtmcu_symbol_at(machine, address, &offset) : NULL;
    char label[sizeof "L0000"];
    if (dump && counts->is_function && (!name || offset)) {
        snprintf(label, sizeof label, "L%04X", address);
        name = label;
        offset = 0;
    }
    if (name && !offset)
        counter_table_add(
            own, file, name,
            (counter_row){.kind = KIND_FUNCTION, .line = line, .counts = {counts->calls}});
}

/* A branch is known by its place in its line, since its address differs from build to build. */
static void add_to_sum(counter_table *sum, const counter_table *own, const options *given)
{
    char *path = NULL;
    unsigned index = 0;
    for (size_t i = 0; i < own->count; i++) {
        counter_row each = own->entries[i];
        const counter_row *last = &own->entries[i ? i - 1 : 0];
        bool same_file = i && strcmp(last->file, each.file) == 0;
        if (!same_file) {
            free(path);
            path = find_source(given, each.file);
        }
        bool same_line = same_file && last->kind == each.kind && last->line == each.line;
        index = same_line && each.kind == KIND_BRANCH ? index + 1 : 0;
        each.index = index;
        counter_table_add(sum, path ? path : each.file, each.name, each);
    }
    free(path);
    counter_table_merge(sum, COUNTER_SUM);
}

static void add_dump(counter_table *own, crtmcu *machine, crtmcu_profiler *profiler,
                     const char *path)
{
    bool *is_code = calloc(UINT16_MAX + 1, sizeof *is_code);
    for (unsigned address = 0; is_code && address <= UINT16_MAX; address++)
        is_code[address] = crtmcu_profiler_at(profiler, (uint16_t)address)->runs > 0;
    own->out_of_memory |= !is_code || !crtmcu_find_code(machine, is_code, NULL);
    for (unsigned address = 1; is_code && address <= UINT16_MAX; address++)
        if (is_code[address])
            add_instruction(own, machine, path, (uint16_t)address,
                            crtmcu_profiler_at(profiler, (uint16_t)address));
    free(is_code);
}

void coverage_add(counter_table *sum, crtmcu *machine, crtmcu_profiler *profiler,
                  const options *given)
{
    counter_table own = {0};
    if (!has_source_lines(machine))
        add_dump(&own, machine, profiler, given->image ? given->image : "image");
    for (unsigned address = 0; address <= UINT16_MAX; address++) {
        const crtmcu_counts *counts = crtmcu_profiler_at(profiler, (uint16_t)address);
        if (counts->is_code)
            add_instruction(&own, machine, NULL, (uint16_t)address, counts);
    }
    counter_table_merge(&own, COUNTER_LARGEST);
    add_to_sum(sum, &own, given);
    sum->out_of_memory |= own.out_of_memory;
    counter_table_free(&own);
}

/* Gives how many of its two ways were gone. */
static unsigned write_branch(const counter_row *branch, FILE *to)
{
    const int64_t ways[] = {branch->counts[TAKEN], branch->counts[RUNS] - branch->counts[TAKEN]};
    for (unsigned way = 0; way < 2; way++) {
        fprintf(to, "BRDA:%u,0,%u,", branch->line, 2 * branch->index + way);
        if (branch->counts[RUNS])
            fprintf(to, "%" PRId64 "\n", ways[way]);
        else
            fputs("-\n", to);
    }
    return (unsigned)(ways[0] > 0) + (ways[1] > 0);
}

/* Writes the entries that share the first one's file and kind. Gives the next. */
static const counter_row *write_section(const counter_row *first, const counter_row *end, FILE *to)
{
    static const char *const prefixes[] = {
        [KIND_FUNCTION] = "FN", [KIND_BRANCH] = "BR", [KIND_LINE] = "L"};
    unsigned found = 0;
    unsigned hit = 0;
    const counter_row *each = first;
    for (; each < end && each->kind == first->kind && strcmp(each->file, first->file) == 0;
         each++) {
        if (each->kind == KIND_FUNCTION)
            fprintf(to, "FN:%u,%s\nFNDA:%" PRId64 ",%s\n", each->line, each->name,
                    each->counts[RUNS], each->name);
        else if (each->kind == KIND_LINE)
            fprintf(to, "DA:%u,%" PRId64 "\n", each->line, each->counts[RUNS]);
        hit += each->kind == KIND_BRANCH ? write_branch(each, to) : each->counts[RUNS] > 0;
        found += each->kind == KIND_BRANCH ? 2 : 1;
    }
    fprintf(to, "%sF:%u\n%sH:%u\n", prefixes[first->kind], found, prefixes[first->kind], hit);
    return each;
}

/* The format has no escapes, so a character that would end the line becomes "?". */
static void write_path(const char *path, FILE *to)
{
    fputs("TN:\nSF:", to);
    for (; *path; path++)
        fputc(*path == '\n' || *path == '\r' ? '?' : *path, to);
    fputc('\n', to);
}

void coverage_write(const counter_table *sum, FILE *to)
{
    for (size_t i = 0; i < sum->count;) {
        const char *file = sum->entries[i].file;
        write_path(file, to);
        while (i < sum->count && strcmp(sum->entries[i].file, file) == 0)
            i = (size_t)(write_section(&sum->entries[i], sum->entries + sum->count, to) -
                         sum->entries);
        fputs("end_of_record\n", to);
    }
}
