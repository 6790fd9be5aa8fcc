#include "dap/adapter.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *id;
    const char *label;
    crtmcu_trigger trigger;
    const char *what;
    const char *example; /* of a condition */
} filters[] = {
    {"finding", "Findings", CRTMCU_ON_FINDING, "", "cycles > 1000"},
    {"reset", "Resets", CRTMCU_ON_RESET, "", "cycles > 8"},
    {"irq", "IRQ", CRTMCU_ON_INTERRUPT, "irq", "IRQ2.INTV"},
    {"nmi", "NMI", CRTMCU_ON_INTERRUPT, "nmi", "NMIPOLL.INTMUTE"},
    {"i2c", "I2C addresses", CRTMCU_ON_I2C, "", "value >> 1 == 0x50"},
};

enum { FILTER_COUNT = sizeof filters / sizeof filters[0] };

json_t *exception_filters(void)
{
    json_t *list = json_array();
    for (size_t i = 0; i < FILTER_COUNT; i++)
        json_array_append_new(list, json_pack("{ss ss sb sb so}", "filter", filters[i].id, "label",
                                              filters[i].label, "default", i == 0,
                                              "supportsCondition", true, "conditionDescription",
                                              json_sprintf("Such as: %s", filters[i].example)));
    return list;
}

int group_of(const adapter *self, int breakpoint)
{
    for (size_t i = 0; i < self->owned_count; i++)
        if (self->owned[i].number == breakpoint)
            return self->owned[i].group;
    return 0;
}

/* Each {EXPRESSION} is replaced by its value. */
static void post_log_message(adapter *self, const char *message)
{
    char line[LONGEST_LINE] = "";
    while (*message) {
        const char *close = *message == '{' ? strchr(message, '}') : NULL;
        size_t length = close ? (size_t)(close + 1 - message) : 1 + strcspn(message + 1, "{");
        size_t used = strlen(line);
        char *rest = line + used;
        snprintf(rest, sizeof line - used, "%.*s", (int)(close ? length - 2 : length),
                 message + (close != NULL));
        if (close) {
            crtmcu_error error;
            const crtmcu_value *value =
                crtmcu_debugger_evaluate(self->session->debugger, rest, &error);
            snprintf(rest, sizeof line - used, "%s",
                     value ? format_value(self->session->machine, value).text : error.message);
        }
        message += length;
    }
    post_output(self, line);
}

static void on_log_point(void *user, int breakpoint)
{
    adapter *self = user;
    for (size_t i = 0; i < self->owned_count; i++)
        if (self->owned[i].number == breakpoint && self->owned[i].log_message)
            post_log_message(self, self->owned[i].log_message);
}

void free_log_messages(adapter *self)
{
    while (self->owned_count)
        free(self->owned[--self->owned_count].log_message);
}

/* Gives the response's list, for the new ones. */
static json_t *clear_group(adapter *self, int group, json_t *body)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->owned_count; i++) {
        if (self->owned[i].group == group) {
            crtmcu_debugger_delete(self->session->debugger, self->owned[i].number);
            free(self->owned[i].log_message);
        } else {
            self->owned[kept++] = self->owned[i];
        }
    }
    self->owned_count = kept;
    json_object_set_new(body, "breakpoints", json_array());
    return json_object_get(body, "breakpoints");
}

static json_t *refused(const char *cause)
{
    return json_pack("{sb so}", "verified", false, "message", text_json(cause));
}

static json_t *add(adapter *self, int group, crtmcu_trigger trigger, const char *what,
                   const json_t *wanted)
{
    crtmcu_error error = {"there are too many breakpoints"};
    post_text(
        self,
        typed_warning(self->session, TYPED_EXPRESSION, text_argument(wanted, "condition")).text);
    int number = self->owned_count == MAX_OWNED
                     ? 0
                     : crtmcu_debugger_stop_on(self->session->debugger, trigger, what,
                                               text_argument(wanted, "condition"), &error);
    if (!number)
        return refused(error.message);
    const char *message = text_argument(wanted, "logMessage");
    self->owned[self->owned_count++] =
        (owned_breakpoint){number, group, *message ? strdup(message) : NULL};
    if (*message)
        crtmcu_debugger_log(self->session->debugger, number, on_log_point, self);
    json_t *made = json_pack("{sb si}", "verified", true, "id", number);
    if (trigger == CRTMCU_ON_EXECUTE) {
        uint16_t address = breakpoint_numbered(self->session, number)->address;
        json_object_set_new(made, "instructionReference", address_json(address));
        add_source_line(self, made, "source", address);
    }
    return made;
}

static bool break_in_disassembly(adapter *self, json_int_t reference, const json_t *wanted,
                                 json_t *body)
{
    json_t *list = clear_group(self, (int)reference, body);
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        const json_t *each = json_array_get(wanted, i);
        json_int_t line = number_argument(each, "line") + 1 - self->first_line;
        int32_t address = disassembly_address(self, reference, &line);
        char where[16];
        snprintf(where, sizeof where, "$%04X", (unsigned)address);
        json_t *made = address < 0 ? refused("the disassembly has no code at or after that line")
                                   : add(self, (int)reference, CRTMCU_ON_EXECUTE, where, each);
        json_object_set_new(made, "line", json_integer(line - 1 + self->first_line));
        json_array_append_new(list, made);
    }
    return true;
}

bool on_set_breakpoints(adapter *self, const json_t *arguments, json_t *body)
{
    const json_t *wanted = json_object_get(arguments, "breakpoints");
    json_int_t reference = source_reference(json_object_get(arguments, "source"));
    if (is_disassembly(self, reference))
        return break_in_disassembly(self, reference, wanted, body);
    int file = find_source_file(self, json_object_get(arguments, "source"));
    json_t *list = clear_group(self, file < 0 ? INT32_MAX : file, body);
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        const json_t *each = json_array_get(wanted, i);
        char where[FILENAME_MAX];
        snprintf(where, sizeof where, "%s:%lld", file < 0 ? "" : self->sources[file].name,
                 (long long)number_argument(each, "line") + 1 - self->first_line);
        json_array_append_new(list, file < 0 ? refused("no code of the firmware is from this file "
                                                       "(it needs -g, and ld65's --dbgfile)")
                                             : add(self, file, CRTMCU_ON_EXECUTE, where, each));
    }
    return true;
}

/* A number is an address here, and never a line. */
static json_t *break_at_name(adapter *self, const json_t *wanted)
{
    phrase name;
    app_error remark;
    snprintf(name.text, sizeof name.text, "%s", text_argument(wanted, "name"));
    simplify_typed(self->session, TYPED_CODE, name.text, sizeof name.text);
    json_t *made = add(self, GROUP_FUNCTIONS, CRTMCU_ON_EXECUTE, name.text, wanted);
    if (json_object_get(made, "message")) {
        set_error(&remark, "%s", text_argument(made, "message"));
        hint_at_hex(name.text, &remark);
    } else if (is_doubtful_decimal(self->session->machine, name.text, &remark)) {
        options_warn(&self->given, "%s", remark.message);
    } else {
        return made;
    }
    json_object_set_new(made, "message", text_json(remark.message));
    return made;
}

bool on_set_function_breakpoints(adapter *self, const json_t *arguments, json_t *body)
{
    const json_t *wanted = json_object_get(arguments, "breakpoints");
    json_t *list = clear_group(self, GROUP_FUNCTIONS, body);
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        json_array_append_new(list, break_at_name(self, json_array_get(wanted, i)));
    }
    return true;
}

bool on_set_instruction_breakpoints(adapter *self, const json_t *arguments, json_t *body)
{
    const json_t *wanted = json_object_get(arguments, "breakpoints");
    json_t *list = clear_group(self, GROUP_INSTRUCTIONS, body);
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        const json_t *each = json_array_get(wanted, i);
        phrase where;
        snprintf(where.text, sizeof where.text, "%.300s%+lld",
                 text_argument(each, "instructionReference"),
                 (long long)number_argument(each, "offset"));
        json_array_append_new(list,
                              add(self, GROUP_INSTRUCTIONS, CRTMCU_ON_EXECUTE, where.text, each));
    }
    return true;
}

/* The id is the expression, so it also holds in a later session. */
bool on_data_breakpoint_info(adapter *self, const json_t *arguments, json_t *body)
{
    phrase expression;
    crtmcu_error error;
    if (!expression_for(self, arguments, &expression))
        return false;
    const crtmcu_value *value =
        crtmcu_debugger_evaluate(self->session->debugger, expression.text, &error);
    /* A local variable's name means nothing in another frame. */
    bool is_local = value && (value->is_whole || value->is_compound) && value->address >= 0;
    json_t *id = is_local ? json_sprintf("$%04X@%u", (unsigned)value->address, value->size)
                          : text_json(expression.text);
    json_object_set(body, "dataId", value ? id : json_null());
    json_decref(id);
    json_object_set_new(body, "description", text_json(value ? expression.text : error.message));
    json_object_set_new(body, "canPersist", json_boolean(!is_local));
    if (value)
        json_object_set_new(body, "accessTypes",
                            value->address >= 0 && !value->is_bit
                                ? json_pack("[sss]", "write", "read", "readWrite")
                                : json_pack("[s]", "write"));
    return true;
}

bool on_set_data_breakpoints(adapter *self, const json_t *arguments, json_t *body)
{
    const json_t *wanted = json_object_get(arguments, "breakpoints");
    json_t *list = clear_group(self, GROUP_DATA, body);
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        const json_t *each = json_array_get(wanted, i);
        const char *what = text_argument(each, "dataId");
        const char *access = text_argument(each, "accessType");
        crtmcu_trigger trigger = trigger_for_watch(self->session, what);
        if (strncmp(access, "read", 4) == 0)
            trigger = access[4] ? CRTMCU_ON_ACCESS : CRTMCU_ON_READ;
        json_array_append_new(list, add(self, GROUP_DATA, trigger, what, each));
    }
    return true;
}

static json_t *add_filter(adapter *self, const char *id, const json_t *wanted)
{
    for (size_t i = 0; id && i < FILTER_COUNT; i++)
        if (strcmp(filters[i].id, id) == 0)
            return add(self, GROUP_EXCEPTIONS, filters[i].trigger, filters[i].what, wanted);
    return refused("there is no such filter");
}

bool on_set_exception_breakpoints(adapter *self, const json_t *arguments, json_t *body)
{
    const json_t *plain = json_object_get(arguments, "filters");
    const json_t *conditional = json_object_get(arguments, "filterOptions");
    json_t *list = clear_group(self, GROUP_EXCEPTIONS, body);
    for (size_t i = 0; i < json_array_size(plain); i++)
        json_array_append_new(list,
                              add_filter(self, json_string_value(json_array_get(plain, i)), NULL));
    for (size_t i = 0; i < json_array_size(conditional); i++) {
        const json_t *each = json_array_get(conditional, i);
        json_array_append_new(list, add_filter(self, text_argument(each, "filterId"), each));
    }
    return true;
}
