/* The reference monitor firmware. */
#include "../companions/companions.h"
#include "../companions/menu.h"
#include "../extended/clone.h"
#include "../extended/quirks.h"
#include "../extended/writable_edid.h"
#include "../mode.h"
#include "../picture.h"
#include "board.h"
#include "ddc_ci.h"
#include "keys.h"
#include "settings.h"

/* The mode's settings are in place before the picture shows. */
static void tick(void)
{
    chip_clear_watchdog();
    mode_update();
    settings_follow_mode();
    picture_update();
    keys_update();
    settings_update();
#ifdef COMPANIONS
    menu_update();
#endif
#ifdef EXTENDED
    quirks_update();
#endif
}

void main(void)
{
    static uint8_t seen;
    chip_init();
    picture_init();
    board_init();
#ifdef EXTENDED
    writable_edid_init();
    clone_init();
#endif
#ifdef COMPANIONS
    companions_init();
#endif
    settings_init();
    for (;;) {
        do {
            SERVE_WRITABLE_EDID();
#ifdef COMPANIONS
            if (menu_pass && !request_length)
                menu_draw();
#endif
        } while (ticks == seen && !request_length);
        if (request_length)
            ddc_ci_answer();
        /* Ticks that passed while the EEPROM was busy are dropped: the sync needs its time. */
        if (ticks != seen) {
            seen = ticks;
            tick();
        }
    }
}
