#include "controls.h"

#include "board.h"

enum { PREAMP_ADDRESS = 0x40 << 1, PREAMP = 0x80 };

/* In the order in which the menu key steps through them. */
static const struct {
    uint8_t code;
    uint8_t output; /* a PWM, or PREAMP and a register */
} table[CONTROL_COUNT] = {
    {0x10, 0},          /* brightness */
    {0x12, 1},          /* contrast */
    {0x20, 2},          /* horizontal position */
    {0x22, 3},          /* horizontal size */
    {0x30, 6},          /* vertical position */
    {0x32, 7},          /* vertical size */
    {0x24, 8},          /* pincushion */
    {0x26, 9},          /* its balance */
    {0x42, 10},         /* trapezoid */
    {0x44, 11},         /* rotation */
    {0x16, PREAMP | 0}, /* red gain */
    {0x18, PREAMP | 1}, /* green gain */
    {0x1A, PREAMP | 2}, /* blue gain */
};

uint8_t controls[CONTROL_COUNT];

uint8_t control_find(uint8_t code)
{
    uint8_t index = 0;
    while (index < CONTROL_COUNT && table[index].code != code)
        ++index;
    return index;
}

/* From 1 to 255, since the WT6016's PWMs must not be given 0. */
void control_apply(uint8_t index)
{
    uint8_t message[2];
    message[0] = table[index].output & ~PREAMP;
    message[1] = 1 + controls[index] * 254U / CONTROL_MAX;
    if (table[index].output & PREAMP)
        bus_send(PREAMP_ADDRESS, message, sizeof message);
    else
        board_set_pwm(message[0], message[1]);
}

void controls_apply_all(void)
{
    uint8_t index;
    for (index = 0; index < CONTROL_COUNT; ++index)
        control_apply(index);
}
