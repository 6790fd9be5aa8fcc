/* The reference monitor firmware. */
#include "../mode.h"
#include "../picture.h"
#include "../quirks/quirks.h"
#include "board.h"
#include "ddc_ci.h"
#include "keys.h"
#include "settings.h"

/* The mode's settings are in place before the picture shows. */
static void tick(void)
{
    chip_clear_watchdog();
    mode_update();
    if (mode_is_steady && picture_is_in_range())
        settings_follow_mode();
    picture_update();
    keys_update();
    settings_update();
#ifdef QUIRKS
    quirks_update();
#endif
}

void main(void)
{
    static uint8_t seen;
    chip_init();
    picture_init();
    board_init();
    settings_init();
    for (;;) {
        while (ticks == seen && !request_length)
            continue;
        if (request_length)
            ddc_ci_answer();
        /* Ticks that passed while the EEPROM was busy are dropped: the sync needs its time. */
        if (ticks != seen) {
            seen = ticks;
            tick();
        }
    }
}
