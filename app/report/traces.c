#include "report/traces.h"

#include "common/command.h"

#include <string.h>

/* The library has the real limit on a VCD's pins, and the error for it. */
enum { MAX_PROBES = 64, LONGEST_PIN_NAME = 32 };

typedef struct probe_list {
    char texts[MAX_PROBES][LONGEST_PIN_NAME];
    const char *names[MAX_PROBES];
    size_t count;
} probe_list;

static void add_probe(probe_list *list, const char *name, size_t length)
{
    if (list->count == MAX_PROBES)
        return;
    snprintf(list->texts[list->count], LONGEST_PIN_NAME, "%.*s", (int)length, name);
    list->names[list->count] = list->texts[list->count];
    list->count++;
}

static void list_probes(probe_list *list, const crtmcu *machine, const options *given)
{
    list->count = 0;
    size_t cursor = 0;
    for (const char *at; (at = option_next(given, OPTION_PROBE, &cursor));)
        for (at += strspn(at, ", "); *at; at += strspn(at, ", ")) {
            add_probe(list, at, strcspn(at, ", "));
            at += strcspn(at, ", ");
        }
    for (size_t i = 0; !option_value(given, OPTION_PROBE) && crtmcu_pin_at(machine, i); i++)
        add_probe(list, crtmcu_pin_at(machine, i), LONGEST_PIN_NAME - 1);
}

static void write_text(void *user, const char *text, size_t size)
{
    output_write(user, text, size);
}

static void write_cycle(void *user, int64_t cycle, bool write, uint16_t address, uint8_t value)
{
    char line[40];
    int size = snprintf(line, sizeof line, "%lld %c %04X %02X\n", (long long)cycle,
                        write ? 'w' : 'r', address, value);
    output_write(user, line, (size_t)size);
}

static bool open_vcd(traces *self, crtmcu *machine, const options *given, app_error *error)
{
    const char *path = option_value(given, OPTION_VCD);
    if (!path)
        return !option_value(given, OPTION_PROBE) || FAIL(error, "--probe needs --vcd FILE");
    probe_list probes;
    list_probes(&probes, machine, given);
    crtmcu_error cause;
    return output_open(&self->vcd, path, error) &&
           (crtmcu_vcd_begin(machine, probes.names, probes.count, write_text, &self->vcd, &cause) ||
            FAIL(error, "--probe: %s", cause.message));
}

bool traces_open(traces *self, crtmcu *machine, const options *given, app_error *error)
{
    *self = (traces){0};
    const char *bus_path = option_value(given, OPTION_BUS_TRACE);
    if (overwrites_nothing(given, OPTION_VCD, error) &&
        overwrites_nothing(given, OPTION_BUS_TRACE, error) &&
        (!bus_path || output_open(&self->bus, bus_path, error)) &&
        analysis_open(&self->analysis, machine, given, error) &&
        screenshot_open(&self->screenshot, machine, given, error) &&
        open_vcd(self, machine, given, error)) {
        crtmcu_watch_bus(machine, bus_path ? write_cycle : NULL, &self->bus);
        return true;
    }
    output_discard(&self->vcd);
    output_discard(&self->bus);
    analysis_discard(self->analysis);
    screenshot_discard(self->screenshot);
    return false;
}

bool traces_close(traces *self, crtmcu *machine, app_error *error)
{
    crtmcu_vcd_end(machine);
    crtmcu_watch_bus(machine, NULL, NULL);
    app_error all = {""};
    app_error step;
    gather_error(&all, output_commit(&self->vcd, &step), &step);
    gather_error(&all, output_commit(&self->bus, &step), &step);
    gather_error(&all, analysis_commit(self->analysis, machine, &step), &step);
    gather_error(&all, screenshot_commit(self->screenshot, machine, &step), &step);
    self->analysis = NULL;
    self->screenshot = NULL;
    return !*all.message || FAIL(error, "%s", all.message);
}
