#include "debugger/debugger.h"
#include "debugger/local_names.h"
#include "debugger/names.h"
#include "format/quantity.h"
#include "format/text.h"

#include <stdio.h>
#include <string.h>

typedef struct parser {
    expression *out;
    crtmcu *machine;
    const char *at;
    name_scope scope;
    int depth;
    crtmcu_error *error;
    c_type type;     /* of the last local variable, */
    size_t type_end; /* and the count of operations after it; 0 if there was none */
} parser;

/*
 * The precedence is C's, but with & ^ | above comparisons, so that `PT2 & 1 == 0` means what it
 * seems to. Longer operators come first.
 */
static const struct {
    const char *text;
    int rank;
    operation_kind kind;
} operators[] = {
    {"||", 1, OP_EITHER},     {"&&", 2, OP_BOTH},        {"==", 3, OP_EQUAL},
    {"!=", 3, OP_UNEQUAL},    {"<=", 4, OP_AT_MOST},     {">=", 4, OP_AT_LEAST},
    {"<<", 8, OP_SHIFT_LEFT}, {">>", 8, OP_SHIFT_RIGHT}, {"<", 4, OP_LESS},
    {">", 4, OP_MORE},        {"|", 5, OP_OR},           {"^", 6, OP_XOR},
    {"&", 7, OP_AND},         {"+", 9, OP_ADD},          {"-", 9, OP_SUBTRACT},
    {"*", 10, OP_MULTIPLY},   {"/", 10, OP_DIVIDE},      {"%", 10, OP_REMAINDER},
};

static bool parse_from_rank(parser *self, int rank);

static bool emit(parser *self, operation_kind kind, int64_t argument)
{
    return expression_emit(self->out, kind, argument) ||
           FAIL(self->error, "the expression is too long");
}

static bool take(parser *self, const char *text)
{
    self->at = text_skip_spaces(self->at);
    return text_take(&self->at, text);
}

static bool expected(parser *self, const char *what)
{
    if (!*self->at)
        return FAIL(self->error, "the expression ends where %s should be", what);
    return FAIL(self->error, "\"%.40s\" stands where %s should be", self->at, what);
}

static bool close_with(parser *self, const char *mark)
{
    return parse_from_rank(self, 0) && (take(self, mark) || expected(self, mark));
}

/* Removes a final load, so that its address is left. Gives its size in bytes, or 0 if none. */
static int64_t remove_last_load(parser *self)
{
    const operation *last = &self->out->operations[self->out->count - 1];
    if (last->kind < OP_LOAD || last->kind > OP_LOAD_UNTYPED)
        return 0;
    self->type_end = 0;
    self->out->count--;
    return last->argument;
}

static bool parse_number(parser *self)
{
    int base = 10;
    if (text_take(&self->at, "0x") || text_take(&self->at, "$"))
        base = 16;
    else if (text_take(&self->at, "0b") || text_take(&self->at, "%"))
        base = 2;
    const char *digits = self->at;
    int64_t number = 0;
    for (int digit; (digit = text_hex_digit(*self->at)) >= 0 && digit < base; self->at++) {
        if (number > (INT64_MAX - digit) / base)
            return FAIL(self->error, "the number %.40s is too large", digits);
        number = number * base + digit;
    }
    if (self->at == digits || name_length(self->at))
        return expected(self, "a digit");
    return emit(self, OP_NUMBER, number);
}

static bool parse_name(parser *self)
{
    char name[LONGEST_NAME];
    size_t length = (*self->at == '$') + name_length(self->at + (*self->at == '$'));
    snprintf(name, sizeof name, "%.*s", (int)length, self->at);
    self->at += length;
    if (strcmp(name, "word") == 0 && take(self, "(")) {
        if (!close_with(self, ")"))
            return false;
        remove_last_load(self);
        return emit(self, OP_LOAD, 2);
    }
    if (names_local(self->scope, name)) {
        bool emitted = emit_named_local(self->out, self->scope, name, &self->type, self->error);
        self->type_end = self->out->count;
        return emitted;
    }
    meaning found;
    if (!look_up_name(self->machine, name, self->scope.is_condition, &found, self->error))
        return false;
    return emit(self, found.operation.kind, found.operation.argument) &&
           (!found.load || emit(self, OP_LOAD, found.load));
}

static bool parse_primary(parser *self)
{
    if (take(self, "("))
        return close_with(self, ")");
    const char *at = self->at;
    if (at[0] == '\'' && at[1] && at[2] == '\'') {
        self->at += 3;
        return emit(self, OP_NUMBER, (unsigned char)at[1]);
    }
    if (text_is_digit(*at) || *at == '%' || (*at == '$' && !is_dollar_name(at)))
        return parse_number(self);
    return *at == '$' || name_length(at) ? parse_name(self) : expected(self, "a value");
}

static bool parse_bit(parser *self)
{
    operation *last = &self->out->operations[self->out->count - 1];
    if (*self->at >= '0' && *self->at <= '7' && name_length(self->at) == 1)
        return emit(self, OP_BIT, *self->at++ - '0');
    const chip_variant *variant = self->machine->chip.variant;
    register_row row = {.name = "P", .read_bits = "N V - - D I Z C"};
    if (last->kind == OP_LOAD && last->argument == 1 && last[-1].kind == OP_NUMBER &&
        last[-1].argument < CHIP_MAX_REGISTERS &&
        variant_has_register(variant, (unsigned)last[-1].argument))
        row = variant->family->registers[last[-1].argument];
    else if (last->kind != OP_CPU_REGISTER || last->argument != CRTMCU_P)
        return expected(self, "a bit from 0 to 7");
    int bit = take_bit_name(&self->at, row.read_bits);
    if (bit < 0 && (bit = take_bit_name(&self->at, row.write_bits)) >= 0)
        last->kind = OP_LOAD_WRITTEN;
    if (bit >= 0)
        return emit(self, OP_BIT, bit);
    return FAIL(self->error, "%s has no bit \"%.*s\"; it has %s%s%s", row.name,
                (int)name_length(self->at), self->at, row.read_bits ? row.read_bits : "",
                row.read_bits && row.write_bits ? ", and for writing " : "",
                row.write_bits ? row.write_bits : "");
}

/* The type of the local variable that has just been parsed, or else one of size 0. */
static c_type last_type(const parser *self)
{
    return self->type_end == self->out->count ? self->type : (c_type){0};
}

static bool emit_element(parser *self, c_type of)
{
    c_type element = {.kind = of.element_kind, .size = of.element_size};
    if (!element.size)
        return emit(self, OP_LOAD, 1);
    return emit(self, load_for(element), element.size);
}

/* Only local variables have types. For all else an index counts bytes. */
static bool parse_index(parser *self)
{
    c_type type = last_type(self);
    if (!type.kind && type.size == 2)
        return FAIL(self->error, "without its source, a variable of two bytes may be a pointer or "
                                 "an array (try *(NAME+1), or (&NAME)[1])");
    if (type.kind != C_POINTER)
        remove_last_load(self);
    return close_with(self, "]") &&
           (type.element_size < 2 ||
            (emit(self, OP_NUMBER, type.element_size) && emit(self, OP_MULTIPLY, 0))) &&
           emit(self, OP_ADD, 0) && emit_element(self, type);
}

static bool parse_postfix(parser *self)
{
    bool parsed = parse_primary(self);
    while (parsed && (take(self, "[") || take(self, ".")))
        parsed = self->at[-1] == '.' ? parse_bit(self) : parse_index(self);
    return parsed;
}

/* Gives the argument of OP_CAST, or 0 if no cast is there. */
static int take_cast(parser *self)
{
    static const struct {
        const char *text;
        int size;
    } casts[] = {
        {"(char)", 1},          {"(signed char)", -1}, {"(unsigned char)", 1}, {"(int)", -2},
        {"(unsigned)", 2},      {"(unsigned int)", 2}, {"(long)", -4},         {"(int8_t)", -1},
        {"(unsigned long)", 4}, {"(uint8_t)", 1},      {"(int16_t)", -2},      {"(uint16_t)", 2},
        {"(int32_t)", -4},      {"(uint32_t)", 4},
    };
    for (size_t i = 0; i < sizeof casts / sizeof casts[0]; i++)
        if (take(self, casts[i].text))
            return casts[i].size;
    return 0;
}

static bool emit_dereference(parser *self)
{
    c_type type = last_type(self);
    if (type.kind == C_ARRAY)
        remove_last_load(self);
    return emit_element(self, type);
}

static bool parse_unary(parser *self)
{
    static const char marks[] = "*-!~&";
    static const operation_kind kinds[] = {OP_LOAD, OP_NEGATE, OP_NOT, OP_INVERT};
    int cast = take_cast(self);
    const char *mark = *self->at && !cast ? strchr(marks, *self->at) : NULL;
    if (++self->depth > MAX_OPERATIONS)
        return FAIL(self->error, "the expression is too long");
    self->at += mark != NULL;
    bool parsed = mark || cast ? parse_unary(self) : parse_postfix(self);
    self->depth--;
    if (!parsed || !mark)
        return parsed && (!cast || emit(self, OP_CAST, cast));
    if (*mark == '*')
        return emit_dereference(self);
    if (*mark != '&')
        return emit(self, kinds[mark - marks], 1);
    return remove_last_load(self) ||
           self->out->operations[self->out->count - 1].kind == OP_NUMBER ||
           FAIL(self->error, "what follows & is not in memory");
}

static bool parse_from_rank(parser *self, int rank)
{
    enum { COUNT = sizeof operators / sizeof operators[0] };
    bool parsed = parse_unary(self);
    while (parsed) {
        const char *before = self->at;
        size_t i = 0;
        while (i < COUNT && !take(self, operators[i].text))
            i++;
        if (i == COUNT || operators[i].rank < rank) {
            self->at = text_skip_spaces(before);
            break;
        }
        parsed = parse_from_rank(self, operators[i].rank + 1) && emit(self, operators[i].kind, 0);
    }
    return parsed;
}

bool expression_parse(expression *self, name_scope scope, const char *text, crtmcu_error *error)
{
    parser reader = {.out = self,
                     .machine = scope.debugger->machine,
                     .at = text,
                     .scope = scope,
                     .error = error};
    self->count = 0;
    return parse_from_rank(&reader, 0) &&
           (!*reader.at || expected(&reader, *reader.at == '=' ? "==" : "an operator"));
}
