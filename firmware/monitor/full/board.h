/* The rest of each family's layer: the PWMs, the keys' ADC and the internal I2C bus. */
#ifndef MONITOR_BOARD_H
#define MONITOR_BOARD_H

#include <stdbool.h>
#include <stdint.h>

void board_init(void);
void board_set_pwm(uint8_t channel, uint8_t duty);

/* Call it once a tick. It returns the key ladder's last voltage, in 64ths of the supply. */
uint8_t board_read_keys(void);

/* Each is a whole transfer, and fails on a NAK or a stuck bus. `address` has its R/W bit clear. */
bool bus_send(uint8_t address, const uint8_t *bytes, uint8_t count);

/* It may read more bytes from the slave than it stores. */
bool bus_receive(uint8_t address, uint8_t *bytes, uint8_t count);

#endif
