/* The WT6016 on the reference board. Its I2C interface is the internal bus. */
#include "../board.h"

#include <wt6016.h>

enum { MASTER = I2CCON_ENI2C | I2CCON_MSS };

/* This many polls of a flag take over a millisecond, and a byte takes a seventh of one. */
enum { MAX_POLLS = 255 };

/* Enough for a START and a byte. */
enum { ADDRESS_POLLS = 64 };

enum { RECOVERY_CLOCKS = 9, HALF_CLOCK_LOOPS = 2 };

void board_init(void)
{
    PAFUNC = (uint8_t) ~(PAFUNC_EDA13 | PAFUNC_EDA12);
    ADCON = ADCON_ENAD0;
    PORTB = (uint8_t)~PORTB_PB4W;
}

void board_set_pwm(uint8_t channel, uint8_t duty)
{
    (&DUTY0)[channel] = duty;
}

uint8_t board_read_keys(void)
{
    return (ADCON & 0x0F) * 4 + 2;
}

static void drive_scl_pin(uint8_t pboe)
{
    volatile uint8_t loops = HALF_CLOCK_LOOPS;
    PBOE = pboe;
    while (loops)
        --loops;
}

/* A reset in mid-read can leave a slave holding SDA. Only the port can clock it free. */
static void reset_bus(void)
{
    uint8_t clocks;
    I2CCON = 0;
    for (clocks = 0; clocks < RECOVERY_CLOCKS && !(PORTB & PORTB_PB5R); ++clocks) {
        drive_scl_pin(PBOE_PB4OE);
        drive_scl_pin(0);
    }
}

static bool await_byte(uint8_t polls)
{
    while (!(INTCON & INTCON_I2C) && --polls)
        continue;
    return polls;
}

static bool move_byte(void)
{
    I2CADDR = 0;
    return await_byte(MAX_POLLS);
}

static bool was_acknowledged(void)
{
    return !(I2CCON & (I2CCON_ACK | I2CCON_AL));
}

static bool send(uint8_t byte)
{
    I2CDATA = byte;
    return move_byte() && was_acknowledged();
}

/*
 * The datasheet leaves open whether setting MSS sends the first byte too, so this waits to see.
 * Once the chip has done so, a late byte is taken for a slave that stretches the clock.
 */
static bool send_address(uint8_t address)
{
    static bool mss_sends_byte;
    reset_bus();
    I2CDATA = address;
    I2CCON = MASTER;
    if (await_byte(mss_sends_byte ? MAX_POLLS : ADDRESS_POLLS))
        mss_sends_byte = true;
    else if (mss_sends_byte || !move_byte())
        return false;
    return was_acknowledged();
}

static void stop(void)
{
    uint8_t polls = MAX_POLLS;
    I2CCON = I2CCON_ENI2C;
    while (I2CCON & I2CCON_MS && --polls)
        continue;
}

bool bus_send(uint8_t address, const uint8_t *bytes, uint8_t count)
{
    bool sent = send_address(address);
    for (; sent && count; --count)
        sent = send(*bytes++);
    stop();
    return sent;
}

bool bus_receive(uint8_t address, uint8_t *bytes, uint8_t count)
{
    bool ok = send_address(address | 1);
    while (ok && count--) {
        I2CCON = count ? MASTER | I2CCON_MACK : MASTER;
        ok = move_byte();
        *bytes++ = I2CDATA;
    }
    stop();
    return ok;
}
