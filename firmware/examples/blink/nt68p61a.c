/* Blinks the LED on P20 twice a second. */
#include <nt68p61a.h>

static void wait_ms(unsigned char ms)
{
    BT = -ms; /* it counts up to 0 */
    CLRFLG = CLRFLG_CLRINTR;
    while (!(IRQX & IRQX_IRQINTR))
        CLRWDT = 0x55;
}

void main(void)
{
    PT2DIR = (unsigned char)~PT2DIR_P20OE;
    BTCON = BTCON_TBS; /* running, in steps of 1 ms */
    for (;;) {
        PT2 ^= PT2_P20;
        wait_ms(250);
    }
}
