/*
 * Follows the data through one logged iteration, to tell how the next ones go.
 *
 * Call the logged iteration number 0. Each byte that the CPU handles has a trend: in iteration k it
 * is its logged value plus k times a slope, for all k below some bound. A flag has no slope. What
 * the iteration reads before it writes is assumed to go on changing as it just did. If it ends with
 * the same slope, that holds by induction, for as long as no branch, address or input changes.
 */
#include "cpu/counting/counting.h"

enum { FOREVER = INT32_MAX, MAX_CELLS = 24 };

typedef struct trend {
    int32_t lasts; /* the bound, which is at least 1 */
    int8_t slope;
    const cpu_access *read; /* of a register whose value this is; some bits may last longer */
} trend;

static const trend constant = {.lasts = FOREVER};

/* A register, a flag or a cell of RAM. */
typedef struct place {
    trend now;
    bool is_written;
    bool is_input;  /* It was read before it was written. */
    int8_t assumed; /* its slope as an input */
    uint8_t *byte;  /* NULL for a flag */
} place;

enum { PLACE_A, PLACE_X, PLACE_Y, PLACE_FLAGS, PLACE_CELLS = PLACE_FLAGS + 8 };

typedef struct analysis {
    cpu *core;
    int64_t cycles; /* of the iteration */
    int32_t lasts;  /* the iterations that are known to go as this one does */
    bool stands_for_more;
    int place_count;
    place places[PLACE_CELLS + MAX_CELLS];
} analysis;

static int32_t least(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

/* ---- Trends ---- */

static int32_t stays_the_same(trend of)
{
    return of.slope ? 1 : of.lasts;
}

static trend steady_for(int32_t lasts)
{
    return (trend){.lasts = lasts};
}

/* The first iteration in which a number that does not wrap has left its block of `size` values. */
static int32_t stays_in_block(int value, int slope, int size)
{
    if (slope == 0)
        return FOREVER;
    return slope > 0 ? (size - 1 - value % size) / slope + 1 : value % size / -slope + 1;
}

/* How long it stays so that any of `bits` is set, or that none is. */
static int32_t stays_zero_or_not(trend of, uint8_t value, uint8_t bits)
{
    if (of.slope == 0)
        return of.lasts;
    if (bits == 0xFF && value && (of.slope == 1 || of.slope == -1))
        return least(of.lasts, of.slope < 0 ? value : 256 - value);
    for (int k = 1; k < 256; k++)
        if (!((value + k * of.slope) & bits) != !(value & bits))
            return least(of.lasts, k);
    return of.lasts;
}

/* ---- The chip ---- */

static int32_t access_repeats(const analysis *self, const cpu_access *access, uint8_t bits)
{
    const cpu *core = self->core;
    sim_time until = core->bus.repeats_until(core->bus.owner, access, bits);
    if (until == NEVER)
        return FOREVER;
    int64_t more = (cpu_cycle_of_deadline(core, until) - core->cycle) / self->cycles;
    return more <= 0 ? 1 : more < FOREVER ? (int32_t)more + 1 : FOREVER;
}

/* A port's other pins may carry a PWM or sync. */
static trend narrowed(const analysis *self, trend of, uint8_t bits)
{
    return of.read && of.lasts != FOREVER ? steady_for(access_repeats(self, of.read, bits)) : of;
}

/* ---- Places ---- */

static void require_steady(analysis *self, trend of)
{
    self->lasts = least(self->lasts, stays_the_same(of));
}

/* An inner loop's skipped iterations are not in the log, so nothing that they use may vary. */
static trend use(analysis *self, place *from)
{
    from->is_input |= !from->is_written;
    if (self->stands_for_more)
        require_steady(self, from->now);
    return from->now;
}

static void set(place *to, trend value)
{
    to->now = value;
    to->is_written = true;
}

static place input(uint8_t *byte, uint8_t was)
{
    int8_t slope = (int8_t)(*byte - was);
    return (place){.now = {.lasts = FOREVER, .slope = slope}, .assumed = slope, .byte = byte};
}

/* `uses` has one of USES_A, USES_X and USES_Y. */
static place *cpu_register(analysis *self, unsigned uses)
{
    return &self->places[uses & USES_A ? PLACE_A : uses & USES_X ? PLACE_X : PLACE_Y];
}

static uint8_t value_in(const cpu_step *step, unsigned uses)
{
    return uses & USES_A ? step->a : uses & USES_X ? step->x : step->y;
}

static place *lowest_flag(analysis *self, unsigned flags)
{
    unsigned flag = flags & -flags;
    unsigned bit = (flag & 0xF0 ? 4U : 0) + (flag & 0xCC ? 2U : 0) + (flag & 0xAA ? 1U : 0);
    return &self->places[PLACE_FLAGS + bit];
}

/* Gives how long all of them last. */
static int32_t use_flags(analysis *self, unsigned flags)
{
    int32_t lasts = FOREVER;
    for (unsigned rest = flags; rest; rest &= rest - 1)
        lasts = least(lasts, use(self, lowest_flag(self, rest)).lasts);
    return lasts;
}

static void set_flags(analysis *self, unsigned flags, int32_t lasts)
{
    for (unsigned rest = flags; rest; rest &= rest - 1)
        set(lowest_flag(self, rest), steady_for(lasts));
}

static void set_nz(analysis *self, trend of, uint8_t value)
{
    int32_t sign = narrowed(self, of, FLAG_N).lasts;
    set_flags(self, FLAG_N, least(sign, stays_in_block(value, of.slope, 0x80)));
    set_flags(self, FLAG_Z, stays_zero_or_not(of, value, 0xFF));
}

/* A cell that is first written is no input, so what it held does not matter. */
static place *cell_place(analysis *self, uint16_t cell, uint8_t value)
{
    uint8_t *byte = &self->core->bytes[cell];
    for (int i = PLACE_CELLS; i < self->place_count; i++)
        if (self->places[i].byte == byte)
            return &self->places[i];
    if (self->place_count == PLACE_CELLS + MAX_CELLS)
        self->lasts = 1;
    else
        self->places[self->place_count++] = input(byte, value);
    return &self->places[self->place_count - 1];
}

static uint16_t cell_of(const cpu *core, const cpu_access *access)
{
    bool is_stack = access->kind == ACCESS_PUSH || access->kind == ACCESS_PULL;
    return is_stack ? core->stack_cells[access->address & 0xFF] : access->address;
}

static trend load(analysis *self, const cpu_access *access)
{
    uint16_t cell = cell_of(self->core, access);
    unsigned traps = self->core->traps[cell];
    if (access->kind == ACCESS_FETCH || (traps & TRAPS_OF_CHIP) == TRAP_WRITE)
        return constant;
    if (traps & TRAP_READ)
        return (trend){.lasts = access_repeats(self, access, 0xFF), .read = access};
    return use(self, cell_place(self, cell, access->value));
}

static void store(analysis *self, const cpu_access *access, trend value)
{
    uint16_t cell = cell_of(self->core, access);
    if (self->core->traps[cell] & TRAP_WRITE)
        require_steady(self, value);
    else
        set(cell_place(self, cell, access->value), value);
}

/* ---- Instructions ---- */

/* A byte that an instruction takes. */
typedef struct operand {
    trend trend;
    uint8_t value;
} operand;

/* Sets C, and gives the trend of the binary sum. */
static trend add(analysis *self, operand a, operand b, unsigned carry, int32_t carry_lasts)
{
    int slope = a.trend.slope + b.trend.slope;
    int32_t lasts = least(carry_lasts, least(a.trend.lasts, b.trend.lasts));
    int32_t unwrapped = least(stays_in_block(a.value, a.trend.slope, 0x100),
                              stays_in_block(b.value, b.trend.slope, 0x100));
    int32_t same_carry = stays_in_block(a.value + b.value + (int)carry, slope, 0x100);
    set_flags(self, FLAG_C, least(lasts, least(unwrapped, same_carry)));
    return (trend){.lasts = lasts, .slope = (int8_t)slope};
}

static operand inverted(operand of)
{
    return (operand){{.lasts = of.trend.lasts, .slope = (int8_t)-of.trend.slope},
                     (uint8_t)~of.value};
}

/* Sets Z for AND and BIT, and gives the trend of the bits that both have. */
static trend mask(analysis *self, operand a, operand b)
{
    bool a_is_mask = !a.trend.slope && !a.trend.read;
    operand bits = a_is_mask && (b.trend.slope || b.trend.read) ? a : b;
    operand data = a_is_mask && (b.trend.slope || b.trend.read) ? b : a;
    trend kept = narrowed(self, data.trend, bits.value);
    int32_t lasts = stays_the_same(bits.trend);
    set_flags(self, FLAG_Z, least(lasts, stays_zero_or_not(kept, data.value, bits.value)));
    return steady_for(least(lasts, stays_the_same(kept)));
}

/* This is how the two bytes of a counter are tested for 0. */
static trend either(analysis *self, operand a, operand b)
{
    operand fixed = a.trend.slope ? b : a;
    operand other = a.trend.slope ? a : b;
    int32_t lasts = stays_the_same(fixed.trend);
    trend result = {.lasts = least(lasts, other.trend.lasts), .slope = other.trend.slope};
    if (fixed.value)
        result = steady_for(stays_the_same(result));
    set_nz(self, result, a.value | b.value);
    if (fixed.value)
        set_flags(self, FLAG_Z, lasts);
    return result;
}

/* For an instruction that takes a register and memory. Gives the trend of its result. */
static trend combine(analysis *self, const cpu_step *step, operand a, operand b)
{
    const opcode_info *op = step_opcode(step);
    int32_t flags_last = use_flags(self, op->flags_read);
    trend result =
        steady_for(least(flags_last, least(stays_the_same(a.trend), stays_the_same(b.trend))));
    set_flags(self, op->flags_written, result.lasts);
    if (op->mnemonic == MNEMONIC_ora)
        return either(self, a, b);
    if (op->mnemonic == MNEMONIC_and) {
        result = mask(self, a, b);
        set_flags(self, FLAG_N, result.lasts);
    } else if (op->mnemonic == MNEMONIC_bit) {
        mask(self, a, b);
        set_flags(self, FLAG_N, stays_the_same(narrowed(self, b.trend, FLAG_N)));
        set_flags(self, FLAG_V, stays_the_same(narrowed(self, b.trend, FLAG_V)));
    } else if (op->kind == OPCODE_COMPARE) {
        set_nz(self, add(self, a, inverted(b), 1, FOREVER), (uint8_t)(a.value - b.value));
    } else if (op->kind == OPCODE_ARITHMETIC && !(step->p & FLAG_D)) {
        operand addend = op->mnemonic == MNEMONIC_sbc ? inverted(b) : b;
        unsigned carry = step->p & FLAG_C;
        result = add(self, a, addend, carry, flags_last);
        set_nz(self, result, (uint8_t)(a.value + addend.value + carry));
    }
    return result;
}

/* A shift of a register's value brings one of its bits into C. */
static trend shift(analysis *self, const opcode_info *op, trend of)
{
    bool is_left = op->mnemonic == MNEMONIC_asl || op->mnemonic == MNEMONIC_rol;
    int32_t lasts = least(use_flags(self, op->flags_read), stays_the_same(of));
    set_flags(self, FLAG_N | FLAG_Z, lasts);
    set_flags(self, FLAG_C, stays_the_same(narrowed(self, of, is_left ? 0x80 : 0x01)));
    return steady_for(lasts);
}

/* Requires the same addresses, and the same from the chip. Gives the read of the data, or NULL. */
static const cpu_access *follow_accesses(analysis *self, const cpu_step *step)
{
    const opcode_info *op = step_opcode(step);
    const cpu_access *data = NULL;
    if (op->index)
        require_steady(self, use(self, cpu_register(self, op->index)));
    bool takes_data = op->reads & USES_MEMORY || op->stack_change == 1;
    for (const cpu_access *each = step->accesses + step->cycles; each-- > step->accesses + 1;) {
        if (step->traps &&
            self->core->traps[cell_of(self->core, each)] & step->traps & traps_for(each->kind))
            self->lasts = least(self->lasts, access_repeats(self, each, 0));
        if (each->kind != ACCESS_READ && each->kind != ACCESS_PULL)
            continue;
        if (takes_data && !data)
            data = each;
        else
            require_steady(self, load(self, each));
    }
    return op->mode == IMMEDIATE ? &step->accesses[1] : data;
}

static void follow_control(analysis *self, const cpu_step *step)
{
    self->lasts = least(self->lasts, use_flags(self, step_opcode(step)->flags_read));
    for (int i = 0; i < step->cycles; i++)
        if (step->accesses[i].kind == ACCESS_PUSH)
            store(self, &step->accesses[i], constant);
}

static void follow_step(analysis *self, const cpu_step *step, uint8_t value)
{
    enum { USES_REGISTER = USES_A | USES_X | USES_Y };
    const opcode_info *op = step_opcode(step);
    const cpu_access *read = follow_accesses(self, step);
    const cpu_access *last = &step->accesses[step->cycles - 1];
    if (op->kind == OPCODE_CONTROL) {
        follow_control(self, step);
        return;
    }
    operand data = read ? (operand){load(self, read), read->value} : (operand){constant, 0};
    operand held = data;
    if (op->reads & USES_REGISTER)
        held = (operand){use(self, cpu_register(self, op->reads)), value_in(step, op->reads)};
    trend result = held.trend;
    if (read && op->reads & USES_REGISTER) {
        result = combine(self, step, held, data);
    } else if (op->kind == OPCODE_SHIFT) {
        result = shift(self, op, result);
    } else if (op->mnemonic == MNEMONIC_php) {
        result = steady_for(use_flags(self, op->flags_read));
    } else if (op->mnemonic == MNEMONIC_txs) {
        require_steady(self, result);
    } else if (op->flags_written == (FLAG_N | FLAG_Z)) {
        result.read = op->kind == OPCODE_ARITHMETIC ? NULL : result.read;
        set_nz(self, result, value);
    } else {
        set_flags(self, op->flags_written, stays_the_same(result));
    }
    if (access_writes(last))
        store(self, last, result);
    else if (op->writes & USES_REGISTER)
        set(cpu_register(self, op->writes), result);
    /* A masked request would come in. */
    if (op->flags_written & FLAG_I && self->core->irq)
        self->lasts = 1;
}

/* ---- The whole iteration ---- */

static void begin(analysis *self, cpu *core, const cpu_step *first)
{
    self->core = core;
    self->cycles = core->cycle - first->cycle;
    self->lasts = FOREVER;
    self->place_count = PLACE_CELLS;
    self->places[PLACE_A] = input(&core->a, first->a);
    self->places[PLACE_X] = input(&core->x, first->x);
    self->places[PLACE_Y] = input(&core->y, first->y);
    /* A flag that has changed is assumed to have a slope, which it cannot end with. */
    for (int bit = 0; bit < 8; bit++)
        self->places[PLACE_FLAGS + bit] =
            (place){.now = constant, .assumed = (int8_t)((first->p ^ core->p) >> bit & 1)};
}

static bool changes_own_code(const analysis *self, const cpu_step *step)
{
    if (self->core->traps[step->pc] & self->core->traps[step->pc + 2] & TRAP_WRITE)
        return false;
    const uint8_t *code = &self->core->bytes[step->pc];
    const uint8_t *end = code + opcode_size(step_opcode(step));
    for (int i = PLACE_CELLS; i < self->place_count; i++)
        if (self->places[i].is_written && self->places[i].byte >= code &&
            self->places[i].byte < end)
            return true;
    return false;
}

void forecast_loop(cpu *core, const logged_step *first, const logged_step *last,
                   loop_forecast *forecast)
{
    analysis self;
    begin(&self, core, &first->step);
    for (const logged_step *each = first; each < last && self.lasts > 1; each++) {
        self.stands_for_more = each->stands_for_more;
        follow_step(&self, &each->step, each->result);
    }
    for (const logged_step *each = first; each < last && self.lasts > 1; each++)
        if (changes_own_code(&self, &each->step))
            self.lasts = 1;
    forecast->counter_count = 0;
    for (const place *each = self.places; each < self.places + self.place_count; each++) {
        if (!each->is_input)
            continue;
        self.lasts = each->now.slope == each->assumed ? least(self.lasts, each->now.lasts) : 1;
        if (each->assumed && forecast->counter_count == MAX_COUNTERS)
            self.lasts = 1;
        else if (each->assumed)
            forecast->counters[forecast->counter_count++] =
                (loop_counter){each->byte, (uint8_t)each->assumed};
    }
    forecast->repeats = self.lasts - 1;
}
