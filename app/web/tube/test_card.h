/* What the computer sends whenever it sends sync. */
#ifndef APP_WEB_TUBE_TEST_CARD_H
#define APP_WEB_TUBE_TEST_CARD_H

#include "web/tube/tube.h"

void test_card_draw(picture *card);

/* Writes the rates on it, in the units of tube_signals. */
void test_card_label(picture *card, int h_rate, int v_rate);

#endif
