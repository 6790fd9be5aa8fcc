/* The voltage on AD0 sets the duty of DAC0. */
#include <nt68p61a.h>

void main(void)
{
    ENDAC = (unsigned char)~ENDAC_ENAD0;
    for (;;) {
        AD0 = 0; /* clears /CSTA, which may be bit 6 or bit 7 */
        while (AD0 & AD0_CEND)
            CLRWDT = 0x55;
        DACH0 = AD0 << 2;
    }
}
