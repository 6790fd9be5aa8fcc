/* What the firmware is doing. */
#include "report/activity.h"
#include "web/views.h"

#include <crtmcu/registers.h>

/* The page asks many times a second, and finding the wait takes some milliseconds. */
#define WAIT_LASTS (500 * CRTMCU_MS)

enum { LINES_BEFORE = 16, LINES = 96, LAST_ADDRESS = 0xFFFF };

json_t *view_registers(crtmcu *machine)
{
    json_t *list = json_array();
    const crtmcu_register_info *each = NULL;
    for (size_t i = 0; (each = crtmcu_register_at(machine, i)); i++)
        json_array_append_new(
            list, json_pack("{ss si ss? ss? si si ss ss}", "name", each->name, "address",
                            each->address, "readBits", each->read_bits, "writeBits",
                            each->write_bits, "read", each->read, "written", each->written, "text",
                            crtmcu_register_text(machine, each->address), "bitsText",
                            crtmcu_register_bits_text(machine, each->address)));
    return list;
}

static json_t *view_symbol(const crtmcu *machine, uint16_t address)
{
    unsigned offset = 0;
    const char *name = crtmcu_symbol_at(machine, address, &offset);
    char text[160];
    if (name && offset)
        snprintf(text, sizeof text, "%s+%u", name, offset);
    return view_text(name && offset ? text : name);
}

static json_t *view_source(const crtmcu *machine, uint16_t address)
{
    unsigned line = 0;
    const char *file = crtmcu_source_at(machine, address, &line);
    char text[256];
    if (file)
        snprintf(text, sizeof text, "%s:%u", file, line);
    return view_text(file ? text : NULL);
}

json_t *view_findings(crtmcu *machine)
{
    json_t *list = json_array();
    const crtmcu_finding *each = NULL;
    for (size_t i = 0; (each = crtmcu_finding_at(machine, i)); i++)
        json_array_append_new(
            list, json_pack("{ss so so ss? si so so sI sf}", "id", each->id, "message",
                            view_text(each->message), "rule", view_text(each->rule), "pin",
                            each->pin, "pc", each->pc, "symbol", view_symbol(machine, each->pc),
                            "source", view_source(machine, each->pc), "count",
                            (json_int_t)each->count, "seconds", seconds_of(each->time)));
    return list;
}

json_t *view_activity(workbench *bench)
{
    crtmcu *machine = workbench_machine(bench);
    crtmcu_time age = crtmcu_now(machine) - bench->wait_found;
    if (!bench->wait || age < 0 || age > (bench->monitor.is_paused ? 0 : WAIT_LASTS)) {
        json_decref(bench->wait);
        bench->wait = describe_wait(machine);
        bench->wait_found = crtmcu_now(machine);
    }
    return json_pack("{sO so}", "waiting", bench->wait, "buses", describe_buses(bench->traffic));
}

static json_t *view_listing(crtmcu *machine, uint16_t around)
{
    json_t *list = json_array();
    unsigned at = crtmcu_instructions_before(machine, around, LINES_BEFORE);
    for (int line = 0; line < LINES && at <= LAST_ADDRESS; line++) {
        uint16_t address = (uint16_t)at;
        char text[96];
        unsigned size = crtmcu_instruction_at(machine, address, text, sizeof text);
        json_t *bytes = json_array();
        for (unsigned i = 0; i < size; i++)
            json_array_append_new(bytes, json_integer(crtmcu_peek(machine, (uint16_t)at++)));
        unsigned offset = 0;
        const char *label = crtmcu_symbol_at(machine, address, &offset);
        json_array_append_new(list, json_pack("{si so so so so}", "address", address, "bytes",
                                              bytes, "text", view_text(text), "label",
                                              view_text(offset ? NULL : label), "source",
                                              view_source(machine, address)));
    }
    return list;
}

static json_t *view_breakpoints(const workbench *bench)
{
    json_t *list = json_array();
    const crtmcu_breakpoint *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_breakpoint_at(bench->monitor.debugger, i)); i++)
        json_array_append_new(
            list, json_pack("{so si so si si so sb sI}", "source",
                            view_source(workbench_machine(bench), each->address), "number",
                            each->number, "where", view_text(each->what), "address", each->address,
                            "trigger", (int)each->trigger, "condition", view_text(each->condition),
                            "enabled", each->enabled, "hits", (json_int_t)each->hits));
    return list;
}

json_t *view_code(workbench *bench, uint16_t around)
{
    crtmcu *machine = workbench_machine(bench);
    uint16_t pc = (uint16_t)crtmcu_get(machine, CRTMCU_PC);
    return json_pack("{si si si si si si sI so so sI ss? si so so}", "pc", pc, "a",
                     crtmcu_get(machine, CRTMCU_A), "x", crtmcu_get(machine, CRTMCU_X), "y",
                     crtmcu_get(machine, CRTMCU_Y), "s", crtmcu_get(machine, CRTMCU_SP), "p",
                     crtmcu_get(machine, CRTMCU_P), "cycles", (json_int_t)crtmcu_cycles(machine),
                     "symbol", view_symbol(machine, pc), "source", view_source(machine, pc),
                     "changes",
                     (json_int_t)crtmcu_debugger_history(bench->monitor.debugger)->changes,
                     "pending", crtmcu_cpu_pending(machine), "around", around, "lines",
                     view_listing(machine, around), "breakpoints", view_breakpoints(bench));
}
