/* The address decoder, with reset (§7), the watchdog (§10) and the base timer (§14). */
#include "chip/nt6862/nt6862.h"

#include "chip/nt6862/table.h"
#include "periph/base_timer.h"

enum { CLRWDT_KEY = 0x55 };
enum { ISPREG_ISP = 0x04 };

static void base_timer_wraps(void *owner)
{
    nt6862_request(owner, GROUP_IRQ2, IRQ2_INTMR);
}

static void clock_ddc1(chip *self)
{
    nt6862 *state = self->state;
    for (int i = 0; i < CHANNEL_COUNT; i++)
        ddc_port_clock(&state->channels[i].port);
}

void nt6862_init(chip *self)
{
    nt6862 *state = self->state;
    const nt6862_traits *traits = self->variant->traits;
    self->pins[HSYNCI].thresholds = traits->hsync;
    self->pins[VSYNCI].thresholds = traits->vsync;
    nt6862_interrupts_init(&state->interrupts, self);
    nt6862_sync_init(&state->sync, self, &state->interrupts, clock_ddc1);
    nt6862_io_init(&state->io, self, &state->interrupts);
    for (int i = 0; i < CHANNEL_COUNT; i++)
        nt6862_channel_init(&state->channels[i], self, &state->interrupts, i);
    timer_init(&state->base_timer, self->sim, self->nominal_ns, BASE_TIMER_COUNTS, base_timer_wraps,
               &state->interrupts);
    /* The watchdog has its own oscillator. */
    supervisor_timing timing = {
        .watchdog = 500 * MILLISECOND,
        .pin_filter = cpu_cycle_time(&self->cpu, 2),
    };
    chip_supervise(self, RESET, VDD, timing);
}

/* The interrupt flags are cleared last, since releasing the other blocks' pins may set some. */
void nt6862_reset(chip *self)
{
    nt6862 *state = self->state;
    for (int i = 0; i < CHANNEL_COUNT; i++)
        nt6862_channel_reset(&state->channels[i]);
    nt6862_sync_reset(&state->sync);
    nt6862_io_reset(&state->io);
    base_timer_write_btcon(&state->base_timer, self->written[BTCON]);
    timer_load(&state->base_timer, 0);
    nt6862_interrupts_reset(&state->interrupts);
}

void nt6862_readings_changed(chip *self)
{
    nt6862_sync_configure(&((nt6862 *)self->state)->sync);
}

static bool within(uint8_t address, int first, int last)
{
    return address >= first && address <= last;
}

static nt6862_channel *channel_at(nt6862 *state, uint8_t address)
{
    return &state->channels[address >= CH1ADDR];
}

static channel_register in_channel(uint8_t address)
{
    return (channel_register)((address - CH0ADDR) % CHANNEL_REGISTERS);
}

uint8_t nt6862_peek(chip *self, uint8_t address)
{
    nt6862 *state = self->state;
    if (within(address, SYNCON, AUTOMUTE))
        return nt6862_sync_peek(&state->sync, address);
    if (within(address, NMIPOLL, TRIGGER))
        return nt6862_interrupts_peek(&state->interrupts, address);
    if (within(address, CH0ADDR, CH1CLK))
        return nt6862_channel_peek(channel_at(state, address), in_channel(address));
    if (address == ISPREG)
        return self->isp.channels ? self->isp.channels | ISPREG_ISP : 0;
    return nt6862_io_peek(&state->io, address);
}

void nt6862_was_read(chip *self, uint8_t address)
{
    if (within(address, CH0ADDR, CH1CLK))
        nt6862_channel_was_read(channel_at(self->state, address), in_channel(address));
}

/* A channel must not listen to its pins while they switch function. */
static void write_channel(nt6862 *state, uint8_t address, uint8_t value)
{
    bool is_con = in_channel(address) == CON;
    if (is_con && !(value & CON_ENDDC))
        nt6862_share_pins(state->io.chip);
    nt6862_channel_write(channel_at(state, address), in_channel(address), value);
    if (is_con && value & CON_ENDDC)
        nt6862_share_pins(state->io.chip);
}

void nt6862_write(chip *self, uint8_t address, uint8_t value)
{
    nt6862 *state = self->state;
    if (address == CLRWDT) {
        if (value == CLRWDT_KEY)
            supervisor_clear_watchdog(&self->supervisor);
    } else if (within(address, SYNCON, AUTOMUTE)) {
        nt6862_sync_write(&state->sync, address, value);
    } else if (within(address, NMIPOLL, TRIGGER)) {
        nt6862_interrupts_write(&state->interrupts, address, value);
    } else if (within(address, CH0ADDR, CH1CLK)) {
        write_channel(state, address, value);
    } else if (address == BT) {
        timer_load(&state->base_timer, value);
    } else if (address == BTCON) {
        base_timer_write_btcon(&state->base_timer, value);
    } else if (address != ISPREG) {
        nt6862_io_write(&state->io, address, value);
    }
}

void nt6862_serialize(chip *self, serializer *s)
{
    nt6862 *state = self->state;
    nt6862_interrupts_serialize(&state->interrupts, s);
    nt6862_io_serialize(&state->io, s);
    nt6862_sync_serialize(&state->sync, s);
    for (int i = 0; i < CHANNEL_COUNT; i++)
        nt6862_channel_serialize(&state->channels[i], s);
    timer_serialize(&state->base_timer, s);
}

uint32_t nt6862_requests(const chip *c, bool nmi)
{
    const nt6862 *state = c->state;
    uint32_t all = state->interrupts.requests;
    return nmi ? all & 0xFF : all & ~UINT32_C(0xFF);
}

ddc_port *nt6862_ddc_port(chip *c, int channel)
{
    return &((nt6862 *)c->state)->channels[channel].port;
}

const sync_processor *nt6862_sync_processor(const chip *c)
{
    return &((const nt6862 *)c->state)->sync.processor;
}

sim_time nt6862_steady_until(chip *self, uint8_t address, uint8_t bits)
{
    nt6862 *state = self->state;
    if (address <= PT4)
        return nt6862_port_steady_until(self, address, bits);
    if (address == HVCON)
        return nt6862_hvcon_steady_until(&state->sync, bits);
    if (address != CH0RXDAT && address != CH1RXDAT)
        return NEVER;
    const nt6862_channel *channel = channel_at(state, address);
    return channel->in_rxdat == NOTHING && channel->in_shift_register == NOTHING ? NEVER : 0;
}
