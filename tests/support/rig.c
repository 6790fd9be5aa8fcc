#include "support/rig.h"

#include "sim/array.h"

#include <unistd.h>

typedef struct kept {
    crtmcu *machine;
    edge_log log;
    struct kept *next;
} kept;

static bool no_shortcuts;
static kept *all_kept;

static kept *keep(void)
{
    kept *fresh = calloc(1, sizeof *fresh);
    if (!fresh)
        abort();
    fresh->next = all_kept;
    all_kept = fresh;
    return fresh;
}

static int free_kept(void **state)
{
    (void)state;
    while (all_kept) {
        kept *next = all_kept->next;
        crtmcu_free(all_kept->machine);
        free(all_kept->log.edges);
        free(all_kept);
        all_kept = next;
    }
    return 0;
}

int run_tests_both_ways(const struct CMUnitTest *tests, size_t count)
{
    int failures = _cmocka_run_group_tests("with shortcuts", tests, count, NULL, free_kept);
    no_shortcuts = true;
    return failures + _cmocka_run_group_tests("without shortcuts", tests, count, NULL, free_kept);
}

static void require(bool succeeded, const crtmcu_error *error)
{
    if (!succeeded)
        fail_msg("%s", error->message);
}

crtmcu *new_machine(crtmcu_options options)
{
    crtmcu_error error;
    options.size = sizeof options;
    options.no_shortcuts |= no_shortcuts;
    crtmcu *machine = crtmcu_new(&options, &error);
    require(machine != NULL, &error);
    keep()->machine = machine;
    return machine;
}

static void assemble(const char *family, const char *program)
{
    const char *names = format_text(SOURCE_DIR "/tests/%s/datasheet.inc", family);
    const char *source = format_text(
        "%s\nreset:\n%s\nhalt: jmp halt\n.ifndef irq\nirq: rti\n.endif\n.ifndef nmi\nnmi: rti\n"
        ".endif\n.segment \"VECTORS\"\n.addr nmi, reset, irq\n",
        access(names, F_OK) == 0 ? format_text(".include \"%s\"", names) : "", program);
    const char *script =
        format_text("MEMORY { ROM: start = %d, size = %d, fill = yes, fillval = $FF; }\n"
                    "SEGMENTS { CODE: load = ROM; VECTORS: load = ROM, start = $FFFA; }\n",
                    PROGRAM_BASE, PROGRAM_SIZE);
    scratch_file("program.s", source, strlen(source));
    scratch_file("program.cfg", script, strlen(script));
    command_result result =
        run_shell("cd '%s' && ca65 -g program.s && "
                  "ld65 -C program.cfg -Ln program.lbl -o program.bin program.o",
                  scratch_path(""));
    if (result.status != 0)
        fail_msg("%s", result.err);
}

crtmcu *boot_with(crtmcu_options options, const char *program)
{
    crtmcu *machine = new_machine(options);
    assemble(crtmcu_chip_of(machine)->family, program);
    crtmcu_error error;
    size_t size = 0;
    const char *image = read_whole_file(scratch_path("program.bin"), &size);
    require(crtmcu_load_image(machine, "program.bin", image, size, CRTMCU_AT_END, &error), &error);
    const char *labels = read_whole_file(scratch_path("program.lbl"), &size);
    require(crtmcu_load_symbols(machine, "program.lbl", labels, size, &error), &error);
    return machine;
}

crtmcu *boot(const char *chip, const char *program)
{
    return boot_with((crtmcu_options){.chip = chip}, program);
}

void at(crtmcu *machine, crtmcu_time time, const char *format, ...)
{
    char assignment[1024];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(assignment, sizeof assignment, format, arguments);
    va_end(arguments);
    assert_true(length < (int)sizeof assignment);
    crtmcu_error error;
    require(crtmcu_input(machine, time, assignment, &error), &error);
}

void wire(crtmcu *machine, const char *pin, const char *other)
{
    crtmcu_error error;
    require(crtmcu_wire(machine, pin, other, &error), &error);
}

void run_until(crtmcu *machine, crtmcu_time time)
{
    assert_int_equal(crtmcu_run(machine, time), CRTMCU_STOP_TIME);
}

crtmcu_time run_to(crtmcu *machine, const char *label, crtmcu_time limit)
{
    uint16_t address = 0;
    crtmcu_error error;
    require(crtmcu_parse_address(machine, label, &address, &error), &error);
    crtmcu_set_breakpoint(machine, address, true);
    if (crtmcu_run(machine, limit) != CRTMCU_STOP_BREAKPOINT)
        fail_msg("%s was not reached; PC is $%04X", label, crtmcu_get(machine, CRTMCU_PC));
    crtmcu_set_breakpoint(machine, address, false);
    return crtmcu_now(machine);
}

unsigned peek_word(crtmcu *machine, uint16_t address)
{
    return crtmcu_peek(machine, address) | (unsigned)crtmcu_peek(machine, (uint16_t)(address + 1))
                                               << 8;
}

static const crtmcu_transfer *transfer_at(const crtmcu *machine, size_t index)
{
    const crtmcu_transfer *found = crtmcu_transfer_at(machine, index);
    assert_non_null(found);
    return found;
}

const char *hex_read(const crtmcu *machine, size_t transfer)
{
    const crtmcu_transfer *found = transfer_at(machine, transfer);
    return hex_text(found->read, found->read_size);
}

crtmcu_transfer_status status_of(const crtmcu *machine, size_t transfer)
{
    return transfer_at(machine, transfer)->status;
}

static void log_edge(void *user, crtmcu_time time, bool level)
{
    edge_log *log = user;
    log->edges = array_grow(log->edges, log->count, sizeof *log->edges);
    if (!log->edges)
        abort();
    log->edges[log->count++] = (edge){time, level};
}

const edge_log *log_edges(crtmcu *machine, const char *pin)
{
    edge_log *log = &keep()->log;
    crtmcu_error error;
    require(crtmcu_watch_pin(machine, pin, log_edge, log, &error), &error);
    return log;
}

static size_t first_from(const edge_log *log, crtmcu_time from)
{
    size_t low = 0;
    for (size_t high = log->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (log->edges[middle].time < from)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

crtmcu_time next_edge(const edge_log *log, crtmcu_time from, bool level)
{
    for (size_t i = first_from(log, from); i < log->count; i++)
        if (log->edges[i].level == level)
            return log->edges[i].time;
    fail_msg("no edge to %d from %lld ns on", level, (long long)(from / NS));
    return 0;
}

size_t count_edges(const edge_log *log, crtmcu_time from, crtmcu_time to, bool level)
{
    size_t count = 0;
    for (size_t i = first_from(log, from); i < log->count && log->edges[i].time < to; i++)
        count += log->edges[i].level == level;
    return count;
}

crtmcu_time pulse_width(const edge_log *log, crtmcu_time from, bool level)
{
    crtmcu_time lead = next_edge(log, from, level);
    return next_edge(log, lead, !level) - lead;
}

crtmcu_time pulse_period(const edge_log *log, crtmcu_time from, bool level)
{
    crtmcu_time lead = next_edge(log, from, level);
    return next_edge(log, lead + 1, level) - lead;
}

static void add_to_snapshot(void *user, const char *bytes, size_t size)
{
    snapshot *saved = user;
    saved->bytes = realloc(saved->bytes, saved->size + size);
    assert_non_null(saved->bytes);
    memcpy(saved->bytes + saved->size, bytes, size);
    saved->size += size;
}

snapshot save_snapshot(crtmcu *machine)
{
    snapshot saved = {0};
    crtmcu_error error;
    if (!crtmcu_save(machine, add_to_snapshot, &saved, &error))
        fail_msg("%s", error.message);
    return saved;
}
