/* What the display can show: the menu and two messages. Each is drawn in small steps. */
#ifndef MONITOR_SCREENS_H
#define MONITOR_SCREENS_H

#include <stdint.h>

/* The first two show nothing, and with the first the deflection is off too. */
enum { ASLEEP, BLANK, MENU, NO_SIGNAL, OUT_OF_RANGE };

/* The menu has a title, then a row for each control, and then the rates. */
enum { FIRST_CONTROL_ROW = 1, MESSAGE_ROWS = 5 };

/* The one that the display holds, or is being given. The menu is there even while closed. */
extern uint8_t screen;

/*
 * A screen is drawn on a clear display in four passes over its rows, from the last to the first of
 * these. On the slower buses a whole row would take more than a tick.
 */
enum { NO_PASS, VALUES, LABELS, RIGHT_COLOURS, LEFT_COLOURS };

void screen_draw(uint8_t pass, uint8_t row);

/* Puts the windows behind the text, and switches the display on. */
void screen_show(void);

#endif
