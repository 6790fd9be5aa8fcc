/* The NT68P61A and NT6861 on the reference board. The internal bus is bit-banged, in wires.s. */
#include "../board.h"

#include <nt68p61a.h>

/* From wires.s. A START first frees SDA if need be, and is false if it stays low. */
bool wires_start(void);
void wires_stop(void);
bool wires_send(uint8_t byte);
uint8_t wires_receive(bool acknowledge);

void board_init(void)
{
    ENDAC = ENDAC_ENAD1 | ENDAC_ENDK13 | ENDAC_ENDK12;
}

void board_set_pwm(uint8_t channel, uint8_t duty)
{
    (&DACH0)[channel] = duty;
}

uint8_t board_read_keys(void)
{
    uint8_t reading = AD0 & 0x3F;
    AD0 = 0;
    return reading;
}

bool bus_send(uint8_t address, const uint8_t *bytes, uint8_t count)
{
    bool sent = wires_start() && wires_send(address);
    for (; sent && count; --count)
        sent = wires_send(*bytes++);
    wires_stop();
    return sent;
}

bool bus_receive(uint8_t address, uint8_t *bytes, uint8_t count)
{
    bool addressed = wires_start() && wires_send(address | 1);
    while (addressed && count--)
        *bytes++ = wires_receive(count);
    wires_stop();
    return addressed;
}
