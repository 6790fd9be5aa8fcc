/* What the computer sends whenever it sends sync. */
#ifndef MONITOR_TEST_CARD_H
#define MONITOR_TEST_CARD_H

#include "monitor/picture.h"

void test_card_draw(picture *card);

/* Writes the rates on it, in the units of tube_signals. */
void test_card_label(picture *card, int h_rate, int v_rate);

#endif
