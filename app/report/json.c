#include "report/activity.h"
#include "report/report.h"
#include "report/video.h"
#include "setup/snapshot.h"

#include <crtmcu/debug.h>
#include <crtmcu/monitor.h>
#include <crtmcu/readings.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Jansson's functions all take NULL for a value that could not be made, and pass the failure on. */

static json_t *hex_string(const uint8_t *bytes, size_t size)
{
    char *digits = malloc(2 * size + 1);
    if (!digits)
        return NULL;
    for (size_t i = 0; i < 2 * size; i++)
        digits[i] = "0123456789ABCDEF"[i % 2 ? bytes[i / 2] & 15 : bytes[i / 2] >> 4];
    json_t *string = json_stringn(digits, 2 * size);
    free(digits);
    return string;
}

static json_t *appended(json_t *array, json_t *element)
{
    if (json_array_append_new(array, element) == 0)
        return array;
    json_decref(array);
    return NULL;
}

static json_t *describe_cpu(const crtmcu *machine)
{
    return json_pack("{si si si si si si}", "pc", crtmcu_get(machine, CRTMCU_PC), "a",
                     crtmcu_get(machine, CRTMCU_A), "x", crtmcu_get(machine, CRTMCU_X), "y",
                     crtmcu_get(machine, CRTMCU_Y), "s", crtmcu_get(machine, CRTMCU_SP), "p",
                     crtmcu_get(machine, CRTMCU_P));
}

static json_t *describe_ram(crtmcu *machine)
{
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    uint8_t ram[UINT16_MAX + 1];
    for (uint32_t i = 0; i < chip->ram_size; i++)
        ram[i] = crtmcu_peek(machine, (uint16_t)(chip->ram_base + i));
    return json_pack("{si so}", "base", chip->ram_base, "hex", hex_string(ram, chip->ram_size));
}

static json_t *describe_pwms(const crtmcu *machine)
{
    json_t *pwms = json_object();
    uint8_t value = 0;
    const char *name = NULL;
    for (size_t i = 0; (name = crtmcu_pwm_at(machine, i, &value)); i++) {
        if (json_object_set_new(pwms, name, json_integer(value)) != 0) {
            json_decref(pwms);
            return NULL;
        }
    }
    return pwms;
}

static json_t *describe_resets(const crtmcu *machine)
{
    json_t *resets = json_array();
    const crtmcu_reset *reset = NULL;
    for (size_t i = 0; (reset = crtmcu_reset_at(machine, i)); i++)
        resets = appended(resets, json_pack("{ss sI}", "cause", reset->cause, "time_ns",
                                            (json_int_t)(reset->time / CRTMCU_NS)));
    return resets;
}

const char *transfer_status_name(crtmcu_transfer_status status)
{
    static const char *const statuses[] = {
        [CRTMCU_TRANSFER_UNFINISHED] = "unfinished",
        [CRTMCU_TRANSFER_OK] = "ok",
        [CRTMCU_TRANSFER_ADDRESS_NAK] = "address-nak",
        [CRTMCU_TRANSFER_DATA_NAK] = "data-nak",
        [CRTMCU_TRANSFER_TIMEOUT] = "timeout",
        [CRTMCU_TRANSFER_SDA_STUCK] = "sda-stuck",
        [CRTMCU_TRANSFER_ARBITRATION_LOST] = "arbitration-lost",
        [CRTMCU_TRANSFER_UNFRAMED] = "unframed",
    };
    return statuses[status];
}

static json_t *describe_transfers(const crtmcu *machine)
{
    json_t *transfers = json_array();
    const crtmcu_transfer *each = NULL;
    for (size_t i = 0; (each = crtmcu_transfer_at(machine, i)); i++)
        transfers =
            appended(transfers, json_pack("{sb so ss}", "ok", each->status == CRTMCU_TRANSFER_OK,
                                          "read", hex_string(each->read, each->read_size), "status",
                                          transfer_status_name(each->status)));
    return transfers;
}

static json_t *describe_writes(const crtmcu *machine, const crtmcu_part *part)
{
    json_t *writes = json_array();
    const crtmcu_write *each = NULL;
    for (int64_t i = first_kept_write(part); (each = crtmcu_write_at(machine, part->name, i)); i++)
        writes = appended(writes,
                          json_pack("{sI si si}", "time_ns", (json_int_t)(each->time / CRTMCU_NS),
                                    "address", each->subaddress, "value", each->value));
    return writes;
}

static json_t *describe_rows(const char *text)
{
    json_t *rows = json_array();
    for (const char *end; (end = strchr(text, '\n')); text = end + 1)
        rows = appended(rows, json_stringn(text, (size_t)(end - text)));
    return rows;
}

static json_t *describe_part(crtmcu *machine, const crtmcu_part *part)
{
    double value = 0;
    const char *text = crtmcu_osd_text(machine, part->name, NULL);
    if (text)
        return json_pack("{ss so sI}", "kind", part->kind, "text", describe_rows(text),
                         "write_count", (json_int_t)part->writes);
    if (part->memory && strcmp(part->kind, "eeprom") != 0)
        return json_pack("{ss so sI so}", "kind", part->kind, "hex",
                         hex_string(part->memory, part->memory_size), "write_count",
                         (json_int_t)part->writes, "writes", describe_writes(machine, part));
    if (part->memory)
        return json_pack("{ss sI}", "kind", part->kind, "write_count", (json_int_t)part->writes);
    if (strcmp(part->kind, "device") == 0)
        return json_pack("{ss sI so}", "kind", part->kind, "write_count", (json_int_t)part->writes,
                         "writes", describe_writes(machine, part));
    if (!crtmcu_signal(machine, part->name, &value, NULL))
        return json_pack("{ss}", "kind", part->kind);
    bool is_binary = strcmp(part->kind, "line") == 0 || strcmp(part->kind, "button") == 0 ||
                     strcmp(part->kind, "switch") == 0;
    return json_pack("{ss so}", "kind", part->kind, "value",
                     is_binary ? json_integer(value != 0) : json_real(value));
}

static json_t *describe_parts(crtmcu *machine)
{
    json_t *parts = json_object();
    const crtmcu_part *part = NULL;
    for (size_t i = 0; (part = crtmcu_part_at(machine, i)); i++) {
        if (json_object_set_new(parts, part->name, describe_part(machine, part)) != 0) {
            json_decref(parts);
            return NULL;
        }
    }
    return parts;
}

/* What is not known is left out. So is a name that is not UTF-8, which json_string() refuses. */
static json_t *describe_finding(const crtmcu *machine, const crtmcu_finding *found)
{
    unsigned line = 0;
    unsigned offset = 0;
    json_t *file = json_string(crtmcu_source_at(machine, found->pc, &line));
    json_t *symbol = json_string(crtmcu_symbol_at(machine, found->pc, &offset));
    /* clang-format off */
    return json_pack("{ss si sI sI ss ss ss* so* so* so*}",
        "id", found->id,
        "pc", found->pc,
        "count", (json_int_t)found->count,
        "time_ns", (json_int_t)(found->time / CRTMCU_NS),
        "message", found->message,
        "rule", found->rule,
        "pin", found->pin,
        "symbol", symbol,
        "file", file,
        "line", file ? json_integer(line) : NULL);
    /* clang-format on */
}

static json_t *describe_findings(const crtmcu *machine)
{
    json_t *findings = json_array();
    const crtmcu_finding *each = NULL;
    for (size_t i = 0; (each = crtmcu_finding_at(machine, i)); i++)
        findings = appended(findings, describe_finding(machine, each));
    return findings;
}

static json_t *describe_met_reading(const crtmcu *machine, const crtmcu_reading *met)
{
    unsigned line = 0;
    unsigned offset = 0;
    /* The reference firmware's lines are not always loaded, and the report must not depend on that.
     */
    bool has_place = firmware_name(machine) != NULL;
    json_t *file = has_place ? json_string(crtmcu_source_at(machine, met->pc, &line)) : NULL;
    /* clang-format off */
    return json_pack("{ss ss si sI sI ss so* so* so*}",
        "id", met->id,
        "choice", met->choices[met->chosen].name,
        "pc", met->pc,
        "count", (json_int_t)met->count,
        "time_ns", (json_int_t)(met->time / CRTMCU_NS),
        "question", met->question,
        "symbol", has_place ? json_string(crtmcu_symbol_at(machine, met->pc, &offset)) : NULL,
        "file", file,
        "line", file ? json_integer(line) : NULL);
    /* clang-format on */
}

static json_t *describe_met_readings(const crtmcu *machine)
{
    json_t *readings = json_array();
    const crtmcu_reading *each = NULL;
    for (size_t i = 0; (each = crtmcu_reading_at(machine, i)); i++)
        if (each->count)
            readings = appended(readings, describe_met_reading(machine, each));
    return readings;
}

static json_t *address_or_null(int32_t address)
{
    return address < 0 ? json_null() : json_integer(address);
}

static json_t *describe_jumps(const crtmcu_jump *jumps, size_t count)
{
    json_t *list = json_array();
    for (const crtmcu_jump *each = jumps; each < jumps + count; each++)
        list =
            appended(list, json_pack("{ss so so}", "kind", each->kind, "from",
                                     address_or_null(each->from), "to", address_or_null(each->to)));
    return list;
}

static json_t *describe_undefined_opcode(const crtmcu_undefined_opcode *found)
{
    /* The message is left out if a symbol in it is not UTF-8. */
    /* clang-format off */
    return json_pack("{si si ss ss so so so so*}",
        "pc", found->pc,
        "opcode", found->opcode,
        "on_65c02", found->on_65c02,
        "on_nmos", found->on_nmos,
        "jumps", describe_jumps(found->jumps, found->jump_count),
        "fell_from", address_or_null(found->fell_from),
        "calls", describe_jumps(found->calls, found->call_count),
        "message", json_string(found->message));
    /* clang-format on */
}

static json_t *describe_formula_modes(const crtmcu *machine)
{
    json_t *list = json_array();
    formula_modes found = find_formula_modes(machine);
    for (const formula_mode *each = found.modes; each < found.modes + found.count; each++)
        list = appended(list, json_pack("{so* ss sf}", "name",
                                        json_stringn(each->name, (size_t)each->name_length),
                                        "formula", "gtf", "line_hz", each->line_hz));
    return list;
}

bool report_json(crtmcu *machine, ending how, const crtmcu_traffic *traffic)
{
    static const char *const stops[] = {
        [ENDED_BY_TIME] = "time",
        [ENDED_BY_UNTIL] = "until",
        [ENDED_BY_UNDEFINED_OPCODE] = "undefined-opcode",
        [ENDED_BY_INTERRUPT] = "interrupted",
    };
    /* clang-format off */
    json_t *report = json_pack("{ss ss sI sI so so so so so so so so}",
        "chip", crtmcu_chip_of(machine)->name,
        "stop", stops[how],
        "time_ns", (json_int_t)(crtmcu_now(machine) / CRTMCU_NS),
        "cycles", (json_int_t)crtmcu_cycles(machine),
        "cpu", describe_cpu(machine),
        "ram", describe_ram(machine),
        "pwm", describe_pwms(machine),
        "resets", describe_resets(machine),
        "transfers", describe_transfers(machine),
        "parts", describe_parts(machine),
        "findings", describe_findings(machine),
        "readings", describe_met_readings(machine));
    /* clang-format on */
    if (!report)
        return false;
    json_object_set_new(report, "formula_modes", describe_formula_modes(machine));
    bool has_stopped = how == ENDED_BY_UNTIL || how == ENDED_BY_UNDEFINED_OPCODE;
    json_object_set_new(report, "waiting",
                        has_stopped || !is_wait_worth_finding(machine) ? json_null()
                                                                       : describe_wait(machine));
    json_object_set_new(report, "buses", describe_buses(traffic));
    if (how == ENDED_BY_UNDEFINED_OPCODE)
        json_object_set_new(report, "undefined_opcode",
                            describe_undefined_opcode(crtmcu_explain_undefined_opcode(machine)));
    json_dumpf(report, stdout, JSON_REAL_PRECISION(6));
    putchar('\n');
    json_decref(report);
    return true;
}
