#include "debug/commands.h"

#include <string.h>

/* Of a search for a writer, between two looks at Ctrl-C. */
#define SEARCH_SLICE (10 * CRTMCU_SECOND)

static void show_writer(session *self, const crtmcu_writer *writer)
{
    char instruction[128];
    crtmcu_instruction_at(self->machine, writer->pc, instruction, sizeof instruction);
    phrase place = format_place(self->machine, writer->pc);
    fprintf(self->out, "[%s] $%02X, by ", format_time(writer->time).text, writer->value);
    if (writer->is_assignment) {
        fputs("the debugger\n", self->out);
    } else if (writer->is_interrupt) {
        fprintf(self->out, "an interrupt before %s\n", place.text);
    } else {
        fprintf(self->out, "`%s` in %s\n", instruction, place.text);
        show_source_line(self, writer->pc);
    }
}

bool do_who(session *self, char *text, int variant)
{
    (void)variant;
    char *comma = strchr(text, ',');
    long count = 1;
    uint16_t address = 0;
    if (comma)
        *comma = '\0';
    if ((comma && !parse_count(comma + 1, &count, &self->error)) ||
        !evaluate_address(self, text, &address))
        return false;
    crtmcu_time begins = crtmcu_debugger_history(self->debugger)->begins;
    long found = 0;
    for (crtmcu_time before = crtmcu_now(self->machine) + 1; found < count && before > begins;) {
        if (take_stop_request()) {
            self->failure = STATUS_INTERRUPTED;
            return FAIL(&self->error, "interrupted, having searched back to %s",
                        format_time(before).text);
        }
        const crtmcu_writer *writer =
            crtmcu_debugger_last_writer(self->debugger, address, before - SEARCH_SLICE, before);
        before = writer ? writer->time : before - SEARCH_SLICE;
        if (writer)
            show_writer(self, writer);
        found += writer != NULL;
    }
    if (found < count)
        fprintf(self->out, "Nothing %shas written %s since history began, at %s.\n",
                found ? "else " : "", format_address(self->machine, address).text,
                format_time(begins).text);
    return true;
}
