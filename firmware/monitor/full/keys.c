#include "keys.h"

#include "../companions/menu.h"
#include "../picture.h"
#include "board.h"
#include "controls.h"
#include "settings.h"

/* The ladder gives 1.72, 2.37, 3.02 and, at rest, 3.47 V. Each key has nine of the ADC's 64ths. */
enum { KEY_MENU, KEY_DOWN, KEY_UP, NO_KEY, LOWEST_READING = 18, READINGS_PER_KEY = 9 };

/* These are times for which a key has been held. */
enum { PRESSED_TICKS = 2, REPEAT_TICKS = 50, REPEAT_EVERY = 5, BURN_IN_TICKS = 200 };

uint8_t selected_control;
uint16_t keys_changed;
bool keys_were_used;

static uint8_t key;
static uint8_t held_ticks;

static void adjust(uint8_t value)
{
    settings_adjust(selected_control, value);
    keys_changed |= 1U << selected_control;
    keys_were_used = true;
}

static void press(void)
{
    uint8_t value = controls[selected_control];
#ifdef COMPANIONS
    if (!menu_admit_key(key == KEY_MENU))
        return;
#endif
    if (key == KEY_MENU && ++selected_control == CONTROL_COUNT)
        selected_control = 0;
#ifdef COMPANIONS
    menu_refresh(selected_control);
#endif
    if (key == KEY_DOWN && value > 0)
        adjust(value - 1);
    if (key == KEY_UP && value < CONTROL_MAX)
        adjust(value + 1);
}

void keys_update(void)
{
    uint8_t now = (uint8_t)(board_read_keys() - LOWEST_READING) / READINGS_PER_KEY;
    if (now != key)
        held_ticks = 0;
    key = now;
    if (key >= NO_KEY || held_ticks == BURN_IN_TICKS)
        return;
    ++held_ticks;
    if (key != KEY_MENU && held_ticks == REPEAT_TICKS + PRESSED_TICKS) {
        held_ticks -= REPEAT_EVERY;
        press();
    } else if (held_ticks == PRESSED_TICKS) {
        press();
    } else if (held_ticks == BURN_IN_TICKS) {
        picture_begin_burn_in();
    }
}

uint8_t keys_take_change(void)
{
    uint8_t index = 0;
    if (!keys_changed)
        return 0;
    while (!(keys_changed >> index & 1))
        ++index;
    keys_changed &= keys_changed - 1;
    return control_codes[index];
}
