/* Interrupt Control, with the /IRQ pin and the Timer. */
#include "chip/wt6016/wt6016.h"

/* INTCON, written. */
enum { IEN_I2C = 0x01, EDGE = 0x08, IEN_D = 0x10, IEN_S = 0x20, IEN_T = 0x40, IEN_X = 0x80 };

/* INTCON, read. Each cause has the place of its enable bit. */
enum {
    I2C = 0x01,
    FRDY = 0x02,
    TOUT = 0x04,
    IRQ = 0x08,
    DDC = 0x10,
    SYNC = 0x20,
    TIM = 0x40,
    EXT = 0x80,
};

enum { PBOE_PB6OE = 0x40 };

#define TIMER_STEP (1024 * MICROSECOND)
#define INT0_CHECK_INTERVAL (25 * MICROSECOND)

/* Inferred: a cause shows only while it is enabled. I2C has no other flag, and shows regardless. */
static uint8_t causes(const chip *c)
{
    const wt6016 *state = c->state;
    unsigned all = (state->external_request ? EXT : 0) | (state->timed_out ? TIM : 0) |
                   (state->sync.ready ? SYNC : 0) | (wt6016_ddc_interrupts(c) ? DDC : 0);
    return (uint8_t)((all & c->written[INTCON]) | (state->i2c.interrupts ? I2C : 0));
}

static bool pin_is_armed(const chip *c)
{
    return chip_bit(c, INTCON, IEN_X) && !chip_bit(c, PBOE, PBOE_PB6OE);
}

/* A request that was waiting as a level when the choice changed counts as a rise. */
static void drive_cpu(chip *c, bool int0, bool int1)
{
    wt6016 *state = c->state;
    bool rises = int0 && !state->int0;
    state->int0 = int0;
    if (!int0) {
        state->int0_was_taken = false;
        event_cancel(&state->int0_check);
    }
    if (rises && c->cpu.p & FLAG_I)
        chip_meet(c, READING_INT0_MASK);
    bool is_level = chip_choice(c, READING_INT0_MASK) == INT0_MASK_BY_I;
    if (!is_level && int0 && (rises || c->cpu.irq_as_nmi))
        c->cpu.nmi = true;
    c->cpu.irq_as_nmi = int0 && is_level;
    c->cpu.irq = int1 || c->cpu.irq_as_nmi;
}

/*
 * The choices also part if a handler returns before it has ended INT0. Following its every step
 * would be slow. Instead, a level shows by a second entry, and a rise by I being clear again.
 */
static void cpu_stepped(void *owner, const cpu_step *step)
{
    chip *c = owner;
    wt6016 *state = c->state;
    if (step->kind != STEP_INTERRUPT || step->abandoned || !state->int0)
        return;
    if (chip_choice(c, READING_INT0_MASK) == INT0_MASK_NONE)
        event_after(&state->int0_check, INT0_CHECK_INTERVAL);
    else if (state->int0_was_taken)
        chip_meet(c, READING_INT0_MASK);
    state->int0_was_taken = true;
}

static void check_lasting_int0(void *owner)
{
    chip *c = owner;
    wt6016 *state = c->state;
    if (c->cpu.p & FLAG_I)
        event_after(&state->int0_check, INT0_CHECK_INTERVAL);
    else
        chip_meet(c, READING_INT0_MASK);
}

/* Inferred: a low level is latched as an edge is, and again at once if it lasts. */
void wt6016_update_interrupts(chip *c)
{
    wt6016 *state = c->state;
    if (!pin_is_armed(c))
        state->external_request = false;
    else if (!chip_bit(c, INTCON, EDGE) && !net_level(&c->pins[IRQB]))
        state->external_request = true;
    uint8_t enabled = causes(c) & c->written[INTCON];
    drive_cpu(c, enabled & DDC, enabled & ~DDC);
}

static void irq_pin_edge(void *owner, bool level)
{
    chip *c = owner;
    wt6016 *state = c->state;
    state->external_request |= !level;
    wt6016_update_interrupts(c);
}

static void time_out(void *owner)
{
    chip *c = owner;
    wt6016 *state = c->state;
    state->timed_out = true;
    wt6016_update_interrupts(c);
}

/* Inferred: the write restarts the timer's clock too, and a count of 0 times out at once. */
void wt6016_start_timer(chip *c, uint8_t count)
{
    wt6016 *state = c->state;
    event_after(&state->time_out, chip_scaled(c, count * TIMER_STEP));
}

static sim_time timer_began(const chip *c)
{
    const wt6016 *state = c->state;
    return state->time_out.time - chip_scaled(c, c->written[TIMER] * TIMER_STEP);
}

static uint8_t timer_count_now(const chip *c)
{
    const wt6016 *state = c->state;
    if (!event_pending(&state->time_out))
        return 0;
    return (uint8_t)(c->written[TIMER] - clock_tick(&c->nominal_ns, c->sim->now - timer_began(c)) /
                                             (TIMER_STEP / NANOSECOND));
}

void wt6016_interrupts_init(chip *c)
{
    wt6016 *state = c->state;
    listener_init(&state->irq_pin, &c->pins[IRQB], irq_pin_edge, NULL, c);
    state->int0_entry = (cpu_observer){.stepped = cpu_stepped, .owner = c};
    cpu_add_observer(&c->cpu, &state->int0_entry);
    event_init(&state->int0_check, c->sim, STAGE_BLOCK, check_lasting_int0, c);
    event_init(&state->time_out, c->sim, STAGE_BLOCK, time_out, c);
}

void wt6016_interrupts_reset(chip *c)
{
    wt6016 *state = c->state;
    event_cancel(&state->time_out);
    state->timed_out = false;
    wt6016_update_interrupts(c);
}

uint8_t wt6016_interrupts_peek(chip *c, uint8_t address)
{
    const wt6016 *state = c->state;
    if (address == TIMER)
        return timer_count_now(c);
    return (uint8_t)(causes(c) | (net_level(&c->pins[IRQB]) ? 0 : IRQ) |
                     (state->timed_out ? TOUT : 0) | (state->sync.ready ? FRDY : 0));
}

void wt6016_interrupts_was_read(chip *c, uint8_t address)
{
    wt6016 *state = c->state;
    if (address == INTCON)
        state->external_request = false;
    if (address == TIMER)
        state->timed_out = false;
    wt6016_update_interrupts(c);
}

uint32_t wt6016_requests(const chip *c, bool nmi)
{
    unsigned enabled = causes(c) & c->written[INTCON];
    /* Firmware cannot clear a level that lasts. */
    if (!chip_bit(c, INTCON, EDGE))
        enabled &= ~(unsigned)EXT;
    return enabled & (nmi ? DDC : ~(unsigned)DDC);
}

sim_time wt6016_interrupts_steady_until(chip *c, uint8_t address)
{
    const wt6016 *state = c->state;
    if (address == INTCON)
        return state->external_request ? 0 : NEVER;
    if (!event_pending(&state->time_out))
        return state->timed_out ? 0 : NEVER;
    int steps = c->written[TIMER] - timer_count_now(c) + 1;
    return state->timed_out ? 0 : timer_began(c) + chip_scaled(c, steps * TIMER_STEP);
}
