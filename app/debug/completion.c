#include "debug/completion.h"

#include "debug/commands.h"

#include <string.h>
#include <strings.h>

typedef struct search {
    crtmcu *machine;
    crtmcu_debugger *debugger;
    size_t frame;
    const char *word;
    completions *found;
} search;

static void offer(search *self, const char *head, const char *tail)
{
    char whole[sizeof(phrase) * 2];
    completions *found = self->found;
    snprintf(whole, sizeof whole, "%s%s", head, tail);
    if (strncmp(whole, self->word, strlen(self->word)) != 0 || found->count == MAX_COMPLETIONS)
        return;
    for (size_t i = 0; i < found->count; i++)
        if (strcmp(found->words[i], whole) == 0)
            return;
    found->words[found->count] = strdup(whole);
    found->count += found->words[found->count] != NULL;
}

static void offer_each(search *self, const char *const *words)
{
    for (; *words; words++)
        offer(self, *words, "");
}

static void offer_commands(search *self)
{
    for (size_t i = 0; command_at(i); i++)
        if (command_at(i)->name)
            offer(self, command_at(i)->name, "");
}

/* With '.' they are the register's bits, and with '_' the kit's masks. */
static void offer_bits(search *self, const char *name, char joint, const char *bits)
{
    char head[32];
    snprintf(head, sizeof head, "%s%c", name, joint);
    for (int bit = 0; bit < 8; bit++) {
        phrase found = bit_name(bits, bit);
        for (char *slash; joint == '_' && *found.text && (slash = strchr(found.text + 1, '/'));)
            *slash = '_';
        if (*found.text)
            offer(self, head, found.text + (*found.text == '/'));
    }
}

static void offer_registers(search *self)
{
    const crtmcu_register_info *each = NULL;
    for (size_t i = 0; (each = crtmcu_register_at(self->machine, i)); i++) {
        offer(self, each->name, "");
        const char *joint = strpbrk(self->word, "._");
        if (joint) {
            offer_bits(self, each->name, *joint, each->read_bits);
            offer_bits(self, each->name, *joint, each->write_bits);
        }
    }
}

static void offer_pins(search *self)
{
    static const char *const connector[] = {"HSYNC", "VSYNC", "SCL", "SDA", NULL};
    for (size_t i = 0; crtmcu_pin_at(self->machine, i); i++)
        offer(self, crtmcu_pin_at(self->machine, i), "");
    if (crtmcu_level(self->machine, connector[0]) >= 0)
        offer_each(self, connector);
}

static void offer_contacts(search *self)
{
    const crtmcu_part *part = NULL;
    for (size_t i = 0; (part = crtmcu_part_at(self->machine, i)); i++)
        if (strcmp(part->kind, "button") == 0 || strcmp(part->kind, "switch") == 0)
            offer(self, part->name, "");
}

static void offer_symbols(search *self, bool only_code)
{
    const crtmcu_local *local = NULL;
    for (size_t i = 0;
         !only_code && (local = crtmcu_debugger_local_at(self->debugger, self->frame, i)); i++)
        offer(self, local->name, "");
    const crtmcu_name *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_name_at(self->debugger, i)); i++)
        if (!only_code || !each->variable)
            offer(self, each->name, "");
}

static void offer_arguments(search *self, command_handler *run, bool is_first)
{
    if (run == do_help) {
        offer_commands(self);
        offer(self, "expressions", "");
    } else if (run == do_info) {
        for (size_t i = 0; is_first && info_topic_at(i); i++)
            offer(self, info_topic_at(i), "");
        if (!is_first)
            offer_registers(self);
    } else if (run == do_goto) {
        offer_each(self, (const char *[]){"start", "end", NULL});
    } else if (run == do_input) {
        offer_each(self, (const char *[]){"video", "i2c", "i2c-rate", "ddc1", "keys", NULL});
        offer_contacts(self);
        offer_pins(self);
    } else if (is_first && run == do_catch) {
        offer_each(self,
                   (const char *[]){"interrupt", "irq", "nmi", "reset", "i2c", "finding", NULL});
    } else if (is_first &&
               (run == do_break || run == do_until || run == do_list || run == do_disassemble)) {
        offer_symbols(self, true);
    } else {
        offer_symbols(self, false);
        offer_registers(self);
        offer_pins(self);
    }
}

bool find_completions(session *self, const char *before, const char *word, completions *found)
{
    search wanted = {self->machine, self->debugger, self->frame, word, found};
    char line[LONGEST_LINE];
    snprintf(line, sizeof line, "%s", before + strspn(before, " \t"));
    char *rest = line;
    char *name = take_word(&rest);
    name[strcspn(name, "/")] = '\0';
    found->count = 0;
    if (!*name) {
        offer_commands(&wanted);
        return true;
    }
    const command *typed = find_command(name, NULL);
    if (typed && (typed->run == do_source || typed->run == do_save))
        return false;
    if (typed)
        offer_arguments(&wanted, typed->run, !*rest);
    return true;
}
