/* The rest of each family's layer: the PWMs, the keys' ADC and the internal I2C bus. */
#ifndef MONITOR_BOARD_H
#define MONITOR_BOARD_H

#include <stdbool.h>
#include <stdint.h>

void board_init(void);
void board_set_pwm(uint8_t channel, uint8_t duty);

/* Once a tick: the ladder's last voltage, in 64ths of the supply. */
uint8_t board_read_keys(void);

/* A whole transfer. `address` has its R/W bit clear. False if it is refused or the bus is stuck. */
bool bus_send(uint8_t address, const uint8_t *bytes, uint8_t count);

/* It may take more bytes from the slave than it gives. */
bool bus_receive(uint8_t address, uint8_t *bytes, uint8_t count);

#endif
