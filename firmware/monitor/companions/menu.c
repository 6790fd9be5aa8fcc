#include "menu.h"

#include "../full/controls.h"
#include "../full/keys.h"
#include "../mode.h"
#include "../picture.h"
#include "companions.h"
#include "osd.h"
#include "screens.h"

/* The timer counts every fourth tick, so the menu closes 8 s after the last key. */
enum { TIMER_MASK = 0x03, OPEN_TIME = 200 };

/* After a lost transfer, the chips are set up again every 0.64 s until they answer. */
enum { RETRY_MASK = 0x3F };

enum { ALL_ROWS = (1U << OSD_ROWS) - 1, ALL_MESSAGE_ROWS = (1 << MESSAGE_ROWS) - 1 };

uint8_t menu_pass;

/* The menu is open while this is not 0. */
static uint8_t timer;

/*
 * This has a bit for each row that the pass has yet to draw. The NT68P61A's other RAM is full.
 * Start-up does not clear the zero page, but begin_pass() sets this before it is read.
 */
/* clang-format off */
#ifdef __CC65__
#pragma bss-name(push, "ZEROPAGE")
#endif
static uint16_t stale_rows;
#ifdef __CC65__
#pragma bss-name(pop)
#endif
/* clang-format on */

static uint8_t wanted_screen(void)
{
    if (!mode_is_steady)
        return screen == ASLEEP ? ASLEEP : BLANK;
    if (!burning_in) {
        if (requested_power != POWER_ON || !mode_sync.h_rate != !mode_sync.v_rate)
            return ASLEEP;
        if (!mode_sync.h_rate)
            return NO_SIGNAL;
        if (!picture_is_in_range())
            return OUT_OF_RANGE;
    }
    return MENU;
}

static void begin_pass(uint8_t pass)
{
    menu_pass = pass;
    stale_rows = screen == MENU ? ALL_ROWS : ALL_MESSAGE_ROWS;
}

static void change_screen(uint8_t next)
{
    screen = next;
    deflection_enable(screen != ASLEEP);
    osd_clear();
    begin_pass(screen >= MENU && companions & OSD_CHIP ? LEFT_COLOURS : NO_PASS);
}

void menu_update(void)
{
    uint8_t next;
    if (!companions)
        return;
    if (timer && !(ticks & TIMER_MASK) && !--timer && screen == MENU)
        osd_hide();
    if (companions & TRANSFER_LOST && !(ticks & RETRY_MASK)) {
        companions_set_up();
        controls_apply_all();
        change_screen(screen);
    }
    next = wanted_screen();
    if (next != screen)
        change_screen(next);
}

/* Drawing can take half a second, so the menu is drawn ahead, and a key only switches it on. */
void menu_draw(void)
{
    uint8_t row = 0;
    if (stale_rows) {
        while (!(stale_rows >> row & 1))
            ++row;
        stale_rows &= stale_rows - 1;
        screen_draw(menu_pass, row);
    } else if (--menu_pass != NO_PASS) {
        begin_pass(menu_pass);
    } else if (timer || screen != MENU) {
        screen_show();
    }
}

void menu_refresh(uint8_t index)
{
    if (screen != MENU || menu_pass > VALUES || !(companions & OSD_CHIP))
        return;
    stale_rows |= 1U << FIRST_CONTROL_ROW << index;
    menu_pass = VALUES;
}

bool menu_admit_key(bool is_menu_key)
{
    bool was_open = timer != 0;
    if (!(companions & OSD_CHIP))
        return true;
    if (screen != MENU)
        return false;
    timer = OPEN_TIME;
    menu_refresh(selected_control);
    return was_open || !is_menu_key;
}
