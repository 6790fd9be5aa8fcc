/* The address decoder, with reset and the Watch-Dog Timer. */
#include "chip/wt6016/wt6016.h"

void wt6016_init(chip *c)
{
    wt6016_interrupts_init(c);
    wt6016_io_init(c);
    wt6016_sync_init(c);
    wt6016_ddc_init(c);
    wt6016_i2c_init(c);
    /* Inferred: the watchdog's 524 ms are 2^22 periods of the crystal. */
    supervisor_timing timing = {
        .watchdog = clock_time(&c->cpu.crystal, INT64_C(1) << 22),
        .pin_filter = 250 * NANOSECOND,
    };
    chip_supervise(c, RESET, VDD, timing);
}

void wt6016_reset(chip *c)
{
    wt6016_i2c_write(c, I2CCON);
    wt6016_sync_reset(c);
    wt6016_io_reset(c);
    wt6016_ddc_reset(c);
    wt6016_interrupts_reset(c);
}

uint8_t wt6016_peek(chip *c, uint8_t address)
{
    const wt6016 *state = c->state;
    switch (address) {
    case PORTA:
    case PORTB:
    case PORTC:
    case PORTD:
    case ADCON:
        return wt6016_io_peek(c, address);
    case SYNC1:
    case SYNC2:
        return wt6016_sync_peek(c, address);
    case DDCCON:
        return wt6016_ddc_status(c);
    case INTCON:
    case TIMER:
        return wt6016_interrupts_peek(c, address);
    case I2CCON:
        return state->i2c.status;
    default:
        return c->written[address];
    }
}

void wt6016_was_read(chip *c, uint8_t address)
{
    if (address == SYNC1)
        wt6016_sync_result_was_read(c);
    wt6016_interrupts_was_read(c, address);
}

void wt6016_write(chip *c, uint8_t address, uint8_t value)
{
    switch (address) {
    case PORTA:
    case PORTB:
    case PCOE:
    case PORTC:
        wt6016_io_drive_port(c, address);
        return;
    case PBOE:
        wt6016_io_drive_port(c, address);
        break;
    case PORTD:
        wt6016_io_configure(c);
        wt6016_ddc_configure(c);
        break;
    case PAFUNC:
        wt6016_io_configure(c);
        wt6016_sync_configure(c);
        break;
    case SYNC1:
    case SYNC2:
        wt6016_sync_configure(c);
        break;
    case DDCDATA:
    case DDCCON:
        wt6016_ddc_write(c, address);
        break;
    case INTCON:
        wt6016_ddc_configure(c);
        break;
    case TIMER:
        wt6016_start_timer(c, value);
        break;
    case CLRWDT:
        supervisor_clear_watchdog(&c->supervisor);
        return;
    case I2CDATA:
    case I2CADDR:
    case I2CCON:
        wt6016_i2c_write(c, address);
        break;
    default:
        wt6016_io_configure(c);
        break;
    }
    wt6016_update_interrupts(c);
}

void wt6016_serialize(chip *c, serializer *s)
{
    wt6016 *state = c->state;
    listener_serialize(&state->irq_pin, s);
    serialize_bool(s, &state->external_request);
    serialize_event(s, &state->time_out);
    serialize_bool(s, &state->timed_out);
    timer_serialize(&state->sampler, s);
    serialize_byte(s, &state->samples);
    wt6016_sync_serialize(c, s);
    wt6016_ddc_serialize(c, s);
    wt6016_i2c_serialize(c, s);
    if (serializer_has_version(s, 2)) {
        serialize_bool(s, &state->int0);
        serialize_bool(s, &state->int0_was_taken);
        serialize_event(s, &state->int0_check);
    } else {
        state->int0 = c->cpu.irq_as_nmi;
        state->int0_was_taken = false;
        event_cancel(&state->int0_check);
    }
}

sim_time wt6016_steady_until(chip *c, uint8_t address, uint8_t bits)
{
    if (address == INTCON || address == TIMER)
        return wt6016_interrupts_steady_until(c, address);
    if (address == SYNC1)
        return wt6016_sync_result_steady_until(c);
    return wt6016_io_steady_until(c, address, bits);
}
