/* The NT68F62 and NT6862 on the reference board. DDC channel 1 is the internal bus. */
#include "../board.h"

#include <nt6862.h>

enum { FIRST_SHARED_PWM = 7, AT_100_KHZ = CH1CLK_DDC2BR1, ALL_FLAGS = 0xFF };
enum { NOT_MASTER = CH1CLK_MODE | CH1CLK_RSTART | AT_100_KHZ };

/* This many polls of a flag take several milliseconds, and a byte takes a tenth of one. */
enum { MAX_POLLS = 255, PROBE_POLLS = 32 };

/* These last over nine periods of a PWM. */
enum { RECOVERY_LOOPS = 100 };

/* For handlers.s. */
extern bool txdat_outlasts_ddc1;

static bool is_stuck;

/*
 * Leaves the channel in DDC2B and acknowledging, with START and STOP cleared. While it is off its
 * pins carry PWMs, which are the only way to clock a slave off SDA.
 */
static void reset_bus(void)
{
    volatile uint8_t loops = is_stuck ? RECOVERY_LOOPS : 0;
    CH1CON = CH1CON_ENDDC;
    while (loops)
        --loops;
    CH1CLK = NOT_MASTER;
    CH1CON = 0; /* This may enable it in DDC1 all the same. */
    CH1CON = CH1CON_START | CH1CON_STOP;
    IRQ1 = ALL_FLAGS;
}

/* Until now the bus's pins carried PWMs, whose clocks have freed it of any half-done transfer. */
void board_init(void)
{
    ENDAC = ENDAC_ENDK12;
    reset_bus();
}

void board_set_pwm(uint8_t channel, uint8_t duty)
{
    (&DACH0)[channel < FIRST_SHARED_PWM ? channel : channel + 1] = duty;
}

uint8_t board_read_keys(void)
{
    uint8_t reading = AD0 & 0x3F;
    ENADC = (uint8_t) ~(ENADC_CSTA | ENADC_ENADC0);
    return reading;
}

static bool await_flag(uint8_t flag)
{
    uint8_t polls = MAX_POLLS;
    while (!(IRQ1 & (flag | IRQ1_INTNAK1)) && --polls)
        continue;
    IRQ1 = flag;
    return polls && !(IRQ1 & IRQ1_INTNAK1);
}

/*
 * Starts a write from DDC1, to learn whether this chip drops what is in TXDAT when it leaves DDC1.
 * If it does, it waits for the address after its START. The bus sees the same either way.
 */
static void send_first_address(uint8_t address)
{
    uint8_t polls = PROBE_POLLS;
    CH1CON = CH1CON_MD1_2;
    CH1TXDAT = address;
    CH1CLK = CH1CLK_RSTART | AT_100_KHZ;
    while (!(IRQ1 & (IRQ1_INTTX1 | IRQ1_INTNAK1)) && --polls)
        continue;
    /* A stuck bus allows no START and so gives no answer. The byte may then be kept. */
    if (polls || !(CH1CON & CH1CON_START))
        txdat_outlasts_ddc1 = true;
    if (!polls)
        CH1TXDAT = address;
}

static void send_address(uint8_t address)
{
    static bool has_probed;
    reset_bus();
    if (!has_probed && !(address & 1)) {
        has_probed = true;
        send_first_address(address);
        return;
    }
    CH1TXDAT = address;
    CH1CLK = address & 1 ? CH1CLK_MRW | CH1CLK_RSTART | AT_100_KHZ : CH1CLK_RSTART | AT_100_KHZ;
}

/* A byte that is left in RXDAT would hold the STOP up. */
static bool await_stop(void)
{
    static uint8_t dropped;
    uint8_t polls = MAX_POLLS;
    while (!(CH1CON & CH1CON_STOP) && --polls)
        dropped |= CH1RXDAT;
    is_stuck = !polls;
    return polls && !(IRQ1 & IRQ1_INTNAK1);
}

/* INTTX says that the last byte has left TXDAT. */
bool bus_send(uint8_t address, const uint8_t *bytes, uint8_t count)
{
    bool sent;
    send_address(address);
    sent = await_flag(IRQ1_INTTX1);
    for (; sent && count; --count) {
        CH1TXDAT = *bytes++;
        sent = await_flag(IRQ1_INTTX1);
    }
    CH1CLK = NOT_MASTER;
    return await_stop() && sent;
}

/* The channel runs up to two bytes ahead, so the NAK that ends the read comes after the last. */
bool bus_receive(uint8_t address, uint8_t *bytes, uint8_t count)
{
    send_address(address | 1);
    for (; count && await_flag(IRQ1_INTRX1); --count)
        *bytes++ = CH1RXDAT;
    CH1CON = CH1CON_TXACK;
    return await_stop() && !count;
}
