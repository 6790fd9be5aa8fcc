/* The voltage on AD0 sets the duty of DA0. */
#include <wt6016.h>

void main(void)
{
    ADCON = ADCON_ENAD0;
    for (;;) {
        DUTY0 = ADCON << 4 | 8; /* the middle of the code's step, and never 0 */
        CLRWDT = 0;
    }
}
