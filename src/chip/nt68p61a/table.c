#include "chip/nt68p61a/table.h"

#include "chip/nt68p61a/nt68p61a.h"

/* A row omits its last members where they are zero. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

static const char duty[] = "DKVL7 DKVL6 DKVL5 DKVL4 DKVL3 DKVL2 DKVL1 DKVL0";

/*
 * §5. MDCON reads $07 after reset, but §13 has /INSEN set. /FRUN and /CSTA are where the default
 * readings have them.
 */
static const register_row registers[REGISTER_COUNT] = {
    [PT0] = {"PT0", 0xFF, "P07 P06 P05 P04 P03 P02 P01 P00", "P07 P06 P05 P04 P03 P02 P01 P00"},
    [PT1] = {"PT1", 0x7F, "- P16 P15 P14 P13 P12 P11 P10", "- - P15 P14 P13 P12 P11 P10"},
    [PT2DIR] = {"PT2DIR", 0xFF, NULL, "/P27OE /P26OE /P25OE /P24OE /P23OE /P22OE /P21OE /P20OE"},
    [PT2] = {"PT2", 0xFF, "P27 P26 P25 P24 P23 P22 P21 P20", "P27 P26 P25 P24 P23 P22 P21 P20"},
    [PT3] = {"PT3", 0x03, "- - - - - - P31 P30", "- - - - - - P31 P30"},
    [MDCON] = {"MDCON", 0x0F, "- - - - - 1 S/C MD1/2", "- - - - /INSEN /HSEL S/C MD1/2"},
    [HVCON] = {"HVCON", 0x2F, "HCNTOV VCNTOV HSYNCI VSYNCI HPOLI VPOLI 1 1",
               "- - - - - - HPOLO VPOLO"},
    [HCNTL] = {"HCNTL", 0x00, "HCL7 HCL6 HCL5 HCL4 HCL3 HCL2 HCL1 HCL0", NULL},
    [HCNTH] = {"HCNTH", 0x00, "- - - - HCH3 HCH2 HCH1 HCH0", NULL},
    [VCNTL] = {"VCNTL", 0x00, "VCL7 VCL6 VCL5 VCL4 VCL3 VCL2 VCL1 VCL0", NULL},
    [VCNTH] = {"VCNTH", 0x00, "- - - - VCH3 VCH2 VCH1 VCH0", NULL},
    [SYNCON] = {"SYNCON", 0xFF, NULL, "/NOHALF /ENHALF - /FRUN FRFREQ HALFPOL /ENH /ENV"},
    [ENDAC] = {"ENDAC", 0xFF, NULL, "/ENAD1 /ENAD0 /ENDK13 /ENDK12 /ENDK11 /ENDK10 /ENDK9 /ENDK8"},
    [AD0] = {"AD0", 0xC0, "/CEND 1 AD05 AD04 AD03 AD02 AD01 AD00", "- /CSTA - - - - - -"},
    [AD1] = {"AD1", 0x00, "- - AD15 AD14 AD13 AD12 AD11 AD10", NULL},
    [IEX] = {"IEX", 0x00, NULL, "- - IEINTS IEINTD IEINTA IEINTR IEINTE IEINTV"},
    [IRQX] = {"IRQX", 0x00, "- - IRQINTS IRQINTD IRQINTA IRQINTR IRQINTE IRQINTV", NULL},
    [CLRFLG] = {"CLRFLG", 0x00, NULL,
                "CLRHOV CLRVOV CLRINTS CLRINTD CLRINTA CLRINTR CLRINTE CLRINTV"},
    [CLRWDT] = {"CLRWDT", 0x00, NULL, "0 1 0 1 0 1 0 1"},
    [IIADR] = {"IIADR", 0xFF, NULL, "AR7 AR6 AR5 AR4 AR3 AR2 AR1 -"},
    [IIDAT] = {"IIDAT", 0x00, "SR7 SR6 SR5 SR4 SR3 SR2 SR1 SR0", "SR7 SR6 SR5 SR4 SR3 SR2 SR1 SR0"},
    [IISTS] = {"IISTS", 0x08, "- - START STOP 1 - RXAK -", "- - START STOP /ENDDC TRX - -"},
    [BT] = {"BT", 0x00, NULL, "BT7 BT6 BT5 BT4 BT3 BT2 BT1 BT0"},
    [BTCON] = {"BTCON", 0x03, NULL, "- - - - - - TBS /ENBT"},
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
    [DACH13] = {"DACH13", 0x80, duty, duty},
};

/*
 * Pin Descriptions, and the DC table for thresholds; VDD's are the low-voltage reset's (§10). HSYNC
 * and VSYNC are the names of the VGA connector's lines.
 */
static const pin_row pins[PIN_COUNT] = {
    [P00] = {"P00", "DAC8 A0", {26, 27}, PIN_OPEN_DRAIN},
    [P01] = {"P01", "DAC9 A1", {27, 28}, PIN_OPEN_DRAIN},
    [P02] = {"P02", "DAC10 A2", {28, 29}, PIN_OPEN_DRAIN},
    [P03] = {"P03", "DAC11 A3", {29, 30}, PIN_OPEN_DRAIN},
    [P04] = {"P04", "DAC12 A4", {30, 31}, PIN_OPEN_DRAIN},
    [P05] = {"P05", "DAC13 A5", {31, 32}, PIN_OPEN_DRAIN},
    [P06] = {"P06", "VSYNCO A6", {32, 33}},
    [P07] = {"P07", "HSYNCO A7", {33, 34}},
    [P10] = {"P10", "AD0 ADC0 A8", {14, 15}},
    [P11] = {"P11", "AD1 ADC1 A9", {13, 14}},
    [P12] = {"P12", "HALFHO HALFO A10", {12, 13}},
    [P13] = {"P13", "HALFHI HALFI A11", {11, 12}},
    [P14] = {"P14", "CE", {10, 11}},
    [P15] = {"P15", "", {9, 10}},
    [P16] = {"P16", "INTE", {15, 16}, PIN_PULLED_UP},
    [P20] = {"P20", "DB0", {23, 24}},
    [P21] = {"P21", "DB1", {22, 23}},
    [P22] = {"P22", "DB2", {21, 22}},
    [P23] = {"P23", "DB3", {20, 21}},
    [P24] = {"P24", "DB4", {19, 20}},
    [P25] = {"P25", "DB5", {18, 19}},
    [P26] = {"P26", "DB6", {17, 18}},
    [P27] = {"P27", "DB7", {16, 17}},
    [P30] = {"P30", "SDA A12", {24, 25}, PIN_OPEN_DRAIN, {1500, 3000}},
    [P31] = {"P31", "SCL A13", {25, 26}, PIN_OPEN_DRAIN, {1500, 3000}},
    [DAC0] = {"DAC0", "", {3, 3}, PIN_OPEN_DRAIN},
    [DAC1] = {"DAC1", "", {2, 2}, PIN_OPEN_DRAIN},
    [DAC2] = {"DAC2", "OE", {1, 1}, PIN_OPEN_DRAIN},
    [DAC3] = {"DAC3", "PGM", {38, 40}, PIN_OPEN_DRAIN},
    [DAC4] = {"DAC4", "MODE0", {37, 39}, PIN_OPEN_DRAIN},
    [DAC5] = {"DAC5", "MODE1", {36, 38}, PIN_OPEN_DRAIN},
    [DAC6] = {"DAC6", "MODE2", {35, 36}, PIN_OPEN_DRAIN},
    [DAC7] = {"DAC7", "", {34, 35}, PIN_OPEN_DRAIN},
    [HSYNCI] = {"HSYNCI", "HSYNC", {39, 41}, PIN_PULLED_UP},
    [VSYNCI] = {"VSYNCI", "INTV VSYNC A14", {40, 42}, PIN_PULLED_UP},
    [RESET] = {"RESET", "VPP", {4, 4}, PIN_PULLED_DOWN},
    [VDD] = {"VDD", "", {5, 5}, PIN_PLAIN, {3999, 4000}},
    [GND] = {"GND", "", {6, 7}},
    [OSCO] = {"OSCO", "", {7, 8}},
    [OSCI] = {"OSCI", "", {8, 9}},
};

/* §8 */
static const pwm_row pwms[PWM_COUNT] = {
    {"DAC0", DACH0, DAC0},  {"DAC1", DACH1, DAC1},  {"DAC2", DACH2, DAC2},  {"DAC3", DACH3, DAC3},
    {"DAC4", DACH4, DAC4},  {"DAC5", DACH5, DAC5},  {"DAC6", DACH6, DAC6},  {"DAC7", DACH7, DAC7},
    {"DAC8", DACH8, P00},   {"DAC9", DACH9, P01},   {"DAC10", DACH10, P02}, {"DAC11", DACH11, P03},
    {"DAC12", DACH12, P04}, {"DAC13", DACH13, P05},
};

/* §7 */
static const uint16_t adc_millivolts[] = {120,  370,  530,  780,  1000, 1280, 1540,
                                          1790, 2030, 2270, 2510, 2760, 3000, 3250,
                                          3500, 3750, 3990, 4220, 4460};
static const uint8_t adc_codes[] = {0,  1,  7,  10, 14, 17, 20, 23, 27, 30,
                                    33, 36, 40, 43, 46, 49, 52, 56, 63};

const adc_curve nt68p61a_adc = {
    .top_code = 0x3F,
    .count = sizeof adc_codes,
    .millivolts = adc_millivolts,
    .codes = adc_codes,
};

/* §3. The pin list puts A14 on both DAC7 and VSYNCI; inferred: a writer may use either. */
static const otp_pinout otp_pins = {
    .address = {P00, P01, P02, P03, P04, P05, P06, P07, P10, P11, P12, P13, P30, P31, VSYNCI},
    .other_a14 = DAC7,
    .db0 = P20,
    .mode = {DAC4, DAC5, DAC6},
    .ce = P14,
    .oe = DAC2,
    .pgm = DAC3,
    .held_low = {OSCI, DAC0},
    .held_high = P16,
};

static const int video_pins[VIDEO_PIN_COUNT] = {HSYNCI, VSYNCI, P07, P06, NO_VIDEO_PIN};

const chip_family nt68p61a_family = {
    .registers = registers,
    .texts = nt68p61a_texts,
    .register_count = REGISTER_COUNT,
    .pins = pins,
    .pin_count = PIN_COUNT,
    .pwms = pwms,
    .pwm_count = PWM_COUNT,
    .pwm_steps_per_period = 1, /* §8: 125 ns each */
    .video_pins = video_pins,
    .buses = {{SCL, SDA}},
    .ddc_channels = 1,
    .otp = &otp_pins,
    .mirrors_stack = true,
    .lacks_nmi = true,
    .watchdog_address = CLRWDT,
    .latches = 1 << PT0 | 1 << PT1 | 1 << PT2DIR | 1 << PT2 | 1 << PT3,
    .readings = nt68p61a_readings,
    .reading_count = READING_COUNT,
    .state_size = sizeof(nt68p61a),
    .init = nt68p61a_init,
    .serialize = nt68p61a_serialize,
    .readings_changed = nt68p61a_sync_configure,
    .reset = nt68p61a_reset,
    .peek = nt68p61a_peek,
    .steady_until = nt68p61a_steady_until,
    .write = nt68p61a_write,
    .requests = nt68p61a_requests,
    .request_names = "INTV INTE INTR INTA INTD INTS",
    .ddc_port = nt68p61a_ddc_port,
    .sync = nt68p61a_sync_processor,
};
