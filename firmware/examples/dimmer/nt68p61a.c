/* The voltage on AD0 sets the duty of DAC0. */
#include <nt68p61a.h>

void main(void)
{
    ENDAC = (unsigned char)~ENDAC_ENAD0;
    for (;;) {
        AD0 = (unsigned char)~AD0_CSTA;
        while (AD0 & AD0_CEND)
            CLRWDT = 0x55;
        DACH0 = AD0 << 2;
    }
}
