/* How unknown bits flow through each instruction. The values come from the record of the step. */
#include "check/shadow.h"
#include "cpu/isa/opcodes.h"

enum { ARITHMETIC_FLAGS = FLAG_N | FLAG_V | FLAG_Z | FLAG_C };

typedef struct flow {
    shadow *shadow;
    const cpu_step *step;
    const cpu *after;
    const opcode_info *op;
    int next;      /* the first access not yet taken */
    uint8_t value; /* of the last access that was taken */
} flow;

static const cpu_access *take(flow *f, access_kind kind)
{
    while (f->next < f->step->cycles - 1 && f->step->accesses[f->next].kind != kind)
        f->next++;
    f->value = f->step->accesses[f->next].value;
    return &f->step->accesses[f->next++];
}

static taint get(flow *f, access_kind kind)
{
    return shadow_read(f->shadow, take(f, kind));
}

static void put(flow *f, access_kind kind, taint value)
{
    shadow_write(f->shadow, f->step, take(f, kind), value);
}

/* Taints `bits`, with the origin of one of the two operands. */
static taint mixed(unsigned bits, taint a, taint b)
{
    return (taint){(uint8_t)bits, a.bits ? a.origin : b.origin};
}

static taint with_bits(unsigned bits, taint source)
{
    return mixed(bits, source, source);
}

static void use(const flow *f, taint value, const char *what)
{
    shadow_use(f->shadow, f->step, value, what);
}

static void use_address(flow *f, access_kind kind, const char *what)
{
    taint low = get(f, kind);
    taint high = get(f, kind);
    use(f, mixed(low.bits | high.bits, low, high), what);
}

/* An index counts as known once it is reported, so that one fault makes one finding. */
static void use_index(const flow *f, taint *index)
{
    use(f, *index, "the address");
    index->bits = 0;
}

static void follow_addressing(flow *f)
{
    addressing_mode m = f->op->mode;
    if (f->op->index == USES_X)
        use_index(f, &f->shadow->x);
    if (m == INDIRECT || m == INDIRECT_X || m == INDIRECT_Y)
        use_address(f, ACCESS_READ, "the address");
    if (f->op->index == USES_Y)
        use_index(f, &f->shadow->y);
}

static taint operand(flow *f)
{
    if (f->op->mode != ACCUMULATOR)
        return get(f, f->op->mode == IMMEDIATE ? ACCESS_FETCH : ACCESS_READ);
    f->value = f->step->a;
    return f->shadow->a;
}

static void set_flags(const flow *f, unsigned which, unsigned unknown, taint source)
{
    taint *p = &f->shadow->p;
    unknown &= which;
    *p = mixed((p->bits & ~which) | unknown, with_bits(unknown, source), *p);
}

/* The taint of N and Z. One bit that is known to be 1 determines Z. */
static unsigned n_and_z(taint result, unsigned value)
{
    return (result.bits & FLAG_N) |
           (result.bits && !(value & 0xFF & ~(unsigned)result.bits) ? FLAG_Z : 0);
}

static taint set_nz(const flow *f, taint result, unsigned value)
{
    set_flags(f, FLAG_N | FLAG_Z, n_and_z(result, value), result);
    return result;
}

/*
 * The taint of a sum and its carry: the inputs' tainted bits, and the bits in which the least and
 * the greatest possible sum differ.
 */
static unsigned unknown_of_sum(unsigned a, unsigned a_bits, unsigned b, unsigned b_bits,
                               unsigned carry, unsigned carry_bit)
{
    unsigned min = (a & ~a_bits) + (b & ~b_bits) + (carry & ~carry_bit);
    unsigned greatest = (a | a_bits) + (b | b_bits) + (carry | carry_bit);
    return a_bits | b_bits | (min ^ greatest);
}

static void add(flow *f, unsigned inversion)
{
    shadow *self = f->shadow;
    taint m = operand(f);
    taint carry = with_bits(self->p.bits & FLAG_C, self->p);
    taint source =
        mixed(self->a.bits | m.bits | carry.bits, mixed(self->a.bits | m.bits, self->a, m), carry);
    unsigned sum = unknown_of_sum(f->step->a, self->a.bits, f->value ^ inversion, m.bits,
                                  f->step->p & FLAG_C, carry.bits);
    if (f->step->p & FLAG_D && source.bits)
        sum = 0x1FF;
    self->a = set_nz(f, with_bits(sum, source), f->after->a);
    set_flags(f, FLAG_C | FLAG_V, sum >> 8 | (sum >> 7 ? FLAG_V : 0), source);
}

static void compare(flow *f, taint with, uint8_t value)
{
    taint m = operand(f);
    taint either = mixed(with.bits | m.bits, with, m);
    unsigned sum = unknown_of_sum(value, with.bits, f->value ^ 0xFFU, m.bits, 1, 0);
    unsigned zero = n_and_z(either, value ^ f->value) & FLAG_Z;
    set_flags(f, FLAG_N | FLAG_Z | FLAG_C, (sum & FLAG_N) | zero | sum >> 8, either);
}

/* A known 0 determines a bit of an AND. With `inversion`, a known 1 determines one of an OR. */
static taint masked(flow *f, taint m, unsigned inversion)
{
    taint a = f->shadow->a;
    unsigned open = (a.bits | (f->step->a ^ inversion)) & (m.bits | (f->value ^ inversion));
    return mixed((a.bits | m.bits) & open, a, m);
}

static taint stepped(const flow *f, taint old, uint8_t value, uint8_t by)
{
    return set_nz(f, with_bits(unknown_of_sum(value, old.bits, by, 0, 0, 0), old), value + by);
}

static void step_memory(flow *f, uint8_t by)
{
    taint old = operand(f);
    put(f, ACCESS_WRITE, stepped(f, old, f->value, by));
}

static void shift(flow *f, bool left, bool rotates)
{
    shadow *self = f->shadow;
    taint old = operand(f);
    unsigned carry = rotates ? self->p.bits & FLAG_C : 0;
    taint result =
        mixed(left ? (unsigned)old.bits << 1 | carry : old.bits >> 1 | carry << 7, old, self->p);
    if (f->op->mode == ACCUMULATOR)
        self->a = result;
    else
        put(f, ACCESS_WRITE, result);
    set_nz(f, result, f->op->mode == ACCUMULATOR ? f->after->a : f->value);
    set_flags(f, FLAG_C, left ? old.bits >> 7 : old.bits, old);
}

static void test_bits(flow *f)
{
    taint m = operand(f);
    taint both = masked(f, m, 0);
    set_flags(f, FLAG_Z, n_and_z(both, f->step->a & f->value), both);
    set_flags(f, FLAG_N | FLAG_V, m.bits, m);
}

static void branch(const flow *f)
{
    unsigned flag = f->op->flags_read;
    use(f, with_bits(f->shadow->p.bits & flag, f->shadow->p), "the branch");
    set_flags(f, flag, 0, (taint){0});
}

static void set_flag(const flow *f)
{
    set_flags(f, f->op->flags_written, 0, (taint){0});
}

static void pull_flags(flow *f)
{
    taint pulled = get(f, ACCESS_PULL);
    use(f, with_bits(pulled.bits & (FLAG_D | FLAG_I), pulled), "the D or I flag");
    set_flags(f, ARITHMETIC_FLAGS, pulled.bits, pulled);
}

static void push_pc(flow *f)
{
    put(f, ACCESS_PUSH, (taint){0});
    put(f, ACCESS_PUSH, (taint){0});
}

static void enter_handler(flow *f)
{
    push_pc(f);
    put(f, ACCESS_PUSH, f->shadow->p);
}

#define FLOW(mnemonic) static void flow_##mnemonic(flow *f)
#define A f->shadow->a
#define X f->shadow->x
#define Y f->shadow->y

/* clang-format off */
FLOW(lda) { A = set_nz(f, operand(f), f->after->a); }
FLOW(ldx) { X = set_nz(f, operand(f), f->after->x); }
FLOW(ldy) { Y = set_nz(f, operand(f), f->after->y); }
FLOW(sta) { put(f, ACCESS_WRITE, A); }
FLOW(stx) { put(f, ACCESS_WRITE, X); }
FLOW(sty) { put(f, ACCESS_WRITE, Y); }
FLOW(tax) { X = set_nz(f, A, f->after->x); }
FLOW(tay) { Y = set_nz(f, A, f->after->y); }
FLOW(txa) { A = set_nz(f, X, f->after->a); }
FLOW(tya) { A = set_nz(f, Y, f->after->a); }
FLOW(tsx) { X = set_nz(f, (taint){0}, f->after->x); }
FLOW(txs) { use(f, X, "the stack pointer"); }

FLOW(and) { A = set_nz(f, masked(f, operand(f), 0), f->after->a); }
FLOW(ora) { A = set_nz(f, masked(f, operand(f), 0xFF), f->after->a); }
FLOW(eor) { taint m = operand(f); A = set_nz(f, mixed(A.bits | m.bits, A, m), f->after->a); }
FLOW(bit) { test_bits(f); }
FLOW(adc) { add(f, 0); }
FLOW(sbc) { add(f, 0xFF); }
FLOW(cmp) { compare(f, A, f->step->a); }
FLOW(cpx) { compare(f, X, f->step->x); }
FLOW(cpy) { compare(f, Y, f->step->y); }
FLOW(inc) { step_memory(f, 1); }
FLOW(dec) { step_memory(f, 0xFF); }
FLOW(inx) { X = stepped(f, X, f->step->x, 1); }
FLOW(iny) { Y = stepped(f, Y, f->step->y, 1); }
FLOW(dex) { X = stepped(f, X, f->step->x, 0xFF); }
FLOW(dey) { Y = stepped(f, Y, f->step->y, 0xFF); }
FLOW(asl) { shift(f, true, false); }
FLOW(rol) { shift(f, true, true); }
FLOW(lsr) { shift(f, false, false); }
FLOW(ror) { shift(f, false, true); }

FLOW(bcc) { branch(f); }
FLOW(bcs) { branch(f); }
FLOW(bne) { branch(f); }
FLOW(beq) { branch(f); }
FLOW(bpl) { branch(f); }
FLOW(bmi) { branch(f); }
FLOW(bvc) { branch(f); }
FLOW(bvs) { branch(f); }
FLOW(clc) { set_flag(f); }
FLOW(sec) { set_flag(f); }
FLOW(clv) { set_flag(f); }

FLOW(pha) { put(f, ACCESS_PUSH, A); }
FLOW(php) { put(f, ACCESS_PUSH, f->shadow->p); }
FLOW(pla) { A = set_nz(f, get(f, ACCESS_PULL), f->after->a); }
FLOW(plp) { pull_flags(f); }
FLOW(jsr) { push_pc(f); }
FLOW(rts) { use_address(f, ACCESS_PULL, "the return address"); }
FLOW(rti) { pull_flags(f); flow_rts(f); }
FLOW(brk) { enter_handler(f); }

FLOW(nop) { (void)f; }
FLOW(jmp) { (void)f; }
FLOW(cld) { (void)f; }
FLOW(sed) { (void)f; }
FLOW(cli) { (void)f; }
FLOW(sei) { (void)f; }
/* clang-format on */

static void (*const flows[MNEMONIC_COUNT])(flow *f) = {
#define MNEMONIC(name, ...) [MNEMONIC_##name] = flow_##name,
#include "cpu/isa/mnemonics.def"
#undef MNEMONIC
};

void shadow_flow(shadow *self, const cpu_step *step)
{
    flow f = {.shadow = self, .step = step, .after = &self->list->chip->cpu};
    if (step->kind == STEP_INTERRUPT) {
        enter_handler(&f);
        return;
    }
    use(&f, get(&f, ACCESS_FETCH), "the opcode");
    f.op = step_opcode(step);
    if (f.op->kind == OPCODE_UNDEFINED)
        return;
    follow_addressing(&f);
    flows[f.op->mnemonic](&f);
}
