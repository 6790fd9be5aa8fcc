#include "debug/locals.h"

#include "setup/symbols.h"

#include <stdlib.h>
#include <string.h>

typedef struct source_reader {
    const session *session;
    file_content text;
} source_reader;

static const void *read_next_source(void *user, const char *file, size_t *size)
{
    source_reader *self = user;
    free(self->text.bytes);
    if (!read_source(self->session->given, file, &self->text))
        self->text = (file_content){0};
    *size = self->text.size;
    return self->text.bytes;
}

phrase session_enter_frame(session *self, size_t frame)
{
    phrase warning = {""};
    source_reader reader = {.session = self};
    crtmcu_error error;
    if (!self->has_no_sources &&
        !crtmcu_load_sources(self->machine, read_next_source, &reader, &error))
        snprintf(warning.text, sizeof warning.text, "Warning: %.380s.\n", error.message);
    free(reader.text.bytes);
    crtmcu_debugger_select_frame(self->debugger, frame);
    return warning;
}

phrase format_local(crtmcu *machine, const crtmcu_local *local)
{
    if (local->value)
        return format_value(machine, local->value);
    phrase made;
    snprintf(made.text, sizeof made.text, "<unknown: %s>", local->why_unknown);
    return made;
}

phrase format_arguments(session *self, size_t frame)
{
    phrase made = {""};
    const crtmcu_local *each = NULL;
    for (size_t i = 0;
         (each = crtmcu_debugger_local_at(self->debugger, frame, i)) && each->is_parameter; i++) {
        phrase value = each->value ? format_value(self->machine, each->value) : (phrase){"?"};
        if (*value.text == '{')
            value = (phrase){"..."};
        value.text[strcspn(value.text, " ")] = '\0';
        phrase_extend(&made, "%s%s=%s", i ? ", " : " (", each->name, value.text);
    }
    if (*made.text)
        phrase_extend(&made, ")");
    return made;
}

static bool show_variables_of_frame(session *self, bool parameters)
{
    bool shown = false;
    const crtmcu_local *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_local_at(self->debugger, self->frame, i)); i++) {
        if (each->is_parameter != parameters)
            continue;
        fprintf(self->out, "%s = %s\n", each->name, format_local(self->machine, each).text);
        shown = true;
    }
    return shown;
}

bool show_arguments(session *self)
{
    return show_variables_of_frame(self, true);
}

bool show_locals(session *self)
{
    return show_variables_of_frame(self, false);
}

bool show_symbols(session *self)
{
    const char *mismatch = crtmcu_symbols_mismatch(self->machine);
    if (mismatch)
        fprintf(self->out, "Warning: %s.\n", mismatch);
    else if (has_source_lines(self->machine))
        fputs("A debug file is loaded, and nothing in it contradicts the image.\n", self->out);
    else if (crtmcu_debugger_name_at(self->debugger, 0))
        fputs("There are labels, but no source lines (those need ld65's --dbgfile).\n", self->out);
    else
        return false;
    return true;
}
