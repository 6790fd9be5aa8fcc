/* Each variable stands for an expression, by which it is also set and watched. */
#include "dap/adapter.h"

#include <string.h>

/* The bits of a register, and the bytes of a long variable, are referred to by its address. */
enum {
    SCOPE_CPU = 1,
    SCOPE_VARIABLES,
    SCOPE_REGISTERS,
    SCOPE_PINS,
    FLAGS,
    BITS = ADDRESSES,
    BYTES = 2 * ADDRESSES,
    /* Each frame has a row: its local variables, and then the elements of each. */
    LOCALS = 3 * ADDRESSES,
    LOCALS_ROW = 256,
    END_OF_REFERENCES = 4 * ADDRESSES
};

size_t frame_meant(const json_t *arguments)
{
    json_int_t parent = number_argument(arguments, "variablesReference");
    json_int_t id = number_argument(arguments, "frameId");
    if (parent)
        return parent >= LOCALS ? (size_t)(parent - LOCALS) / LOCALS_ROW : 0;
    return id > 0 ? (size_t)id - 1 : 0;
}

bool on_scopes(adapter *self, const json_t *arguments, json_t *body)
{
    static const char *const names[] = {"CPU", "Variables", "Registers", "Pins"};
    size_t frame = frame_meant(arguments);
    json_t *list = json_array();
    if (crtmcu_debugger_local_at(self->session->debugger, frame, 0))
        json_array_append_new(list, json_pack("{ss ss sI sb}", "name", "Locals", "presentationHint",
                                              "locals", "variablesReference",
                                              LOCALS + (json_int_t)frame * LOCALS_ROW, "expensive",
                                              false));
    for (int i = 0; i < 4; i++)
        json_array_append_new(list, json_pack("{ss si sb}", "name", names[i], "variablesReference",
                                              SCOPE_CPU + i, "expensive", false));
    json_object_set_new(body, "scopes", list);
    return true;
}

/* The variable whose elements a reference stands for, or NULL. */
static const crtmcu_local *local_referred_to(adapter *self, json_int_t reference)
{
    size_t column = (size_t)(reference - LOCALS) % LOCALS_ROW;
    return reference < LOCALS || !column
               ? NULL
               : crtmcu_debugger_local_at(self->session->debugger,
                                          (size_t)(reference - LOCALS) / LOCALS_ROW, column - 1);
}

static const crtmcu_name *variable_at(adapter *self, int32_t address)
{
    const crtmcu_name *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_name_at(self->session->debugger, i)); i++)
        if (each->address == address && each->variable)
            break;
    return each;
}

/* Two modules may each have a static of one name, and "x" or "p" is the CPU's. */
static phrase variable_expression(adapter *self, const char *name)
{
    crtmcu_debugger *debugger = self->session->debugger;
    phrase made;
    snprintf(made.text, sizeof made.text, "%s", name);
    const char *mark = strstr(name, " ($");
    const crtmcu_value *value = mark ? crtmcu_debugger_evaluate(debugger, mark, NULL) : NULL;
    const crtmcu_name *found = value ? variable_at(self, (int32_t)value->number) : NULL;
    if (found)
        snprintf(made.text, sizeof made.text, found->variable->size == 2 ? "word($%04X)" : "*$%04X",
                 found->address);
    return made;
}

static phrase format_child(adapter *self, json_int_t parent, const char *name)
{
    const crtmcu_register_info *holder =
        register_by_address(self->session->machine, (int32_t)(parent - BITS));
    phrase made;
    if (parent == SCOPE_VARIABLES)
        return variable_expression(self, name);
    const crtmcu_local *array = local_referred_to(self, parent);
    if (parent >= LOCALS)
        snprintf(made.text, sizeof made.text, "%s%s", array ? array->name : "", name);
    else if (parent >= BYTES)
        snprintf(made.text, sizeof made.text, "$%04X%s", (uint16_t)parent, name);
    else if (holder || parent == FLAGS)
        snprintf(made.text, sizeof made.text, "%s.%s", holder ? holder->name : "P", name);
    else
        snprintf(made.text, sizeof made.text, "%s", name);
    return made;
}

static bool reference_argument(const json_t *arguments, json_int_t *reference, app_error *error)
{
    *reference = number_argument(arguments, "variablesReference");
    return (*reference >= 0 && *reference < END_OF_REFERENCES) ||
           FAIL(error, "there is no variablesReference %lld", (long long)*reference);
}

bool expression_for(adapter *self, const json_t *arguments, phrase *expression)
{
    json_int_t parent = 0;
    if (!reference_argument(arguments, &parent, &self->error))
        return false;
    *expression = format_child(self, parent, text_argument(arguments, "name"));
    return true;
}

void add_value(adapter *self, json_t *object, const char *key, const crtmcu_value *value)
{
    crtmcu *machine = self->session->machine;
    json_int_t children = 0;
    crtmcu_value kept = *value; /* The search for a variable overwrites the debugger's result. */
    value = &kept;
    if (value->size > 2 && !value->is_bit && !value->is_whole && variable_at(self, value->address))
        children = BYTES + value->address;
    else if (!value->is_bit && register_by_address(machine, value->address))
        children = BITS + value->address;
    json_object_set_new(object, key, text_json(format_value(machine, value).text));
    json_object_set_new(object, "variablesReference", json_integer(children));
    if (value->address >= 0)
        json_object_set_new(object, "memoryReference", address_json((unsigned)value->address));
}

/* `value` may be NULL, for that of the expression. Gives the variable, or NULL. */
static json_t *add_child(adapter *self, json_t *list, json_int_t parent, const char *name,
                         const crtmcu_value *value)
{
    phrase expression = format_child(self, parent, name);
    if (!value)
        value = crtmcu_debugger_evaluate(self->session->debugger, expression.text, NULL);
    if (!value)
        return NULL;
    json_t *made =
        json_pack("{so so}", "name", text_json(name), "evaluateName", text_json(expression.text));
    add_value(self, made, "value", value);
    return json_array_append_new(list, made) == 0 ? made : NULL;
}

static void list_cpu(adapter *self, json_t *list)
{
    static const char *const names[] = {"PC", "A", "X", "Y", "S"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        add_child(self, list, SCOPE_CPU, names[i], NULL);
    json_object_set_new(add_child(self, list, SCOPE_CPU, "P", NULL), "variablesReference",
                        json_integer(FLAGS));
    json_object_set_new(add_child(self, list, SCOPE_CPU, "cycles", NULL), "value",
                        json_sprintf("%lld", (long long)crtmcu_cycles(self->session->machine)));
    json_array_append_new(list, json_pack("{ss ss si}", "name", "time", "value",
                                          format_time(crtmcu_now(self->session->machine)).text,
                                          "variablesReference", 0));
}

static void list_variables(adapter *self, json_t *list)
{
    crtmcu_debugger *debugger = self->session->debugger;
    const crtmcu_name *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_name_at(debugger, i)); i++) {
        if (!each->variable)
            continue;
        crtmcu_value value = *each->variable;
        const crtmcu_value *by_name = crtmcu_debugger_evaluate(debugger, each->name, NULL);
        phrase name;
        snprintf(name.text, sizeof name.text,
                 by_name && by_name->address == value.address ? "%s" : "%s ($%04X)", each->name,
                 each->address);
        add_child(self, list, SCOPE_VARIABLES, name.text, &value);
    }
}

/* Those that are only written follow those that are read. */
static void list_bits(adapter *self, json_t *list, json_int_t parent, const char *bits,
                      const char *listed)
{
    for (int bit = 7; bit >= 0; bit--) {
        phrase name = bit_name(bits, bit);
        if (*name.text && strcmp(name.text, bit_name(listed, bit).text) != 0)
            add_child(self, list, parent, name.text, NULL);
    }
}

static void list_bytes(adapter *self, json_t *list, json_int_t parent)
{
    const crtmcu_name *found = variable_at(self, (int32_t)(parent - BYTES));
    for (unsigned i = 0, size = found ? found->variable->size : 0; i < size; i++) {
        char name[16];
        snprintf(name, sizeof name, "[%u]", i);
        add_child(self, list, parent, name, NULL);
    }
}

static void list_locals(adapter *self, json_t *list, json_int_t parent, size_t frame)
{
    const crtmcu_local *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_local_at(self->session->debugger, frame, i)); i++) {
        if (!each->value) {
            json_array_append_new(
                list, json_pack("{so so si}", "name", text_json(each->name), "value",
                                text_json(format_local(self->session->machine, each).text),
                                "variablesReference", 0));
            continue;
        }
        bool has_elements = each->value->is_compound;
        json_object_set_new(add_child(self, list, parent, each->name, each->value),
                            "variablesReference",
                            json_integer(has_elements ? parent + 1 + (json_int_t)i : 0));
    }
}

static void list_elements(adapter *self, json_t *list, json_int_t parent)
{
    enum { MAX_ELEMENTS = 256 };
    const crtmcu_local *array = local_referred_to(self, parent);
    unsigned size = array && array->value ? array->value->size : 0;
    for (unsigned i = 0, done = 0; done < size && i < MAX_ELEMENTS; i++) {
        char name[16];
        snprintf(name, sizeof name, "[%u]", i);
        const crtmcu_value *element =
            evaluate(self->session, format_child(self, parent, name).text);
        if (!element)
            return;
        crtmcu_value kept = *element;
        done += kept.size;
        add_child(self, list, parent, name, &kept);
    }
}

bool on_variables(adapter *self, const json_t *arguments, json_t *body)
{
    crtmcu *machine = self->session->machine;
    json_int_t parent = 0;
    if (!reference_argument(arguments, &parent, &self->error))
        return false;
    json_t *list = json_array();
    const crtmcu_register_info *found = register_by_address(machine, (int32_t)(parent - BITS));
    if (found) {
        crtmcu_register_info holder = *found;
        list_bits(self, list, parent, holder.read_bits, NULL);
        list_bits(self, list, parent, holder.write_bits, holder.read_bits);
    } else if (parent == SCOPE_CPU) {
        list_cpu(self, list);
    } else if (parent == SCOPE_VARIABLES) {
        list_variables(self, list);
    } else if (parent == FLAGS) {
        list_bits(self, list, parent, FLAG_BITS, NULL);
    } else if (parent >= LOCALS && (parent - LOCALS) % LOCALS_ROW) {
        list_elements(self, list, parent);
    } else if (parent >= LOCALS) {
        list_locals(self, list, parent, frame_meant(arguments));
    } else if (parent >= BYTES) {
        list_bytes(self, list, parent);
    }
    for (size_t i = 0; parent == SCOPE_REGISTERS && (found = crtmcu_register_at(machine, i)); i++)
        add_child(self, list, parent, found->name, NULL);
    for (size_t i = 0; parent == SCOPE_PINS && crtmcu_pin_at(machine, i); i++) {
        const char *pin = crtmcu_pin_at(machine, i);
        add_child(
            self, list, parent, pin,
            &(crtmcu_value){.number = crtmcu_level(machine, pin), .address = -1, .is_bit = true});
    }
    json_object_set_new(body, "variables", list);
    return true;
}

/* An editor offers the old text for editing, so "$2A (42)" means $2A. */
static bool assign(adapter *self, const char *where, const char *text, json_t *body)
{
    char number[LONGEST_LINE];
    snprintf(number, sizeof number, "%s", text);
    simplify_typed(self->session, TYPED_EXPRESSION, number, sizeof number);
    const crtmcu_value *value = evaluate(self->session, number);
    crtmcu_error error;
    if (value && !crtmcu_debugger_assign(self->session->debugger, where, value->number, &error))
        return FAIL(&self->error, "%s", error.message);
    if (!value || !(value = evaluate(self->session, where))) {
        self->error = self->session->error;
        hint_at_hex(number, &self->error);
        return false;
    }
    add_value(self, body, "value", value);
    return true;
}

bool on_set_variable(adapter *self, const json_t *arguments, json_t *body)
{
    const char *name = text_argument(arguments, "name");
    const char *text = text_argument(arguments, "value");
    phrase expression;
    crtmcu_error error;
    if (number_argument(arguments, "variablesReference") != SCOPE_PINS)
        return expression_for(self, arguments, &expression) &&
               assign(self, expression.text, text, body);
    snprintf(expression.text, sizeof expression.text, "%.100s=%.100s", name, text);
    if (crtmcu_level(self->session->machine, name) < 0)
        return FAIL(&self->error, "there is no pin \"%.40s\"", name);
    if (!crtmcu_debugger_input(self->session->debugger, 0, expression.text, &error))
        return FAIL(&self->error, "%s", error.message);
    json_object_set_new(body, "value",
                        json_sprintf("%d", crtmcu_level(self->session->machine, name)));
    return true;
}

bool on_set_expression(adapter *self, const json_t *arguments, json_t *body)
{
    return assign(self, text_argument(arguments, "expression"), text_argument(arguments, "value"),
                  body);
}
