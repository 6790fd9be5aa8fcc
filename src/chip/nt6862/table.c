#include "chip/nt6862/table.h"

#include "chip/nt6862/nt6862.h"
#include "chip/nt6862/readings.h"

/* A row omits its last members where they are zero. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

static const char duty[] = "DKVL7 DKVL6 DKVL5 DKVL4 DKVL3 DKVL2 DKVL1 DKVL0";

/* §5 */
static const register_row registers[REGISTER_COUNT] = {
    [PT0] = {"PT0", 0xFF, "P07 P06 P05 P04 P03 P02 P01 P00", "P07 P06 P05 P04 P03 P02 P01 P00"},
    [PT1] = {"PT1", 0x7F, "- P16 P15 P14 P13 P12 P11 P10", "- P16 P15 P14 P13 P12 P11 P10"},
    [PT2DIR] = {"PT2DIR", 0xFF, NULL, "/P27OE /P26OE /P25OE /P24OE /P23OE /P22OE /P21OE /P20OE"},
    [PT2] = {"PT2", 0xFF, "P27 P26 P25 P24 P23 P22 P21 P20", "P27 P26 P25 P24 P23 P22 P21 P20"},
    [PT3] = {"PT3", 0x03, "- - - - - - P31 P30", "- - - - - - P31 P30"},
    [PT4] = {"PT4", 0x03, "- - - - - - P41 P40", "- - - - - - P41 P40"},
    [SYNCON] = {"SYNCON", 0xFF, "1 1 1 1 /INSEN 1 /HSEL S/C", "- - - - /INSEN /ENHSEL /HSEL S/C"},
    [HVCON] = {"HVCON", 0xFF, "1 1 HSYNCI VSYNCI HPOLI VPOLI HPOLO VPOLO",
               "/ENHOUT /ENVOUT - - - - HPOLO VPOLO"},
    [HCNTL] = {"HCNTL", 0x00, "HCL7 HCL6 HCL5 HCL4 HCL3 HCL2 HCL1 HCL0", NULL},
    [HCNTH] = {"HCNTH", 0x00, "HCNTOV - - - HCH3 HCH2 HCH1 HCH0", "CLRHOV - - - - - - -"},
    [VCNTL] = {"VCNTL", 0x00, "VCL7 VCL6 VCL5 VCL4 VCL3 VCL2 VCL1 VCL0", NULL},
    [VCNTH] = {"VCNTH", 0x00, "VCNTOV - VCH5 VCH4 VCH3 VCH2 VCH1 VCH0", "CLRVOV - - - - - - -"},
    [FREECON] = {"FREECON", 0xFF, NULL, "/ENPAT /PAT0 - - - /FREQ2 /FREQ1 /FREQ0"},
    [HALFCON] = {"HALFCON", 0xFF, NULL, "/ENHALF /NOHALF HALFPOL - - - - -"},
    [AUTOMUTE] = {"AUTOMUTE", 0xFF, NULL,
                  "/ENHDIFF /ENPOL /ENOVER - HDIFFVL3 HDIFFVL2 HDIFFVL1 HDIFFVL0"},
    [ENDAC] = {"ENDAC", 0xFF, NULL, "- - /ENDK12 /ENDK11 /ENDK10 /ENDK9 /ENDK8 /ENDK7"},
    [ENADC] = {"ENADC", 0xFF, NULL, "/CSTA - - - /ENADC3 /ENADC2 /ENADC1 /ENADC0"},
    [AD0] = {"AD0", 0xC0, "1 1 AD05 AD04 AD03 AD02 AD01 AD00", NULL, .doubtful_bits = 0xC0},
    [AD1] = {"AD1", 0x00, "- - AD15 AD14 AD13 AD12 AD11 AD10", NULL},
    [AD2] = {"AD2", 0x00, "- - AD25 AD24 AD23 AD22 AD21 AD20", NULL},
    [AD3] = {"AD3", 0x00, "- - AD35 AD34 AD33 AD32 AD31 AD30", NULL},
    [NMIPOLL] = {"NMIPOLL", 0x00, "- - - - - - INTE0 INTMUTE", "- - - - - - CLRE0 CLRMUTE"},
    [IRQPOLL] = {"IRQPOLL", 0x00, "- - - - - IRQ2 IRQ1 IRQ0", NULL},
    [IENMI] = {"IENMI", 0x00, "- - - - - - INTE0 INTMUTE", "- - - - - - INTE0 INTMUTE"},
    [IEIRQ0] = {"IEIRQ0", 0x00, "- - INTS0 INTA0 INTTX0 INTRX0 INTNAK0 INTSTOP0",
                "- - INTS0 INTA0 INTTX0 INTRX0 INTNAK0 INTSTOP0"},
    [IEIRQ1] = {"IEIRQ1", 0x00, "- - INTS1 INTA1 INTTX1 INTRX1 INTNAK1 INTSTOP1",
                "- - INTS1 INTA1 INTTX1 INTRX1 INTNAK1 INTSTOP1"},
    [IEIRQ2] = {"IEIRQ2", 0x00, "- - - - INTADC INTV INTE1 INTMR",
                "- - - - INTADC INTV INTE1 INTMR"},
    [IRQ0] = {"IRQ0", 0x00, "- - INTS0 INTA0 INTTX0 INTRX0 INTNAK0 INTSTOP0",
              "- - CLRS0 CLRA0 CLRTX0 CLRRX0 CLRNAK0 CLRSTOP0"},
    [IRQ1] = {"IRQ1", 0x00, "- - INTS1 INTA1 INTTX1 INTRX1 INTNAK1 INTSTOP1",
              "- - CLRS1 CLRA1 CLRTX1 CLRRX1 CLRNAK1 CLRSTOP1"},
    [IRQ2] = {"IRQ2", 0x00, "- - - - INTADC INTV INTE1 INTMR", "- - - - CLRADC CLRV CLRE1 CLRMR"},
    [TRIGGER] = {"TRIGGER", 0xFF, "1 1 1 1 1 INTVR INTE1R INTE0R", "- - - - - INTVR INTE1R INTE0R"},
    [CLRWDT] = {"CLRWDT", 0x00, NULL, "0 1 0 1 0 1 0 1"},
    [CH0ADDR] = {"CH0ADDR", 0xA0, NULL, "ADR7 ADR6 ADR5 ADR4 ADR3 ADR2 ADR1 -"},
    [CH0TXDAT] = {"CH0TXDAT", 0x00, NULL, "TX7 TX6 TX5 TX4 TX3 TX2 TX1 TX0"},
    [CH0RXDAT] = {"CH0RXDAT", 0x00, "RX7 RX6 RX5 RX4 RX3 RX2 RX1 RX0", NULL},
    [CH0CON] = {"CH0CON", 0xE0, "1 1 /SRW START STOP RXACK - -",
                "/ENDDC MD1/2 - START STOP - /TXACK -", .doubtful_bits = 0xC0},
    [CH0CLK] = {"CH0CLK", 0xFF, NULL, "/MODE /MRW /RSTART - - DDC2BR2 DDC2BR1 DDC2BR0"},
    [CH1ADDR] = {"CH1ADDR", 0xA0, NULL, "ADR7 ADR6 ADR5 ADR4 ADR3 ADR2 ADR1 -"},
    [CH1TXDAT] = {"CH1TXDAT", 0x00, NULL, "TX7 TX6 TX5 TX4 TX3 TX2 TX1 TX0"},
    [CH1RXDAT] = {"CH1RXDAT", 0x00, "RX7 RX6 RX5 RX4 RX3 RX2 RX1 RX0", NULL},
    [CH1CON] = {"CH1CON", 0xE0, "1 1 /SRW START STOP RXACK - -",
                "/ENDDC MD1/2 - START STOP - /TXACK -", .doubtful_bits = 0xC0},
    [CH1CLK] = {"CH1CLK", 0xFF, NULL, "/MODE /MRW /RSTART - - DDC2BR2 DDC2BR1 DDC2BR0"},
    [BT] = {"BT", 0x00, NULL, "BT7 BT6 BT5 BT4 BT3 BT2 BT1 BT0"},
    [BTCON] = {"BTCON", 0x03, NULL, "- - - - - - /BTCLK /ENBT"},
    [DACH0] = {"DACH0", 0x80, duty, duty},
    [DACH1] = {"DACH1", 0x80, duty, duty},
    [DACH2] = {"DACH2", 0x80, duty, duty},
    [DACH3] = {"DACH3", 0x80, duty, duty},
    [DACH4] = {"DACH4", 0x80, duty, duty},
    [DACH5] = {"DACH5", 0x80, duty, duty},
    [DACH6] = {"DACH6", 0x80, duty, duty},
    [DACH7] = {"DACH7", 0x80, duty, duty},
    [DACH8] = {"DACH8", 0x80, duty, duty},
    [DACH9] = {"DACH9", 0x80, duty, duty},
    [DACH10] = {"DACH10", 0x80, duty, duty},
    [DACH11] = {"DACH11", 0x80, duty, duty},
    [DACH12] = {"DACH12", 0x80, duty, duty},
    [ISPREG] = {"ISPREG", 0x03, "- - - - - ISP DDC1_ISP DDC0_ISP", "- - - - - - CH1_A0 CH0_A0",
                FEATURE_FLASH},
};

/*
 * Pin Description, and the DC table for thresholds. HSYNC, VSYNC, SCL and SDA are the names of the
 * VGA connector's lines. Inferred: pin 34 carries no PWM.
 */
static const pin_row pins[PIN_COUNT] = {
    [P00] = {"P00", "DAC7 A0", {26, 27}, PIN_OPEN_DRAIN},
    [P01] = {"P01", "DAC8 A1", {27, 28}, PIN_OPEN_DRAIN},
    [P02] = {"P02", "DAC9 A2", {28, 29}, PIN_OPEN_DRAIN},
    [P03] = {"P03", "DAC10 A3", {29, 30}, PIN_OPEN_DRAIN},
    [P04] = {"P04", "DAC11 A4", {30, 31}, PIN_OPEN_DRAIN},
    [P05] = {"P05", "DAC12 A5", {31, 32}, PIN_OPEN_DRAIN},
    [P06] = {"P06", "VSYNCO A6", {32, 33}},
    [P07] = {"P07", "HSYNCO A7", {33, 34}},
    [P10] = {"P10", "ADC0 AD0 A8", {14, 15}, PIN_PLAIN, {1500, 3000}},
    [P11] = {"P11", "ADC1 AD1 A9", {13, 14}, PIN_PLAIN, {1500, 3000}},
    [P12] = {"P12", "HALFO HALFHO A10", {12, 13}},
    [P13] = {"P13", "HALFI HALFHI A11", {11, 12}},
    [P14] = {"P14", "PATTERN CE A15", {10, 11}},
    [P15] = {"P15", "INTE0", {9, 10}},
    [P16] = {"P16", "INTE1", {15, 16}},
    [P20] = {"P20", "DB0", {23, 24}},
    [P21] = {"P21", "DB1", {22, 23}},
    [P22] = {"P22", "DB2", {21, 22}},
    [P23] = {"P23", "DB3", {20, 21}},
    [P24] = {"P24", "DB4", {19, 20}},
    [P25] = {"P25", "DB5", {18, 19}},
    [P26] = {"P26", "DB6", {17, 18}},
    [P27] = {"P27", "DB7", {16, 17}},
    [P30] = {"P30", "SDA0 SDA A12", {24, 25}, PIN_OPEN_DRAIN, {1500, 3000}},
    [P31] = {"P31", "SCL0 SCL A13", {25, 26}, PIN_OPEN_DRAIN, {1500, 3000}},
    [P40] = {"P40", "", {0, 6}},
    [P41] = {"P41", "", {0, 37}},
    [DAC0] = {"DAC0", "ADC2 AD2 OE", {3, 3}, PIN_OPEN_DRAIN},
    [DAC1] = {"DAC1", "ADC3 AD3", {2, 2}, PIN_OPEN_DRAIN},
    [DAC2] = {"DAC2", "PGM", {1, 1}, PIN_OPEN_DRAIN},
    [DAC3] = {"DAC3", "MODE0", {38, 40}, PIN_OPEN_DRAIN},
    [DAC4] = {"DAC4", "SCL1 MODE1", {37, 39}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DAC5] = {"DAC5", "SDA1 MODE2", {36, 38}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DAC6] = {"DAC6", "", {35, 36}, PIN_OPEN_DRAIN},
    [HSYNCI] = {"HSYNCI", "HSYNC", {39, 41}, PIN_PULLED_UP},
    [VSYNCI] = {"VSYNCI", "INTV VSYNC A14", {40, 42}, PIN_PULLED_UP},
    [RESET] = {"RESET", "VPP", {4, 4}, PIN_PULLED_DOWN},
    [VDD] = {"VDD", "", {5, 5}, PIN_PLAIN, {MIN_SUPPLY_MV - 1, MIN_SUPPLY_MV}},
    [GND] = {"GND", "", {6, 7}},
    [OSCO] = {"OSCO", "", {7, 8}},
    [OSCI] = {"OSCI", "", {8, 9}},
    [CREG] = {"CREG", "", {34, 35}, .needs = FEATURE_OTP},
    [NC] = {"NC", "", {34, 35}, .needs = FEATURE_FLASH},
};

/* §9 */
static const pwm_row pwms[PWM_COUNT] = {
    {"DAC0", DACH0, DAC0},  {"DAC1", DACH1, DAC1}, {"DAC2", DACH2, DAC2},  {"DAC3", DACH3, DAC3},
    {"DAC4", DACH4, DAC4},  {"DAC5", DACH5, DAC5}, {"DAC6", DACH6, DAC6},  {"DAC7", DACH7, P00},
    {"DAC8", DACH8, P01},   {"DAC9", DACH9, P02},  {"DAC10", DACH10, P03}, {"DAC11", DACH11, P04},
    {"DAC12", DACH12, P05},
};

/* §8, Reference ADC Table: codes $15 to $30. */
enum { ADC_TOP = 0x3F, ADC_FIRST = 0x15, ADC_ENTRIES = 28 };

static const uint16_t nt68f62_adc[ADC_ENTRIES] = {
    1500, 1580, 1660, 1740, 1820, 1900, 1980, 2060, 2120, 2200, 2280, 2350, 2440, 2510,
    2590, 2670, 2750, 2820, 2910, 2980, 3070, 3140, 3220, 3300, 3380, 3460, 3540, 3620,
};

static const uint16_t nt6862_adc[ADC_ENTRIES] = {
    1530, 1620, 1690, 1760, 1840, 1920, 2000, 2070, 2160, 2230, 2310, 2390, 2470, 2540,
    2620, 2700, 2770, 2850, 2930, 3010, 3090, 3160, 3250, 3330, 3400, 3480, 3560, 3640,
};

const nt6862_traits nt68f62_analog = {
    .adc = {ADC_TOP, ADC_FIRST, ADC_ENTRIES, nt68f62_adc},
    .hsync = {1200, 2200},
    .vsync = {1200, 2200},
};

/* Inferred: the jitter filter is the pair of thresholds that the DC table gives for it. */
const nt6862_traits nt6862_analog = {
    .adc = {ADC_TOP, ADC_FIRST, ADC_ENTRIES, nt6862_adc},
    .hsync = {1200, 1800},
    .vsync = {800, 2000},
};

/* The NT6862's. Inferred: its "OTP ROM reset" on DAC6 is held low, as DAC0 is on the NT68P61A. */
static const otp_pinout otp_pins = {
    .address = {P00, P01, P02, P03, P04, P05, P06, P07, P10, P11, P12, P13, P30, P31, VSYNCI},
    .other_a14 = VSYNCI,
    .db0 = P20,
    .mode = {DAC3, DAC4, DAC5},
    .ce = P14,
    .oe = DAC0,
    .pgm = DAC2,
    .held_low = {OSCI, DAC6},
    .held_high = P16,
};

static const int video_pins[VIDEO_PIN_COUNT] = {HSYNCI, VSYNCI, P07, P06, P14};

const chip_family nt6862_family = {
    .registers = registers,
    .texts = nt6862_texts,
    .register_count = REGISTER_COUNT,
    .pins = pins,
    .pin_count = PIN_COUNT,
    .pwms = pwms,
    .pwm_count = PWM_COUNT,
    .pwm_steps_per_period = 2, /* §9: 62.5 ns each */
    .video_pins = video_pins,
    .buses = {{SCL0, SDA0}, {SCL1, SDA1}},
    .ddc_channels = CHANNEL_COUNT,
    .otp = &otp_pins,
    .readings = nt6862_readings,
    .reading_count = READING_COUNT,
    .watchdog_address = CLRWDT,
    .latches = 1 << PT0 | 1 << PT1 | 1 << PT2DIR | 1 << PT2 | 1 << PT3 | 1 << PT4,
    .state_size = sizeof(nt6862),
    .init = nt6862_init,
    .serialize = nt6862_serialize,
    .readings_changed = nt6862_readings_changed,
    .reset = nt6862_reset,
    .peek = nt6862_peek,
    .was_read = nt6862_was_read,
    .steady_until = nt6862_steady_until,
    .write = nt6862_write,
    .requests = nt6862_requests,
    .request_names = "INTMUTE INTE0 - - - - - - INTSTOP0 INTNAK0 INTRX0 INTTX0 INTA0 INTS0 - - "
                     "INTSTOP1 INTNAK1 INTRX1 INTTX1 INTA1 INTS1 - - INTMR INTE1 INTV INTADC",
    .ddc_port = nt6862_ddc_port,
    .sync = nt6862_sync_processor,
};
