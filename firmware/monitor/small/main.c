/* The build for a 4K ROM has the mode, mute, the LED and the EDID. DDC/CI gets the null message. */
#include "../mode.h"
#include "../picture.h"

void main(void)
{
    static uint8_t seen;
    chip_init();
    picture_init();
    for (;;) {
        while (ticks == seen)
            continue;
        seen = ticks;
        chip_clear_watchdog();
        mode_update();
        picture_update();
    }
}
