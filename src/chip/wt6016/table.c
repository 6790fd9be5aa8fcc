#include "chip/wt6016/table.h"

#include "chip/wt6016/wt6016.h"

/* A row omits its last members where they are zero. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

static const char data[] = "D7 D6 D5 D4 D3 D2 D1 D0";

/* Register Map. The datasheet has only numbers for the registers, so these names are our own. */
static const register_row registers[REGISTER_COUNT] = {
    [DUTY0] = {"DUTY0", 0x80, data, data},
    [DUTY1] = {"DUTY1", 0x80, data, data},
    [DUTY2] = {"DUTY2", 0x80, data, data},
    [DUTY3] = {"DUTY3", 0x80, data, data},
    [DUTY4] = {"DUTY4", 0x80, data, data},
    [DUTY5] = {"DUTY5", 0x80, data, data},
    [DUTY6] = {"DUTY6", 0x80, data, data},
    [DUTY7] = {"DUTY7", 0x80, data, data},
    [DUTY8] = {"DUTY8", 0x80, data, data},
    [DUTY9] = {"DUTY9", 0x80, data, data},
    [DUTY10] = {"DUTY10", 0x80, data, data},
    [DUTY11] = {"DUTY11", 0x80, data, data},
    [DUTY12] = {"DUTY12", 0x80, data, data},
    [DUTY13] = {"DUTY13", 0x80, data, data},
    [PORTD] = {"PORTD", 0x00, "- - - - - - PD1R PD0R", "0 0 0 ENPD PD1OE PD0OE PD1W PD0W"},
    [PAFUNC] = {"PAFUNC", 0x00, NULL, "EHO EVO EDA13 EDA12 EDA11 EDA10 EDA9 EDA8"},
    [PORTA] = {"PORTA", 0xFF, "PA7R PA6R PA5R PA4R PA3R PA2R PA1R PA0R",
               "PA7W PA6W PA5W PA4W PA3W PA2W PA1W PA0W"},
    [PBOE] = {"PBOE", 0x00, NULL, "0 PB6OE PB5OE PB4OE PB3OE PB2OE PB1OE PB0OE"},
    [PORTB] = {"PORTB", 0xFF, "- PB6R PB5R PB4R PB3R PB2R PB1R PB0R",
               "1 PB6W PB5W PB4W PB3W PB2W PB1W PB0W"},
    [PCOE] = {"PCOE", 0x00, NULL, "PC7OE PC6OE PC5OE PC4OE PC3OE PC2OE PC1OE PC0OE"},
    [PORTC] = {"PORTC", 0xFF, "PC7R PC6R PC5R PC4R PC3R PC2R PC1R PC0R",
               "PC7W PC6W PC5W PC4W PC3W PC2W PC1W PC0W"},
    [SYNC1] = {"SYNC1", 0x00, "F9 F8 F7 F6 F5 F4 F3 F2", "0 0 ENPAT PAT1 PAT0 SELF H64K H48K"},
    [SYNC2] = {"SYNC2", 0x00, "H/V - H_POL V_POL OVF2 OVF1 F1 F0",
               "0 0 ENHLF HALF HLFPO H+V HOP VOP"},
    [DDCDATA] = {"DDCDATA", 0xFF, data, data},
    [DDCCON] = {"DDCCON", 0xA0, "DDC2B ADDR RW START STOP - - -", "A6 A5 A4 A3 A2 A1 A0 ENACK"},
    [INTCON] = {"INTCON", 0x00, "EXT TIM SYNC DDC IRQ TOUT FRDY I2C",
                "IEN_X IEN_T IEN_S IEN_D EDGE RDDC 0 IEN_I2C"},
    [TIMER] = {"TIMER", 0x00, "TM7 TM6 TM5 TM4 TM3 TM2 TM1 TM0", "TM7 TM6 TM5 TM4 TM3 TM2 TM1 TM0"},
    [CLRWDT] = {"CLRWDT", 0x00, NULL, "CWDT - - - - - - -"},
    [I2CDATA] = {"I2CDATA", 0xFF, "ID7 ID6 ID5 ID4 ID3 ID2 ID1 ID0",
                 "ID7 ID6 ID5 ID4 ID3 ID2 ID1 ID0"},
    [I2CADDR] = {"I2CADDR", 0x00, NULL, "IA6 IA5 IA4 IA3 IA2 IA1 IA0 ENADR"},
    [I2CCON] = {"I2CCON", 0x00, "MS ACK BB AL RW START - -", "MSS MACK CLK ENI2C 0 0 0 0"},
    [ADCON] = {"ADCON", 0x00, "AD13 AD12 AD11 AD10 AD03 AD02 AD01 AD00", "0 0 0 0 0 0 ENAD1 ENAD0"},
};

/*
 * Pin Description, and the DC table for thresholds; VDD's are the low-voltage reset's. SCL and SDA
 * are the names of the VGA connector's lines.
 */
static const pin_row pins[PIN_COUNT] = {
    [PA0] = {"PA0", "DA8", {26, 27}, PIN_PLAIN, {1500, 3000}},
    [PA1] = {"PA1", "DA9", {27, 28}, PIN_PLAIN, {1500, 3000}},
    [PA2] = {"PA2", "DA10", {28, 29}, PIN_PLAIN, {1500, 3000}},
    [PA3] = {"PA3", "DA11", {29, 30}, PIN_PLAIN, {1500, 3000}},
    [PA4] = {"PA4", "DA12", {30, 31}, PIN_PLAIN, {1500, 3000}},
    [PA5] = {"PA5", "DA13", {31, 32}, PIN_PLAIN, {1500, 3000}},
    [PA6] = {"PA6", "VSO", {32, 33}, PIN_PLAIN, {1500, 3000}},
    [PA7] = {"PA7", "HSO", {33, 34}, PIN_PLAIN, {1500, 3000}},
    [PB0] = {"PB0", "HLFO", {14, 15}, PIN_PLAIN, {1500, 3000}},
    [PB1] = {"PB1", "HLFI", {13, 14}, PIN_PLAIN, {1500, 3000}},
    [PB2] = {"PB2", "", {12, 13}, PIN_PLAIN, {1500, 3000}},
    [PB3] = {"PB3", "PAT", {11, 12}, PIN_PLAIN, {1500, 3000}},
    [PB4] = {"PB4", "SCL2", {10, 11}, PIN_OPEN_DRAIN, {1500, 3000}},
    [PB5] = {"PB5", "SDA2", {9, 10}, PIN_OPEN_DRAIN, {1500, 3000}},
    [PB6] = {"PB6", "IRQ IRQB", {15, 16}, PIN_PLAIN, {1500, 3000}},
    [PC0] = {"PC0", "AD0 ADC0", {23, 24}, PIN_PLAIN, {1500, 3000}},
    [PC1] = {"PC1", "AD1 ADC1", {22, 23}, PIN_PLAIN, {1500, 3000}},
    [PC2] = {"PC2", "", {21, 22}, PIN_PLAIN, {1500, 3000}},
    [PC3] = {"PC3", "", {20, 21}, PIN_PLAIN, {1500, 3000}},
    [PC4] = {"PC4", "", {19, 20}, PIN_PLAIN, {1500, 3000}},
    [PC5] = {"PC5", "", {18, 19}, PIN_PLAIN, {1500, 3000}},
    [PC6] = {"PC6", "", {17, 18}, PIN_PLAIN, {1500, 3000}},
    [PC7] = {"PC7", "", {16, 17}, PIN_PLAIN, {1500, 3000}},
    [PD0] = {"PD0", "SCL1 SCL", {25, 26}, PIN_OPEN_DRAIN, {1500, 3000}},
    [PD1] = {"PD1", "SDA1 SDA", {24, 25}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DA0] = {"DA0", "", {3, 3}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DA1] = {"DA1", "", {2, 2}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DA2] = {"DA2", "", {1, 1}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DA3] = {"DA3", "", {38, 40}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DA4] = {"DA4", "", {37, 39}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DA5] = {"DA5", "", {36, 38}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DA6] = {"DA6", "", {35, 36}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DA7] = {"DA7", "", {34, 35}, PIN_OPEN_DRAIN, {1500, 3000}},
    [HSYNC] = {"HSYNC", "", {39, 41}},
    [VSYNC] = {"VSYNC", "", {40, 42}},
    [RESET] = {"RESET", "", {4, 4}, PIN_PULLED_UP, {1500, 3000}},
    [VDD] = {"VDD", "", {5, 5}, PIN_PLAIN, {3999, 4000}},
    [GND] = {"GND", "", {6, 7}},
    [OSCO] = {"OSCO", "", {7, 8}},
    [OSCI] = {"OSCI", "", {8, 9}},
};

static const pwm_row pwms[PWM_COUNT] = {
    {"DA0", DUTY0, DA0},         {"DA1", DUTY1, DA1},         {"DA2", DUTY2, DA2},
    {"DA3", DUTY3, DA3},         {"DA4", DUTY4, DA4},         {"DA5", DUTY5, DA5},
    {"DA6", DUTY6, DA6},         {"DA7", DUTY7, DA7},         {"DA8", DUTY8, PA0, true},
    {"DA9", DUTY9, PA1, true},   {"DA10", DUTY10, PA2, true}, {"DA11", DUTY11, PA3, true},
    {"DA12", DUTY12, PA4, true}, {"DA13", DUTY13, PA5, true},
};

static const int video_pins[VIDEO_PIN_COUNT] = {HSYNC, VSYNC, PA7, PA6, PB3};

const chip_family wt6016_family = {
    .registers = registers,
    .texts = wt6016_texts,
    .register_count = REGISTER_COUNT,
    .pins = pins,
    .pin_count = PIN_COUNT,
    .pwms = pwms,
    .pwm_count = PWM_COUNT,
    .pwm_steps_per_period = 2, /* for 62.5 kHz */
    .video_pins = video_pins,
    .buses = {{SCL1, SDA1}, {SCL2, SDA2}},
    .ddc_channels = 1,
    .watchdog_address = CLRWDT,
    .latches = 1 << PORTA | 1 << PBOE | 1 << PORTB | 1 << PCOE | 1 << PORTC,
    .readings = wt6016_readings,
    .reading_count = READING_COUNT,
    .state_size = sizeof(wt6016),
    .init = wt6016_init,
    .serialize = wt6016_serialize,
    .readings_changed = wt6016_update_interrupts,
    .reset = wt6016_reset,
    .peek = wt6016_peek,
    .was_read = wt6016_was_read,
    .steady_until = wt6016_steady_until,
    .write = wt6016_write,
    .requests = wt6016_requests,
    .request_names = "I2C - - - DDC SYNC TIM EXT",
    .ddc_port = wt6016_ddc_port,
    .sync = wt6016_sync_processor,
};
