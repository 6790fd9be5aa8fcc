#include "controls.h"

#include "../companions/companions.h"
#include "../companions/menu.h"
#include "../extended/writable_edid.h"
#include "board.h"

enum { PREAMP_ADDRESS = 0x40 << 1, PREAMP = 0x80 };

/* clang-format off */
/* They stand in the order in which the menu key steps through them. */
const uint8_t control_codes[CONTROL_COUNT] = {
    0x10, 0x12,             /* brightness, contrast */
    0x20, 0x22, 0x30, 0x32, /* horizontal position and size, vertical position and size */
    0x24, 0x26, 0x42, 0x44, /* pincushion, its balance, trapezoid, rotation */
    0x16, 0x18, 0x1A,       /* red, green and blue gain */
};

/* Each is a PWM's number, or PREAMP and a register. */
static const uint8_t outputs[CONTROL_COUNT] = {
    0, 1,
    2, 3, 6, 7,
    8, 9, 10, 11,
    PREAMP | 0, PREAMP | 1, PREAMP | 2,
};
/* clang-format on */

uint8_t controls[CONTROL_COUNT];

uint8_t control_find(uint8_t code)
{
    uint8_t index = 0;
    while (index < CONTROL_COUNT && control_codes[index] != code)
        ++index;
    return index;
}

/* The level runs from 1 to 255, since the WT6016's PWMs must not be given 0. */
void control_apply(uint8_t index)
{
    uint8_t message[2];
    message[0] = outputs[index] & ~PREAMP;
    message[1] = 1 + controls[index] * 254U / CONTROL_MAX;
#ifdef COMPANIONS
    menu_refresh(index);
    if (companions_apply(index, message))
        return;
#endif
    if (outputs[index] & PREAMP)
        bus_send(PREAMP_ADDRESS, message, sizeof message);
    else
        board_set_pwm(message[0], message[1]);
}

void controls_apply_all(void)
{
    uint8_t index;
    for (index = 0; index < CONTROL_COUNT; ++index) {
        SERVE_WRITABLE_EDID();
        control_apply(index);
    }
}
