/* The reference monitor firmware: it tells the video mode, and serves an EDID over DDC1 and 2B. */
#include "chip.h"
#include "mode.h"

void main(void)
{
    chip_init();
    for (;;) {
        while (!ticked)
            continue;
        ticked = false;
        chip_clear_watchdog();
        mode_update();
    }
}
