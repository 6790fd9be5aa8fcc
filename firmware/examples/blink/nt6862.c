/* Blinks the LED on P20 twice a second. */
#include <nt6862.h>

static void wait_ms(unsigned char ms)
{
    BT = -ms; /* it counts up to 0 */
    IRQ2 = IRQ2_CLRMR;
    while (!(IRQ2 & IRQ2_INTMR))
        CLRWDT = 0x55;
}

void main(void)
{
    PT2DIR = (unsigned char)~PT2DIR_P20OE;
    BTCON = BTCON_BTCLK; /* running, in steps of 1 ms */
    for (;;) {
        PT2 ^= PT2_P20;
        wait_ms(250);
    }
}
