/* The voltage on ADC0 sets the duty of DAC0. */
#include <nt6862.h>

void main(void)
{
    for (;;) {
        IRQ2 = IRQ2_CLRADC;
        ENADC = (unsigned char)~(ENADC_CSTA | ENADC_ENADC0);
        while (!(IRQ2 & IRQ2_INTADC))
            CLRWDT = 0x55;
        DACH0 = AD0 << 2;
    }
}
