/* The address decoder, with reset (§9, §10), the interrupts (§11) and the base timer (§14). */
#include "chip/nt68p61a/nt68p61a.h"

#include "periph/base_timer.h"

enum { CLRWDT_KEY = 0x55 };

static int reading_behind(uint8_t flag)
{
    return flag == INTS ? READING_INTS : READING_ADDRESS_FLAGS;
}

/* A doubtful flag is noted once: when IRQX is read, or when the flag alone decides the IRQ line. */
static void update_doubt(chip *c, uint8_t flag)
{
    const nt68p61a *state = c->state;
    int which = reading_behind(flag);
    if (!c->readings[which].doubtful_reads)
        return;
    if (state->doubtful_flags & flag) {
        if (!chip_bit(c, IEX, flag) || chip_bit(c, IEX, state->irqx & ~state->doubtful_flags))
            return;
        chip_meet(c, which);
    }
    chip_doubt_next_read(c, which, IRQX, false);
}

static void update_irq(chip *c)
{
    const nt68p61a *state = c->state;
    c->cpu.irq = chip_bit(c, IEX, state->irqx);
    if (!c->doubtful_reads)
        return;
    update_doubt(c, INTD);
    update_doubt(c, INTS);
}

void nt68p61a_request(chip *c, uint8_t flags)
{
    nt68p61a *state = c->state;
    state->irqx |= flags;
    state->doubtful_flags &= (uint8_t)~flags;
    update_irq(c);
}

void nt68p61a_request_in_doubt(chip *c, uint8_t flag, bool is_raised)
{
    nt68p61a *state = c->state;
    if (!((state->irqx | state->doubtful_flags) & flag)) {
        state->doubtful_flags |= flag;
        chip_doubt_next_read(c, reading_behind(flag), IRQX, true);
    }
    if (is_raised)
        state->irqx |= flag;
    update_irq(c);
}

static void inte_edge(void *owner, bool level)
{
    if (level)
        nt68p61a_request(owner, INTE_FLAG);
}

static void base_timer_wraps(void *owner)
{
    nt68p61a_request(owner, INTR);
}

void nt68p61a_init(chip *c)
{
    nt68p61a *state = c->state;
    listener_init(&state->inte, &c->pins[INTE], inte_edge, NULL, c);
    timer_init(&state->base_timer, c->sim, c->nominal_ns, BASE_TIMER_COUNTS, base_timer_wraps, c);
    nt68p61a_io_init(c);
    nt68p61a_sync_init(c);
    nt68p61a_ddc_init(c);
    /* The watchdog has its own oscillator. Inferred: the low-voltage reset needs no crystal. */
    supervisor_timing timing = {
        .watchdog = 500 * MILLISECOND,
        .pin_filter = cpu_cycle_time(&c->cpu, 2),
        .supply_filter = 1 * MICROSECOND,
        .supply_hold = 10 * MILLISECOND,
    };
    chip_supervise(c, RESET, VDD, timing);
}

/* The interrupt flags are cleared last, since releasing the other blocks' pins may set some. */
void nt68p61a_reset(chip *c)
{
    nt68p61a *state = c->state;
    nt68p61a_ddc_reset(c);
    nt68p61a_sync_reset(c);
    nt68p61a_io_reset(c);
    base_timer_write_btcon(&state->base_timer, c->written[BTCON]);
    timer_load(&state->base_timer, 0);
    state->irqx = 0;
    state->doubtful_flags = 0;
    update_irq(c);
}

uint8_t nt68p61a_peek(chip *c, uint8_t address)
{
    const nt68p61a *state = c->state;
    if (address <= PT3 || address == AD0 || address == AD1)
        return nt68p61a_io_peek(c, address);
    if (address >= HVCON && address <= VCNTH)
        return nt68p61a_sync_peek(c, address);
    if (address == IRQX)
        return state->irqx;
    return address == IISTS ? state->iists : c->written[address];
}

void nt68p61a_write(chip *c, uint8_t address, uint8_t value)
{
    nt68p61a *state = c->state;
    switch (address) {
    case MDCON:
        nt68p61a_ddc_write(c, address, value);
        nt68p61a_sync_write(c, address, value);
        break;
    case HVCON:
    case SYNCON:
        nt68p61a_sync_write(c, address, value);
        break;
    case CLRFLG:
        if (value & INTS)
            ddc_port_end_burst(&state->ddc);
        state->irqx &= (uint8_t)~value;
        state->doubtful_flags &= (uint8_t)~value;
        nt68p61a_sync_write_clrflg(c, value);
        update_irq(c);
        break;
    case IEX:
        update_irq(c);
        break;
    case CLRWDT:
        if (value == CLRWDT_KEY)
            supervisor_clear_watchdog(&c->supervisor);
        break;
    case IIADR:
    case IIDAT:
    case IISTS:
        nt68p61a_ddc_write(c, address, value);
        break;
    case BT:
        timer_load(&state->base_timer, value);
        break;
    case BTCON:
        base_timer_write_btcon(&state->base_timer, value);
        break;
    default:
        nt68p61a_io_write(c, address, value);
        break;
    }
}

void nt68p61a_serialize(chip *c, serializer *s)
{
    nt68p61a *state = c->state;
    serialize_byte(s, &state->irqx);
    listener_serialize(&state->inte, s);
    timer_serialize(&state->base_timer, s);
    serialize_event(s, &state->conversion);
    serialize_bool(s, &state->converted);
    serialize_bytes(s, state->conversions, sizeof state->conversions);
    nt68p61a_sync_serialize(c, s);
    ddc_port_serialize(&state->ddc, s);
    serialize_byte(s, &state->iists);
    serialize_bool(s, &state->iidat_is_new);
    if (serializer_has_version(s, 2)) {
        serialize_byte(s, &state->doubtful_flags);
        serialize_byte(s, &state->other_start_stop);
    } else {
        state->doubtful_flags = 0;
        state->other_start_stop = state->iists & (IISTS_START | IISTS_STOP);
    }
}

uint32_t nt68p61a_requests(const chip *c, bool nmi)
{
    return nmi ? 0 : ((const nt68p61a *)c->state)->irqx & c->written[IEX];
}

sim_time nt68p61a_steady_until(chip *c, uint8_t address, uint8_t bits)
{
    if (address <= PT3)
        return nt68p61a_port_steady_until(c, address, bits);
    return address == HVCON ? nt68p61a_hvcon_steady_until(c, bits) : NEVER;
}
