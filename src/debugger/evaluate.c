#include "debugger/debugger.h"
#include "machine/memory.h"

/* Gives the last write for a write-only register, since a read would always give $FF. */
static uint8_t peek_byte(crtmcu *machine, uint16_t address)
{
    const chip_variant *variant = machine->chip.variant;
    if (variant_has_register(variant, address) && !variant->family->registers[address].read_bits)
        return machine->chip.written[address];
    return machine_peek(machine, address);
}

static outcome plain(int64_t number)
{
    return (outcome){.number = number, .address = -1, .cpu_register = -1, .bit = -1};
}

static outcome leaf(operation op, crtmcu *machine, trigger_values cause)
{
    outcome result = plain(op.argument);
    if (op.kind == OP_CPU_REGISTER) {
        result.number = machine_get(machine, (crtmcu_register)op.argument);
        result.cpu_register = (int)op.argument;
        result.size = op.argument == CRTMCU_PC ? 2 : 1;
    } else if (op.kind == OP_PIN) {
        result.number = net_level(&machine->chip.pins[op.argument]);
        result.bit = 0;
    } else if (op.kind == OP_CYCLES) {
        result.number = machine_cycles(machine);
    } else if (op.kind != OP_NUMBER) {
        result.number = op.kind == OP_VALUE ? cause.value : cause.old;
    }
    return result;
}

/* `size` is as for OP_CAST. */
static int64_t cast(int64_t number, int64_t size)
{
    uint64_t range = UINT64_C(1) << 8 * (size < 0 ? -size : size);
    uint64_t bits = (uint64_t)number & (range - 1);
    return size < 0 && bits >= range / 2 ? (int64_t)bits - (int64_t)range : (int64_t)bits;
}

static outcome load(operation op, crtmcu *machine, uint16_t address)
{
    outcome result = plain(0);
    result.address = address;
    result.size = (unsigned)op.argument;
    result.is_compound = op.kind == OP_LOAD_COMPOUND;
    result.is_whole = op.kind >= OP_LOAD_UNSIGNED && op.kind <= OP_LOAD_UNTYPED;
    result.is_untyped = op.kind == OP_LOAD_UNTYPED;
    if (op.kind == OP_LOAD_WRITTEN)
        result.number = machine->chip.written[address];
    else
        for (unsigned i = result.size == 2 || result.is_whole ? result.size : 1; i-- > 0;)
            result.number = result.number << 8 | peek_byte(machine, (uint16_t)(address + i));
    if (op.kind == OP_LOAD_SIGNED)
        result.number = cast(result.number, -op.argument);
    return result;
}

static outcome unary(operation op, crtmcu *machine, outcome top)
{
    switch (op.kind) {
    case OP_BIT:
        top.number = (int64_t)((uint64_t)top.number >> op.argument & 1);
        top.bit = (int)op.argument;
        return top;
    case OP_CAST:
        top = plain(cast(top.number, op.argument));
        top.size = (unsigned)(op.argument < 0 ? -op.argument : op.argument);
        top.is_whole = true;
        return top;
    case OP_NEGATE:
        return plain((int64_t)(0 - (uint64_t)top.number));
    case OP_NOT:
        return plain(!top.number);
    case OP_INVERT:
        return plain(~top.number);
    default:
        return load(op, machine, (uint16_t)top.number);
    }
}

/* Sums and products wrap round, so that no text can cause undefined behaviour. */
static int64_t arithmetic(operation_kind kind, int64_t a, int64_t b)
{
    bool overflows = a == INT64_MIN && b == -1;
    switch (kind) {
    case OP_MULTIPLY:
        return (int64_t)((uint64_t)a * (uint64_t)b);
    case OP_DIVIDE:
        return b && !overflows ? a / b : 0;
    case OP_REMAINDER:
        return b && !overflows ? a % b : 0;
    case OP_ADD:
        return (int64_t)((uint64_t)a + (uint64_t)b);
    case OP_SUBTRACT:
        return (int64_t)((uint64_t)a - (uint64_t)b);
    case OP_SHIFT_LEFT:
        return (uint64_t)b < 64 ? (int64_t)((uint64_t)a << b) : 0;
    default:
        return (uint64_t)b < 64 ? (int64_t)((uint64_t)a >> b) : 0;
    }
}

static int64_t binary(operation_kind kind, int64_t a, int64_t b)
{
    const int64_t results[] = {
        [OP_LESS] = a<b, [OP_AT_MOST] = a <= b, [OP_MORE] = a> b,
        [OP_AT_LEAST] = a >= b,
        [OP_EQUAL] = a == b,
        [OP_UNEQUAL] = a != b,
        [OP_AND] = a & b,
        [OP_XOR] = a ^ b,
        [OP_OR] = a | b,
        [OP_BOTH] = a && b,
        [OP_EITHER] = a || b,
    };
    return kind < OP_LESS ? arithmetic(kind, a, b) : results[kind];
}

outcome expression_evaluate(const expression *self, crtmcu *machine, trigger_values cause)
{
    int64_t below[MAX_OPERATIONS];
    size_t depth = 0;
    outcome top = plain(0);
    bool divided_by_zero = false;
    for (size_t i = 0; i < self->count; i++) {
        operation op = self->operations[i];
        if (op.kind < OP_LOAD) {
            below[depth++] = top.number;
            top = leaf(op, machine, cause);
        } else if (op.kind < OP_MULTIPLY) {
            top = unary(op, machine, top);
        } else if (depth) {
            divided_by_zero |= (op.kind == OP_DIVIDE || op.kind == OP_REMAINDER) && !top.number;
            top = plain(binary(op.kind, below[--depth], top.number));
        }
    }
    top.divided_by_zero = divided_by_zero;
    return top;
}

bool expression_emit(expression *self, operation_kind kind, int64_t argument)
{
    if (self->count == MAX_OPERATIONS)
        return false;
    self->operations[self->count++] = (operation){kind, argument};
    return true;
}

bool expression_outcome(crtmcu_debugger *debugger, const char *text, outcome *result,
                        crtmcu_error *error)
{
    expression parsed;
    if (!expression_parse(&parsed, (name_scope){.debugger = debugger}, text, error))
        return false;
    *result = expression_evaluate(&parsed, debugger->machine, (trigger_values){0});
    return !result->divided_by_zero || FAIL(error, "\"%s\" divides by zero", text);
}

bool expression_address(crtmcu_debugger *debugger, const char *text, uint16_t *address,
                        unsigned *size, crtmcu_error *error)
{
    outcome result;
    if (!expression_outcome(debugger, text, &result, error))
        return false;
    int64_t where = result.address >= 0 ? result.address : result.number;
    if (where < 0 || where >= CPU_ADDRESSES)
        return FAIL(error, "\"%s\" is not an address from $0000 to $FFFF", text);
    *address = (uint16_t)where;
    *size = result.address >= 0 ? result.size : 1;
    return true;
}
