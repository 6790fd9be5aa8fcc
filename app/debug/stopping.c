#include "debug/commands.h"

#include <string.h>
#include <strings.h>

/* Cuts "if CONDITION" off the text. Gives the condition, or NULL. */
static const char *take_condition(char *text)
{
    for (char *at = text; (at = strstr(at, "if")); at++) {
        if ((at > text && at[-1] != ' ') || !strchr(" (", at[2]))
            continue;
        const char *condition = at + 2 + strspn(at + 2, " ");
        while (at > text && at[-1] == ' ')
            at--;
        *at = '\0';
        return condition;
    }
    return NULL;
}

static void describe(const session *self, const crtmcu_breakpoint *which)
{
    static const char *const verbs[] = {
        [CRTMCU_ON_EXECUTE] = "at",
        [CRTMCU_ON_WRITE] = "on writing",
        [CRTMCU_ON_READ] = "on reading",
        [CRTMCU_ON_ACCESS] = "on any access to",
        [CRTMCU_ON_CHANGE] = "on a change of",
        [CRTMCU_ON_PIN] = "on an edge of",
        [CRTMCU_ON_INTERRUPT] = "on interrupt",
        [CRTMCU_ON_RESET] = "on reset",
        [CRTMCU_ON_I2C] = "on I2C address",
        [CRTMCU_ON_FINDING] = "on finding",
    };
    fprintf(self->out, "Breakpoint %d %s", which->number, verbs[which->trigger]);
    if (which->trigger == CRTMCU_ON_EXECUTE)
        fprintf(self->out, " %s", format_place(self->machine, which->address).text);
    else if (which->trigger <= CRTMCU_ON_ACCESS)
        fprintf(self->out, " %s ($%04X)", which->what, which->address);
    else if (which->trigger != CRTMCU_ON_RESET)
        fprintf(self->out, " %s", *which->what ? which->what : "(any)");
    if (which->namesakes)
        fprintf(self->out, " (and %u more of that name)", which->namesakes);
    if (which->condition)
        fprintf(self->out, " if %s", which->condition);
    if (which->hits)
        fprintf(self->out, ", hit %lld time%s", (long long)which->hits, which->hits > 1 ? "s" : "");
    fputs(which->enabled ? "\n" : ", disabled\n", self->out);
}

bool show_breakpoints(session *self)
{
    size_t count = 0;
    for (; crtmcu_debugger_breakpoint_at(self->debugger, count); count++)
        describe(self, crtmcu_debugger_breakpoint_at(self->debugger, count));
    return count > 0;
}

/* Gives its number, or 0 after an error. */
static int add(session *self, crtmcu_trigger trigger, const char *what, const char *condition)
{
    crtmcu_error error = {"`if` needs a condition"};
    int number = condition && !*condition
                     ? 0
                     : crtmcu_debugger_stop_on(self->debugger, trigger, what, condition, &error);
    if (number)
        describe(self, breakpoint_numbered(self, number));
    else
        set_error(&self->error, "%s", error.message);
    return number;
}

/* ":12" is a line of the present file. So is gdb's "12", where no code can be at that address. */
const char *file_of_line_number(const session *self, const char *text)
{
    unsigned line = 0;
    const char *file = crtmcu_source_at(self->machine, session_pc(self), &line);
    const crtmcu_chip *chip = crtmcu_chip_of(self->machine);
    uint16_t address = 0;
    bool is_line = *text == ':' || (!text[strspn(text, "0123456789")] &&
                                    crtmcu_parse_address(self->machine, text, &address, NULL) &&
                                    chip->rom_size && address < chip->rom_base);
    return is_line ? file : NULL;
}

static const char *with_file(const session *self, const char *text, phrase *room)
{
    const char *file = file_of_line_number(self, text);
    if (!file)
        return text;
    snprintf(room->text, sizeof room->text, "%s:%s", file, text + (*text == ':'));
    return room->text;
}

bool locate(session *self, const char *text, uint16_t *address)
{
    phrase room;
    crtmcu_error error;
    text = with_file(self, text, &room);
    if (crtmcu_parse_address(self->machine, text, address, &error))
        return true;
    return strchr(text, ':') ? FAIL(&self->error, "%s", error.message)
                             : evaluate_address(self, text + (*text == '*'), address);
}

bool do_break(session *self, char *text, int variant)
{
    const char *condition = take_condition(text);
    phrase room;
    snprintf(room.text, sizeof room.text, "$%04X", session_pc(self));
    int number =
        add(self, CRTMCU_ON_EXECUTE, *text ? with_file(self, text, &room) : room.text, condition);
    if (number && variant)
        make_temporary(self, number);
    return number;
}

/* What the CPU does not write can only be watched by looking after each step. */
crtmcu_trigger trigger_for_watch(session *self, const char *text)
{
    const crtmcu_value *value = crtmcu_debugger_evaluate(self->debugger, text, NULL);
    if (!value)
        return CRTMCU_ON_WRITE;
    if (value->is_bit)
        return crtmcu_level(self->machine, text) >= 0 ? CRTMCU_ON_PIN : CRTMCU_ON_CHANGE;
    const crtmcu_register_info *found = register_by_address(self->machine, value->address);
    if (value->address >= 0)
        return found && !found->write_bits ? CRTMCU_ON_CHANGE : CRTMCU_ON_WRITE;
    uint16_t address = 0;
    bool is_address = *text == '&' || crtmcu_parse_address(self->machine, text, &address, NULL);
    return is_address && !value->size ? CRTMCU_ON_WRITE : CRTMCU_ON_CHANGE;
}

static void tell_of_local(session *self, const char *text)
{
    const crtmcu_local *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_local_at(self->debugger, self->frame, i)); i++)
        if (strcmp(each->name, text) == 0)
            fprintf(self->out, "It stays on that address, even when %s is no longer there.\n",
                    text);
}

bool do_watch(session *self, char *text, int variant)
{
    const char *condition = take_condition(text);
    if (!add(self,
             variant == CRTMCU_ON_WRITE ? trigger_for_watch(self, text) : (crtmcu_trigger)variant,
             text, condition))
        return false;
    tell_of_local(self, text);
    return true;
}

bool do_catch(session *self, char *text, int variant)
{
    (void)variant;
    static const struct {
        const char *name;
        crtmcu_trigger trigger;
    } events[] = {{"interrupt", CRTMCU_ON_INTERRUPT},
                  {"reset", CRTMCU_ON_RESET},
                  {"i2c", CRTMCU_ON_I2C},
                  {"finding", CRTMCU_ON_FINDING}};
    const char *condition = take_condition(text);
    if (strcasecmp(text, "irq") == 0 || strcasecmp(text, "nmi") == 0)
        return add(self, CRTMCU_ON_INTERRUPT, text, condition);
    const char *name = take_word(&text);
    for (size_t i = 0; i < sizeof events / sizeof events[0]; i++)
        if (strcasecmp(name, events[i].name) == 0)
            return add(self, events[i].trigger, text, condition);
    return FAIL(&self->error,
                "catch takes interrupt, irq, nmi, reset, i2c or finding (see `help catch`)");
}

static bool take_number(session *self, char **text, int *number)
{
    long taken = 0;
    if (!parse_count(take_word(text), &taken, &self->error))
        return false;
    *number = (int)taken;
    return breakpoint_numbered(self, *number) ||
           FAIL(&self->error, "there is no breakpoint %d", *number);
}

bool do_condition(session *self, char *text, int variant)
{
    (void)variant;
    int number = 0;
    crtmcu_error error;
    if (!take_number(self, &text, &number))
        return false;
    if (!crtmcu_debugger_condition(self->debugger, number, text, &error))
        return FAIL(&self->error, "%s", error.message);
    describe(self, breakpoint_numbered(self, number));
    return true;
}

bool do_delete(session *self, char *text, int variant)
{
    (void)variant;
    const crtmcu_breakpoint *first = NULL;
    while (!*text && (first = crtmcu_debugger_breakpoint_at(self->debugger, 0)))
        crtmcu_debugger_delete(self->debugger, first->number);
    for (int number = 0; *text; crtmcu_debugger_delete(self->debugger, number))
        if (!take_number(self, &text, &number))
            return false;
    return true;
}

bool do_enable(session *self, char *text, int variant)
{
    const crtmcu_breakpoint *each = NULL;
    for (size_t i = 0; !*text && (each = crtmcu_debugger_breakpoint_at(self->debugger, i)); i++)
        crtmcu_debugger_enable(self->debugger, each->number, variant);
    for (int number = 0; *text; crtmcu_debugger_enable(self->debugger, number, variant))
        if (!take_number(self, &text, &number))
            return false;
    return true;
}
