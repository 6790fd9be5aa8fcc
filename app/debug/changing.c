#include "debug/patching.h"

#include <string.h>

void tell_of_lost_future(session *self, crtmcu_time ended)
{
    if (ended > crtmcu_debugger_history(self->debugger)->ends)
        fprintf(self->out, "The future, up to %s, is dropped.\n", format_time(ended).text);
}

bool do_set(session *self, char *text, int variant)
{
    (void)variant;
    if (strncmp(text, "var ", 4) == 0 || strncmp(text, "variable ", 9) == 0)
        take_word(&text);
    char *equals = strchr(text, '=');
    if (!equals)
        return FAIL(&self->error, "set takes PLACE = EXPR, such as: set *$80 = 1");
    const crtmcu_value *value = evaluate(self, equals + 1);
    while (equals > text && equals[-1] == ' ')
        equals--;
    *equals = '\0';
    if (!value)
        return false;
    crtmcu_time ended = crtmcu_debugger_history(self->debugger)->ends;
    crtmcu_error error;
    if (!crtmcu_debugger_assign(self->debugger, text, value->number, &error))
        return crtmcu_level(self->machine, text) >= 0 &&
                       crtmcu_peek_register(self->machine, text) < 0
                   ? FAIL(&self->error, "%s is a pin (try: input %s=0)", text, text)
                   : FAIL(&self->error, "%s", error.message);
    tell_of_lost_future(self, ended);
    return true;
}

bool do_input(session *self, char *text, int variant)
{
    (void)variant;
    crtmcu_time now = crtmcu_now(self->machine);
    crtmcu_time time = now;
    crtmcu_error error;
    char *assignment = text + strcspn(text, ":=");
    if (*assignment == ':') {
        *assignment++ = '\0';
        if (!crtmcu_parse_time(self->machine, text + (*text == '+'), &time, &error))
            return FAIL(&self->error, "%s", error.message);
        if (*text == '+')
            time = time < CRTMCU_TIME_MAX - now ? now + time : CRTMCU_TIME_MAX;
        if (time < now)
            return FAIL(&self->error, "%s has passed (try +%s, or `goto` first)", text, text);
    } else {
        assignment = text;
    }
    crtmcu_time ended = crtmcu_debugger_history(self->debugger)->ends;
    if (!crtmcu_debugger_input(self->debugger, time, assignment, &error))
        return FAIL(&self->error, "%s", error.message);
    tell_of_lost_future(self, ended);
    return true;
}
