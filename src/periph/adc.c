#include "periph/adc.h"

enum { TABLE_SUPPLY_MV = 5000 };

typedef struct point {
    int millivolts;
    int code;
} point;

static uint8_t nearest_code(point from, point to, int millivolts)
{
    int span = to.millivolts - from.millivolts;
    int scaled = (millivolts - from.millivolts) * (to.code - from.code);
    return (uint8_t)(from.code + (2 * scaled + span) / (2 * span));
}

uint8_t adc_convert(const adc_curve *curve, net *input, int supply_mv)
{
    int input_mv = net_millivolts(input, supply_mv);
    if (input_mv >= supply_mv)
        return (uint8_t)curve->top_code;
    int millivolts = input_mv * TABLE_SUPPLY_MV / supply_mv;
    point below = {0, 0};
    for (int i = 0; i < curve->count; i++) {
        point entry = {curve->millivolts[i],
                       curve->codes ? curve->codes[i] : curve->first_code + i};
        if (millivolts <= entry.millivolts)
            return nearest_code(below, entry, millivolts);
        below = entry;
    }
    return nearest_code(below, (point){TABLE_SUPPLY_MV, curve->top_code}, millivolts);
}
