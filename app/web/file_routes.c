#include "web/file_routes.h"

#include "setup/board.h"
#include "setup/snapshot.h"

#include <stdlib.h>
#include <string.h>

/* ---- From the page ---- */

static const crtmcu_part *first_eeprom(const crtmcu *machine)
{
    const crtmcu_part *part = NULL;
    for (size_t i = 0; (part = crtmcu_part_at(machine, i)); i++)
        if (strcmp(part->kind, "eeprom") == 0)
            break;
    return part;
}

/* Firmware reads its settings at power-up, so the machine restarts, which keeps the EEPROM. */
static bool take_eeprom(workbench *bench, const char *name, const http_request *request,
                        app_error *error)
{
    overrides wanted = bench->overrides;
    if (!first_eeprom(workbench_machine(bench)))
        return FAIL(error, "%s: this board has no EEPROM (choose another in the toolbar)", name);
    return eeprom_fill(workbench_machine(bench), name, request->body, request->size, error) &&
           workbench_replace(bench, &wanted, error);
}

static bool explore(workbench *bench, const char *name, const http_request *request,
                    app_error *error)
{
    crtmcu_dump dump = {.name = name,
                        .bytes = request->body,
                        .byte_count = request->size,
                        .load_at = overrides_load_at(workbench_machine(bench), &bench->given)};
    return exploring_begin(&bench->exploring, &bench->monitor.lock, &dump, error);
}

static bool take_file(workbench *bench, const http_request *request, app_error *error)
{
    const char *name = http_argument(request, "name");
    const crtmcu_part *eeprom = first_eeprom(workbench_machine(bench));
    file_kind kind =
        kind_of_file(name, request->body, request->size, eeprom ? eeprom->memory_size : 0);
    if (kind == FILE_EEPROM)
        return take_eeprom(bench, name, request, error);
    if (kind == FILE_FIRMWARE && *http_argument(request, "explore"))
        return explore(bench, name, request, error);
    overrides wanted = bench->overrides;
    return overrides_take_file(&wanted, kind, name, request->body, request->size, error) &&
           workbench_replace(bench, &wanted, error);
}

bool post_file(workbench *bench, const http_request *request, app_error *error)
{
    if (!take_file(bench, request, error))
        return false;
    http_reply_text(request, HTTP_OK, bench->exploring.is_running ? "exploring" : "");
    return true;
}

bool get_exploring(workbench *bench, const http_request *request, app_error *error)
{
    (void)error;
    const exploring *job = &bench->exploring;
    char text[sizeof job->failure.message + 64];
    snprintf(text, sizeof text, "%s\n%d\n%s", job->is_running ? "running" : "idle",
             (int)(job->spent / CRTMCU_SECOND),
             job->is_running ? job->stage : job->failure.message);
    http_reply_text(request, HTTP_OK, text);
    return true;
}

bool post_board(workbench *bench, const http_request *request, app_error *error)
{
    overrides wanted = bench->overrides;
    if (!overrides_choose_board(&wanted, request->body, error) ||
        !workbench_replace(bench, &wanted, error))
        return false;
    http_reply_text(request, HTTP_OK, "");
    return true;
}

/* ---- To the page ---- */

static void write_rom(crtmcu *machine, output_file *out)
{
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    for (uint32_t at = chip->rom_base; at < chip->rom_base + chip->rom_size; at++)
        output_write(out, &(uint8_t){crtmcu_peek(machine, (uint16_t)at)}, 1);
}

static const dropped_file *kept_file(const overrides *chosen, const char *what)
{
    if (strcmp(what, "board") == 0)
        return overrides_board_file(chosen);
    if (strcmp(what, "edid") == 0)
        return &chosen->edid;
    if (strcmp(what, "disassembly") == 0)
        return &chosen->disassembly;
    return strcmp(what, "report") == 0 ? &chosen->report : NULL;
}

static bool write_saved(workbench *bench, const char *what, output_file *out, app_error *error)
{
    crtmcu *machine = workbench_machine(bench);
    const crtmcu_part *eeprom = first_eeprom(machine);
    const dropped_file *kept = kept_file(&bench->overrides, what);
    if (strcmp(what, "snapshot") == 0)
        return snapshot_commit(out, &bench->monitor.ready, error);
    if (strcmp(what, "firmware") == 0)
        write_rom(machine, out);
    else if (strcmp(what, "eeprom") == 0 && eeprom)
        output_write(out, eeprom->memory, eeprom->memory_size);
    else if (kept && kept->content.bytes)
        output_write(out, kept->content.bytes, kept->content.size);
    else
        return FAIL(error, "there is no %.40s to save", what);
    return output_commit(out, error);
}

bool get_saved(workbench *bench, const http_request *request, app_error *error)
{
    const char *what = http_argument(request, "what");
    char *bytes = NULL;
    size_t size = 0;
    output_file out = {.stream = open_memstream(&bytes, &size), .path = what};
    bool is_written =
        out.stream ? write_saved(bench, what, &out, error) : FAIL(error, "out of memory");
    output_discard(&out);
    if (is_written)
        http_reply(request, HTTP_OK, "application/octet-stream", bytes, size);
    free(bytes);
    return is_written;
}
