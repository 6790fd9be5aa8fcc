/* The machine and its board. */
#include "web/views.h"

#include "web/http.h"
#include "web/probing.h"
#include "web/saving.h"

#include <string.h>
#include <strings.h>

json_t *view_text(const char *text)
{
    json_t *value = text ? json_string(text) : json_null();
    char *plain = value || !text ? NULL : strdup(text);
    if (!plain)
        return value;
    for (char *at = plain; *at; at++)
        if (*at & 0x80)
            *at = '?';
    value = json_string(plain);
    free(plain);
    return value;
}

static json_t *view_chips(void)
{
    json_t *list = json_array();
    const crtmcu_chip *chip = NULL;
    for (size_t i = 0; (chip = crtmcu_chip_at(i)); i++)
        if (chip->rom_size)
            json_array_append_new(list,
                                  json_pack("{ss ss}", "name", chip->name, "title", chip->title));
    return list;
}

static json_t *view_package(crtmcu *machine)
{
    json_t *list = json_array();
    for (size_t i = 0; crtmcu_pin_at(machine, i); i++) {
        crtmcu_probe pin = probe_of(machine, crtmcu_pin_at(machine, i));
        json_array_append_new(list, json_pack("{ss ss si}", "name", pin.name, "others",
                                              pin.other_names, "number", pin.number));
    }
    return list;
}

static json_t *view_part(crtmcu *machine, const crtmcu_part *part)
{
    json_t *pins = json_object();
    json_t *keys = json_array();
    part_setting each;
    for (const char *spec = crtmcu_part_spec(machine, part->name); next_setting(&spec, &each);) {
        bool is_key = strcmp(part->kind, "keys") == 0 && strcasecmp(each.name, "pin") != 0 &&
                      strcasecmp(each.name, "pull-up") != 0 &&
                      strcasecmp(each.name, "pull-down") != 0;
        const char *pin = probe_of(machine, each.value).name;
        if (is_key)
            json_array_append_new(keys, json_pack("{so so}", "name", view_text(each.name), "ohms",
                                                  view_text(each.value)));
        else if (pin)
            json_object_set_new(pins, each.name, json_string(pin));
    }
    return json_pack("{ss ss so so so si}", "name", part->name, "kind", part->kind, "pins", pins,
                     "keys", keys, "address",
                     view_text(setting_of(machine, part->name, "address").value), "size",
                     (int)part->memory_size);
}

static void add_board(json_t *list, const char *name, const char *title)
{
    json_array_append_new(list, json_pack("{ss so}", "name", name, "title", view_text(title)));
}

static json_t *view_boards(const overrides *chosen, const options *given)
{
    const char *path = option_value(given, OPTION_BOARD);
    json_t *list = json_array();
    if (chosen->is_snapshot) {
        add_board(list, SNAPSHOT_BOARD, "From the snapshot");
        return list;
    }
    if (chosen->found_board.content.bytes)
        add_board(list, FOUND_BOARD, "Found by exploring");
    if (chosen->dropped_board.content.bytes)
        add_board(list, DROPPED_BOARD, chosen->dropped_board.name);
    if (path && option_is_path(OPTION_BOARD, path))
        add_board(list, GIVEN_BOARD, path);
    add_board(list, "monitor-osd", "monitor-osd");
    add_board(list, "monitor", "monitor");
    add_board(list, "bare", "bare");
    return list;
}

/* What the toolbar offers, and the report on the firmware. */
static json_t *view_files(const workbench *bench)
{
    const overrides *chosen = &bench->overrides;
    return json_pack("{ss so so sb sb so}", "board",
                     overrides_board_name(chosen, &bench->given, workbench_machine(bench)),
                     "boards", view_boards(chosen, &bench->given), "saved", view_saved(bench),
                     "isSnapshot", chosen->is_snapshot, "hasPicture", chosen->has_found_picture,
                     "report", view_text((const char *)chosen->report.content.bytes));
}

json_t *view_machine(workbench *bench)
{
    crtmcu *machine = workbench_machine(bench);
    const overrides *chosen = &bench->overrides;
    json_t *parts = json_array();
    for (size_t i = 0; crtmcu_part_at(machine, i); i++)
        json_array_append_new(parts, view_part(machine, crtmcu_part_at(machine, i)));
    bool is_second = workbench_uses_second_channel(bench);
    return json_pack("{si ss ss so so so so s[ss] si so}", "generation", bench->generation, "chip",
                     crtmcu_chip_of(machine)->name, "title", crtmcu_chip_of(machine)->title,
                     "chips", view_chips(), "firmware",
                     view_text(overrides_firmware_name(chosen, &bench->given)), "pins",
                     view_package(machine), "parts", parts, "connector",
                     probe_of(machine, is_second ? "SCL1" : "SCL").name,
                     probe_of(machine, is_second ? "SDA1" : "SDA").name, "mostUpload", MAX_UPLOAD,
                     "files", view_files(bench));
}

static json_t *view_tube(crtmcu_tube *tube, crtmcu *machine)
{
    const crtmcu_tube_state *state = crtmcu_tube_update(tube, machine);
    json_t *controls = json_object();
    const char *name = NULL;
    int value = 0;
    for (size_t i = 0; (name = crtmcu_tube_control_at(tube, i, &value)); i++)
        json_object_set_new(controls, name, json_integer(value));
    /* clang-format off */
    return json_pack("{si sb sb sb sb sb sb sb sf sf so so}",
        "version", state->version,
        "power", state->has_power,
        "scanning", state->is_scanning,
        "muted", state->is_muted,
        "video", state->has_video,
        "pattern", state->has_pattern,
        "locked", state->h_is_locked,
        "degauss", state->is_degaussing,
        "kilohertz", state->h_hz / 1000,
        "hertz", state->v_hz,
        "osd", view_text(crtmcu_osd_text(machine, NULL, NULL)),
        "controls", controls);
    /* clang-format on */
}

static json_t *view_lines(crtmcu *machine)
{
    json_t *lines = json_object();
    const crtmcu_part *part = NULL;
    double value = 0;
    for (size_t i = 0; (part = crtmcu_part_at(machine, i)); i++)
        if ((strcmp(part->kind, "line") == 0 || strcmp(part->kind, "switch") == 0) &&
            crtmcu_signal(machine, part->name, &value, NULL))
            json_object_set_new(lines, part->name, json_boolean(value != 0));
    return lines;
}

static json_t *view_analyser(const analyser *instrument)
{
    json_t *names = json_array();
    for (size_t i = 0; i < instrument->count; i++)
        json_array_append_new(names, view_text(instrument->order[i]->name));
    return json_pack("{si so}", "version", instrument->version, "probes", names);
}

json_t *view_state(workbench *bench)
{
    crtmcu *machine = workbench_machine(bench);
    int findings = 0;
    while (crtmcu_finding_at(machine, (size_t)findings))
        findings++;
    return json_pack("{si sf sb sb so so so si so so so}", "generation", bench->generation,
                     "seconds", seconds_of(crtmcu_now(machine)), "paused", bench->monitor.is_paused,
                     "failed", bench->monitor.has_stopped, "halt", view_text(bench->monitor.halt),
                     "video", view_text(bench->overrides.video), "client", view_text(bench->client),
                     "findingCount", findings, "tube", view_tube(bench->tube, machine), "lines",
                     view_lines(machine), "analyser", view_analyser(&bench->analyser));
}

json_t *view_pins(crtmcu *machine)
{
    json_t *list = json_array();
    for (size_t i = 0; crtmcu_pin_at(machine, i); i++) {
        crtmcu_probe pin = probe_of(machine, crtmcu_pin_at(machine, i));
        double high = 0;
        if (pin.hz > 0)
            high = seconds_of(pin.edge_times[pin.level] - pin.edge_times[pin.level + 1]) * pin.hz;
        json_array_append_new(list, json_pack("{sb ss sf sf sb sf}", "level", pin.level, "drive",
                                              pin.drive, "volts", pin.volts, "hertz", pin.hz,
                                              "steady", pin.is_steady, "duty", high));
    }
    return list;
}
