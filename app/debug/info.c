/* `info`. Each topic is false if it has nothing to show. */
#include "debug/activity.h"
#include "debug/commands.h"
#include "debug/locals.h"
#include "report/findings.h"
#include "report/report.h"

#include <crtmcu/monitor.h>
#include <crtmcu/registers.h>
#include <string.h>
#include <strings.h>

enum { PINS_IN_A_ROW = 7, MAX_BYTES_SHOWN = 16 };

static bool show_cpu(session *self)
{
    const crtmcu *machine = self->machine;
    fprintf(self->out, "PC %s\nA  $%02X   X  $%02X   Y  $%02X   S  $%02X\nP  $%02X   %s\n",
            format_place(machine, session_pc(self)).text, crtmcu_get(machine, CRTMCU_A),
            crtmcu_get(machine, CRTMCU_X), crtmcu_get(machine, CRTMCU_Y),
            crtmcu_get(machine, CRTMCU_SP), crtmcu_get(machine, CRTMCU_P),
            format_bits(FLAG_BITS, crtmcu_get(machine, CRTMCU_P)).text);
    return true;
}

static bool show_registers_named(session *self, const char *beginning)
{
    bool shown = false;
    const crtmcu_register_info *each = NULL;
    for (size_t i = 0; (each = crtmcu_register_at(self->machine, i)); i++) {
        if (strncasecmp(each->name, beginning, strlen(beginning)) != 0)
            continue;
        show_register(self, each);
        if (strlen(each->name) == strlen(beginning))
            fprintf(self->out, "%s\n%s", crtmcu_register_text(self->machine, each->address),
                    crtmcu_register_bits_text(self->machine, each->address));
        shown = true;
    }
    return shown;
}

static bool show_all_registers(session *self)
{
    show_cpu(self);
    show_registers_named(self, "");
    return true;
}

static bool show_variables(session *self)
{
    bool shown = false;
    const crtmcu_name *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_name_at(self->debugger, i)); i++) {
        if (!each->variable)
            continue;
        fprintf(self->out, "$%04X  %-24s %s\n", each->address, each->name,
                format_value(self->machine, each->variable).text);
        shown = true;
    }
    return shown;
}

static bool show_pins(session *self)
{
    const char *pin = NULL;
    for (size_t i = 0; (pin = crtmcu_pin_at(self->machine, i)); i++) {
        bool ends_row = (i + 1) % PINS_IN_A_ROW == 0 || !crtmcu_pin_at(self->machine, i + 1);
        fprintf(self->out, "%8s=%d%s", pin, crtmcu_level(self->machine, pin),
                ends_row ? "\n" : " ");
    }
    return true;
}

static void show_bytes(session *self, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size && i < MAX_BYTES_SHOWN; i++)
        fprintf(self->out, " %02X", bytes[i]);
    if (size > MAX_BYTES_SHOWN)
        fprintf(self->out, " ... (%zu bytes)", size);
    fputc('\n', self->out);
}

static bool show_parts(session *self)
{
    const crtmcu_part *each = NULL;
    for (size_t i = 0; (each = crtmcu_part_at(self->machine, i)); i++) {
        double signal = 0;
        fprintf(self->out, "%-20s %-9s", each->name, each->kind);
        if (crtmcu_signal(self->machine, each->name, &signal, NULL)) {
            if (strcmp(each->kind, "line") == 0)
                fputs(signal > 0 ? " active" : " inactive", self->out);
            else
                fprintf(self->out, " %.2fV", signal);
        }
        const char *text = crtmcu_osd_text(self->machine, each->name, NULL);
        show_bytes(self, each->memory, text ? 0 : each->memory_size);
        for (const char *end; text && (end = strchr(text, '\n')); text = end + 1)
            fprintf(self->out, "    %.*s\n", (int)(end - text), text);
    }
    return crtmcu_part_at(self->machine, 0);
}

static bool show_osd(session *self)
{
    crtmcu_error cause;
    const char *text = crtmcu_osd_text(self->machine, NULL, &cause);
    if (text)
        fputs(*text ? text : "The on-screen display shows no text.\n", self->out);
    else
        fprintf(self->out, "There is no on-screen display: %s.\n", cause.message);
    return true;
}

static bool show_transfers(session *self)
{
    const crtmcu_transfer *each = NULL;
    for (size_t i = 0; (each = crtmcu_transfer_at(self->machine, i)); i++) {
        fprintf(self->out, "%zu: %s %s", i + 1, each->is_ddc1 ? "ddc1" : "i2c",
                transfer_status_name(each->status));
        if (each->status != CRTMCU_TRANSFER_UNFINISHED)
            fprintf(self->out, " at %s", format_time(each->ended).text);
        fputs(each->read_size ? ", read" : "", self->out);
        show_bytes(self, each->read, each->read_size);
    }
    return show_internal_traffic(self) || crtmcu_transfer_at(self->machine, 0);
}

static bool show_resets(session *self)
{
    const crtmcu_reset *each = NULL;
    for (size_t i = 0; (each = crtmcu_reset_at(self->machine, i)); i++)
        fprintf(self->out, "[%s] %s\n", format_time(each->time).text, each->cause);
    return crtmcu_reset_at(self->machine, 0);
}

static bool show_findings(session *self)
{
    return findings_print(self->machine, self->out, "") > 0;
}

static bool show_history(session *self)
{
    const crtmcu_history *known = crtmcu_debugger_history(self->debugger);
    fprintf(self->out, "History runs from %s to %s, in %.1f MB. It is now %s, cycle %lld.\n",
            format_time(known->begins).text, format_time(known->ends).text,
            (double)known->bytes / (1 << 20), format_time(crtmcu_now(self->machine)).text,
            (long long)crtmcu_cycles(self->machine));
    return true;
}

/* A beginning means the first that fits, so `i r` is gdb's. */
static const struct {
    const char *name;
    bool (*show)(session *self);
} topics[] = {
    {"registers", show_cpu},
    {"all-registers", show_all_registers},
    {"breakpoints", show_breakpoints},
    {"variables", show_variables},
    {"args", show_arguments},
    {"locals", show_locals},
    {"symbols", show_symbols},
    {"pins", show_pins},
    {"parts", show_parts},
    {"osd", show_osd},
    {"transfers", show_transfers},
    {"waiting", show_waiting},
    {"resets", show_resets},
    {"findings", show_findings},
    {"history", show_history},
};

const char *info_topic_at(size_t index)
{
    return index < sizeof topics / sizeof topics[0] ? topics[index].name : NULL;
}

bool do_info(session *self, char *text, int variant)
{
    (void)variant;
    const char *name = take_word(&text);
    size_t i = 0;
    while (info_topic_at(i) && strncmp(topics[i].name, name, strlen(name)) != 0)
        i++;
    if (!info_topic_at(i))
        return FAIL(&self->error, "there is no topic \"%.40s\" (`help info` lists them)", name);
    if (*text && topics[i].show != show_cpu)
        return FAIL(&self->error, "info %s takes nothing more", topics[i].name);
    if (!*text && !topics[i].show(self))
        fprintf(self->out, "There are no %s.\n", topics[i].name);
    while (*text) {
        name = take_word(&text);
        if (!show_registers_named(self, name))
            return FAIL(&self->error, "no register's name begins with \"%.40s\"", name);
    }
    return true;
}
