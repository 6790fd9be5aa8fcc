/* Decides what is on the screen, and draws it in steps that are short enough for DDC/CI. */
#ifndef MONITOR_MENU_H
#define MONITOR_MENU_H

#include <stdbool.h>
#include <stdint.h>

/* Call it once a tick. */
void menu_update(void);

/* While this is not 0, call menu_draw() whenever nothing else waits. Each call is a short step. */
extern uint8_t menu_pass;
void menu_draw(void);

/* Has a control's row drawn again. */
void menu_refresh(uint8_t index);

/*
 * Opens the menu for a key, or keeps it open, and refreshes the selected row. Returns whether the
 * key should also act: none does while the menu cannot be shown, and the menu key does not if it
 * has only opened it.
 */
bool menu_admit_key(bool is_menu_key);

#endif
