/* An A/D converter's transfer curve, from the table in its datasheet. */
#ifndef PERIPH_ADC_H
#define PERIPH_ADC_H

#include "sim/net.h"

typedef struct adc_curve {
    int top_code;
    int first_code;             /* of the table */
    int count;                  /* of its entries */
    const uint16_t *millivolts; /* with a 5 V supply */
    const uint8_t *codes;       /* NULL if they run on from first_code */
} adc_curve;

/*
 * Inferred: each voltage of the table is the middle of its code; straight lines join them, and
 * lead on to code 0 at 0 V and the top code at the supply; and all scales with the supply.
 */
uint8_t adc_convert(const adc_curve *curve, net *input, int supply_mv);

#endif
