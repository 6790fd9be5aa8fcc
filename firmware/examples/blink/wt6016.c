/* Blinks the LED on PC2 twice a second. */
#include <wt6016.h>

/* A step is 1.024 ms. Gives the timer's count, since reading that is what clears TOUT. */
static unsigned char wait_steps(unsigned char steps)
{
    TIMER = steps;
    while (!(INTCON & INTCON_TOUT))
        CLRWDT = 0;
    return TIMER;
}

void main(void)
{
    PCOE = PCOE_PC2OE;
    for (;;) {
        PORTC ^= PORTC_PC2W;
        wait_steps(244);
    }
}
